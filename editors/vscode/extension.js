// Starts `rangelint server`, which does all the work.
const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { copyOutOfNodeModules, findBinary } = require("./binary.js");

/** VS Code's globs do not nest braces. */
const PATTERNS = ["**/*.{json,jsonc,json5,yaml,yml,lock}", "**/{.npmrc,bunfig.toml}"];

/** @type {LanguageClient | undefined} */
let client;

/** @param {string} storage A folder that belongs to the extension. */
async function start(storage) {
  await deactivate();
  const folders = (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const binary = findBinary(folders, workspace.isTrusted, process.env.PATH ?? "");
  if (!binary) {
    const where = workspace.isTrusted
      ? "in node_modules or on PATH"
      : "on PATH, and this workspace is not trusted";
    window.showWarningMessage(`rangelint was not found ${where}. Install it, and reload the window.`);
    return;
  }
  const command = process.platform === "win32" ? copyOutOfNodeModules(binary, storage) : binary;
  const documentSelector = PATTERNS.map((pattern) => ({ scheme: "file", pattern }));
  client = new LanguageClient("rangelint", { command, args: ["server", "--stdio"] }, { documentSelector });
  await client.start();
}

/** @param {import("vscode").ExtensionContext} context */
function activate(context) {
  const storage = context.globalStorageUri.fsPath;
  context.subscriptions.push(workspace.onDidGrantWorkspaceTrust(() => start(storage)));
  return start(storage);
}

async function deactivate() {
  const stopping = client;
  client = undefined;
  await stopping?.dispose();
}

module.exports = { activate, deactivate };
