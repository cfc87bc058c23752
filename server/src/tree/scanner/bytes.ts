// What the scanner knows of single bytes of UTF-8.

const codeOf = (character: string): number => character.charCodeAt(0);

export const [TAB, LINE_FEED, RETURN, SPACE] = [...'\t\n\r '].map(codeOf);
export const [LESS_THAN, GREATER_THAN, SLASH, EQUALS] = [...'<>/='].map(codeOf);
export const [QUOTE, APOSTROPHE, AMPERSAND, SEMICOLON] = [...`"'&;`].map(codeOf);
export const [BANG, QUESTION_MARK, CLOSING_BRACKET] = [...'!?]'].map(codeOf);

/** In a table of bytes, one that ends a run. Every other entry is that byte's `surplusOf`. */
export const STOP = 2;

/** U+FFFE and U+FFFF, which XML does not allow, start with this byte. */
export const LAST_BLOCK = 0xef;

/** By how much a byte makes the count of bytes exceed that of UTF-16 units. Four bytes are two units. */
export function surplusOf(byte: number): number {
  return byte >= 0xf0 ? -1 : Number(byte >= 0x80 && byte < 0xc0);
}

function table(stops: string): Int8Array {
  const isForbidden = (byte: number): boolean => byte < SPACE && byte !== TAB && byte !== LINE_FEED && byte !== RETURN;
  const isStop = (byte: number): boolean =>
    stops.includes(String.fromCharCode(byte)) || isForbidden(byte) || byte === LAST_BLOCK;
  return Int8Array.from({ length: 0x100 }, (_, byte) => (isStop(byte) ? STOP : surplusOf(byte)));
}

export const IN_TEXT = table('<&]\r');
export const IN_VALUE = table(`<&"'\t\n\r`);
export const IN_SECTION = table('');

/** 1 for a byte that cannot be part of a name or of a reference. Whether the others make one is judged on their text. */
export const ENDS_NAME = Uint8Array.from({ length: 0x100 }, (_, byte) =>
  Number(byte <= SPACE || '<>/=;?'.includes(String.fromCharCode(byte))),
);

/** Thrown for whatever the scanner leaves to the parser. Made once, since its stack is of no use. */
export const UNSURE = new Error('unsure');
