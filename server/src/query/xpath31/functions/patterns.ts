// Section 5.6: the functions that use regular expressions.
import { xmlText } from '../../../languages/xml';
import { formatCount } from '../../../shared/text';
import { normalizeSpace } from '../../xpath/strings';
import type { DynamicContext } from '../model/dynamic-context';
import { excerpt, fail, LIMITS_31 } from '../model/errors';
import { NAMESPACES } from '../model/names';
import { define } from './define';
import { addDocument } from './documents';
import { patternOf, type Pattern } from './regex';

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

export const PATTERNS = [
  define('matches', ['xs:string?', 'xs:string', 'xs:string='], 'xs:boolean', (text = '', source, flags) => {
    return text.search(patternOf(source, flags).regex) >= 0;
  }),
  define('replace', ['xs:string?', 'xs:string', 'xs:string', 'xs:string='], 'xs:string', replace),
  define('tokenize', ['xs:string?', 'xs:string=', 'xs:string='], 'xs:string*', tokenize),
  define('analyze-string', ['xs:string?', 'xs:string', 'xs:string='], 'element(fn:analyze-string-result)', analyze),
];
