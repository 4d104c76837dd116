// Adding and removing files, with the buttons above the editor or by dropping them on the page.

import { confirm, tellFailure } from "./dialog";
import { byId, element, prose } from "./dom";
import type { Editor } from "./editor";
import { firstText } from "./examples";
import { extensionOf } from "./language";
import type { SourceFile } from "./protocol";
import { FILE_NAME, MOST_BYTES, MOST_FILES } from "./storage";

const NAMING = "A name ends in `.scrib` for the dialect, `.mwscript` for MWScript, `.mwtest` for tests or `.decl` for declarations.";
const PLUGIN = /\.(esp|esm|omwaddon|omwgame|json|mwresult)$/i;
const SOURCE = /\.(scrib|mwscript|mws|script|txt|mwtest|decl)$|^scrib\.toml$/i;

export function manageFiles(editor: Editor, checkPlugins: (files: File[]) => void) {
  byId("add").onclick = () => void askForFile(editor);
  byId("remove").onclick = async () => {
    if (await confirm(`Remove ${editor.openFile}?`, "Remove", element("p", "", "This cannot be undone."))) editor.removeOpenFile();
  };

  const onDrag = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type !== "drop") return;
    const files = [...event.dataTransfer.files];
    const other = files.find(({ name }) => !PLUGIN.test(name) && !SOURCE.test(name));
    if (other) {
      const advice = "If it is an archive or a folder, drop the files that are in it.";
      return tellFailure("No file was opened", `${other.name} is not a plugin or a script. ${advice}`);
    }
    const plugins = files.filter(({ name }) => PLUGIN.test(name));
    if (plugins.length) checkPlugins(plugins);
    void openSources(editor, files.filter(({ name }) => SOURCE.test(name)));
  };
  // The page comes before the editor, which would paste a plugin's bytes.
  for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, { capture: true });
}

async function openSources(editor: Editor, files: File[]) {
  const large = files.find((file) => file.size > MOST_BYTES);
  if (large) return tellFailure("No file was opened", `${large.name} is larger than 1 MB.`);
  for (const file of files) await add(editor, { name: nameInProject(file.name), text: decode(await file.arrayBuffer()) });
}

/** The nearest name that `FILE_NAME` allows. Modders often keep MWScript in `.txt` files. */
function nameInProject(name: string): string {
  const extension = extensionOf(name);
  if (extension === "toml") return "scrib.toml";
  const stem = name.slice(0, name.lastIndexOf(".")).replace(/^[^\p{L}\p{N}]|[^\p{L}\p{N} .-]/gu, "_");
  const ending = ["mws", "script", "txt"].includes(extension) ? "mwscript" : extension;
  return `${[...stem].slice(0, 64).join("") || "_"}.${ending}`;
}

/** Notepad marks UTF-16. As the commands do, this takes what is not Unicode for the game's usual code page. */
function decode(bytes: ArrayBuffer): string {
  const [first, second] = new Uint8Array(bytes);
  if (first === 0xff && second === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xfe && second === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

async function askForFile(editor: Editor) {
  const input = element("input");
  input.ariaLabel = "Name";
  input.required = true;
  input.placeholder = "lantern.scrib";
  input.oninput = () => input.setCustomValidity(FILE_NAME.test(input.value) ? "" : NAMING.replaceAll("`", ""));
  if (!(await confirm("Add a file", "Add", element("p", "", ...prose(NAMING)), input))) return;
  await add(editor, { name: input.value, text: firstText(input.value) });
  editor.focus();
}

async function add(editor: Editor, file: SourceFile) {
  if (editor.names().includes(file.name)) {
    if (!(await confirm(`Replace ${file.name}?`, "Replace", element("p", "", "There is a file of that name already.")))) return;
  } else if (editor.names().length >= MOST_FILES) {
    return tellFailure(`${file.name} was not added`, `The playground holds at most ${MOST_FILES} files.`);
  }
  editor.add(file);
}
