// JSON as text. JSON.parse would lose repeated keys, the order of keys that are numbers, and how numbers are written.
import { matchAt } from '../../../tree/characters';
import { fail } from '../model/errors';

export type Json =
  | { kind: 'string' | 'number' | 'boolean' | 'null'; text: string }
  | { kind: 'array'; members: Json[] }
  | { kind: 'map'; entries: [key: string, value: Json][] };

const SPACE = /[ \t\r\n]*/y;
const SCALARS = { number: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y, boolean: /true|false/y, null: /null/y };
// eslint-disable-next-line no-control-regex
const IN_STRING = /[^"\\\0-\x1F]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y;
const SHORT_ESCAPES: Record<string, string> = { '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't' };

export function parseJson(text: string): Json {
  let at = text.startsWith('\uFEFF') ? 1 : 0;
  const match = (pattern: RegExp): string | undefined => {
    const found = matchAt(pattern, text, at)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  const take = (mark: string): boolean => {
    match(SPACE);
    return text[at] === mark && ++at > 0;
  };
  const expected = (what: string): never => {
    const lines = text.slice(0, at).split('\n');
    const place = `${lines.length > 1 ? `line ${lines.length}, ` : ''}character ${lines.at(-1)!.length + 1}`;
    return fail('FOJS0001', `This is not JSON: expected ${what} at ${place}.`);
  };
  const listUpTo = <T>(closer: string, read: () => T): T[] => {
    if (take(closer)) return [];
    const items = [read()];
    while (take(',')) items.push(read());
    return take(closer) ? items : expected(`, or ${closer}`);
  };
  const restOfString = (): string => {
    const start = at - 1;
    while (match(IN_STRING));
    return text[at] === '"' ? (JSON.parse(text.slice(start, ++at)) as string) : expected('the end of the string');
  };
  const key = (): string => (take('"') ? restOfString() : expected('a key'));
  const entry = (): [string, Json] => [key(), take(':') ? value() : expected(':')];
  const value = (): Json => {
    if (take('"')) return { kind: 'string', text: restOfString() };
    if (take('[')) return { kind: 'array', members: listUpTo(']', value) };
    if (take('{')) return { kind: 'map', entries: listUpTo('}', entry) };
    for (const kind of ['number', 'boolean', 'null'] as const) {
      const written = match(SCALARS[kind]);
      if (written) return { kind, text: written };
    }
    return expected('a value');
  };
  const json = value();
  match(SPACE);
  return at === text.length ? json : expected('the end');
}

/** For one UTF-16 unit. */
export function jsonEscape(unit: string): string {
  const short = '"\\/'.includes(unit) ? unit : SHORT_ESCAPES[unit];
  return short ? `\\${short}` : `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** As XPath's functions write it, with `/` escaped. */
export function jsonString(text: string): string {
  return `"${text.replace(/["\\/\p{Cc}]/gu, jsonEscape)}"`;
}

export function jsonList(brackets: '[]' | '{}', members: string[], indents: boolean): string {
  const [open, close] = brackets;
  if (!indents || members.length === 0) return open + members.join(',') + close;
  return `${open}\n  ${members.join(',\n').replaceAll('\n', '\n  ')}\n${close}`;
}
