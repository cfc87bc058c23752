import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { decode } from '../../../server/src/files/decode';
import { readBytes } from '../../../server/src/files/read';

const declare = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;
const bytes = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('decode', () => {
  const xml = '<r>é€😀\uFFFD\r\n</r>';

  test.each([
    ['utf-8', (text) => Buffer.from(text), 'UTF-8'],
    ['utf-16le', utf16, 'UTF-16'],
    ['utf-32le', (text) => Buffer.from(Uint32Array.from(text, (each) => each.codePointAt(0)).buffer), 'UTF-32'],
    ['utf-16be', (text) => utf16(text).swap16(), 'UTF-16'],
  ])('reads %s with and without a mark or a declaration', (encoding, encode, label) => {
    for (const text of [xml, `\n${xml}`, declare(label) + xml]) {
      expect(decode(encode(text))).toEqual({ text, encoding, bom: false });
      expect(decode(encode(`\uFEFF${text}`))).toEqual({ text, encoding, bom: true });
    }
  });

  test.each([
    ['ISO-8859-1', '\xE9\x85', 'é\x85'],
    ['windows-1252', '\x80\x93\xE9\x9F', '€“éŸ'],
    ['ISO-8859-15', '\xA4', '€'],
    ['KOI8-R', '\xC4\xC1', 'да'],
    ['Shift_JIS', '\x93\xFA\x96\x7B', '日本'],
    ['GBK', '\xD0\xA1', '小'],
    ['US-ASCII', 'a', 'a'],
    ['ISO8859_1', '\xE9', 'é'],
    ['Cp1252', '\x80', '€'],
    ['IBM850', '\x82', 'é'],
    ['cp437', '\xE1', 'ß'],
    ['MacCyrillic', '\xE4\xE0', 'да'],
    ['EUC-KR', '\x8C\x63\xB0\xA1', '똠가'],
    ['Big5-HKSCS', '\x87\x40', '䏰'],
  ])('reads declared %s', (label, written, text) => {
    expect(decode(bytes(`${declare(label)}<r>${written}</r>`)).text).toBe(`${declare(label)}<r>${text}</r>`);
  });

  test.each([
    [Buffer.from(`${declare('utf-16')}<r>é</r>`), 'utf-8'],
    [Buffer.from(`\uFEFF${declare('utf-16')}<r>é</r>`), 'utf-8'],
    [utf16(`\uFEFF${declare('UTF-8')}<r>é</r>`), 'utf-16le'],
    [utf16(`${declare('ISO-8859-1')}<r>é</r>`).swap16(), 'utf-16be'],
    [Buffer.from('<!DOCTYPE html><meta charset=latin1><r>é</r>'), 'utf-8'],
  ])('a wrong label %# is a slip where the bytes have one reading', (input, encoding) => {
    const text = expect.stringContaining('<r>é</r>');
    expect(decode(input)).toMatchObject({
      text,
      encoding,
      toleratedError: expect.stringContaining('but is saved as UTF'),
    });
  });

  test.each([
    '<meta charset="iso-8859-1">',
    "<!-- <meta charset=koi8-r> --><META HTTP-EQUIV='Content-Type' CONTENT='text/html; charset=windows-1252'>",
    '<meta name="a" content="charset=koi8-r"><meta charset=ascii>',
  ])('a page with %s is read as a browser reads it', (meta) => {
    expect(decode(bytes(`${meta}\x80`), { fileName: 'a.htm' }).text).toBe(`${meta}€`);
    expect(() => decode(bytes(`${meta}\x80`), { fileName: 'a.xml' })).toThrow('must be UTF-8');
  });

  test('the user settles what the bytes leave open, but cannot overrule a mark', () => {
    const text = `${declare('ISO-8859-1')}<r>é</r>`;
    expect(decode(Buffer.from(text), { encoding: 'UTF8' }).text).toBe(text);
    expect(decode(Buffer.from(text), { encoding: 'latin1' }).text).toContain('Ã©');
    expect(decode(utf16(text).swap16(), { encoding: 'utf-16' }).text).toBe(text);
    expect(() => decode(Buffer.from(`\uFEFF${text}`), { encoding: 'latin1' })).toThrow('byte-order mark');
  });

  test.each([
    [bytes(''), /empty/],
    [bytes('\xEF\xBB\xBF'), /empty/],
    [bytes('\x89PNG\r\n\x1A\n\0\0\0\rIHDR'), /binary/],
    [gzipSync('<r/>'), /gzip/],
    [bytes('<r>\xEF\xBF\xBD\r\n\r\xE9</r>'), /declares no encoding.*line 3 .*UTF-8/],
    [bytes(`${declare('UTF-8')}\n<r>\xE9</r>`), /declares the encoding UTF-8, but line 2/],
    [bytes(`${declare('US-ASCII')}\n<r>\xE9</r>`), /US-ASCII, but line 2/],
    [bytes(`${declare('Shift_JIS')}<r>\x93</r>`), /Shift_JIS, but line 1/],
    [utf16('\uFEFF<r/>').subarray(0, -1), /not valid UTF-16LE/],
    [Buffer.from(`${declare('ISO-8859-1')}<r>é</r>`), /ISO-8859-1, but is saved as UTF-8/],
    [Buffer.from(`\uFEFF${declare('ISO-8859-1')}<r/>`), /byte-order mark/],
    [bytes(`${declare('UTF-16')}<r>\xE9</r>`), /8-bit.*--encoding/],
    [bytes(`${declare('IBM864')}<r/>`), /not supported/],
    [bytes(`${declare('hex')}<r/>`), /not supported/],
    [bytes(`${declare('EUC-KR')}<r>\xFF\xFF</r>`), /EUC-KR, but line 1/],
    [bytes(`${declare('klingon')}<r/>`), /klingon, which is not supported/],
  ])('names the cause of refusal %#', (input, message) => {
    expect(() => decode(input)).toThrow(message);
  });
});

describe('readBytes', () => {
  const folder = mkdtempSync(join(tmpdir(), 'xen-read-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  test('says what is wrong with the path', () => {
    expect(() => readBytes(join(folder, 'none.xml'))).toThrow('does not exist');
    expect(() => readBytes(folder)).toThrow('a folder');
  });

  test('refuses a file over the limit', () => {
    const file = join(folder, 'large.xml');
    writeFileSync(file, '<r/>');
    expect(readBytes(file).toString()).toBe('<r/>');
    truncateSync(file, 256 * 1024 * 1024 + 1);
    expect(() => readBytes(file)).toThrow('limit of 256 MB');
  });
});
