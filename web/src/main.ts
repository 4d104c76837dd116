// Joins the parts of the page.

import { CodeView } from "./code";
import { tell, tellFailure } from "./dialog";
import { byId, download, element } from "./dom";
import { Editor } from "./editor";
import { Engine, messageOf } from "./engine";
import { EXAMPLES } from "./examples";
import { manageFiles } from "./files";
import { isScript } from "./language";
import { PluginsView } from "./plugins";
import { showProblems } from "./problems";
import type { SourceFile } from "./protocol";
import { RunView } from "./run";
import { draft, draftNumbers, filesInLink, keepDraft, linkTo, recall, remember } from "./storage";
import { Tabs } from "./tabs";
import { TestsView } from "./tests";

const CHECK_DELAY_MS = 200;
const SHARED = "From a link";
/** Each tab's panel. */
const VIEWS = { Run: "run", Tests: "tests", Bytecode: "code", MWScript: "code", Plugins: "plugins" };

// Games, tests and plugins each have a worker of their own, so nothing that they do can hold this one up.
const engine = new Engine();
const editor: Editor = new Editor(engine, { onEdit, onMove });
const run = new RunView(() => editor.files());
const tests = new TestsView(() => editor.files());
const code = new CodeView(engine, editor);
const plugins = new PluginsView();
const views = new Tabs(byId("views"), (name) => showView(name as keyof typeof VIEWS));
const menu = byId<HTMLSelectElement>("examples");

/** What the menu offers. */
const projects = new Map(EXAMPLES);
/** The number of each draft among those, by its title. */
const drafts = new Map<string, number>();
let currentView: keyof typeof VIEWS = "Run";
let checkTimer: number | undefined;
/** Counts the changes, so that a report on an older text is dropped. */
let version = 0;

function showView(name: keyof typeof VIEWS) {
  currentView = name;
  views.select(name);
  for (const panel of Object.values(VIEWS)) byId(panel).hidden = panel !== VIEWS[name];
  code.setForm(name === "Bytecode" ? "bytecode" : name === "MWScript" ? "mwscript" : undefined);
  if (name === "Tests") void tests.run();
}

async function check() {
  const checked = version;
  try {
    const report = await engine.ask("check", { files: editor.files() });
    if (checked !== version) return;
    showProblems(report, editor);
    code.setScripts(report.scripts);
  } catch (error) {
    if (checked === version) showProblems({ problems: [], failure: messageOf(error) }, editor);
  }
}

function onEdit() {
  version++;
  clearTimeout(checkTimer);
  checkTimer = window.setTimeout(check, CHECK_DELAY_MS);
  run.noteEdit();
  tests.noteEdit();
  const files = editor.files();
  // Editing an example or a link starts a new draft, so that it replaces no earlier work.
  const number = drafts.get(menu.value) ?? Math.max(0, ...draftNumbers(), ...drafts.values()) + 1;
  offerDraft(number, files);
  // Where the browser keeps nothing, it can at least ask before the work is lost.
  window.onbeforeunload = keepDraft(number, files) ? null : (event) => event.preventDefault();
  forgetLink();
}

function onMove() {
  byId("format").disabled = !isScript(editor.openFile);
  byId("remove").disabled = editor.names().length < 2;
  code.followCursor(true);
}

/** Otherwise a reload would open the link again. */
function forgetLink() {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function offer(title: string, files: SourceFile[]) {
  if (!projects.has(title)) menu.prepend(new Option(title));
  projects.set(title, files);
  menu.value = title;
}

function offerDraft(number: number, files: SourceFile[]) {
  const title = `Your project ${number}`;
  drafts.set(title, number);
  offer(title, files);
}

/** Only an example starts by itself. */
function openChosenProject() {
  editor.load(projects.get(menu.value) ?? []);
  version++;
  void check();
  run.clear();
  tests.clear();
  if (EXAMPLES.has(menu.value)) void run.start("playing");
  if (currentView === "Tests") void tests.run();
}

async function openLink() {
  try {
    offer(SHARED, await filesInLink(location.hash));
    openChosenProject();
  } catch (error) {
    tellFailure("This link cannot be opened", `The reason: ${messageOf(error)}.`);
  }
}

async function share() {
  try {
    const input = element("input");
    input.ariaLabel = "Link";
    input.readOnly = true;
    input.value = await linkTo(editor.files());
    const isCopied = await navigator.clipboard?.writeText(input.value).then(() => true, () => false);
    const explanation = element("p", "", "The link itself holds your files. Nothing is stored on a server.");
    tell(isCopied ? "The link is copied" : "Copy this link", explanation, input);
    input.select();
  } catch (error) {
    tellFailure("No link was made", error);
  }
}

async function pack() {
  try {
    const name = (editor.names().find(isScript) ?? "scripts").replace(/\.\w+$/, "");
    download(`${name}.omwaddon`, await engine.ask("pack", { files: editor.files() }));
  } catch (error) {
    tellFailure("No plugin was made", error);
  }
}

function format() {
  editor.format().catch((error) => tellFailure("The file was not formatted", error));
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
  remember("theme", dataset.theme);
}

function onKey(event: KeyboardEvent) {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    if (currentView === "Tests") return void tests.run();
    showView("Run");
    void run.start("playing");
  } else if (event.code === "KeyF" && event.shiftKey && event.altKey) {
    event.preventDefault();
    format();
  }
}

document.documentElement.dataset.theme = recall("theme") ?? "";
byId("share").onclick = share;
byId("pack").onclick = pack;
byId("format").onclick = format;
byId("theme").onclick = switchTheme;
menu.onchange = () => {
  forgetLink();
  openChosenProject();
};
addEventListener("keydown", onKey);
addEventListener("hashchange", () => location.hash && openLink());
manageFiles(editor, (files) => {
  showView("Plugins");
  void plugins.check(files);
});

views.setNames(Object.keys(VIEWS));
showView("Run");
menu.append(...[...EXAMPLES.keys()].map((title) => new Option(title)));
for (const number of draftNumbers().toReversed()) {
  const files = draft(number);
  if (files) offerDraft(number, files);
}
openChosenProject();
if (location.hash) void openLink();
