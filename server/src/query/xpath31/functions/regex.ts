import { xmlText } from '../../../languages/xml';
import { XenError } from '../../../tree/xen-error';
import { FUNCTIONS_NAMESPACE } from '../session';
import { compileRegex } from './regex-syntax';

function nonEmptyRegex(pattern: string, flags: string): RegExp {
  const regex = compileRegex(pattern, flags);
  if (''.search(regex) < 0) return regex;
  throw new XenError(`FORX0003: The pattern '${pattern}' matches the empty string.`);
}

/** The matches, and the texts around them: one more than the matches. */
function cut(text: string, regex: RegExp): { matches: RegExpExecArray[]; between: string[] } {
  const matches = [...text.matchAll(regex)];
  const starts = [0, ...matches.map((match) => match.index + match[0].length)];
  return { matches, between: starts.map((start, at) => text.slice(start, matches[at]?.index)) };
}

export function tokenize(text: string, pattern: string, flags: string): string[] {
  const { between } = cut(text, nonEmptyRegex(pattern, flags));
  return text === '' ? [] : between;
}

export function replace(text: string, pattern: string, replacement: string, flags: string): string {
  const isLiteral = flags.includes('q');
  if (!isLiteral && /[\\$]/.test(replacement.replace(/\\[\\$]|\$\d/g, ''))) {
    throw new XenError(`FORX0004: In the replacement '${replacement}', write \\\\ for \\ and \\$ for $.`);
  }
  const expand = (match: RegExpExecArray): string =>
    replacement.replace(/\\(.)|\$(\d+)/g, (_, quoted: string | undefined, digits: string) => {
      if (quoted) return quoted;
      // Digits that no group accounts for are text.
      let length = digits.length;
      while (length > 1 && Number(digits.slice(0, length)) >= Math.max(match.length, 10)) length--;
      return (match[Number(digits.slice(0, length))] ?? '') + digits.slice(length);
    });
  const { matches, between } = cut(text, nonEmptyRegex(pattern, flags));
  return matches.map((match, at) => between[at] + (isLiteral ? replacement : expand(match))).join('') + between.at(-1);
}

/** The result, as XML. */
export function analyzeString(text: string, pattern: string, flags: string): string {
  const regex = nonEmptyRegex(pattern, flags);
  const { matches, between } = cut(text, new RegExp(regex, `d${regex.flags}`));
  const parents = groupParents(regex.source);
  const pieces = between.map((piece, at) => {
    const nonMatch = piece && `<non-match>${xmlText(piece)}</non-match>`;
    return at < matches.length ? `${nonMatch}<match>${groupContent(matches[at], parents, 0)}</match>` : nonMatch;
  });
  return `<analyze-string-result xmlns="${FUNCTIONS_NAMESPACE}">${pieces.join('')}</analyze-string-result>`;
}

/** By a group's number, the number of the group around it. The translated source has no escaped bracket. */
function groupParents(source: string): number[] {
  const parents = [-1];
  const open = [0];
  for (const [bracket] of source.matchAll(/\(\??|\)/g)) {
    if (bracket === ')') open.pop();
    else open.push(bracket === '(' ? parents.push(open.at(-1)!) - 1 : open.at(-1)!);
  }
  return parents;
}

function groupContent(match: RegExpExecArray, parents: number[], group: number): string {
  const { input, indices } = match;
  const [start, end] = indices![group]!;
  let at = start;
  let xml = '';
  parents.forEach((parent, inner) => {
    const span = indices![inner];
    if (parent !== group || !span || span[0] < at) return;
    xml += `${xmlText(input.slice(at, span[0]))}<group nr="${inner}">${groupContent(match, parents, inner)}</group>`;
    at = span[1];
  });
  return xml + xmlText(input.slice(at, end));
}
