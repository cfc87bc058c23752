import iconv from 'iconv-lite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { repertoireWhenSaved } from '../../../server/src/files/editor-text';
import { tableOf } from '../../../server/src/files/encode';
import { encodingNamed } from '../../../server/src/files/encodings';

const declaring = (label) => `<?xml version="1.0" encoding="${label}"?><r/>`;

test("what Big5 holds does not follow desktop VS Code's decoder, which also knows Hong Kong's characters", () => {
  class WiderDecoder extends TextDecoder {
    decode = (bytes) => iconv.decode(bytes, 'big5hkscs');
  }
  vi.stubGlobal('TextDecoder', WiderDecoder);
  onTestFinished(() => vi.unstubAllGlobals());
  expect(tableOf('big5').has('埗')).toBe(true);
  expect([...'深水埗'].filter(repertoireWhenSaved(declaring('Big5'), 'cp950').has)).toEqual([...'深水']);
});

test.each([
  ['Big5-HKSCS', 'big5hkscs'],
  ['GBK', 'gbk'],
  ['GB18030', 'gb18030'],
  ['Windows-31J', 'shiftjis'],
  ['EUC-JP', 'eucjp'],
  ['EUC-KR', 'euckr'],
  ['KOI8-U', 'koi8u'],
  ['windows-1255', 'windows1255'],
  ['macintosh', 'macintosh'],
])('all that is written in %s survives a save as %s', (label, savesAs) => {
  const written = [...tableOf(encodingNamed(label)).keys()].filter(repertoireWhenSaved(declaring(label), savesAs).has);
  expect(written.length).toBeGreaterThan(50);
  expect(written.filter((each) => iconv.decode(iconv.encode(each, savesAs), savesAs) !== each)).toEqual([]);
});
