import { outOfRange } from '../access';
import { checkSize, GroovyError } from '../errors';
import { CONVERSIONS, toBoolean, trim } from '../values/conversions';
import { isDecimal } from '../values/numbers';
import { compilePattern, expandReplacement, matchesWhole, replaceMatches } from '../values/patterns';
import { Closure, joinTexts, mapMembers, Matcher, toText, type Value } from '../values/value';
import { applying } from './collections';
import { method, type Methods } from './method';

function substring(text: string, start: number, end = text.length): string {
  if (start < 0 || start > end) throw outOfRange(start, text.length);
  if (end > text.length) throw outOfRange(end, text.length);
  return text.slice(start, end);
}

function replace(text: string, pattern: string, replacement: Value, count?: number): string {
  const expand = (match: RegExpExecArray): string =>
    replacement instanceof Closure
      ? toText(applying(replacement)(match.length === 1 ? match[0] : Array.from(match, (group) => group ?? null)))
      : expandReplacement(toText(replacement), match);
  return replaceMatches(text, compilePattern(pattern), expand, count);
}

/** As in Java: groups are not kept, and without a limit neither are empty pieces at the end. */
function split(text: string, pattern?: string, limit = 0): string[] {
  if (pattern === undefined) return tokenize(text);
  const pieces: string[] = [];
  let start = 0;
  for (const { 0: separator, index } of text.matchAll(compilePattern(pattern))) {
    if (pieces.length + 1 === limit) break;
    if (index + separator.length > 0) checkSize(pieces.push(text.slice(start, index)), 'members');
    start = index + separator.length;
  }
  pieces.push(text.slice(start));
  while (limit === 0 && text !== '' && pieces.at(-1) === '') pieces.pop();
  return pieces;
}

function tokenize(text: string, separators = ' \t\n\r\f'): string[] {
  return separators === '' ? [text] : findAll(text, `[^\\Q${separators}\\E]+`);
}

function findAll(text: string, pattern: string): string[] {
  const matches = new Matcher(text, pattern);
  return mapMembers(matches, (match) => toText(Array.isArray(match) ? match[0] : match));
}

function pad(text: string, width: number, padding: string, side: 'padStart' | 'padEnd'): string {
  checkSize(width, 'characters');
  return text[side](width, padding);
}

function count(text: string, wanted: string): number {
  let total = 0;
  for (let at = text.indexOf(wanted); at >= 0 && at < text.length; at = text.indexOf(wanted, at + 1)) total++;
  return total;
}

function replaceText(text: string, old: string, replacement: string): string {
  return joinTexts(old === '' ? ['', ...text.split(''), ''] : text.split(old), replacement, toText);
}

function converts(convert: (text: string) => Value, text: string): boolean {
  try {
    return convert(text) !== null;
  } catch (error) {
    if (error instanceof GroovyError) return false;
    throw error;
  }
}

const conversions = [...CONVERSIONS].flatMap(([type, convert]) => [
  [`to${type}`, method([], (text: string) => convert(text))],
  [`is${type}`, method([], (text: string) => /\d|NaN|Inf/.test(text) && converts(convert, text))],
]);

export const STRING_METHODS: Methods<string> = {
  size: method([], (text) => text.length),
  length: method([], (text) => text.length),
  isEmpty: method([], (text) => text === ''),
  isBlank: method([], (text) => text.trim() === ''),
  isNumber: method([], (text) => isDecimal(trim(text))),
  contains: method(['string'], (text, part) => text.includes(part)),
  containsIgnoreCase: method(['string'], (text, part) => text.toLowerCase().includes(part.toLowerCase())),
  equalsIgnoreCase: method(['string'], (text, other) => text.toLowerCase() === other.toLowerCase()),
  startsWith: method(['string'], (text, part) => text.startsWith(part)),
  endsWith: method(['string'], (text, part) => text.endsWith(part)),
  indexOf: method(['string', 'int?'], (text, part, from) => text.indexOf(part, from)),
  lastIndexOf: method(['string'], (text, part) => text.lastIndexOf(part)),
  count: method(['string'], count),
  charAt: method(['int'], (text, index) => substring(text, index, index + 1)),
  substring: method(['int', 'int?'], substring),
  take: method(['int'], (text, size) => text.substring(0, size)),
  drop: method(['int'], (text, size) => text.substring(size)),
  takeRight: method(['int'], (text, size) => text.substring(text.length - size)),
  dropRight: method(['int'], (text, size) => text.substring(0, text.length - size)),
  takeBefore: method(['string'], (text, mark) => text.substring(0, text.indexOf(mark))),
  takeAfter: method(['string'], (text, mark) =>
    mark && text.includes(mark) ? text.slice(text.indexOf(mark) + mark.length) : '',
  ),
  trim: method([], trim),
  strip: method([], (text) => text.trim()),
  toUpperCase: method([], (text) => text.toUpperCase()),
  toLowerCase: method([], (text) => text.toLowerCase()),
  capitalize: method([], (text) => text.charAt(0).toUpperCase() + text.slice(1)),
  uncapitalize: method([], (text) => text.charAt(0).toLowerCase() + text.slice(1)),
  reverse: method([], (text) => [...text].reverse().join('')),
  padLeft: method(['int', 'string?'], (text, width, padding = ' ') => pad(text, width, padding, 'padStart')),
  padRight: method(['int', 'string?'], (text, width, padding = ' ') => pad(text, width, padding, 'padEnd')),
  concat: method(['string'], (text, other) => joinTexts([text, other], '', toText)),
  replace: method(['string', 'string'], replaceText),
  replaceAll: method(['string', 'any'], (text, pattern, replacement) => replace(text, pattern, replacement)),
  replaceFirst: method(['string', 'any'], (text, pattern, replacement) => replace(text, pattern, replacement, 1)),
  matches: method(['string'], matchesWhole),
  find: method(['string'], (text, pattern) => text.match(compilePattern(pattern))?.[0] ?? null),
  findAll: method(['string'], findAll),
  split: method(['string?', 'int?'], split),
  tokenize: method(['string?'], tokenize),
  readLines: method([], (text) => (text === '' ? [] : split(text.replace(/(\r\n?|\n)$/, ''), '\\r\\n?|\\n', -1))),
  toBoolean: method([], toBoolean),
  ...Object.fromEntries(conversions),
};
