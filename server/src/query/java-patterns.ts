// Java's regular expressions, put into JavaScript's syntax, for Xen paths and GPath.
const PUNCTUATION = '!-\\/:-@\\[-`\\{-~';
/** What goes between the brackets of a class. */
const CLASSES: Record<string, string | undefined> = {
  s: ' \\t-\\r',
  h: '\\t\\p{Zs}',
  v: '\\n-\\r\\x85\\u2028\\u2029',
  'p{Alpha}': 'a-zA-Z',
  'p{Alnum}': 'a-zA-Z0-9',
  'p{Digit}': '0-9',
  'p{XDigit}': '0-9a-fA-F',
  'p{Lower}': 'a-z',
  'p{Upper}': 'A-Z',
  'p{Space}': ' \\t-\\r',
  'p{Blank}': ' \\t',
  'p{Punct}': PUNCTUATION,
  'p{Graph}': '!-~',
  'p{Print}': ' -~',
  'p{Cntrl}': '\\x00-\\x1f\\x7f',
  'p{IsDigit}': '\\p{Nd}',
  'p{IsPunctuation}': '\\p{P}',
  'p{IsWhite_Space}': '\\p{White_Space}',
  'p{javaLowerCase}': '\\p{Lowercase}',
  'p{javaUpperCase}': '\\p{Uppercase}',
};
const ESCAPES: Record<string, string | undefined> = {
  A: '(?<![^])',
  z: '(?![^])',
  Z: '(?=\\n?(?![^]))',
  R: '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])',
  e: '\\x1b',
  a: '\\x07',
};
const TOKEN =
  /\\Q[^]*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\[pP].|\\0[0-3]?[0-7]{1,2}|\\[^]|\{\d+,?\d*\}|\[\^?(?:\](?=[^[]*\]))?|&&|[^]/gu;

const literally = (text: string): string =>
  text.replace(/[^\p{L}\p{N}]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);

function translateEscape(escape: string): string {
  if (escape.startsWith('Q')) return literally(escape.slice(1).replace(/\\E$/, ''));
  if (!/^[a-zA-Z\d]/.test(escape)) return literally(escape);
  if (/^0\d/.test(escape)) return literally(String.fromCharCode(parseInt(escape, 8)));
  const positive = escape[0].toLowerCase() + escape.slice(1);
  const members = CLASSES[positive];
  if (members) return `[${positive === escape ? '' : '^'}${members}]`;
  if (escape.startsWith('x{')) return `\\u${escape.slice(1)}`;
  if (positive[0] !== 'p') return ESCAPES[escape] ?? `\\${escape}`;
  const property = escape.slice(1).replace(/^\{(?:Is|In)?|\}$/g, '');
  const isScript = /^(Is|In)/.test(escape.slice(2)) && !/^(.{1,2}|Alphabetic|Letter|(Upp|Low)ercase)$/.test(property);
  return `\\${escape[0]}{${isScript ? 'Script=' : ''}${property}}`;
}

function translate(pattern: string, flags: string): string {
  let depth = 0;
  return pattern.replace(TOKEN, (token: string, at: number) => {
    if (token.length > 1 && token[0] === '\\') return translateEscape(token.slice(1));
    // Each side of an intersection must be one class, so every class is written as two, one inside the other.
    if (token[0] === '[') return (depth++, token.replace(/\]?$/, (bracket) => `[${literally(bracket)}`));
    if (depth === 0) {
      if (token === '$' && !flags.includes('m')) return '(?=(?:\\r?\\n)?$)';
      return token === ']' || token === '}' ? `\\${token}` : token;
    }
    if (token === ']') return (depth--, ']]');
    if (token === '&&') return ']&&[';
    const isRange =
      token === '-' &&
      !/(^|[^\\])(\[\^?|\\[dswDSW]|\\[pP]\{\w+\})$/.test(pattern.slice(0, at)) &&
      pattern[at + 1] !== ']';
    return isRange ? token : literally(token);
  });
}

/** Throws a SyntaxError for a pattern that is invalid, or that JavaScript cannot express. */
export function javaPattern(pattern: string): RegExp {
  const [inline = '', flags = ''] = /^\(\?([imsu]+)\)/.exec(pattern) ?? [];
  return new RegExp(translate(pattern.slice(inline.length), flags), `v${flags.replace('u', '')}`);
}

/** The pattern, made to match only a whole text. */
export function anchored({ source, flags }: RegExp): RegExp {
  return new RegExp(`(?<![^])(?:${source})(?![^])`, flags);
}

/** The reason in a SyntaxError, without the translated pattern, which the user never wrote. */
export function reasonOf(error: unknown): string {
  return (error as Error).message.split(': ').at(-1)!;
}
