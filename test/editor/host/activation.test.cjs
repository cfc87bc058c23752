const assert = require('node:assert/strict');
const { describe, it } = require('mocha');
const vscode = require('vscode');
const { eventually, hoverPaths, showFile } = require('./support.cjs');

const extension = vscode.extensions.getExtension('xen-xml.xen-xml');
const hasLoadedLanguageClient = () => Object.keys(require.cache).some((file) => file.endsWith('language-client.js'));

// These come first, as they need an extension that has seen no XML yet.
describe('activation', () => {
  it('registers every command that the manifest names', async () => {
    await extension.activate();
    const registered = await vscode.commands.getCommands();
    const named = JSON.stringify(extension.packageJSON.contributes).match(/(?<="command":"|command:)xen[\w.]+/g);
    assert.deepEqual(
      [...new Set(named)].filter((command) => !registered.includes(command)),
      [],
    );
  });

  it('starts the server only when there is XML', async () => {
    await showFile('A.java', 'class A {}');
    assert.equal(hasLoadedLanguageClient(), false);
    const editor = await showFile('first.xml', '<r><a/></r>');
    await eventually(() => hoverPaths(editor, '<a'), ['/r/a', '.a']);
    assert.equal(hasLoadedLanguageClient(), true);
  });
});
