import { checkSize, unlessFailing } from '../errors';
import { outOfRange } from '../operators';
import { type Conversion, isDecimal, toBoolean, trim } from '../values/numbers';
import { compilePattern, expandReplacement, matchesWhole, valueOfMatch } from '../values/patterns';
import { Closure, joinTexts, Matcher, toText, type Value } from '../values/value';
import { applying, conversionMethods, method, type Methods } from './method';

/** Java takes a no-break space for no space. */
const NOT_SPACE = /[\S\u00a0\u2007\u202f\ufeff]/;

function strip(text: string): string {
  let end = text.length;
  while (end > 0 && !NOT_SPACE.test(text[end - 1])) end--;
  return text.slice(text.search(NOT_SPACE), end);
}

function substring(text: string, start: number, end = text.length): string {
  if (start < 0 || start > end) throw outOfRange(start, text.length);
  if (end > text.length) throw outOfRange(end, text.length);
  return text.slice(start, end);
}

/** Replaces the first `count` matches. */
function replace(text: string, pattern: string, replacement: Value, count = Infinity): string {
  let result = '';
  let end = 0;
  for (const match of text.matchAll(compilePattern(pattern))) {
    if (count-- === 0) break;
    result += text.slice(end, match.index);
    if (replacement instanceof Closure) result += toText(applying(replacement)(valueOfMatch(match)));
    else result += expandReplacement(toText(replacement), match);
    checkSize(result.length, 'characters');
    end = match.index + match[0].length;
  }
  return result + text.slice(end);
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
  return new Matcher(text, pattern).matches.map((match) => toText(Array.isArray(match) ? match[0] : match));
}

function pad(text: string, width: number, padding: string, side: 'padStart' | 'padEnd'): string {
  checkSize(width, 'characters');
  return text[side](width, padding);
}

function count(text: string, wanted: string): number {
  if (wanted === '') return text.length + 1;
  let total = 0;
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) total++;
  return total;
}

function replaceText(text: string, old: string, replacement: string): string {
  return joinTexts(old === '' ? ['', ...text.split(''), ''] : text.split(old), replacement, toText);
}

function takeAfter(text: string, mark: string): string {
  return mark && text.includes(mark) ? text.slice(text.indexOf(mark) + mark.length) : '';
}

/** An error is slow to make, so text without a digit is not even tried. */
function converts(text: string, convert: Conversion): boolean {
  return /\d|NaN|Inf/.test(text) && unlessFailing(() => convert(text)) !== undefined;
}

/** Java's: the difference of the first characters that differ, or else of the lengths. */
function compareTo(text: string, other: string): number {
  let at = 0;
  while (at < text.length && text[at] === other[at]) at++;
  return text.charCodeAt(at) - other.charCodeAt(at) || text.length - other.length;
}

export const STRING_METHODS: Methods<string> = {
  length: method([], (text) => text.length),
  isBlank: method([], (text) => !NOT_SPACE.test(text)),
  isNumber: method([], (text) => isDecimal(trim(text))),
  contains: method(['string'], (text, part) => text.includes(part)),
  containsIgnoreCase: method(['string'], (text, part) => text.toLowerCase().includes(part.toLowerCase())),
  equalsIgnoreCase: method(['string'], (text, other) => text.toLowerCase() === other.toLowerCase()),
  compareTo: method(['string'], compareTo),
  startsWith: method(['string'], (text, part) => text.startsWith(part)),
  endsWith: method(['string'], (text, part) => text.endsWith(part)),
  indexOf: method(['string', 'int?'], (text, part, from) => text.indexOf(part, from)),
  lastIndexOf: method(['string'], (text, part) => text.lastIndexOf(part)),
  count: method(['string'], count),
  charAt: method(['int'], (text, index) => substring(text, index, index + 1)),
  substring: method(['int', 'int?'], substring),
  takeBefore: method(['string'], (text, mark) => text.substring(0, text.indexOf(mark))),
  takeAfter: method(['string'], takeAfter),
  trim: method([], trim),
  strip: method([], strip),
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
  ...conversionMethods('to', (text: string, convert) => convert(text)),
  ...conversionMethods('is', converts),
};
