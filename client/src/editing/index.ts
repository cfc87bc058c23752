import type * as vscode from 'vscode';
import { registerCommands, showWarnings } from '../common/commands';
import { activeEditor, showUntitled, xmlIndentFor } from '../common/documents';
import { fromRange } from '../common/ranges';
import { client } from '../server/xen-client';
import { editMatches, type Matches } from './edit-matches';
import { registerFormatter } from './formatter';
import { escapeSelections, formatSelections, insertElements } from './rewrite';

export function registerEditing(context: vscode.ExtensionContext): void {
  registerFormatter();
  registerCommands(context, {
    'xen.editMatches': (argument?: Matches | vscode.Uri) => editMatches(context, argument),
    'xen.insertElements': insertElements,
    'xen.openAsXml': openAsXml,
    'xen.prettyPrint': () => formatSelections('pretty'),
    'xen.minify': () => formatSelections('minify'),
    'xen.escape': () => escapeSelections('escape'),
    'xen.escapeAscii': () => escapeSelections('ascii'),
    'xen.unescape': () => escapeSelections('unescape'),
  });
}

/** Opens the XML at the cursor or in the selection as a new document. */
async function openAsXml(): Promise<void> {
  const { document, selection } = activeEditor();
  const params = { uri: document.uri.toString(), range: fromRange(selection), indent: xmlIndentFor(document.uri) };
  const { xml, warnings } = await client.requestOrThrow('xen/extract', params);
  await showUntitled('xml', xml);
  showWarnings(warnings.join(' '));
}
