// The kinds of row in the query box.
import * as vscode from 'vscode';
import { type Completion, DIALECT_LABELS, type Item } from '../../../server/src/protocol';
import { clipEnd, clipStart, formatCount, inTwoLines, oneLine } from '../../../server/src/shared/text';
import { plainText } from '../common/commands';
import { nameOf } from '../common/documents';
import { COPY_PATH, COPY_VALUE, SHOW_MESSAGE } from './buttons';
import { complete } from './expression';
import type { DialectChoice, RecentQuery, Row } from './types';

/** About as many characters as fit in a row. */
const WIDTH = 76;

export const ICONS: Record<Item['kind'] | Completion['kind'], string> = {
  document: 'file-code',
  element: 'symbol-field',
  attribute: 'mention',
  text: 'symbol-text',
  comment: 'comment',
  pi: 'gear',
  namespace: 'symbol-namespace',
  string: 'symbol-string',
  number: 'symbol-numeric',
  boolean: 'symbol-boolean',
  array: 'symbol-array',
  map: 'symbol-object',
  value: 'symbol-string',
  axis: 'arrow-right',
  function: 'symbol-function',
  method: 'symbol-method',
};

/** Every row shows, whatever is typed: the box's text is a query, not a filter. */
export function row(icon: string, label: string, rest: Omit<Row, 'label'> = {}): Row {
  const { description, detail } = rest;
  return {
    ...rest,
    label: `$(${icon}) ${plainText(label)}`,
    description: description && plainText(description),
    detail: detail && plainText(detail),
    alwaysShow: true,
  };
}

/** The rows under a heading, or nothing if there are none. */
export function section(label: string, rows: Row[]): Row[] {
  return rows.length === 0 ? [] : [{ label, kind: vscode.QuickPickItemKind.Separator }, ...rows];
}

/** The line of a match, and its file if that is not the queried one. */
export function placeOf({ range, uri }: Item): string | undefined {
  const file = uri ? `${clipStart(nameOf(uri), WIDTH / 2)}, ` : '';
  return range && `${file}line ${formatCount(range.start.line + 1)}`;
}

/** What a list shows of a match. */
export function lineOf({ gist, markup, rounded, value }: Item): string {
  return oneLine(gist ?? markup ?? rounded ?? value);
}

export function matchRow(item: Item, index: number): Row {
  const empty = item.value === '' ? '(empty)' : '(whitespace)';
  const place = placeOf(item);
  const width = place ? WIDTH - Math.max(place.length + 4, 16) : WIDTH;
  return row(ICONS[item.kind], clipEnd(lineOf(item), width) || empty, {
    description: place ?? item.kind,
    detail: item.path && clipStart(item.path, WIDTH + 8),
    buttons: item.path ? [COPY_VALUE, COPY_PATH] : [COPY_VALUE],
    action: { kind: 'match', item, index },
  });
}

export function completionRow(expression: string, completion: Completion): Row {
  const { kind, label, count, detail } = completion;
  return row(ICONS[kind], clipEnd(oneLine(label), WIDTH - 12) || '(empty)', {
    description: count === undefined ? detail : `×${formatCount(count)}`,
    action: { kind: 'fill', expression: complete(expression, completion) },
  });
}

export function queryRow(icon: string, query: RecentQuery, description?: string): Row {
  return row(icon, clipStart(query.expression, WIDTH), { description, action: { kind: 'fill', ...query } });
}

/** It says what it sets besides the text. `current` is the box's dialect. */
export function recentRow(query: RecentQuery, current: DialectChoice): Row {
  const { expression, dialect = 'auto', fromCursor = false } = query;
  const pinning = dialect === 'auto' ? current !== 'auto' && 'unpins the dialect' : `pins ${DIALECT_LABELS[dialect]}`;
  const description = [pinning, fromCursor && 'from the cursor'].filter(Boolean).join(' · ');
  return queryRow('history', { expression, dialect, fromCursor }, description);
}

/** A row cannot wrap, but it has two lines. `place` says where in the expression the fault is. */
export function messageRows(icon: string, message: string, place?: string): Row[] {
  const rows = inTwoLines(message, WIDTH).map(({ lines: [label, detail], isCut }, at) =>
    row(at === 0 ? icon : 'blank', label, { detail, ...(isCut && { buttons: [SHOW_MESSAGE], message }) }),
  );
  const last = rows.at(-1);
  if (!place || !last) return rows;
  return last.detail
    ? [...rows, row('blank', '', { description: place })]
    : rows.with(-1, { ...last, detail: plainText(place) });
}

/** A message that is beside the point for now, and therefore dim. */
export function asideRows(message: string): Row[] {
  return inTwoLines(message, WIDTH).map(({ lines: [description, detail], isCut }, at) =>
    row(at === 0 ? 'info' : 'blank', '', { description, detail, ...(isCut && { buttons: [SHOW_MESSAGE], message }) }),
  );
}
