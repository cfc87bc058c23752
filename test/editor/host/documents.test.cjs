const assert = require('node:assert/strict');
const { describe, it } = require('mocha');
const vscode = require('vscode');
const { copyPath, eventually, hoverPaths, hovers, inside, showFile, withSetting } = require('./support.cjs');

const XML = '<r>\n  <a/>\n  <a id="m" k="1"/>\n</r>\n';
const diagnosticLines = ({ document }) =>
  vscode.languages.getDiagnostics(document.uri).map((each) => each.range.start.line);

describe('documents', () => {
  for (const name of ['a.xml', 'a.xsl', 'a.xhtml', 'a.plist', 'odd [name] #1 %41 é.xml']) {
    it(`serves ${name}`, async () => {
      const editor = await showFile(name, XML);
      assert.equal(await copyPath(editor, 'xpath', 'k='), '/r/a[2]/@k');
      assert.deepEqual(await hoverPaths(editor, 'k='), ['/r/a[2]/@k', "/r/a[@id='m']/@k", '.a[1].@k']);
    });
  }

  it('serves untitled text, also after its language changes', async () => {
    const editor = await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: XML }));
    assert.equal(await copyPath(editor, 'xpath', 'k='), '/r/a[2]/@k');
    await vscode.languages.setTextDocumentLanguage(editor.document, 'xml');
    await editor.edit((edit) => edit.insert(new vscode.Position(1, 0), '<a/>'));
    assert.deepEqual(await hoverPaths(editor, 'k='), ['/r/a[3]/@k', "/r/a[@id='m']/@k", '.a[2].@k']);
  });

  it('serves a document that another extension provides', async () => {
    const provider = vscode.workspace.registerTextDocumentContentProvider('old', {
      provideTextDocumentContent: () => XML,
    });
    const editor = await vscode.window.showTextDocument(vscode.Uri.parse('old:/a.xml?{"ref":"~"}'));
    assert.equal(await copyPath(editor, 'xpathKeyed', 'k='), "/r/a[@id='m']/@k");
    provider.dispose();
  });

  it('follows edits at several places, a change of line ends and a restart', async () => {
    const editor = await showFile('edited.xml', XML);
    await eventually(() => hoverPaths(editor, 'k='), ['/r/a[2]/@k', "/r/a[@id='m']/@k", '.a[1].@k']);
    await editor.edit((edit) => {
      edit.insert(new vscode.Position(1, 0), '<a>😀</a>\n');
      edit.insert(new vscode.Position(2, 0), '<a/>');
    });
    await editor.edit((edit) => edit.setEndOfLine(vscode.EndOfLine.CRLF));
    await editor.edit((edit) => edit.insert(inside(editor, ' <a id'), '<a/>'));
    assert.equal(await copyPath(editor, 'xpath', 'k='), '/r/a[5]/@k');
    await vscode.commands.executeCommand('xen.restartServer');
    assert.deepEqual(await hoverPaths(editor, 'k='), ['/r/a[5]/@k', "/r/a[@id='m']/@k", '.a[4].@k']);
  });

  it('leaves an HTML page alone, even after a command was run on it', async () => {
    const editor = await showFile('page.html', '<p><x-y>text<br></x-y></p>');
    assert.equal(await copyPath(editor, 'xpath', '<x-y'), '/html/body/p/x-y');
    assert.deepEqual(await hoverPaths(editor, '<x-y'), []);
    assert.deepEqual(diagnosticLines(editor), []);
  });
});

describe('paths', () => {
  it('copies one path for each cursor, in document order', async () => {
    const editor = await showFile('cursors.xml', XML);
    assert.equal(await copyPath(editor, 'gpath', 'k=', '<a'), 'r.a[0]\nr.a[1].@k');
  });

  it('shows the styles of the setting, and trusts only the copy command', async () => {
    const editor = await showFile('styles.xml', XML);
    await withSetting('hover.styles', ['xenSlash'], () => eventually(() => hoverPaths(editor, 'k='), ['/a[2]/@k']));
    assert.deepEqual((await hovers(editor, 'k='))[0].isTrusted, { enabledCommands: ['xen.copyText'] });
  });
});

describe('diagnostics', () => {
  it('follow the text and the setting', async () => {
    const editor = await showFile('broken.xml', '<r>\n<a>&</a>\n</r>');
    await eventually(() => diagnosticLines(editor), [1]);
    await withSetting('diagnostics', 'off', () => eventually(() => diagnosticLines(editor), []));
    await eventually(() => diagnosticLines(editor), [1]);
    await editor.edit((edit) => edit.insert(inside(editor, '&'), 'amp;'));
    await eventually(() => diagnosticLines(editor), []);
  });
});
