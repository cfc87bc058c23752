import { linkSync, readFileSync } from 'node:fs';
import { constants, deflateRawSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { partNames } from '../../../server/src/files/archives';
import { identityOf, readBytes } from '../../../server/src/files/read';
import { XenError } from '../../../server/src/tree/errors';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';
import { zipOf } from '../../support/zip.mjs';

const BOOK = zipOf({
  'xl/b.xml': '<r>b</r>',
  'xl/a.xml': '<r>a</r>',
  'xl/sub/': '',
  'xl/sub/c.xml.gz': gzipSync('<r>c</r>'),
  'xl/empty.xml': '',
  '[Types].xml': '<r>types</r>',
  '_rels/.rels': '<r>rels</r>',
  '__MACOSX/xl/._a.xml': '\0\x05',
  'data.bin': '<r>bin</r>',
  'page.html': '<r>page</r><br>',
});
const ONE = zipOf({ 'a.xml': '<r>1</r>' });
const query = (files, ...args) => runXen(['query', '//r', ...args], '', folderWith(files).root);
const found = (...lines) => ({ status: 0, stdout: lines.map((line) => `${line}\n`).join(''), stderr: '' });

describe('naming', () => {
  test.each([
    ['b.xlsx', ['[Types].xml:types', '_rels/.rels:rels', 'xl/a.xml:a', 'xl/b.xml:b', 'xl/sub/c.xml.gz:c']],
    ['b.xlsx!/xl/sub', ['xl/sub/c.xml.gz:c']],
    ['b.xlsx!/xl/*.xml', ['xl/a.xml:a', 'xl/b.xml:b']],
    ['b.xlsx!/**/{a.xml,*.bin}', ['data.bin:bin', 'xl/a.xml:a']],
    ['*.xlsx!/xl/b.xml', ['xl/b.xml:b']],
    ['*.xlsx!/[Types].xml', ['[Types].xml:types']],
  ])('%s', (argument, parts) => {
    expect(query({ 'b.xlsx': BOOK }, argument)).toEqual(found(...parts.map((part) => `b.xlsx!/${part}`)));
  });

  test('a part is read like a file by every command', () => {
    const { root } = folderWith({ 'b.xlsx': BOOK });
    const output = (...args) => runXen(args, '', root).stdout;
    expect(output('query', '/r', 'b.xlsx!/data.bin')).toBe('bin\n');
    expect(output('query', '//r', '--html', 'b.xlsx')).toBe('b.xlsx!/page.html:page\n');
    expect(output('path', 'b.xlsx!/xl/a.xml:1:2')).toBe('/r\n');
    expect(output('format', 'b.xlsx!/xl/a.xml')).toContain('<r>a</r>');
    expect(output('convert', 'groovy-markup', 'b.xlsx!/xl/a.xml')).toContain("r('a')");
    expect(output('edit', '/r', 'b.xlsx!/xl/a.xml', '--set', '2')).toBe('<r>2</r>');
  });

  test('a glob opens the archives that it matches, and a folder does not', () => {
    const files = { 'a.any': ONE, 'b.docx': '<r>flat</r>', 'c.xml': '<r>c</r>' };
    expect(query(files, '*')).toEqual(found('a.any!/a.xml:1', 'b.docx:flat', 'c.xml:c'));
    expect(query(files, '.')).toEqual(found('c.xml:c'));
  });

  test('a folder whose name ends in ! is a folder', () => {
    const files = { 'a.zip': ONE, 'a.zip!/a.xml': '<r>disk</r>', 'new!/b.zip': ONE };
    expect(query(files, 'a.zip!/a.xml', 'new!/b.zip')).toEqual(found('a.zip!/a.xml:disk', 'new!/b.zip!/a.xml:1'));
  });

  test('names are decoded, and never lead out of the archive', () => {
    const names = [Buffer.from('\x81.xml', 'latin1'), '日本.xml', 'e\u0301.xml', '../up.xml', '/root.xml', 'w\\in.xml'];
    const archive = zipOf(names.map((name) => [name, '<r/>']));
    const listed = ['root.xml', 'up.xml', 'w/in.xml', 'é.xml', 'ü.xml', '日本.xml'].map((name) => `a.zip!/${name}`);
    expect(query({ 'a.zip': archive }, '-l', 'a.zip')).toEqual(found(...listed));
  });

  test('the parts of an archive with hard links are different files', () => {
    const { path } = folderWith({ 'b.zip': BOOK });
    linkSync(path('b.zip'), path('c.zip'));
    const [a, b, linked] = ['b.zip!/xl/a.xml', 'b.zip!/xl/b.xml', 'c.zip!/xl/a.xml'].map(path).map(identityOf);
    expect([a === b, a === linked]).toEqual([false, true]);
  });
});

test.each([
  ['a script before it', Buffer.concat([Buffer.from('#!/bin/sh\n'), ONE])],
  ['bytes after it', Buffer.concat([ONE, Buffer.from('\r\n')])],
  ['a stored part', zipOf([['a.xml', '<r>1</r>', { method: 0 }]])],
  ['a wrong size', zipOf([['a.xml', '<r>1</r>', { size: 0xfffffff0 }]])],
  ['the same part twice', zipOf([1, 2].map(() => ['a.xml', '<r>1</r>']))],
])('an archive may have %s', (_, archive) => {
  expect(query({ 'a.jar': archive }, 'a.jar')).toEqual(found('a.jar!/a.xml:1'));
});

describe('errors', () => {
  const stating = (stated) => zipOf([['a.xml', '<r>1</r>', stated]]);
  const epub = { mimetype: 'x', 'a.xml': 'x', 'META-INF/encryption.xml': '<e><CipherReference URI="a.xml"/></e>' };
  const odt = { mimetype: 'x', 'META-INF/manifest.xml': '<m:m><m:encryption-data m:checksum="x"/></m:m>' };
  const uncounted = Buffer.from(BOOK).fill(0, BOOK.length - 14, BOOK.length - 10);
  const nested = zipOf([['in.jar', ONE, { method: 0 }]]);

  test.each([
    ['', ONE.subarray(0, -10), /^a.zip: The archive is damaged: it is cut off/],
    ['', nested.subarray(0, 40 + ONE.length), /damaged/],
    ['', uncounted, /more parts than it states/],
    ['', stating({ crc: 1 }), /^a.zip!\/a.xml: .*damaged.*checksum/],
    ['', stating({ packed: Buffer.from([0xff, 0xff]) }), /damaged.*compressed data/],
    ['', stating({ packedSize: 9999 }), /overlap/],
    ['', stating({ flags: 1 }), /encrypted/],
    ['', stating({ flags: 0x41 }), /encrypted/],
    ['', zipOf(epub), /encrypted/],
    ['', zipOf(odt), /encrypted/],
    ['', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Office document that is encrypted/],
    ['', stating({ method: 12 }), /bzip2/],
    ['', zipOf([1, 2].map((n) => ['a.xml', `<r>${n}</r>`])), /several different parts/],
    ['', zipOf({}), /No XML file/],
    ['!/b.xml', ONE, /no such part/],
    ['!/a.xml', '<r/>', /not a ZIP archive/],
    ['!/in.jar!/a.xml', nested, /inside an archive/],
  ])('%#: a.zip%s', (inside, archive, message) => {
    const stderr = expect.stringMatching(message);
    expect(query({ 'a.zip': archive }, `a.zip${inside}`)).toEqual({ status: 2, stdout: '', stderr });
  });

  test('unpacking stops at the limit, whatever size is stated, and the other parts answer', () => {
    const block = deflateRawSync(Buffer.alloc(2 ** 24, ' '), { finishFlush: constants.Z_FULL_FLUSH });
    const archive = zipOf([
      ['a.xml', 'small', { packed: Buffer.concat(Array(200).fill(block)) }],
      ['b.xml', '<r>b</r>'],
    ]);
    const stderr = expect.stringContaining('limit of 256 MB');
    expect(query({ 'a.zip': archive }, 'a.zip')).toEqual({ status: 2, stdout: 'a.zip!/b.xml:b\n', stderr });
  });

  test('a changed byte gives the right content or a plain error', () => {
    const { path, write } = folderWith({});
    let count = 0;
    const property = fc.property(fc.nat(ONE.length - 1), fc.nat(255), (at, byte) => {
      write(`${++count}.zip`, Buffer.from(ONE).fill(byte, at, at + 1));
      const archive = path(`${count}.zip`);
      let contents;
      try {
        contents = partNames(archive).map((name) => readBytes(`${archive}!/${name}`).toString());
      } catch (error) {
        return error instanceof XenError;
      }
      return contents.every((content) => content === '<r>1</r>');
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test.each([[['edit', '/r', '--set', '2', 'b.zip!/xl/a.xml']], [['format', 'b.zip']]])('%j -i is refused', (args) => {
    const { root, path } = folderWith({ 'b.zip': BOOK });
    const stderr = expect.stringMatching(/^b.zip: Xen does not change a part of an archive.*\n$/);
    expect(runXen([...args, '-i'], '', root)).toEqual({ status: 2, stdout: '', stderr });
    expect(readFileSync(path('b.zip'))).toEqual(BOOK);
  });
});
