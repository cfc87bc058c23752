// The encodings: one name for each, and its decoder, which is Node's own or else iconv-lite's.
import { isAscii, isUtf8 } from 'node:buffer';
import { unlessThrown } from '../tree/errors';
import { onFirstUse } from '../tree/set-up';

/** Node knows these names, but misreads what Windows or Hong Kong added. */
const MISREAD_BY_NODE = /^(euc-kr|windows-949|big5-hkscs)$/;

/** Bytes 0x80 to 0x9F. Several Node versions decode windows-1252 as ISO-8859-1, so TextDecoder is not asked. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** TextDecoder takes these labels for Windows' wider encodings, or the reverse. In XML they mean what they say. */
const EXACT_NAMES: [labels: RegExp, name: string][] = [
  [/^(us-ascii|us|ascii7?|ansi_x3\.4-19[68][68]|iso646-us|iso-ir-6|iso_646\.irv:\d+|csascii|cp367)$/, 'us-ascii'],
  [/^(iso-8859-1|latin1|l1|iso-ir-100|csisolatin1|cp819)$/, 'iso-8859-1'],
  [/^(iso-8859-9|latin5|l5|iso-ir-148|csisolatin5)$/, 'iso-8859-9'],
  [/^iso-8859-11$/, 'iso-8859-11'],
  [/^tis-?620$/, 'tis-620'],
  [/^(gb_?2312(-80)?|csgb2312|chinese|csiso58gb231280|iso-ir-58|(x-)?euc[-_]?cn)$/, 'gb2312'],
  [/^(cs)?(windows-?31j|(ms|cp|windows-)932)$/, 'windows-31j'],
  [/^((ms|cp|(x-)?windows-?)949|uhc|ks_?c_?5601[-_]1987)$/, 'windows-949'],
  [/^big5[-_]?hkscs$/, 'big5-hkscs'],
  [/^(utf-32(le)?|ucs-?4le)$/, 'utf-32le'],
  [/^(utf-32be|(iso-10646-)?ucs-?4(be)?)$/, 'utf-32be'],
];

/** How Java, iconv and VS Code spell what the web spells otherwise. */
const SPELLINGS: [written: RegExp, standard: string][] = [
  [/^(?:x-)?(?:iso[-_]?)?8859[-_]?(\d+)(?::\d+|_fdis)?$/, 'iso-8859-$1'],
  [/^(?:ms|cp|win|(?:x-)?windows)[-_]?(125\d|874)$/, 'windows-$1'],
  [/^(?:ms|cp|windows-)936$/, 'gbk'],
  [/^(?:ms|cp|(?:x-)?windows-)950$/, 'big5'],
  [/^(utf|euc|koi8)[-_]?(\w+)$/, '$1-$2'],
  [/^iso[-_]?2022[-_]?jp$/, 'iso-2022-jp'],
  [/^shift[-_]?jis$/, 'shift_jis'],
  [/^latin-?9$/, 'iso-8859-15'],
  [/^(?:x-)?mac[-_]?roman$/, 'macintosh'],
  [/^(?:x-)?mac[-_]?central[-_]?europe$/, 'maccenteuro'],
  [/^(?:unicodelittle(?:unmarked)?|ucs-?2le)$/, 'utf-16le'],
  [/^(?:unicodebig(?:unmarked)?|ucs-?2be)$/, 'utf-16be'],
  [/^x-(?=mac[a-z]|ibm|utf)/, ''],
  [/^(?:(?:cs)?ibm-?|cp)?0*(\d+)$/, 'cp$1'],
];

export const iconv = onFirstUse(() => require('iconv-lite') as typeof import('iconv-lite'));

/** The standard lower-case name for a label. Undefined if the encoding is unknown. */
export function encodingNamed(label: string): string | undefined {
  if (label === 'UTF-8') return 'utf-8';
  let name = label.toLowerCase();
  for (const [written, standard] of SPELLINGS) name = name.replace(written, standard);
  const exact = EXACT_NAMES.find(([labels]) => labels.test(name))?.[1];
  return exact ?? textDecoderName(name) ?? (isSingleByteInIconv(name) ? name : undefined);
}

/** Browsers read a page's label as the widest encoding that goes by it, and never as UTF-16. */
export function encodingNamedInHtml(label: string): string | undefined {
  const name = encodingNamed(label);
  if (name?.startsWith('utf-')) return 'utf-8';
  return name === 'iso-8859-1' || name === 'us-ascii' ? 'windows-1252' : name;
}

export function textDecoderName(label: string): string | undefined {
  return unlessThrown(() => new TextDecoder(label).encoding);
}

/** With ASCII in its lower half. iconv-lite also knows names such as `hex` and `utf7`. */
function isSingleByteInIconv(label: string): boolean {
  if (!iconv().encodingExists(label)) return false;
  const everyByte = Buffer.from(Array.from({ length: 0x100 }, (_, byte) => byte));
  const text = iconv().decode(everyByte, label);
  return text.length === everyByte.length && text.slice(0x20, 0x7f) === everyByte.toString('latin1', 0x20, 0x7f);
}

function needsIconv(encoding: string): boolean {
  return MISREAD_BY_NODE.test(encoding) || textDecoderName(encoding) === undefined;
}

/** It takes the next bytes, and gives the text that is complete so far. Bytes that are not valid become U+FFFD. */
export function decoderFor(encoding: string): (bytes: Buffer) => string {
  if (needsIconv(encoding)) {
    const decoder = iconv().getDecoder(encoding as 'utf8', { stripBOM: false });
    return (bytes) => decoder.write(bytes);
  }
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return (bytes) => decoder.decode(bytes, { stream: true });
}

/** Undefined if the bytes are not valid in the encoding. What Windows adds to one is read too, but for ISO-8859-1. */
export function decodeAs(encoding: string, bytes: Buffer): string | undefined {
  if (encoding === 'utf-8') return isUtf8(bytes) ? bytes.toString('utf8') : undefined;
  if (encoding === 'us-ascii') return isAscii(bytes) ? bytes.toString('latin1') : undefined;
  if (encoding === 'iso-8859-1') return bytes.toString('latin1');
  if (encoding === 'windows-1252')
    return bytes.toString('latin1').replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
  if (needsIconv(encoding)) return decodeWithIconv(encoding, bytes);
  return unlessThrown(() => new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes));
}

function decodeWithIconv(encoding: string, bytes: Buffer): string | undefined {
  const text = iconv().decode(bytes, encoding, { stripBOM: false });
  if (encoding.startsWith('utf-')) return iconv().encode(text, encoding).equals(bytes) ? text : undefined;
  return text.includes('\uFFFD') ? undefined : text;
}

/** The text before the first byte that is not valid in the encoding. */
export function validStart(encoding: string, bytes: Buffer): string {
  if (encoding === 'us-ascii') return bytes.toString('latin1').split(/[\x80-\xFF]/, 1)[0];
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
