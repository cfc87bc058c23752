// Base64 to the XML in it, which may be compressed, as in SAML's redirects.
import { unlessRefused } from '../tree/errors';
import { findMessages } from '../tree/messages/find';
import { decode } from './decode';
import { gunzip, inflate, type Unpacked } from './gzip';

/** In bytes as Latin-1, without the zeros of UTF-16. */
const XML_START =
  /^(?:\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)?\s*<(?:!--|!DOCTYPE|\??[A-Za-z_\xC2-\xEF][\w.:\x80-\xFF-]*[\s/>])/;
const HEAD_BYTES = 512;
const FIRST_WORDS = 16;
const GZIP_IN_BASE64 = 'H4sI';

/** Decodes the XML that starts with the word at `first`. It is wrapped over `count` words, and others may follow. */
export function decodeBase64(words: string[], first: number): { xml: string; count: number } | undefined {
  const isGzip = words[first].startsWith(GZIP_IN_BASE64);
  // More words are taken only while the XML goes on.
  for (let count = isGzip ? Infinity : FIRST_WORDS; ; count *= 8) {
    const taken = words.slice(first, first + count).map((word) => word.replaceAll('=', ''));
    const bytes = Buffer.from(taken.join(''), 'base64');
    let characters = 0;
    const ends = taken.map(({ length }) => Math.floor(((characters += length) * 3) / 4));
    const found = isGzip ? gunzip(bytes) : startsAsXml(bytes) ? plain(bytes, ends) : inflated(bytes);
    if (!found || !startsAsXml(found.bytes)) return undefined;
    if (found.used === bytes.length && first + count < words.length) continue;
    const xml = unlessRefused(() => decode(found.bytes).text);
    return xml === undefined ? undefined : { xml, count: ends.findIndex((end) => end >= found.used) + 1 };
  }
}

function startsAsXml(bytes: Buffer): boolean {
  return XML_START.test(bytes.toString('latin1', 0, HEAD_BYTES).replaceAll('\0', ''));
}

/** Without padding nothing marks the end, so it is where a document and a word end together. */
function plain(bytes: Buffer, ends: number[]): Unpacked {
  const text = bytes.toString('latin1');
  const [document] = findMessages(text);
  const documentEnd = document?.start === text.indexOf('<') ? document.end : text.length;
  const wordEnd = ends.find((end) => end >= documentEnd) ?? text.length;
  const used = text.slice(documentEnd, wordEnd).trim() === '' ? wordEnd : text.length;
  return { bytes: bytes.subarray(0, used), used };
}

function inflated(packed: Buffer): Unpacked | undefined {
  return inflate('inflateSync', packed, true) ?? inflate('inflateRawSync', packed, true);
}
