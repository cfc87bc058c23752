// The rows of the Results view, and how each looks.
import * as vscode from 'vscode';
import type { FileAnswer, Item, Position } from '../../../server/src/protocol';
import { clipEnd, clipStart, counted, formatCount, oneLine } from '../../../server/src/shared/text';
import { readableUri } from '../common/packed';
import { toRange } from '../common/ranges';
import { ICONS, lineOf, placeOf } from '../query/rows';
import type { Group } from './paging';
import type { Match } from './result-set';

export const OPEN_MATCH = 'xen.results.open';

const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const LABEL_WIDTH = 100;

export type Row =
  | { kind: 'file'; answer: FileAnswer; isOpen?: boolean; together?: number }
  | { kind: 'group'; uri: string; group: Group }
  | { kind: 'match'; match: Match }
  | { kind: 'troubles'; answers: FileAnswer[]; isOpen: boolean }
  | { kind: 'trouble'; answer: FileAnswer }
  | { kind: 'note'; icon: 'error' | 'warning'; text: string };

/** A count or a string is the file's whole answer, and needs no row below it. */
export function isScalar({ total, items }: FileAnswer): boolean {
  return total === 1 && !items[0].range && !items[0].built;
}

export function treeItemOf(row: Row): vscode.TreeItem {
  switch (row.kind) {
    case 'file': {
      const { answer, isOpen, together } = row;
      const { uri, total, items } = answer;
      const itemWith = (summary: string): vscode.TreeItem =>
        together ? togetherItem(uri, together, summary) : fileItem(uri, summary);
      if (isScalar(answer))
        return { ...itemWith(`→ ${labelOf(items[0])}`), command: together ? undefined : opening(uri) };
      const summary = total === 1 && !isOpen ? labelOf(items[0]) : counted(total, 'match', 'matches');
      return { ...itemWith(summary), collapsibleState: isOpen ? Expanded : Collapsed };
    }
    case 'group': {
      const { start, end } = row.group;
      const label = `Matches ${formatCount(start + 1)} to ${formatCount(end)}`;
      const iconPath = new vscode.ThemeIcon('ellipsis');
      return { id: `${start}-${end} ${row.uri}`, label, iconPath, collapsibleState: Collapsed };
    }
    case 'match':
      return matchItem(row.match);
    case 'troubles': {
      const label = `${counted(row.answers.length, 'file', 'files')} could not be read, or only in part`;
      return { id: 'troubles', label, iconPath: alert('warning'), collapsibleState: row.isOpen ? Expanded : Collapsed };
    }
    case 'trouble': {
      const { uri, fault } = row.answer;
      const reason = troubleOf(row.answer);
      const command = opening(uri, fault?.range?.start);
      return { ...fileItem(uri, reason), id: `trouble ${uri}`, tooltip: reason, command };
    }
    case 'note':
      return { label: oneLine(row.text), tooltip: row.text, iconPath: alert(row.icon) };
  }
}

export function troubleOf({ error, fault, lacksPrefix }: FileAnswer): string {
  if (!fault || (error && !lacksPrefix)) return error?.message ?? '';
  return `Not well-formed, so matches may be off. Line ${fault.range!.start.line + 1}: ${fault.message}`;
}

function fileItem(uri: string, summary: string): vscode.TreeItem {
  const resourceUri = vscode.Uri.parse(uri);
  return {
    id: uri,
    resourceUri,
    label: clipStart(vscode.workspace.asRelativePath(resourceUri), LABEL_WIDTH),
    iconPath: vscode.ThemeIcon.File,
    description: summary,
    collapsibleState: None,
  };
}

function togetherItem(id: string, files: number, description: string): vscode.TreeItem {
  return { id, label: `${counted(files, 'file')} together`, iconPath: new vscode.ThemeIcon('combine'), description };
}

function matchItem(match: Match): vscode.TreeItem {
  const { uri, index, item } = match;
  const place = item.range && `${placeOf(item)} · ${clipStart(item.path ?? '', LABEL_WIDTH)}`;
  return {
    id: `${index} ${uri}`,
    label: labelOf(item),
    description: place ?? item.kind,
    tooltip: [item.path, item.gist ?? item.markup ?? (item.rounded ?? item.value).trim() + (item.cut ? '…' : '')]
      .filter(Boolean)
      .join('\n\n'),
    iconPath: new vscode.ThemeIcon(ICONS[item.kind]),
    command: { command: OPEN_MATCH, title: 'Go to Match', arguments: [match] },
  };
}

function labelOf(item: Item): string {
  const blank = item.value ? '(whitespace)' : '(empty)';
  return clipEnd(lineOf(item), LABEL_WIDTH) || (item.kind === 'element' ? `<${item.name}/>` : blank);
}

function opening(uri: string, at?: Position): vscode.Command {
  const selection = at && toRange({ start: at, end: at });
  return { command: 'vscode.open', title: 'Open', arguments: [readableUri(uri), { selection }] };
}

function alert(icon: 'error' | 'warning'): vscode.ThemeIcon {
  const color = icon === 'error' ? 'problemsErrorIcon.foreground' : 'problemsWarningIcon.foreground';
  return new vscode.ThemeIcon(icon, new vscode.ThemeColor(color));
}
