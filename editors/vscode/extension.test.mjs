// Runs the bundled extension against a stand-in for VS Code.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const here = dirname(fileURLToPath(import.meta.url));
const quest = join(here, "..", "..", "examples", "quest");
const manifest = JSON.parse(readFileSync(join(here, "package.json"), "utf8"));
const bundle = buildSync({
  entryPoints: [join(here, "extension.ts")],
  bundle: true,
  write: false,
  platform: "node",
  external: ["vscode", "vscode-languageclient/node"],
}).outputFiles[0].text;

/** Gives what the extension has registered, and collects there what it does later. */
async function activated(activeTextEditor) {
  const seen = { commands: {}, started: [], errors: [] };
  const keeping = (...names) =>
    function (...values) {
      names.forEach((name, position) => (this[name] = values[position]));
    };
  const vscode = {
    CodeLens: keeping("range", "command"),
    DebugAdapterExecutable: keeping("command", "args", "options"),
    commands: { registerCommand: (name, run) => (seen.commands[name] = run) },
    languages: { registerCodeLensProvider: (_, provider) => (seen.lenses = provider) },
    window: { activeTextEditor, showErrorMessage: (message) => seen.errors.push(message) },
    workspace: { getConfiguration: () => ({ get: () => "/bin/scrib" }), getWorkspaceFolder: () => undefined },
    debug: {
      registerDebugAdapterDescriptorFactory: (_, factory) => (seen.adapters = factory),
      registerDebugConfigurationProvider: (_, provider) => (seen.configurations = provider),
      startDebugging: (_, configuration) => seen.started.push(configuration),
    },
  };
  function LanguageClient(_, server, options) {
    this.start = () => (seen.client = { server, ...options });
  }
  const mocks = { vscode, "vscode-languageclient/node": { LanguageClient } };
  const module = { exports: {} };
  new Function("module", "require", bundle)(module, (name) => mocks[name] ?? createRequire(import.meta.url)(name));
  await module.exports.activate({ subscriptions: [] });
  return seen;
}

function documentOf(fsPath, languageId, lines = []) {
  const lineAt = (line) => ({ text: lines[line], range: line });
  return { uri: { scheme: "file", fsPath }, languageId, lineCount: lines.length, lineAt };
}

const TESTS = ["start Gate", 'test "it opens" ; at last', "end", "; test old", "  TEST shuts", "tester->Disable", "end"];
const LAUNCH = { type: "scrib", request: "launch", name: "Scrib" };

async function afterF5(document, line = 0, given = {}, folder = undefined) {
  const seen = await activated(document && { document, selection: { active: { line } } });
  return seen.configurations.resolveDebugConfiguration(folder, given) ?? seen.errors;
}

test("both programs are started from the setting, and old versions of files are left out", async () => {
  const { adapters, client } = await activated();
  const adapter = adapters.createDebugAdapterDescriptor({ workspaceFolder: { uri: { fsPath: quest } } });
  assert.deepEqual({ ...adapter }, { command: "/bin/scrib", args: ["dap"], options: { cwd: quest } });
  assert.deepEqual(client.server, { command: "/bin/scrib", args: ["lsp"] });
  assert.deepEqual(new Set(client.documentSelector.map(({ scheme }) => scheme)), new Set(["file", "untitled"]));
});

test("every language is served, takes breakpoints and picks the debugger", async () => {
  const { languages, breakpoints, debuggers } = manifest.contributes;
  const served = (await activated()).client.documentSelector;
  for (const listed of [served, breakpoints].map((all) => all.map(({ language }) => language)).concat([debuggers[0].languages])) {
    assert.deepEqual(new Set(listed), new Set(languages.map(({ id }) => id)));
  }
});

test("F5 runs the test at the cursor, the nearest project, or the script alone", async () => {
  const tests = documentOf("/a.mwtest", "mwtest", TESTS);
  assert.deepEqual(await afterF5(tests, 5), { ...LAUNCH, test: "/a.mwtest", name: "shuts", line: 5 });
  const first = { ...LAUNCH, test: "/a.mwtest", name: "it opens", line: 2, noDebug: true };
  assert.deepEqual(await afterF5(tests, 0, { noDebug: true }), first);
  assert.deepEqual(await afterF5(documentOf(join(quest, "deep", "a.scrib"), "scrib")), { ...LAUNCH, project: quest });
  assert.deepEqual(await afterF5(documentOf("/a.mws", "mwscript")), { ...LAUNCH, program: "/a.mws" });
  assert.deepEqual(await afterF5(undefined, 0, {}, { uri: { fsPath: quest } }), { ...LAUNCH, project: quest });
  assert.match((await afterF5(documentOf("/notes.md", "markdown")))[0], /Open a script/);
  const own = { ...LAUNCH, program: "b.scrib", frames: 3 };
  assert.deepEqual(await afterF5(tests, 5, own), own);
});

test("the links above a test save its file, and then run or debug it", async () => {
  const { lenses, commands, started } = await activated();
  const tests = { ...documentOf("/a.mwtest", "mwtest", TESTS), isDirty: true, save: async () => true };
  const click = ({ command }) => commands[command.command](...command.arguments);
  const found = lenses.provideCodeLenses(tests);
  for (const lens of found) {
    await click(lens);
  }
  tests.save = async () => false;
  await click(found[0]);
  const launches = started.map(({ test, line, noDebug }) => `${test}:${line} ${noDebug}`);
  assert.deepEqual(launches, ["/a.mwtest:2 true", "/a.mwtest:2 false", "/a.mwtest:5 true", "/a.mwtest:5 false"]);
});
