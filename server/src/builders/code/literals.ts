// String literals. Each is one line, and shows every invisible character as an escape.

/** Stands on both sides of a value until the layout is done. XML cannot hold it, and a literal would escape it. */
const MARK = '\0';
const NEEDS_ESCAPE = /[\\'"\p{C}\p{Z}]/gu;
const NEEDS_ESCAPE_OR_ASTRAL = new RegExp(`${NEEDS_ESCAPE.source}|[^\\0-\\uFFFF]`, 'gu');
const SHORT_ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t', ' ': ' ' };

export interface Quoting {
  quote: '"' | "'";
  /** Whether visible characters beyond U+FFFF are escaped too. */
  escapesAstral?: boolean;
  /** Escapes a character beyond U+FFFF. Default: as two UTF-16 units. */
  astral?(code: number): string;
}

export function literal(text: string, { quote, astral, escapesAstral }: Quoting, isValue = false): string {
  const escaped = text.replace(escapesAstral ? NEEDS_ESCAPE_OR_ASTRAL : NEEDS_ESCAPE, (character) => {
    if (character === '"' || character === "'") return character === quote ? `\\${quote}` : character;
    if (character.length > 1 && astral) return astral(character.codePointAt(0)!);
    return SHORT_ESCAPES[character] ?? character.split('').map(unitEscape).join('');
  });
  const mark = isValue ? MARK : '';
  return `${quote}${mark}${escaped}${mark}${quote}`;
}

function unitEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Pieces of at most `length` units that keep surrogate pairs whole. */
export function chunks(text: string, length: number): string[] {
  const pieces: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = start + length;
    if (text.codePointAt(end - 1)! > 0xffff) end--;
    pieces.push(text.slice(start, end));
  }
  return pieces;
}

export function visibleLength(code: string): number {
  return code.includes(MARK) ? code.length - 2 : code.length;
}

/** Takes the marks out of laid-out code, and tells where they were. */
export function extractValues(marked: string): { text: string; values: [number, number][] } {
  const pieces = marked.split(MARK);
  const values: [number, number][] = [];
  let offset = 0;
  pieces.forEach(({ length }, index) => {
    if (index % 2 === 1) values.push([offset, offset + length]);
    offset += length;
  });
  return { text: pieces.join(''), values };
}
