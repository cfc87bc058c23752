// Chapter 5: strings, and the functions that use regular expressions.
import { isChar } from 'xmlchars/xml/1.0/ed5';
import { xmlText } from '../../../languages/xml';
import { formatCount } from '../../../shared/text';
import { trimSpace } from '../../../tree/characters';
import { normalizeSpace, stringLength, substring, translator, wordsOf } from '../../xpath/strings';
import { type Atomic, Binary, NAMESPACES, textOf } from '../model/atomics';
import type { Collation } from '../model/collations';
import type { DynamicContext } from '../model/dynamic-context';
import { checkLength, excerpt, fail, LIMITS_31 } from '../model/errors';
import { XS } from '../model/types';
import { define, defineLifted, type Definition } from './define';
import { addDocument } from './documents';
import { type Pattern, patternOf } from './regex';

const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];
const translate = translator();

/** The first of the shortest stretches of the text that equal the part. */
function find(text: string, part: string, { fold, compare }: Collation): [start: number, end: number] | undefined {
  if (fold) {
    const start = fold(text).indexOf(fold(part));
    return start < 0 ? undefined : [start, start + part.length];
  }
  for (let end = 0; end <= text.length; end++) {
    for (let start = end; start >= 0; start--) if (compare(text.slice(start, end), part) === 0) return [start, end];
  }
  return undefined;
}

function someCut(text: string, holds: (at: number) => boolean): boolean {
  return Array.from({ length: text.length + 1 }).some((_, at) => holds(at));
}

type Search = (text: string, part: string, collation: Collation) => string | boolean;

function searching(name: string, returns: string, code: Search): Definition {
  return define(name, ['xs:string?', 'xs:string?', 'xs:string='], returns, (text = '', part = '', uri, run) =>
    code(text, part, run.collationFor(uri)),
  );
}

function concat(values: unknown): string {
  return (values as (Atomic | undefined)[]).map((value) => textOf(value ?? '')).join('');
}

function characterOf(code: bigint): string {
  return isChar(Number(code)) ? String.fromCodePoint(Number(code)) : fail('FOCH0001', `XML has no character ${code}.`);
}

/** For the functions that go from match to match in this text. */
function advancingPattern(text: string, source: string, flags: string | undefined): Pattern {
  const pattern = patternOf(source, flags);
  if (''.search(pattern.regex) >= 0) fail('FORX0003', `The pattern ${excerpt(source)} matches the empty string.`);
  // A long text is counted first, since `replace` holds all matches in memory at once.
  const counter = text.length > LIMITS_31.matches ? new RegExp(pattern.regex) : undefined;
  for (let count = 1; counter?.test(text); count++) {
    if (count > LIMITS_31.matches)
      fail('XPDY0130', `The pattern matches more often than the limit of ${formatCount(LIMITS_31.matches)} times.`);
  }
  return pattern;
}

function replace(text = '', source: string, template: string, flags = ''): string {
  const { regex, parents } = advancingPattern(text, source, flags);
  return text.replace(regex, flags.includes('q') ? () => template : replacer(template, parents.length - 1));
}

/** Takes a match's text and its groups. */
function replacer(template: string, groupCount: number): (...groups: string[]) => string {
  const pieces = Array.from(template.matchAll(/\\([\\$])|\$(\d+)|[^\\$]+|([^])/g), ([text, escaped, digits, stray]) => {
    if (stray) fail('FORX0004', `In a replacement, write \\${stray} for a ${stray}.`);
    if (digits === undefined) return () => escaped ?? text;
    let length = digits.length;
    while (length > 1 && Number(digits.slice(0, length)) > Math.max(groupCount, 9)) length--;
    const number = Number(digits.slice(0, length));
    return (groups: string[]) => (number > groupCount ? '' : (groups[number] ?? '')) + digits.slice(length);
  });
  return (...groups) => pieces.map((piece) => piece(groups)).join('');
}

function tokenize(given = '', source: string | undefined, flags: string | undefined, run: DynamicContext): string[] {
  const text = source === undefined ? normalizeSpace(given) : given;
  const { regex } = advancingPattern(text, source ?? ' ', flags);
  const tokens: string[] = [];
  let start = (regex.lastIndex = 0);
  for (let match; (match = regex.exec(text)); start = regex.lastIndex) tokens.push(text.slice(start, match.index));
  if (text !== '') tokens.push(text.slice(start));
  run.spend(tokens.length);
  return tokens;
}

function analyze(text = '', source: string, flags: string | undefined, run: DynamicContext): number {
  const { regex, parents } = advancingPattern(text, source, flags);
  const unmatched = (start: number, end: number): string =>
    start < end ? `<non-match>${xmlText(text.slice(start, end))}</non-match>` : '';
  let [xml, at] = ['', 0];
  for (const { indices, index, 0: matched } of text.matchAll(new RegExp(regex, `${regex.flags}d`))) {
    const spans = indices as [start: number, end: number][];
    const inside = (group: number): string => {
      const [start, end] = spans[group];
      const children = [...parents.keys()].filter((child) => child > 0 && parents[child] === group && spans[child]);
      let [content, from] = ['', start];
      for (const child of children.sort((a, b) => spans[a][0] - spans[b][0])) {
        content += `${xmlText(text.slice(from, spans[child][0]))}<group nr="${child}">${inside(child)}</group>`;
        from = spans[child][1];
      }
      return content + xmlText(text.slice(from, end));
    };
    xml += `${unmatched(at, index)}<match>${inside(0)}</match>`;
    at = index + matched.length;
  }
  xml += unmatched(at, text.length);
  // The root element comes right after its document.
  return addDocument(`<analyze-string-result xmlns="${NAMESPACES.fn}">${xml}</analyze-string-result>`, run) + 1;
}

export const STRINGS = [
  searching('contains', 'xs:boolean', (text, part, collation) => find(text, part, collation) !== undefined),
  searching('starts-with', 'xs:boolean', (text, part, { fold, compare }) =>
    fold ? fold(text).startsWith(fold(part)) : someCut(text, (at) => compare(text.slice(0, at), part) === 0),
  ),
  searching('ends-with', 'xs:boolean', (text, part, { fold, compare }) =>
    fold ? fold(text).endsWith(fold(part)) : someCut(text, (at) => compare(text.slice(at), part) === 0),
  ),
  searching('substring-before', 'xs:string', (text, part, collation) =>
    text.slice(0, find(text, part, collation)?.[0] ?? 0),
  ),
  searching('substring-after', 'xs:string', (text, part, collation) =>
    text.slice(find(text, part, collation)?.[1] ?? Infinity),
  ),
  define('contains-token', ['xs:string*', 'xs:string', 'xs:string='], 'xs:boolean', (texts, token, uri, run) => {
    const [{ compare }, wanted] = [run.collationFor(uri), trimSpace(token)];
    return wanted !== '' && texts.some((text) => wordsOf(text).some((word) => compare(word, wanted) === 0));
  }),

  define('concat', ['xs:anyAtomicType?', 'xs:anyAtomicType?'], 'xs:string', concat, { isVariadic: true }),
  define('string-join', ['xs:anyAtomicType*', 'xs:string='], 'xs:string', (values, separator = '') =>
    values.map(textOf).join(separator),
  ),
  define('substring', ['xs:string?', 'xs:double', 'xs:double='], 'xs:string', (text = '', start, length) =>
    substring(text, start, length),
  ),
  define('string-length', ['xs:string?=string(.)'], 'xs:integer', (text = '') => stringLength(text)),
  define('normalize-space', ['xs:string?=string(.)'], 'xs:string', (text = '') => normalizeSpace(text)),
  define('normalize-unicode', ['xs:string?', 'xs:string='], 'xs:string', (text = '', given = 'NFC') => {
    const form = trimSpace(given).toUpperCase();
    if (form && !NORMAL_FORMS.includes(form)) fail('FOCH0003', `There is no normalization form ${excerpt(given)}.`);
    return form ? text.normalize(form) : text;
  }),
  define('upper-case', ['xs:string?'], 'xs:string', (text = '') => text.toUpperCase()),
  define('lower-case', ['xs:string?'], 'xs:string', (text = '') => text.toLowerCase()),
  define('translate', ['xs:string?', 'xs:string', 'xs:string'], 'xs:string', (text = '', from, to) => {
    // During the translation, each character takes as much memory as an item.
    checkLength(text.length);
    return translate(text, from, to);
  }),

  defineLifted('compare', ['xs:string?', 'xs:string?', 'xs:string='], 'xs:integer?', (a, b, uri, run) =>
    b === undefined ? undefined : Math.sign(run.collationFor(uri).compare(a, b)),
  ),
  defineLifted('codepoint-equal', ['xs:string?', 'xs:string?'], 'xs:boolean?', (a, b) =>
    b === undefined ? undefined : a === b,
  ),
  define('collation-key', ['xs:string', 'xs:string='], 'xs:base64Binary', (text, uri, run) => {
    const { fold = fail('FOCH0004', "Unicode's collations give no keys here.") } = run.collationFor(uri);
    // UTF-8 sorts as code points do.
    const bytes = Array.from(new TextEncoder().encode(fold(text)), (byte) => String.fromCharCode(byte));
    return new Binary(XS.base64Binary, bytes.join(''));
  }),
  define('codepoints-to-string', ['xs:integer*'], 'xs:string', (codes) => codes.map(characterOf).join('')),
  define('string-to-codepoints', ['xs:string?'], 'xs:integer*', (text = '', run) => {
    checkLength(text.length);
    return Array.from(text, (character) => {
      run.spend(1);
      return BigInt(character.codePointAt(0)!);
    });
  }),

  define('matches', ['xs:string?', 'xs:string', 'xs:string='], 'xs:boolean', (text = '', source, flags) => {
    return text.search(patternOf(source, flags).regex) >= 0;
  }),
  define('replace', ['xs:string?', 'xs:string', 'xs:string', 'xs:string='], 'xs:string', replace),
  define('tokenize', ['xs:string?', 'xs:string=', 'xs:string='], 'xs:string*', tokenize),
  define('analyze-string', ['xs:string?', 'xs:string', 'xs:string='], 'element(fn:analyze-string-result)', analyze),
];
