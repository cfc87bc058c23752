// XPath's regular expressions, put into JavaScript's syntax.
import { NAME_CHAR, NAME_START_CHAR } from 'xmlchars/xml/1.0/ed5';
import { XenError } from '../../../tree/xen-error';
import { fontoxpath } from '../fontoxpath';

const TOKEN = /\\[pP]\{[^}]*\}|\\[^]|\[\^?|-(?=\[)|\(\?:?|\{\d+,?\d*\}|[^]/gu;
const CACHE_SIZE = 100;
/** Unicode's blocks start and end at multiples of this. XPath's lie in the planes below `PLANES_END`, or are private. */
const BLOCK_UNIT = 16;
const PLANES_END = 0x30000;
const cache = new Map<string, RegExp>();

const escaped = (code: number): string => `\\u{${code.toString(16)}}`;
const literally = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, (it) => escaped(it.codePointAt(0)!));

const CLASSES = new Map(
  Object.entries({
    s: ' \\t\\r\\n',
    d: '\\p{Nd}',
    w: '[^\\p{P}\\p{Z}\\p{C}]',
    i: NAME_START_CHAR,
    c: NAME_CHAR.replace(/^-/, '\\-'),
  }),
);

/** JavaScript knows no blocks, but fontoxpath's own `matches` does, so it is asked for the block's extent. */
function blockRange(escape: string): string {
  const query = `(0 to ${PLANES_END / BLOCK_UNIT}) ! (. * ${BLOCK_UNIT}) [. ge 32 and (. lt 55296 or . gt 57343)][matches(codepoints-to-string(.), $block)]`;
  const starts = fontoxpath().evaluateXPathToNumbers(query, null, null, { block: escape });
  return starts.length === 0
    ? ''
    : `${escaped(starts[0] === 32 ? 0 : starts[0])}-${escaped(starts.at(-1)! + BLOCK_UNIT - 1)}`;
}

function translateEscape(token: string, isInClass: boolean): string {
  const letter = token[1];
  const positive = letter.toLowerCase();
  const members =
    positive === 'p' && token.startsWith('{Is', 2) ? blockRange(`\\p${token.slice(2)}`) : CLASSES.get(positive);
  if (members !== undefined) return `[${letter === positive ? '' : '^'}${members}]`;
  if ('nrtpP'.includes(letter) || (/[1-9]/.test(letter) && !isInClass)) return token;
  if ('\\|.?*+(){}-[]^$'.includes(letter)) return literally(letter);
  throw new Error(`${token} is no escape in XPath`);
}

function translate(pattern: string, flags: string): string {
  const [isMultiline, isSpaced] = [flags.includes('m'), flags.includes('x')];
  const outside = new Map([
    ['.', flags.includes('s') ? '[^]' : '[^\\n\\r]'],
    ['^', isMultiline ? '(?:^|(?<=\\n)(?!$))' : '(?:^)'],
    ['$', isMultiline ? '(?:(?=\\n)|(?<!\\n)$)' : '(?:$)'],
  ]);
  let depth = 0;
  let previous = '';
  return pattern.replace(TOKEN, (token: string, at: number) => {
    const before = previous;
    previous = token;
    if (token.length > 1 && token[0] === '\\') return translateEscape(token, depth > 0);
    // Each side of a subtraction must be one class, so every class is written as two, one inside the other.
    if (token[0] === '[') return (depth++, `[${token}`);
    if (depth === 0) {
      if (token === '(?') throw new Error('XPath has no group that starts with (? but (?:');
      return isSpaced && /[ \t\r\n]/.test(token) ? '' : (outside.get(token) ?? token);
    }
    if (token === ']') return (depth--, before === ']' ? ']' : ']]');
    if (token !== '-') return literally(token);
    if (pattern[at + 1] === '[') return ']--';
    return /^\[|^\\[sdwicp]/i.test(before) || pattern[at + 1] === ']' ? '\\-' : '-';
  });
}

/** With the `g` flag, so use it only with methods that ignore `lastIndex`. */
export function compileRegex(pattern: string, flags = ''): RegExp {
  const key = `${flags}/${pattern}`;
  let regex = cache.get(key);
  if (regex) return regex;
  if (/[^smixq]/.test(flags)) throw new XenError(`FORX0001: The flags '${flags}' are not all among s, m, i, x and q.`);
  try {
    regex = new RegExp(
      flags.includes('q') ? literally(pattern) : translate(pattern, flags),
      flags.includes('i') ? 'gvi' : 'gv',
    );
  } catch (error) {
    throw new XenError(
      `FORX0002: The pattern '${pattern}' is not valid: ${(error as Error).message.split(': ').at(-1)}.`,
    );
  }
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(key, regex);
  return regex;
}
