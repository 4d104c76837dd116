// Decides what the debugger runs: after F5, and from the links above a test.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { CodeLens, DebugConfiguration, TextDocument, WorkspaceFolder, debug, window, workspace } from "vscode";

export const RUN_TEST = "scrib.runTest";
export const DEBUG_TEST = "scrib.debugTest";

const LAUNCH = { type: "scrib", request: "launch", name: "Scrib" };

const TEST_HEADER = /^\s*test\s+(?:"([^"]*)"|([^\s";]+))\s*(;.*)?$/i;

/** The lines that start a test, counted from 0. */
function testLines(document: TextDocument): number[] {
  const lines = Array.from({ length: document.lineCount }, (_, line) => line);
  return lines.filter((line) => TEST_HEADER.test(document.lineAt(line).text));
}

/** VS Code shows `name` as the session's, and to the debugger it is the test's. So it must be the test's. */
function testAt(document: TextDocument, line: number): object {
  const [, quoted, bare] = TEST_HEADER.exec(document.lineAt(line).text) ?? [];
  return { test: document.uri.fsPath, name: quoted ?? bare, line: line + 1 };
}

function nearestProject(folder: string): string | undefined {
  if (existsSync(join(folder, "scrib.toml"))) {
    return folder;
  }
  return dirname(folder) === folder ? undefined : nearestProject(dirname(folder));
}

/** The test at the cursor, or else the project of the file that is being edited, or else that script alone. */
function whatIsInSight(folder: WorkspaceFolder | undefined): object | undefined {
  const editor = window.activeTextEditor;
  if (editor?.document.uri.scheme === "file") {
    const { document, selection } = editor;
    if (document.languageId === "mwtest") {
      const lines = testLines(document);
      const atCursor = lines.filter((line) => line <= selection.active.line).pop() ?? lines.at(0);
      return atCursor === undefined ? undefined : testAt(document, atCursor);
    }
    const project = nearestProject(dirname(document.uri.fsPath));
    if (project !== undefined) {
      return { project };
    }
    if (/\.(mwscript|mws|scrib)$/i.test(document.uri.fsPath)) {
      return { program: document.uri.fsPath };
    }
  }
  const project = folder && nearestProject(folder.uri.fsPath);
  return project === undefined ? undefined : { project };
}

/** With no launch.json, VS Code gives a configuration that has at most `noDebug`. */
export function withDefaults(
  folder: WorkspaceFolder | undefined,
  given: DebugConfiguration,
): DebugConfiguration | undefined {
  if (given.project || given.program || given.test) {
    return given;
  }
  const target = whatIsInSight(folder);
  if (target === undefined) {
    void window.showErrorMessage("Open a script, a test, or a folder that has a scrib.toml, and start again.");
    return undefined;
  }
  return { ...LAUNCH, ...given, ...target };
}

export function lensesFor(document: TextDocument): CodeLens[] {
  return testLines(document).flatMap((line) => {
    const { range } = document.lineAt(line);
    return [
      new CodeLens(range, { title: "Run test", command: RUN_TEST, arguments: [document, line] }),
      new CodeLens(range, { title: "Debug test", command: DEBUG_TEST, arguments: [document, line] }),
    ];
  });
}

export async function launchTest(document: TextDocument, line: number, options: { noDebug: boolean }): Promise<void> {
  // The debugger reads the file, in which the test must be on the same line.
  if (document.isDirty && !(await document.save())) {
    return;
  }
  const configuration = { ...LAUNCH, ...testAt(document, line), ...options, internalConsoleOptions: "openOnSessionStart" };
  await debug.startDebugging(workspace.getWorkspaceFolder(document.uri), configuration, options);
}
