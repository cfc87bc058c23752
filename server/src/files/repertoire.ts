// Which characters may be written as bytes. Xen reads more than it writes, since other parsers are strict.
import type { Repertoire } from '../edits/escape';
import { getOrInsert } from '../tree/collections';
import { tableOf } from './encode';
import { decodeAs, iconv } from './encodings';

const BIG5 = 'a145 a14e a15a a1c2-a1c5 a1e3 a1f2-a1f3 a1fe-a242 a244 a246-a247 a2cc a2ce a3c0-a3fe c6a1-c8fe f9d6-fefe';

/**
 * In hexadecimal, the codes that only Windows' version of an encoding has, or that libxml2 and Java read as different
 * characters. A test holds this table to both.
 */
const DISPUTED: Record<string, string> = {
  'iso-8859-9': '80-9f',
  'iso-8859-11': '80-9f',
  'tis-620': '80-a0',
  'windows-1253': 'aa',
  macintosh: 'c6',
  cp856: 'ee fa',
  cp874: '80-a0',
  cp922: 'af',
  cp1046: 'c1-f2',
  maccyrillic: 'a2 b6 ff',
  shift_jis: '5c 7e 815c 8160-8161 817c 8191-8192 81ca 8740-879c ed40-fcfc',
  'euc-jp': '8ee0-8efe a1bd a1c1-a1c2 a1dd a1f1-a1f2 a2cc ada1-adfe f5a1-fefe',
  gb2312: '80-a0fe a1a4 a1aa a2a1-a2b0 a2e3 a6d9-a6fe a8bb-a8c0 aaa1-affe f8a1-fefe',
  gbk: '80 a2e3 a892 a8bf a989-a995 fe50-fea0',
  gb18030: '80 a6d9-a6f3 a8bc fe50-fea0',
  big5: BIG5,
  'big5-hkscs': `8140-a0fe ${BIG5}`,
  'euc-kr': '8141-a0fe',
  // To Java, CP949 is IBM's encoding of that number.
  'windows-949': '5c 8141-a0fe a1a1-affe',
};

/** These use only the upper half for a second byte. */
const EUC = /^(euc-|gb2312|windows-949)/;

/** iconv-lite takes `big5` for Hong Kong's wider version, which VS Code does not. */
const ICONV_NAMES: Record<string, string> = { big5: 'cp950', 'x-mac-cyrillic': 'maccyrillic' };

/** Undefined for the Unicode encodings, which lack nothing. */
export function repertoireOf(encoding: string): Repertoire | undefined {
  if (encoding.startsWith('utf-')) return undefined;
  const disputed = DISPUTED[encoding]?.split(' ') ?? [];
  const ranges = disputed.map((range) => range.split('-').map((hex) => parseInt(hex, 16)));
  const isDisputed = (code: number): boolean => ranges.some(([first, last = first]) => first <= code && code <= last);
  const isSafe = ([first, second]: number[] = []): boolean => {
    if (second === undefined) return first !== undefined && !isDisputed(first);
    return !isDisputed(first * 0x100 + second) && (second > 0xa0 || !EUC.test(encoding));
  };
  const has = (character: string): boolean => {
    if (character <= '\x7F') return !isDisputed(character.charCodeAt(0));
    // Decoders fill the gaps of an encoding with controls and private characters.
    if (/[\p{Cc}\p{Co}]/u.test(character) || !isSafe(tableOf(encoding).get(character))) return false;
    return isSafe(savedByIconv(character, encoding));
  };
  const known = new Map<string, boolean>();
  return {
    name: `The encoding ${encoding.toUpperCase()}`,
    has: (character) => getOrInsert(known, character, () => has(character)),
  };
}

/**
 * Undefined if the character would not read back. VS Code saves with iconv-lite, whose tables are the same everywhere,
 * while those of TextDecoder are wider in desktop VS Code than in Node. A browser has only TextDecoder.
 */
function savedByIconv(character: string, encoding: string): number[] | undefined {
  const name = ICONV_NAMES[encoding] ?? encoding;
  if (!iconv().encodingExists(name)) return tableOf(encoding).get(character);
  const bytes = iconv().encode(character, name);
  return iconv().decode(bytes, name) === character && decodeAs(encoding, bytes) === character ? [...bytes] : undefined;
}
