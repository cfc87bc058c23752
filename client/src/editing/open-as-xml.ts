import * as vscode from 'vscode';
import { showWarnings } from '../common/commands';
import { activeEditor } from '../common/documents';
import { xmlIndentFor } from '../common/indent';
import { fromRange } from '../common/ranges';
import type { XenClient } from '../server/xen-client';

/** Opens the XML at the cursor or in the selection as a new document. */
export async function openAsXml(client: XenClient): Promise<void> {
  const { document, selection } = activeEditor();
  const { xml, warnings } = await client.requestOrThrow('xen/extract', {
    uri: document.uri.toString(),
    range: fromRange(selection),
    indent: xmlIndentFor(document.uri),
  });
  // The XML says that it is UTF-8, whatever files.encoding is. VS Code takes this option from release 1.100 on.
  const untitled = { language: 'xml', content: xml, encoding: 'utf8' };
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(untitled));
  showWarnings(warnings.join(' '));
}
