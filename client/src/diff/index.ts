import * as vscode from 'vscode';
import type { DiffItem } from '../../../server/src/protocol';
import { registerCommands } from '../common/commands';
import { activeSource } from '../common/documents';
import { SOURCE_SCHEME, Sources } from './sources';
import { DifferencesView, OPEN_DIFFERENCE } from './view';

export function registerDiff(context: vscode.ExtensionContext): void {
  const view = new DifferencesView();
  const sources = new Sources();
  context.subscriptions.push(
    view,
    vscode.workspace.registerTextDocumentContentProvider(SOURCE_SCHEME, sources),
    // A document becomes clean when it is saved, and stays so when it is read again.
    vscode.workspace.onDidChangeTextDocument(({ document }) => document.isDirty || sources.noteSaved(document.uri)),
  );
  registerCommands(context, {
    'xen.compareWith': async () => {
      const { uri } = activeSource();
      const other = await sources.pick(uri);
      if (other) await view.show([other, uri]);
    },
    'xen.compareSelected': (_: vscode.Uri, selected: vscode.Uri[]) => view.show(selected),
    [OPEN_DIFFERENCE]: (item: DiffItem) => view.open(item, true),
    'xen.differences.next': () => view.step(1),
    'xen.differences.previous': () => view.step(-1),
    'xen.differences.ignoreOrder': () => view.ignoreOrder(true),
    'xen.differences.heedOrder': () => view.ignoreOrder(false),
    'xen.differences.ignoreLike': (item: DiffItem) => view.hideLike(item),
    'xen.differences.showAll': () => view.hideLike(),
    'xen.differences.clear': () => view.clear(),
  });
}
