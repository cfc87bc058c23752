const assert = require('node:assert/strict');
const { setTimeout: delay } = require('node:timers/promises');
const vscode = require('vscode');

/** Waits until `read` gives the expected value. */
exports.eventually = async (read, expected) => {
  for (const deadline = Date.now() + 30_000; ; await delay(50)) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
};

exports.showFile = async (name, text) => {
  const uri = vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
  await vscode.workspace.fs.writeFile(uri, Buffer.from(text));
  return vscode.window.showTextDocument(uri);
};

/** The position just inside the first occurrence of some text. */
exports.inside = ({ document }, text) => document.positionAt(document.getText().indexOf(text) + 1);

/** Runs Copy Path with a cursor in each of the texts, and gives what it copied. */
exports.copyPath = async (editor, style, ...texts) => {
  editor.selections = texts.map((text) => exports.inside(editor, text)).map((at) => new vscode.Selection(at, at));
  await vscode.env.clipboard.writeText('');
  await vscode.commands.executeCommand('xen.copyPath', style);
  return vscode.env.clipboard.readText();
};

exports.hovers = async (editor, text) => {
  const { uri } = editor.document;
  const hovers = await vscode.commands.executeCommand('vscode.executeHoverProvider', uri, exports.inside(editor, text));
  return hovers.flatMap((hover) => hover.contents);
};

exports.hoverPaths = async (editor, text) =>
  (await exports.hovers(editor, text)).flatMap(({ value }) => value.match(/(?<=```xen-path\n).*/g) ?? []);

exports.withSetting = async (name, value, run) => {
  const update = (to) => vscode.workspace.getConfiguration('xen').update(name, to, vscode.ConfigurationTarget.Global);
  await update(value);
  try {
    await run();
  } finally {
    await update(undefined);
  }
};
