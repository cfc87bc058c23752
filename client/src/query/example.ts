import * as vscode from 'vscode';
import { fromPosition } from '../common/ranges';
import type { XenClient } from '../server/xen-client';

/** Opens the query box with a path for the nodes at these selections. */
export async function queryByExample(
  client: XenClient,
  document: vscode.TextDocument,
  selections: readonly vscode.Selection[],
): Promise<void> {
  const uri = document.uri.toString();
  const positions = selections.map((selection) => fromPosition(firstMark(document, selection)));
  const { expression, error } = await client.request('xen/example', { uri, positions });
  if (error) throw new Error(error.message);
  // The selections are the examples, and no limit.
  await vscode.commands.executeCommand('xen.queryPath', { expression, uri, within: undefined });
}

/** Indentation belongs to the parent, but a cursor there, or a selected line, means the element that follows. */
function firstMark(document: vscode.TextDocument, { start }: vscode.Selection): vscode.Position {
  const { firstNonWhitespaceCharacterIndex: indent, text } = document.lineAt(start);
  if (start.character < indent) return start.with(undefined, indent);
  // Likewise a cursor at the end of a line means the tag before it.
  return start.character === text.length && text.endsWith('>') ? start.translate(0, -1) : start;
}
