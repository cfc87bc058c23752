import type * as vscode from 'vscode';
import { registerCommands, showWarnings } from '../common/commands';
import { activeEditor, showUntitled, xmlIndentFor } from '../common/documents';
import { fromRange } from '../common/ranges';
import type { XenClient } from '../server/xen-client';
import { editMatches, type Matches } from './edit-matches';
import { registerFormatter } from './formatter';
import { escapeSelections, formatSelections, insertElements } from './rewrite';

export function registerEditing(context: vscode.ExtensionContext, client: XenClient): void {
  registerFormatter(client);
  registerCommands(context, {
    'xen.editMatches': (argument?: Matches | vscode.Uri) => editMatches(context, client, argument),
    'xen.insertElements': () => insertElements(client),
    'xen.openAsXml': () => openAsXml(client),
    'xen.prettyPrint': () => formatSelections(client, 'pretty'),
    'xen.minify': () => formatSelections(client, 'minify'),
    'xen.escape': () => escapeSelections(client, 'escape'),
    'xen.escapeAscii': () => escapeSelections(client, 'ascii'),
    'xen.unescape': () => escapeSelections(client, 'unescape'),
  });
}

/** Opens the XML at the cursor or in the selection as a new document. */
async function openAsXml(client: XenClient): Promise<void> {
  const { document, selection } = activeEditor();
  const params = { uri: document.uri.toString(), range: fromRange(selection), indent: xmlIndentFor(document.uri) };
  const { xml, warnings } = await client.requestOrThrow('xen/extract', params);
  await showUntitled('xml', xml);
  showWarnings(warnings.join(' '));
}
