// Starts `pl0 lsp`, which does all the checking, and adds a command that runs the file.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node.js";

const LANGUAGES = ["pl0", "pl0plus", "pl0x", "cminus"];

/** @type {LanguageClient | undefined} */
let client;

/** @returns {{ path: string, flags: string[] }} */
function settings() {
  const section = vscode.workspace.getConfiguration("pl0");
  return { path: section.get("path") || "pl0", flags: section.get("flags") ?? [] };
}

/** @param {vscode.ExtensionContext} context */
export async function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("pl0.run", runFile),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("pl0")) {
        await deactivate();
        await startServer();
      }
    }),
  );
  await startServer();
}

export async function deactivate() {
  if (client?.isRunning()) {
    await client.dispose();
  }
  client = undefined;
}

async function startServer() {
  const { path, flags } = settings();
  const documentSelector = LANGUAGES.map((language) => ({ language }));
  client = new LanguageClient("pl0", "PL/0", { command: path, args: ["lsp", ...flags] }, { documentSelector });
  try {
    await client.start();
  } catch {
    const message = 'Cannot start "{0}". Install pl0, or set pl0.path to its full path.';
    vscode.window.showErrorMessage(vscode.l10n.t(message, path));
  }
}

/** Runs the file in a terminal, where the program can read what is typed. No shell sees the file's name. */
async function runFile() {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || document.isUntitled || (document.isDirty && !(await document.save()))) {
    vscode.window.showWarningMessage(vscode.l10n.t("Save the file, and then run it."));
    return;
  }
  const { path, flags } = settings();
  // To VS Code any .pl0 file is `pl0`, and the compiler may know better.
  const isCertain = document.languageId !== "pl0" && LANGUAGES.includes(document.languageId);
  const language = isCertain ? ["--lang", document.languageId] : [];
  // A task with no `cwd` would need an open folder.
  const cwd = vscode.Uri.joinPath(document.uri, "..").fsPath;
  const execution = new vscode.ProcessExecution(path, ["run", ...language, ...flags, document.uri.fsPath], { cwd });
  const task = new vscode.Task({ type: "pl0" }, vscode.TaskScope.Workspace, "run", "pl0", execution);
  task.presentationOptions = { focus: true, clear: true };
  await vscode.tasks.executeTask(task);
}
