import * as vscode from 'vscode';
import { PATH_STYLE_LABELS, PATH_STYLES, type Paths, type PathStyle } from '../../../server/src/protocol';
import { isPasteable } from '../../../server/src/shared/paths';
import { copyText } from '../common/clipboard';
import { plainText } from '../common/commands';
import { activeEditor, nodePosition } from '../common/documents';
import { fromPosition } from '../common/ranges';
import { clipStart } from '../../../server/src/shared/text';
import type { XenClient } from '../server/xen-client';

const LAST_STYLE_KEY = 'paths.lastStyle';

/** Copies one path for each cursor. A key binding can name the style as its argument; otherwise the user picks one. */
export async function copyPath(client: XenClient, state: vscode.Memento, argument: unknown): Promise<void> {
  const nodes = await pathsAtCursors(client, activeEditor());
  if (nodes.length === 0) throw new Error('There is no XML node at the cursor.');
  const styles = PATH_STYLES.filter((style) => nodes.every((paths) => paths[style] !== undefined));
  const offered = styles.filter((style) => nodes.every((paths) => isPasteable(paths[style])));
  const style = styles.find((each) => each === argument) ?? (await pickStyle(offered, nodes, state));
  if (style) await copyText(nodes.map((paths) => paths[style]).join('\n'));
}

async function pathsAtCursors(client: XenClient, { document, selections }: vscode.TextEditor): Promise<Paths[]> {
  const uri = document.uri.toString();
  const positions = selections.map((selection) => nodePosition(document, selection)).sort((a, b) => a.compareTo(b));
  const results = await Promise.all(
    positions.map((at) => client.request('xen/path', { uri, position: fromPosition(at) })),
  );
  return results.flatMap((result) => result?.paths ?? []);
}

async function pickStyle(styles: PathStyle[], nodes: Paths[], state: vscode.Memento): Promise<PathStyle | undefined> {
  const last = state.get<PathStyle>(LAST_STYLE_KEY);
  const items = styles
    .toSorted((a, b) => Number(b === last) - Number(a === last))
    .map((style) => ({
      style,
      label: PATH_STYLE_LABELS[style],
      detail: plainText(clipStart(nodes[0][style] ?? '', 84)),
    }));
  const title = nodes.length === 1 ? 'Copy Path' : `Copy ${nodes.length} Paths, One a Line`;
  const picked = await vscode.window.showQuickPick(items, { title, placeHolder: 'Choose a style' });
  if (picked) await state.update(LAST_STYLE_KEY, picked.style);
  return picked?.style;
}
