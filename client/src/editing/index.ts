import type * as vscode from 'vscode';
import type { XenClient } from '../server/xen-client';
import { registerCommand } from '../common/commands';
import { editMatches, type Matches } from './edit-matches';
import { registerFormatter } from './formatter';
import { insertElements } from './insert-elements';
import { openAsXml } from './open-as-xml';
import { escapeSelections, formatSelections } from './rewrite';

export function registerEditing(context: vscode.ExtensionContext, client: XenClient): void {
  registerFormatter(client);
  registerCommand(context, 'xen.editMatches', (argument?: Matches | vscode.Uri) =>
    editMatches(context, client, argument),
  );
  registerCommand(context, 'xen.insertElements', () => insertElements(client));
  registerCommand(context, 'xen.openAsXml', () => openAsXml(client));
  registerCommand(context, 'xen.prettyPrint', () => formatSelections(client, 'pretty'));
  registerCommand(context, 'xen.minify', () => formatSelections(client, 'minify'));
  registerCommand(context, 'xen.escape', () => escapeSelections(client, 'escape'));
  registerCommand(context, 'xen.escapeAscii', () => escapeSelections(client, 'ascii'));
  registerCommand(context, 'xen.unescape', () => escapeSelections(client, 'unescape'));
}
