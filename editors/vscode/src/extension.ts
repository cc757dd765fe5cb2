// Starts `ll1gen lsp`, which does all the work.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

// The other notations are known by their names, since other extensions may own their languages.
const documentSelector = [{ language: "ll1gen" }, { scheme: "file", pattern: "**/*.{y,yy,bnf,ebnf,lalrpop}" }];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("ll1gen.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("ll1gen.path") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.dispose();
  client = undefined;
}

async function restart(): Promise<void> {
  await deactivate();
  const command = workspace.getConfiguration("ll1gen").get<string>("path") || "ll1gen";
  client = new LanguageClient("ll1gen", "ll1gen", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(`Cannot run "${command} lsp". Install the ll1gen command, or set ll1gen.path.`);
  }
}
