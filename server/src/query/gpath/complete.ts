// Completion runs the expression up to the cursor, with its brackets closed, and looks at the values that arrive there.
import { gpathName, groovyString } from '../../languages/gpath';
import type { Completion } from '../../protocol';
import type { Span } from '../../tree/node';
import { attempt, type Query, QueryError } from '../engine';
import { evaluate } from './evaluate';
import { namesUnder } from './explain';
import { methodsOf, signatureOf } from './methods';
import { parseGPath } from './syntax/script';
import { Nodes, nodesIn } from './values/nodes';
import { toText, type Value } from './values/value';

const UNFINISHED_NAME = /(?<!\.)\.\s*(@?(?:['"][^'"]*|[\p{L}_][\p{L}\p{Nd}_]*)?)$/u;
const UNFINISHED_VALUE = /\s*[=!]=\s*(['"][^'"]*|)$/;
const MAX_VALUES = 200;
const MAX_VALUE_LENGTH = 200;
const MAX_OPEN_BRACKETS = 20;

export function complete(query: Query, cursor: number): Completion[] {
  const { expression } = query;
  // The patterns are anchored at the end, so they are shown only the last stretch.
  const from = Math.max(0, cursor - MAX_VALUE_LENGTH);
  const before = expression.slice(from, cursor);
  const value = UNFINISHED_VALUE.exec(before);
  const [whole, typed] = value ?? UNFINISHED_NAME.exec(before) ?? [];
  if (whole === undefined || typed === undefined) return [];
  const quote = /['"]/.exec(typed)?.[0];
  const rest =
    (quote ? new RegExp(`^[^'"{}]*${quote}`) : /^[\p{L}\p{Nd}_]*/u).exec(expression.slice(cursor))?.[0] ?? '';
  const span = { start: cursor - typed.length, end: cursor + rest.length };
  const upToDot = value ? `${expression.slice(0, cursor - whole.length)}.` : expression.slice(0, span.start);
  const receivers = receiversAt(query, `${upToDot}x`, upToDot.length);
  const items = value
    ? values(receivers, span, typed.slice(1))
    : [...names(query, receivers, span), ...(/^[@'"]/.test(typed) ? [] : methods(receivers, span))];
  const wanted = typed.replace(/['"]/, '').toLowerCase();
  const fits = (text: string): boolean => text.toLowerCase().startsWith(wanted);
  return items.filter(({ label }) => fits(label) || fits(label.replace(/^@/, '')));
}

/** Adds whatever closes the open brackets, strings and conditionals, and then runs the expression. */
function receiversAt(query: Query, expression: string, cursor: number, attempts = MAX_OPEN_BRACKETS): Value[] {
  const parsed = attempt(() => parseGPath(expression));
  if (!(parsed instanceof QueryError)) return evaluate(parsed, { ...query, expression }, cursor).receiversAtCursor;
  const longer = parsed.correction ?? (parsed.kind === 'missing-colon' ? `${expression}:0` : '');
  return attempts > 0 && longer.startsWith(expression) ? receiversAt(query, longer, cursor, attempts - 1) : [];
}

function names({ tree }: Query, receivers: Value[], span: Span): Completion[] {
  const items = [...namesUnder(tree, nodesIn(receivers))].map(([label, count]): Completion => {
    return { kind: label.startsWith('@') ? 'attribute' : 'element', label, text: gpathName(label), count, ...span };
  });
  return items.sort((a, b) => Number(a.kind === 'attribute') - Number(b.kind === 'attribute'));
}

function methods(receivers: Value[], span: Span): Completion[] {
  const tables = new Set(receivers.filter((receiver) => receiver !== null).map(methodsOf));
  const byName = new Map([...tables].flatMap((table) => [...table]));
  return [...byName].map(([label, [method]]) => {
    const [first = '?'] = method.parameters;
    const text = label + (first.startsWith('closure') ? ' { it' : first.endsWith('?') ? '()' : '(');
    return { kind: 'method', label, text, detail: signatureOf(label, method), ...span };
  });
}

function values(receivers: Value[], span: Span, typed: string): Completion[] {
  const counts = new Map<string, number>();
  for (const receiver of receivers) {
    if (typeof receiver !== 'string' && !(receiver instanceof Nodes && receiver.length === 1)) continue;
    const text = toText(receiver);
    const fits = text.length <= MAX_VALUE_LENGTH && text.toLowerCase().startsWith(typed.toLowerCase());
    if (fits) counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MAX_VALUES);
  return commonest.map(([label, count]) => ({ kind: 'value', label, text: groovyString(label), count, ...span }));
}
