import { isAscii, isUtf8 } from 'node:buffer';

// TextDecoder takes these labels for windows-1252. In XML they mean what they say.
const ASCII_LABELS = /^(us-ascii|ascii|ansi_x3\.4-1968)$/i;
const LATIN1_LABELS = /^(iso[-_]?8859-?1(:1987)?|latin1|l1|iso-ir-100|csisolatin1|cp819|ibm819)$/i;

/** Bytes 0x80 to 0x9F. Several Node versions decode windows-1252 as ISO-8859-1, so TextDecoder is not asked. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** The standard lower-case name for a label. Undefined if the encoding is unknown. */
export function encodingNamed(label: string): string | undefined {
  if (ASCII_LABELS.test(label)) return 'us-ascii';
  if (LATIN1_LABELS.test(label)) return 'iso-8859-1';
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Undefined if the bytes are not valid in the encoding. */
export function decodeAs(encoding: string, bytes: Buffer): string | undefined {
  switch (encoding) {
    case 'utf-8':
      return isUtf8(bytes) ? bytes.toString('utf8') : undefined;
    case 'us-ascii':
      return isAscii(bytes) ? bytes.toString('latin1') : undefined;
    case 'iso-8859-1':
      return bytes.toString('latin1');
    case 'windows-1252':
      return bytes.toString('latin1').replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
    default:
      try {
        return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
      } catch {
        return undefined;
      }
  }
}

/** The text before the first byte that is not valid in the encoding. */
export function validStart(encoding: string, bytes: Buffer): string {
  if (encoding === 'us-ascii') {
    const firstInvalid = bytes.findIndex((byte) => byte > 0x7f);
    return bytes.toString('latin1', 0, firstInvalid);
  }
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  let invalid = text.indexOf('\uFFFD');
  if (encoding === 'utf-8') {
    // The file may itself hold the replacement character.
    let offset = Buffer.byteLength(text.slice(0, invalid));
    while (bytes.toString('hex', offset, offset + 3) === 'efbfbd') {
      const next = text.indexOf('\uFFFD', invalid + 1);
      offset += Buffer.byteLength(text.slice(invalid, next));
      invalid = next;
    }
  }
  return text.slice(0, invalid);
}
