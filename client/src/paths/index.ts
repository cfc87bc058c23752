import * as vscode from 'vscode';
import { PATH_STYLE_LABELS, PATH_STYLES, type Paths, type PathStyle } from '../../../server/src/protocol';
import { isPasteable } from '../../../server/src/shared/paths';
import { clipStart } from '../../../server/src/shared/text';
import { copyText, pickLastFirst, plainText, registerCommands, setContext, withBusyBox } from '../common/commands';
import { activeEditor, holdsXml, nodeAt } from '../common/documents';
import { Latest } from '../common/scheduling';
import { client } from '../server/xen-client';

/** VS Code cuts off the end of an item that is too wide for the window, and the end of a path matters most. */
const MAX_WIDTH = 48;
const PAUSE_MS = 60;
const LAST_STYLE_KEY = 'paths.lastStyle';

export function registerPaths(context: vscode.ExtensionContext): void {
  registerCommands(context, {
    'xen.copyPath': (argument: unknown) => {
      const copy = (): Promise<void> => copyPath(context.globalState, argument);
      // A key binding that names the style needs no picker.
      return typeof argument === 'string' ? copy() : withBusyBox(copy);
    },
  });
  showPathStatus(context);
}

/** Copies one path for each cursor. A key binding can name the style as its argument; otherwise the user picks one. */
async function copyPath(state: vscode.Memento, argument: unknown): Promise<void> {
  const nodes = await pathsAtCursors(activeEditor());
  if (nodes.length === 0) throw new Error('There is no XML node at the cursor.');
  const styles = PATH_STYLES.filter((style) => nodes.every((paths) => paths[style] !== undefined));
  const offered = styles.filter((style) => nodes.every((paths) => isPasteable(paths[style])));
  const style = styles.find((each) => each === argument) ?? (await pickStyle(offered, nodes, state));
  if (style) await copyText(nodes.map((paths) => paths[style]).join('\n'));
}

async function pathsAtCursors({ document, selections }: vscode.TextEditor): Promise<Paths[]> {
  const inOrder = selections.toSorted((a, b) => a.start.compareTo(b.start));
  const results = await Promise.all(inOrder.map((each) => client.request('xen/path', nodeAt(document, each))));
  return results.flatMap((result) => result?.paths ?? []);
}

async function pickStyle(styles: PathStyle[], nodes: Paths[], state: vscode.Memento): Promise<PathStyle | undefined> {
  const detailOf = (style: PathStyle): string => plainText(clipStart(nodes[0][style] ?? '', 84));
  const items = styles.map((id) => ({ id, label: PATH_STYLE_LABELS[id], detail: detailOf(id) }));
  const title = nodes.length === 1 ? 'Copy Path' : `Copy ${nodes.length} Paths, One a Line`;
  return (await pickLastFirst(state, LAST_STYLE_KEY, items, { title, placeHolder: 'Choose a style' }))?.id;
}

/** Keeps the path at the cursor in the status bar, and tells menus whether the active document holds XML. */
function showPathStatus(context: vscode.ExtensionContext): void {
  const item = vscode.window.createStatusBarItem('xen.path', vscode.StatusBarAlignment.Left);
  item.name = 'Xen Path';
  item.command = 'xen.copyPath';
  const latest = new Latest();
  let wasInXml = false;

  const pathAtCursor = async (token: vscode.CancellationToken): Promise<string | undefined> => {
    const editor = vscode.window.activeTextEditor;
    const inXml = editor !== undefined && holdsXml(editor.document);
    if (inXml !== wasInXml) setContext('xen.holdsXml', (wasInXml = inXml));
    const settings = vscode.workspace.getConfiguration('xen', editor?.document.uri);
    const style = settings.get<PathStyle | 'off'>('statusBar.style', 'xpath');
    if (!inXml || style === 'off') return undefined;
    const paths = (await client.request('xen/path', nodeAt(editor.document, editor.selection), token))?.paths;
    return paths && (isPasteable(paths[style]) ? paths[style] : paths.xpath);
  };
  const update = async (token: vscode.CancellationToken): Promise<void> => {
    const path = await pathAtCursor(token).catch(() => undefined);
    if (token.isCancellationRequested) return;
    if (path === undefined) return item.hide();
    item.text = plainText(clipStart(path, MAX_WIDTH));
    item.tooltip = `${path}\n\nClick to copy the path.`;
    item.show();
  };
  const schedule = (): void => latest.after(PAUSE_MS, update);

  context.subscriptions.push(
    item,
    latest,
    vscode.window.onDidChangeActiveTextEditor(schedule),
    vscode.window.onDidChangeTextEditorSelection(schedule),
    // Also fires when a document's language changes.
    vscode.workspace.onDidOpenTextDocument(schedule),
    vscode.workspace.onDidChangeConfiguration(schedule),
    vscode.workspace.onDidChangeTextDocument(
      ({ document }) => document === vscode.window.activeTextEditor?.document && schedule(),
    ),
  );
  schedule();
}
