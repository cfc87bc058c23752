// The rows of the Results view, and how each looks.
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { DIALECT_LABELS, type Failure, type FileAnswer, type Item, type Position } from '../../../server/src/protocol';
import { clipEnd, clipStart, counted, formatCount, oneLine } from '../../../server/src/shared/text';
import { messageOf } from '../common/commands';
import { nameOf, UNSEEN_CHANGES, urisWithUnseenChanges } from '../common/documents';
import { readableUri } from '../common/packed';
import { toRange } from '../common/ranges';
import { ICONS, lineOf, placeOf } from '../query/rows';
import { LIMITED } from '../query/views';
import { type Group, groupsAfterFirstPage, groupsAround, subgroups } from './paging';
import type { Match, ResultSet } from './result-set';

export const OPEN_MATCH = 'xen.results.open';

const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const LABEL_WIDTH = 100;
/** Opening a file's row runs the query on it again, so only the first few start open. */
const OPEN_FILES = 5;
const OPEN_TROUBLES = 3;

export type Row =
  | { kind: 'file'; answer: FileAnswer; isOpen?: boolean; together?: number }
  | { kind: 'group'; uri: string; group: Group }
  | { kind: 'match'; match: Match }
  | { kind: 'troubles'; answers: FileAnswer[]; isOpen: boolean }
  | { kind: 'trouble'; answer: FileAnswer }
  | { kind: 'note'; icon: 'error' | 'warning'; text: string };

export class ResultsTree implements vscode.TreeDataProvider<Row> {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private results?: ResultSet;
  /** Part of every row's id: a new query must not inherit what was open in the last. */
  private serial = 0;

  show(results: ResultSet | undefined): void {
    this.results = results;
    this.changed.fire();
  }

  /** A file that was closed among many must be open when it is queried alone. */
  forgetOpenRows(): void {
    this.serial++;
  }

  /** The first that can be revealed, which a note cannot. */
  firstRow(): Row | undefined {
    return this.results && topRows(this.results).find(({ kind }) => kind !== 'note');
  }

  getTreeItem(row: Row): vscode.TreeItem {
    const item = treeItemOf(row);
    return { ...item, id: item.id && `${this.serial} ${item.id}` };
  }

  async getChildren(row?: Row): Promise<Row[]> {
    const { results } = this;
    if (!results) return [];
    if (!row) return [...unseenRows(results), ...topRows(results)];
    if (row.kind === 'troubles') return row.answers.map((answer) => ({ kind: 'trouble', answer }));
    if (row.kind === 'file') {
      const { uri, total } = row.answer;
      return [...(await matchRows(results, uri, 0)), ...groupRows(uri, groupsAfterFirstPage(total))];
    }
    if (row.kind !== 'group') return [];
    const inner = subgroups(row.group);
    return inner.length > 0 ? groupRows(row.uri, inner) : matchRows(results, row.uri, row.group.start);
  }

  getParent(row: Row): Row | undefined {
    if (row.kind !== 'match' && row.kind !== 'group') return undefined;
    const { uri, index } = row.kind === 'match' ? row.match : { uri: row.uri, index: row.group.start };
    const answer = this.results!.answers.get(uri)!;
    const around = groupsAround(index, answer.total);
    const depth =
      row.kind === 'match'
        ? around.length
        : around.findIndex(({ start, end }) => start === index && end === row.group.end);
    return depth > 0 ? { kind: 'group', uri, group: around[depth - 1] } : { kind: 'file', answer };
  }
}

/** The line above the rows: the query, and what has come of it. */
export function headline(results: ResultSet): string {
  const { query, scope, matching } = results;
  const expression = clipEnd(oneLine(query.expression), 120);
  const limit = query.within ? LIMITED : results.hasLostLimit && `no longer ${LIMITED}, whose elements are gone`;
  const dialects = new Set(matching.map(({ dialect }) => DIALECT_LABELS[dialect!]));
  return [expression, outcomeOf(results), scope.name, limit, progressOf(results), ...dialects, ...hintsOf(results)]
    .filter(Boolean)
    .join('  ·  ');
}

/** The expression's own fault, or one that every file gives. */
export function failureOf({ error, answers, state }: ResultSet): Failure | undefined {
  const all = [...answers.values()];
  const isShared = state === 'done' && all.every((answer) => answer.error && (answer.lacksPrefix || all.length === 1));
  return error ?? (isShared ? all[0]?.error : undefined);
}

function outcomeOf(results: ResultSet): string {
  const { query, scope, state, matching, total, uris, answers } = results;
  if (failureOf(results)) return 'Error';
  if (answers.size === 0 && state === 'running') return 'Searching…';
  if (uris?.length === 0) return `No ${query.html ? 'HTML' : 'XML'} files`;
  const among = counted(query.together?.length ?? answers.size, 'file');
  if (total === 0) return scope.name ? `No matches in ${among}` : 'No matches';
  const areValues = matching.every(({ items }) => !items[0].range && !items[0].built);
  const found = areValues ? counted(total, 'value') : counted(total, 'match', 'matches');
  if (query.together) return `${found} in ${among} together`;
  return scope.name ? `${found} in ${formatCount(matching.length)} of ${among}` : found;
}

function progressOf({ state, uris, answers }: ResultSet): string | undefined {
  const left = counted((uris?.length ?? 0) - answers.size, 'file');
  if (state === 'stopped') return uris ? `stopped with ${left} to go` : 'stopped';
  return state === 'running' && answers.size > 0 ? `${left} to go…` : undefined;
}

/** They go in the headline, since that wraps and a row does not. The box has given the advice on default namespaces. */
function hintsOf({ uris, answers }: ResultSet): string[] {
  const hints = [...answers.values()].flatMap(({ uri, hints, hintCodes }) => {
    const file = uris?.length === 1 ? '' : `${nameOf(uri)}: `;
    return hints.filter((_, at) => hintCodes[at] !== 'default-namespace').map((hint) => file + oneLine(hint));
  });
  // Among many files, only a doubtful answer has a hint, and one example will do.
  return uris?.length === 1 ? hints : hints.slice(0, 1);
}

function topRows(results: ResultSet): Row[] {
  const { matching, troubled, query } = results;
  const failure = failureOf(results);
  if (failure) return [{ kind: 'note', icon: 'error', text: failure.message + columnOf(failure, query.expression) }];
  const files = matching.map((answer, at): Row => ({
    kind: 'file',
    answer,
    together: query.together?.length,
    isOpen: at < OPEN_FILES && !isScalar(answer),
  }));
  if (results.uris?.length === 1) {
    return [...troubled.map((answer): Row => ({ kind: 'note', icon: 'warning', text: troubleOf(answer) })), ...files];
  }
  const isOpen = troubled.length <= OPEN_TROUBLES || files.length === 0;
  return troubled.length > 0 ? [{ kind: 'troubles', answers: troubled, isOpen }, ...files] : files;
}

function unseenRows({ answers }: ResultSet): Row[] {
  const unseen = urisWithUnseenChanges().filter((uri) => answers.has(uri));
  const names = unseen.map((uri) => posix.basename(vscode.Uri.parse(uri).path));
  return names.map((name) => ({ kind: 'note', icon: 'warning', text: `${name}: ${UNSEEN_CHANGES}` }));
}

function columnOf({ start }: Failure, expression: string): string {
  if (start === undefined || start >= expression.length) return '';
  const lines = expression.slice(0, start).split('\n');
  return ` (${expression.includes('\n') ? `line ${lines.length}, ` : ''}column ${lines.at(-1)!.length + 1})`;
}

function groupRows(uri: string, groups: Group[]): Row[] {
  return groups.map((group) => ({ kind: 'group', uri, group }));
}

async function matchRows(results: ResultSet, uri: string, start: number): Promise<Row[]> {
  try {
    return (await results.page(uri, start)).map((match) => ({ kind: 'match', match }));
  } catch (error) {
    return [{ kind: 'note', icon: 'error', text: messageOf(error) }];
  }
}

/** A count or a string is the file's whole answer, and needs no row below it. */
function isScalar({ total, items }: FileAnswer): boolean {
  return total === 1 && !items[0].range && !items[0].built;
}

function treeItemOf(row: Row): vscode.TreeItem {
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

function troubleOf({ error, fault, lacksPrefix }: FileAnswer): string {
  if (!fault || (error && !lacksPrefix)) return error?.message ?? '';
  return `Not well-formed, so matches may be off. Line ${fault.range!.start.line + 1}: ${fault.message}`;
}

function fileItem(uri: string, description: string): vscode.TreeItem {
  const resourceUri = vscode.Uri.parse(uri);
  const label = clipStart(nameOf(resourceUri), LABEL_WIDTH);
  return { id: uri, resourceUri, label, iconPath: vscode.ThemeIcon.File, description, collapsibleState: None };
}

function togetherItem(id: string, files: number, description: string): vscode.TreeItem {
  return { id, label: `${counted(files, 'file')} together`, iconPath: new vscode.ThemeIcon('combine'), description };
}

function matchItem(match: Match): vscode.TreeItem {
  const { uri, index, item } = match;
  const place = item.range && `${placeOf(item)} · ${clipStart(item.path ?? '', LABEL_WIDTH)}`;
  const text = item.gist ?? item.markup ?? (item.rounded ?? item.value).trim() + (item.cut ? '…' : '');
  return {
    id: `${index} ${uri}`,
    label: labelOf(item),
    description: place ?? item.kind,
    tooltip: [item.path, text].filter(Boolean).join('\n\n'),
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
