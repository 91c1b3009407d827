import { commands, type ExtensionContext, type OutputChannel, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { locate } from "./locate";

let client: LanguageClient | undefined;
let restarting = Promise.resolve();

async function explainMissing(setting: string): Promise<void> {
  const problem = setting
    ? `The setting ftlc.path is "${setting}", which is not a program.`
    : "ftlc was not found, so there is highlighting only.";
  const choice = await window.showWarningMessage(
    `${problem} Install it with "pipx install ." in a copy of the ftlc source ` +
      "(Python 3.11 or later), or set ftlc.path.",
    "Set Path",
    "Try Again",
  );
  if (choice === "Set Path") {
    await commands.executeCommand("workbench.action.openSettings", "ftlc.path");
  } else if (choice === "Try Again") {
    await commands.executeCommand("ftlc.restart");
  }
}

async function start(output: OutputChannel): Promise<void> {
  // The program may come from the workspace's own environment.
  if (!workspace.isTrusted) {
    return;
  }
  const settings = workspace.getConfiguration("ftlc");
  const setting = settings.get("path", "");
  const folders = (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const command = locate(setting, folders, process.env.PATH ?? "");
  if (command === undefined) {
    void explainMissing(setting);
    return;
  }
  client = new LanguageClient(
    "ftlc",
    "ftlc",
    { command, args: ["lsp"] },
    {
      documentSelector: [
        { language: "ftlc", scheme: "file" },
        { language: "ftlc", scheme: "untitled" },
      ],
      initializationOptions: {
        timeout: settings.get<number>("analysis.timeout"),
        maxMemory: settings.get<number>("analysis.maxMemory"),
      },
      outputChannel: output,
    },
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) {
    await running.stop();
  }
}

export function activate(context: ExtensionContext): void {
  const output = window.createOutputChannel("ftlc");
  const restart = () => {
    restarting = restarting
      .then(deactivate)
      .then(() => start(output))
      .catch((error: unknown) => {
        output.appendLine(`The language server did not start: ${String(error)}`);
      });
  };
  context.subscriptions.push(
    output,
    commands.registerCommand("ftlc.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("ftlc")) {
        restart();
      }
    }),
  );
  restart();
}
