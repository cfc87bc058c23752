// The scanner's kernel shares this file, so it must stay valid AssemblyScript.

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
  Slash = 0x2f,
  Semicolon = 0x3b,
  LessThan = 0x3c,
  Equals = 0x3d,
  GreaterThan = 0x3e,
  QuestionMark = 0x3f,
  ClosingBracket = 0x5d,
  /** From here up to `FirstOfTwo`, a byte continues a character. */
  Continuation = 0x80,
  FirstOfTwo = 0xc0,
  /** U+FFFE and U+FFFF, which XML does not allow, start with it. */
  LastBlock = 0xef,
  /** A character of four bytes is two units of UTF-16. */
  FirstOfFour = 0xf0,
}
