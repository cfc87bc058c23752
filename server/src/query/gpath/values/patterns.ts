// Java's regular expressions, put into JavaScript's syntax.
import { checkSize, Fault } from '../fault';

const PUNCTUATION = '!-\\/:-@\\[-`\\{-~';
/** What goes between the brackets of a class. */
const CLASSES = new Map(
  Object.entries({
    s: ' \\t-\\r',
    h: '\\t\\p{Zs}',
    'p{Alpha}': 'a-zA-Z',
    'p{Alnum}': 'a-zA-Z0-9',
    'p{Digit}': '0-9',
    'p{XDigit}': '0-9a-fA-F',
    'p{Lower}': 'a-z',
    'p{Upper}': 'A-Z',
    'p{Space}': ' \\t-\\r',
    'p{Blank}': ' \\t',
    'p{Punct}': PUNCTUATION,
  }),
);
const ESCAPES = new Map(
  Object.entries({
    A: '(?<![^])',
    z: '(?![^])',
    Z: '(?=\\n?(?![^]))',
    R: '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])',
    e: '\\x1b',
    a: '\\x07',
  }),
);
const TOKEN = /\\Q[^]*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\[pP].|\\[^]|\{\d+,?\d*\}|\[\^?|&&|[^]/gu;
const CACHE_SIZE = 100;
const cache = new Map<string, RegExp>();

const literally = (text: string): string =>
  text.replace(/[^\p{L}\p{N}]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);

function translateEscape(escape: string): string {
  if (escape.startsWith('Q')) return literally(escape.slice(1).replace(/\\E$/, ''));
  if (!/^[a-zA-Z\d]/.test(escape)) return literally(escape);
  const positive = escape[0].toLowerCase() + escape.slice(1);
  const members = CLASSES.get(positive);
  if (members) return `[${positive === escape ? '' : '^'}${members}]`;
  if (escape.startsWith('x{')) return `\\u${escape.slice(1)}`;
  if (positive[0] !== 'p') return ESCAPES.get(escape) ?? `\\${escape}`;
  const property = escape.slice(1).replace(/^\{(?:Is|In)?|\}$/g, '');
  const isScript = /^(Is|In)/.test(escape.slice(2)) && !/^(.{1,2}|Alphabetic|Letter|(Upp|Low)ercase)$/.test(property);
  return `\\${escape[0]}{${isScript ? 'Script=' : ''}${property}}`;
}

function translate(pattern: string, isMultiline: boolean): string {
  let depth = 0;
  return pattern.replace(TOKEN, (token: string, at: number) => {
    if (token.length > 1 && token[0] === '\\') return translateEscape(token.slice(1));
    // Each side of an intersection must be one class, so every class is written as two, one inside the other.
    if (token[0] === '[') return (depth++, `${token}[`);
    if (depth === 0) {
      if (token === '$' && !isMultiline) return '(?=(?:\\r?\\n)?$)';
      return token === ']' || token === '}' ? `\\${token}` : token;
    }
    if (token === ']') return (depth--, ']]');
    if (token === '&&') return ']&&[';
    const isRange =
      token === '-' && !/(^|[^\\])(\[\^?|\\[dswDSW])$/.test(pattern.slice(0, at)) && pattern[at + 1] !== ']';
    return isRange ? token : literally(token);
  });
}

/** With the `g` flag, so use it only with methods that ignore `lastIndex`. */
export function compilePattern(pattern: string, isWhole = false): RegExp {
  const key = `${Number(isWhole)}${pattern}`;
  let compiled = cache.get(key);
  if (compiled) return compiled;
  const [inline = '', flags = ''] = /^\(\?([imsu]+)\)/.exec(pattern) ?? [];
  const source = translate(pattern.slice(inline.length), flags.includes('m'));
  try {
    compiled = new RegExp(isWhole ? `(?<![^])(?:${source})(?![^])` : source, `gv${flags.replace('u', '')}`);
  } catch (error) {
    throw new Fault(`The pattern /${pattern}/ is not valid: ${(error as Error).message.split(': ').at(-1)}.`);
  }
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(key, compiled);
  return compiled;
}

export function matchesWhole(text: string, pattern: string): boolean {
  return text.search(compilePattern(pattern, true)) === 0;
}

/** Replaces the first `count` matches. */
export function replaceMatches(
  text: string,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => string,
  count = Infinity,
): string {
  let result = '';
  let end = 0;
  for (const match of text.matchAll(pattern)) {
    if (count-- === 0) break;
    result += text.slice(end, match.index) + replace(match);
    checkSize(result.length, 'characters');
    end = match.index + match[0].length;
  }
  return result + text.slice(end);
}

/** Fills in `$1` and `${name}`. A backslash quotes the character after it. */
export function expandReplacement(replacement: string, match: RegExpExecArray): string {
  return replacement.replace(/\\([^])|\$(\d)|\$\{(\w+)\}/g, (written, quoted?: string, digit?: string, name = '') => {
    if (quoted !== undefined) return quoted;
    const exists = digit ? Number(digit) < match.length : name in (match.groups ?? {});
    if (!exists) throw new Fault(`The pattern has no group ${written}.`);
    return (digit ? match[Number(digit)] : match.groups?.[name]) ?? '';
  });
}
