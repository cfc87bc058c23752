// Section 5.6: the functions that use regular expressions.
import { xmlText } from '../../../languages/xml';
import { formatCount } from '../../../shared/counts';
import { normalizeSpace } from '../../xpath/strings';
import { excerpt, fail } from '../model/errors';
import { LIMITS_31 } from '../model/limits';
import { NAMESPACES } from '../model/names';
import { define } from './define';
import { patternOf, type Pattern } from './regex';
import { addDocument } from './xml';

/** For the functions that go from match to match in this text. */
function advancingPattern(text: string, source: string, flags: string | undefined): Pattern {
  const pattern = patternOf(source, flags);
  if (''.search(pattern.regex) >= 0) fail('FORX0003', `The pattern ${excerpt(source)} matches the empty string.`);
  if (text.length > LIMITS_31.matches) checkMatchCount(text, pattern);
  return pattern;
}

/** Counts before the real search, since `replace` holds all matches in memory at once. */
function checkMatchCount(text: string, { regex }: Pattern): void {
  regex.lastIndex = 0;
  for (let count = 1; regex.test(text); count++) {
    if (count <= LIMITS_31.matches) continue;
    regex.lastIndex = 0;
    fail('XPDY0130', `The pattern matches more often than the limit of ${formatCount(LIMITS_31.matches)} times.`);
  }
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

function tokenize(text: string, { regex }: Pattern): string[] {
  const tokens: string[] = [];
  let start = (regex.lastIndex = 0);
  for (let match; (match = regex.exec(text)); start = regex.lastIndex) tokens.push(text.slice(start, match.index));
  tokens.push(text.slice(start));
  return tokens;
}

function analyze(text: string, { regex, parents }: Pattern): string {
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
  return `<analyze-string-result xmlns="${NAMESPACES.fn}">${xml}${unmatched(at, text.length)}</analyze-string-result>`;
}

export const PATTERNS = [
  define(
    'matches',
    ['xs:string?', 'xs:string', 'xs:string='],
    'xs:boolean',
    (text = '', source, flags) => text.search(patternOf(source, flags).regex) >= 0,
  ),
  define(
    'replace',
    ['xs:string?', 'xs:string', 'xs:string', 'xs:string='],
    'xs:string',
    (text = '', source, template, flags) => {
      const { regex, parents } = advancingPattern(text, source, flags);
      return text.replace(regex, flags?.includes('q') ? () => template : replacer(template, parents.length - 1));
    },
  ),
  define('tokenize', ['xs:string?', 'xs:string=', 'xs:string='], 'xs:string*', (given = '', source, flags, run) => {
    const text = source === undefined ? normalizeSpace(given) : given;
    const pattern = advancingPattern(text, source ?? ' ', flags);
    const tokens = text === '' ? [] : tokenize(text, pattern);
    run.spend(tokens.length);
    return tokens;
  }),
  define(
    'analyze-string',
    ['xs:string?', 'xs:string', 'xs:string='],
    'element(fn:analyze-string-result)',
    (text = '', source, flags, run) =>
      // The root element comes right after its document.
      addDocument(analyze(text, advancingPattern(text, source, flags)), run) + 1,
  ),
];
