import type * as vscode from 'vscode';
import { PATH_STYLE_LABELS, PATH_STYLES, type Paths, type PathStyle } from '../../../server/src/protocol';
import { isPasteable } from '../../../server/src/shared/paths';
import { clipStart } from '../../../server/src/shared/text';
import { COPY_COMMAND, copyText, pickLastFirst, plainText, registerCommands, withBusyBox } from '../common/commands';
import { activeEditor, nodeAt } from '../common/documents';
import type { XenClient } from '../server/xen-client';
import { registerPathStatus } from './path-status';

const LAST_STYLE_KEY = 'paths.lastStyle';

export function registerPaths(context: vscode.ExtensionContext, client: XenClient): void {
  registerCommands(context, {
    [COPY_COMMAND]: (text: unknown) => typeof text === 'string' && copyText(text),
    'xen.copyPath': (argument: unknown) => {
      const copy = (): Promise<void> => copyPath(client, context.globalState, argument);
      // A key binding that names the style needs no picker.
      return typeof argument === 'string' ? copy() : withBusyBox(copy);
    },
  });
  registerPathStatus(context, client);
}

/** Copies one path for each cursor. A key binding can name the style as its argument; otherwise the user picks one. */
async function copyPath(client: XenClient, state: vscode.Memento, argument: unknown): Promise<void> {
  const nodes = await pathsAtCursors(client, activeEditor());
  if (nodes.length === 0) throw new Error('There is no XML node at the cursor.');
  const styles = PATH_STYLES.filter((style) => nodes.every((paths) => paths[style] !== undefined));
  const offered = styles.filter((style) => nodes.every((paths) => isPasteable(paths[style])));
  const style = styles.find((each) => each === argument) ?? (await pickStyle(offered, nodes, state));
  if (style) await copyText(nodes.map((paths) => paths[style]).join('\n'));
}

async function pathsAtCursors(client: XenClient, { document, selections }: vscode.TextEditor): Promise<Paths[]> {
  const inOrder = selections.toSorted((a, b) => a.start.compareTo(b.start));
  const results = await Promise.all(inOrder.map((each) => client.request('xen/path', nodeAt(document, each))));
  return results.flatMap((result) => result?.paths ?? []);
}

async function pickStyle(styles: PathStyle[], nodes: Paths[], state: vscode.Memento): Promise<PathStyle | undefined> {
  const items = styles.map((id) => ({
    id,
    label: PATH_STYLE_LABELS[id],
    detail: plainText(clipStart(nodes[0][id] ?? '', 84)),
  }));
  const title = nodes.length === 1 ? 'Copy Path' : `Copy ${nodes.length} Paths, One a Line`;
  return (await pickLastFirst(state, LAST_STYLE_KEY, items, { title, placeHolder: 'Choose a style' }))?.id;
}
