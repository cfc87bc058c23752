import { isAscii, isUtf8 } from 'node:buffer';

/** TextDecoder takes these labels for Windows' wider encodings, or the reverse. In XML they mean what they say. */
const EXACT_NAMES: [labels: RegExp, name: string][] = [
  [/^(us-ascii|ascii|ansi_x3\.4-1968)$/i, 'us-ascii'],
  [/^(iso[-_]?8859-?1(:1987)?|latin1|l1|iso-ir-100|csisolatin1|cp819|ibm819)$/i, 'iso-8859-1'],
  [/^(iso[-_]?8859-?9(:1989)?|latin5|l5|iso-ir-148|csisolatin5)$/i, 'iso-8859-9'],
  [/^iso-?8859-?11$/i, 'iso-8859-11'],
  [/^tis-620$/i, 'tis-620'],
  [/^(gb_?2312(-80)?|csgb2312|chinese|csiso58gb231280|iso-ir-58)$/i, 'gb2312'],
  [/^(windows-31j|ms932)$/i, 'windows-31j'],
];

/** Bytes 0x80 to 0x9F. Several Node versions decode windows-1252 as ISO-8859-1, so TextDecoder is not asked. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** The standard lower-case name for a label. Undefined if the encoding is unknown. */
export function encodingNamed(label: string): string | undefined {
  const exact = EXACT_NAMES.find(([labels]) => labels.test(label));
  if (exact) return exact[1];
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Undefined if the bytes are not valid in the encoding. What Windows adds to one is read too, but for ISO-8859-1. */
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
