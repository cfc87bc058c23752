// Decoders: Node's own, and iconv-lite's for the rest.
import { isAscii, isUtf8 } from 'node:buffer';
import { onFirstUse } from '../tree/set-up';

/** Node knows these names, but misreads what Windows or Hong Kong added. */
const MISREAD_BY_NODE = /^(euc-kr|windows-949|big5-hkscs)$/;

/** Bytes 0x80 to 0x9F. Several Node versions decode windows-1252 as ISO-8859-1, so TextDecoder is not asked. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** Takes the next bytes, and gives the text that is complete so far. Bytes that are not valid become U+FFFD. */
export type Decoder = (bytes: Buffer) => string;

export const iconv = onFirstUse(() => require('iconv-lite') as typeof import('iconv-lite'));

export function textDecoderName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** With ASCII in its lower half. iconv-lite also knows names such as `hex` and `utf7`. */
export function isSingleByteInIconv(label: string): boolean {
  if (!iconv().encodingExists(label)) return false;
  const everyByte = Buffer.from(Array.from({ length: 0x100 }, (_, byte) => byte));
  const text = iconv().decode(everyByte, label);
  return text.length === everyByte.length && text.slice(0x20, 0x7f) === everyByte.toString('latin1', 0x20, 0x7f);
}

function needsIconv(encoding: string): boolean {
  return MISREAD_BY_NODE.test(encoding) || textDecoderName(encoding) === undefined;
}

export function decoderFor(encoding: string): Decoder {
  if (needsIconv(encoding)) {
    const decoder = iconv().getDecoder(encoding as 'utf8', { stripBOM: false });
    return (bytes) => decoder.write(bytes);
  }
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return (bytes) => decoder.decode(bytes, { stream: true });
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
      if (needsIconv(encoding)) return decodeWithIconv(encoding, bytes);
      try {
        return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
      } catch {
        return undefined;
      }
  }
}

function decodeWithIconv(encoding: string, bytes: Buffer): string | undefined {
  const text = iconv().decode(bytes, encoding, { stripBOM: false });
  if (encoding.startsWith('utf-')) return iconv().encode(text, encoding).equals(bytes) ? text : undefined;
  return text.includes('\uFFFD') ? undefined : text;
}

/** The text before the first byte that is not valid in the encoding. */
export function validStart(encoding: string, bytes: Buffer): string {
  if (encoding === 'us-ascii') {
    const firstInvalid = bytes.findIndex((byte) => byte > 0x7f);
    return bytes.toString('latin1', 0, firstInvalid);
  }
  const text = `${decoderFor(encoding)(bytes)}\uFFFD`;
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
