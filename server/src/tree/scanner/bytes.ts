// What the scanner knows of single bytes of UTF-8.

/** An enum, since the bundler puts its values in place, where a constant would be looked up in each loop. */
export enum Byte {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Bang = 0x21,
  Quote = 0x22,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  Hyphen = 0x2d,
  Slash = 0x2f,
  Semicolon = 0x3b,
  LessThan = 0x3c,
  Equals = 0x3d,
  GreaterThan = 0x3e,
  QuestionMark = 0x3f,
  ClosingBracket = 0x5d,
  /** U+FFFE and U+FFFF, which XML does not allow, start with it. */
  LastBlock = 0xef,
}

/** In a table of bytes, one that ends a run. Every other entry is that byte's `SURPLUS`. */
export const STOP = 2;

/** By how much a byte makes the count of bytes exceed that of UTF-16 units. Four bytes are two units. */
export const SURPLUS = Int8Array.from({ length: 0x100 }, (_, byte) =>
  byte >= 0xf0 ? -1 : Number(byte >= 0x80 && byte < 0xc0),
);

function table(stops: string): Int8Array {
  const isForbidden = (byte: number): boolean =>
    byte < Byte.Space && byte !== Byte.Tab && byte !== Byte.LineFeed && byte !== Byte.Return;
  const isStop = (byte: number): boolean =>
    stops.includes(String.fromCharCode(byte)) || isForbidden(byte) || byte === Byte.LastBlock;
  return Int8Array.from({ length: 0x100 }, (_, byte) => (isStop(byte) ? STOP : SURPLUS[byte]));
}

export const IN_TEXT = table('<&]\r');
export const IN_VALUE = table(`<&"'\t\n\r`);
export const IN_SECTION = table('-]?');

/** 1 for a byte that cannot be part of a name or of a reference. Whether the others make one is judged on their text. */
export const ENDS_NAME = Uint8Array.from({ length: 0x100 }, (_, byte) =>
  Number(byte <= Byte.Space || '<>/=;?'.includes(String.fromCharCode(byte))),
);

/** Thrown for whatever the scanner leaves to the parser. Made once, since its stack is of no use. */
export const UNSURE = new Error('unsure');
