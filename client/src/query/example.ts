import * as vscode from 'vscode';
import { nodePosition } from '../common/documents';
import { fromPosition } from '../common/ranges';
import type { XenClient } from '../server/xen-client';

/** Opens the query box with a path for the nodes at these selections. */
export async function queryByExample(
  client: XenClient,
  document: vscode.TextDocument,
  selections: readonly vscode.Selection[],
): Promise<void> {
  const uri = document.uri.toString();
  const positions = selections.map((selection) => fromPosition(nodePosition(document, selection)));
  const { expression, error } = await client.request('xen/example', { uri, positions });
  if (error) throw new Error(error.message);
  // The selections are the examples, and no limit.
  await vscode.commands.executeCommand('xen.queryPath', { expression, uri, within: undefined });
}
