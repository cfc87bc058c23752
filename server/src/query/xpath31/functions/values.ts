import { XenError } from '../../../tree/xen-error';
import { formatDate } from './format-date';
import { formatNumber } from './format-number';
import type { HostFunctions } from './host';
import { analyzeString, replace, tokenize } from './regex';
import { compileRegex } from './regex-syntax';

type Key = string | number | boolean | Date;

/** UTF-16 units are in the order of code points, but for the surrogates. */
export function compareStrings(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function compareKeys(a: Key, b: Key): number {
  if (typeof a !== typeof b || (typeof a === 'object' && !(a instanceof Date && b instanceof Date))) {
    throw new XenError(`XPTY0004: sort cannot compare ${JSON.stringify(a)} with ${JSON.stringify(b)}.`);
  }
  if (typeof a === 'string') return compareStrings(a, b as string);
  const [x, y] = [Number(a), Number(b)];
  return x < y ? -1 : x > y ? 1 : Number(Number.isNaN(y)) - Number(Number.isNaN(x));
}

/** The positions, from 1, in the order of their keys. A key is a sequence. */
function sortOrder(keys: Key[][]): number[] {
  const order = [...keys.keys()].sort((first, second) => {
    const [a, b] = [keys[first], keys[second]];
    for (let at = 0; at < a.length && at < b.length; at++) {
      const difference = compareKeys(a[at], b[at]);
      if (difference !== 0) return difference;
    }
    return a.length - b.length;
  });
  return order.map((index) => index + 1);
}

/** The positions, from 1, at which a value occurs for the first time. */
function firstPositions(values: Key[]): number[] {
  const seen = new Set<Key>();
  const positions: number[] = [];
  values.forEach((value, at) => seen.size < seen.add(value).size && positions.push(at + 1));
  return positions;
}

function normalizeUnicode(text: string, written: string): string {
  const form = written.trim().toUpperCase();
  if (!/^(NFK?[CD])?$/.test(form)) throw new XenError(`FOCH0003: There is no normalization form ${written}.`);
  return form ? text.normalize(form) : text;
}

function resolveUri(relative: string, base: string): string {
  if (URL.canParse(relative)) return relative;
  if (URL.canParse(relative, base)) return new URL(relative, base).href;
  throw new XenError(`FORG0002: '${relative}' cannot be resolved against '${base}'.`);
}

type Text = string | null;

export const VALUE_FUNCTIONS: HostFunctions = {
  'matches(xs:string?, xs:string, xs:string) as xs:boolean': (_, text: Text, pattern: string, flags: string) =>
    (text ?? '').search(compileRegex(pattern, flags)) >= 0,
  'replace(xs:string?, xs:string, xs:string, xs:string) as xs:string': (
    _,
    text: Text,
    pattern: string,
    replacement: string,
    flags: string,
  ) => replace(text ?? '', pattern, replacement, flags),
  'tokenize(xs:string?, xs:string, xs:string) as xs:string*': (_, text: Text, pattern: string, flags: string) =>
    tokenize(text ?? '', pattern, flags),
  'analyze-string(xs:string?, xs:string, xs:string) as node()': (
    session,
    text: Text,
    pattern: string,
    flags: string,
  ) => {
    const { owner } = session.parse(analyzeString(text ?? '', pattern, flags));
    return owner.node(owner.tree.rootElement);
  },
  'format-number(xs:double?, xs:string) as xs:string': (_, value: number | null, picture: string) =>
    formatNumber(value ?? NaN, picture),
  'format-date(xs:string?, xs:string) as xs:string?': (_, value: Text, picture: string) =>
    value && formatDate(value, picture),
  'normalize-unicode(xs:string?, xs:string) as xs:string': (_, text: Text, form: string) =>
    normalizeUnicode(text ?? '', form),
  'escape-html-uri(xs:string?) as xs:string': (_, uri: Text) => (uri ?? '').replace(/[^ -~]+/gu, encodeURIComponent),
  'resolve-uri(xs:string?, xs:string) as xs:string?': (_, relative: Text, base: string) =>
    relative === null ? null : resolveUri(relative, base),
  'sort-order(array(*)) as xs:integer*': (_, keys: Key[][]) => sortOrder(keys),
  'first-positions(array(*)) as xs:integer*': (_, values: Key[]) => firstPositions(values),
  'quote(xs:string) as xs:string': (_, text: string) => JSON.stringify(text),
};
