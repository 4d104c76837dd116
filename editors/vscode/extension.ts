// Starts `scrib lsp` and `scrib dap`. All else is their work.

import { DebugAdapterExecutable, ExtensionContext, commands, debug, languages, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { DEBUG_TEST, RUN_TEST, launchTest, lensesFor, withDefaults } from "./launch";

let client: LanguageClient | undefined;

function program(): string {
  return workspace.getConfiguration("scrib").get("path", "scrib");
}

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    debug.registerDebugAdapterDescriptorFactory("scrib", {
      createDebugAdapterDescriptor: (session) =>
        new DebugAdapterExecutable(program(), ["dap"], { cwd: session.workspaceFolder?.uri.fsPath }),
    }),
    debug.registerDebugConfigurationProvider("scrib", { resolveDebugConfiguration: withDefaults }),
    languages.registerCodeLensProvider({ language: "mwtest", scheme: "file" }, { provideCodeLenses: lensesFor }),
    commands.registerCommand(RUN_TEST, (document, line) => launchTest(document, line, { noDebug: true })),
    commands.registerCommand(DEBUG_TEST, (document, line) => launchTest(document, line, { noDebug: false })),
  );
  // An old version in a diff is left out. The server asks for the files that it wants watched.
  const documentSelector = ["mwscript", "scrib", "mwtest"].flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  client = new LanguageClient("Scrib", { command: program(), args: ["lsp"] }, { documentSelector });
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
