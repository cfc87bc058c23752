// Base64 to the XML in it, which may be compressed, as in SAML's redirects.
import { findMessages } from '../tree/messages/find';
import { decode } from './decode';
import { unlessRefused } from './file-errors';
import { inflate, isGzip, unpack } from './gzip';

/** In bytes as Latin-1, without the zeros of UTF-16. */
const XML_START =
  /^(?:\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)?\s*<(?:\?xml|!--|!DOCTYPE|[A-Za-z_\xC2-\xEF][\w.:\x80-\xFF-]*[\s/>])/;
const HEAD_BYTES = 512;

/** Decodes the XML that starts with the first word. It may be wrapped over `count` of them, and other words may follow. */
export function decodeBase64(words: string[]): { xml: string; count: number } | undefined {
  const bytes = Buffer.from(words.join(''), 'base64');
  let characters = 0;
  const ends = words.map(({ length }) => Math.floor(((characters += length) * 3) / 4));
  const found = startsAsXml(bytes) ? plain(bytes, ends) : compressed(bytes);
  const xml = found && startsAsXml(found.bytes) ? unlessRefused(() => decode(found.bytes).text) : undefined;
  return xml === undefined ? undefined : { xml, count: ends.findIndex((end) => end >= found!.used) + 1 };
}

function startsAsXml(bytes: Buffer): boolean {
  return XML_START.test(bytes.toString('latin1', 0, HEAD_BYTES).replaceAll('\0', ''));
}

/** Without padding nothing marks the end, so it is where a document and a word end together. */
function plain(bytes: Buffer, ends: number[]): { bytes: Buffer; used: number } {
  const text = bytes.toString('latin1');
  const documentEnd = findMessages(text)[0]?.end ?? text.length;
  const wordEnd = ends.find((end) => end >= documentEnd) ?? text.length;
  const used = text.slice(documentEnd, wordEnd).trim() === '' ? wordEnd : text.length;
  return { bytes: bytes.subarray(0, used), used };
}

function compressed(packed: Buffer): { bytes: Buffer; used: number } | undefined {
  if (!isGzip(packed)) return inflate('inflateSync', packed, true) ?? inflate('inflateRawSync', packed, true);
  const { bytes, trailing } = unpack(packed);
  return { bytes, used: packed.length - trailing.length };
}
