import { isNameChar } from 'xmlchars/xml/1.0/ed5';
import { Saxes } from './saxes-internals';

const ASCII_END = 0x80;
const FIRST_SURROGATE = 0xd800;

function asciiTable(test: (character: string) => boolean): Uint8Array {
  return Uint8Array.from({ length: ASCII_END }, (_, code) => Number(test(String.fromCharCode(code))));
}

const IN_NAME = asciiTable((character) => isNameChar(character.charCodeAt(0)));
const ENDS_NAME = asciiTable((character) => ' >/='.includes(character));
const PLAIN_IN_TEXT = asciiTable(
  (character) => (character >= ' ' || '\t\n\r'.includes(character)) && !'<&]'.includes(character),
);
const PLAIN_IN_VALUE = asciiTable((character) => character >= ' ' && !`<&"'`.includes(character));

/**
 * saxes reads each character through a call that also counts lines. These overrides step over the characters that
 * need no attention, and leave every other to saxes.
 */
export class QuickSaxes extends Saxes {
  protected override handleTextInRoot(): void {
    this.i = this.skip(PLAIN_IN_TEXT);
    super.handleTextInRoot();
  }

  /** This shortens the value that saxes gathers, which nobody reads. */
  protected override sAttribValueQuoted(): void {
    this.i = this.skip(PLAIN_IN_VALUE);
    super.sAttribValueQuoted();
  }

  protected override captureNameChars(): number {
    const { chunk, i: start } = this;
    for (let at = start; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at);
      if (code < ASCII_END && IN_NAME[code] === 1) continue;
      if (code >= ASCII_END || ENDS_NAME[code] === 0) break;
      this.name = chunk.slice(start, at);
      this.prevI = at;
      this.i = at + 1;
      return code;
    }
    return super.captureNameChars();
  }

  private skip(plain: Uint8Array): number {
    const { chunk } = this;
    let at = this.i;
    for (; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at);
      if (code < ASCII_END ? plain[code] === 0 : code >= FIRST_SURROGATE) break;
    }
    return at;
  }
}
