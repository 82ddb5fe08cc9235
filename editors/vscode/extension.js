// Starts `rangelint server`, which does all the work.
const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { findBinary } = require("./binary.js");

/** VS Code's globs do not nest braces. */
const PATTERNS = ["**/*.{json,jsonc,json5,yaml,yml,lock}", "**/{.npmrc,bunfig.toml}"];

/** @type {LanguageClient | undefined} */
let client;

async function start() {
  await deactivate();
  const folders = (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const command = findBinary(folders, workspace.isTrusted, process.env.PATH ?? "");
  if (!command) {
    const where = workspace.isTrusted
      ? "in node_modules or on PATH"
      : "on PATH, and this workspace is not trusted";
    window.showWarningMessage(`rangelint was not found ${where}. Install it, and reload the window.`);
    return;
  }
  const documentSelector = PATTERNS.map((pattern) => ({ scheme: "file", pattern }));
  client = new LanguageClient("rangelint", { command, args: ["server", "--stdio"] }, { documentSelector });
  await client.start();
}

/** @param {import("vscode").ExtensionContext} context */
function activate(context) {
  context.subscriptions.push(workspace.onDidGrantWorkspaceTrust(start));
  return start();
}

async function deactivate() {
  const stopping = client;
  client = undefined;
  await stopping?.dispose();
}

module.exports = { activate, deactivate };
