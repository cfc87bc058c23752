// String literals, in the languages that escape with a backslash. Each is one line, and shows every invisible character.

export interface Quoting {
  quote: '"' | "'";
  /** The visible characters that are escaped as well. */
  alsoEscapes?: keyof typeof ESCAPED;
  /** Whether `$` would start a placeholder. */
  interpolates?: boolean;
  /** Escapes a character beyond U+FFFF. Default: as two UTF-16 units. */
  astral?(code: number): string;
}

/** A string in a class file holds 65,535 bytes, and a character takes up to three. */
export const LONGEST_LITERAL = 20_000;
const ESCAPED = {
  none: /[\\'"$\p{C}\p{Z}]/gu,
  astral: /[\\'"$\p{C}\p{Z}\u{10000}-\u{10FFFF}]/gu,
  nonAscii: /[\\'"$]|[^ -~]/gu,
};
const SHORT_ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t', ' ': ' ' };

/** `mark` is put at both ends of the text, inside the quotes. */
export function stringLiteral(text: string, quoting: Quoting, mark = ''): string {
  const { quote, alsoEscapes = 'none', interpolates, astral } = quoting;
  const escaped = text.replace(ESCAPED[alsoEscapes], (character) => {
    if (character === quote || (character === '$' && interpolates)) return `\\${character}`;
    if (`'"$`.includes(character)) return character;
    if (character.length > 1 && astral) return astral(character.codePointAt(0)!);
    return SHORT_ESCAPES[character] ?? character.split('').map(unitEscape).join('');
  });
  return quote + mark + escaped + mark + quote;
}

/** The insides of the literals, with a variable interpolated between each two. */
export function interpolated([first, ...rest]: string[], variables: string[], opener: '{' | '${'): string {
  return first.slice(1, -1) + rest.map((literal, at) => `${opener}${variables[at]}}${literal.slice(1, -1)}`).join('');
}

/** For a language that interpolates `{name}`. */
export function withBraces(texts: string[], variables: string[], quoting: Quoting): string {
  const literals = texts.map((text) => stringLiteral(text, quoting).replace(/[{}]/g, '$&$&'));
  return interpolated(literals, variables, '{');
}

function unitEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
