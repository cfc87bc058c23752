// libxml2 and Java judge what Xen writes in each encoding.
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { tableOf } from '../../../server/src/files/encode';
import { encodingNamed } from '../../../server/src/files/encodings';
import { Xen } from '../../../server/src/library';
import { folderWith } from '../../support/folders.mjs';

/** Each with letters that it must write as they are. */
const ENCODINGS = {
  ...{ 'US-ASCII': 'a', 'ISO-8859-1': 'é', 'ISO-8859-2': 'ő', 'ISO-8859-3': 'ĝ', 'ISO-8859-4': 'ā', 'ISO-8859-5': 'ж' },
  ...{ 'ISO-8859-6': 'ع', 'ISO-8859-7': 'λ', 'ISO-8859-8': 'א', 'ISO-8859-9': 'ğ', 'ISO-8859-10': 'ŋ' },
  ...{ 'ISO-8859-11': 'ก', 'ISO-8859-13': 'ė', 'ISO-8859-14': 'ŵ', 'ISO-8859-15': '€', 'TIS-620': 'ก' },
  ...{ 'windows-874': '…', 'windows-1250': 'ő', 'windows-1251': 'ж', 'windows-1252': '€', 'windows-1253': 'λ' },
  ...{ 'windows-1254': '“', 'windows-1255': 'א', 'windows-1256': 'ع', 'windows-1257': 'ė', 'windows-1258': 'đ' },
  ...{ IBM866: 'ж', 'KOI8-R': 'ж', 'KOI8-U': 'ї', macintosh: 'é', 'ISO-2022-JP': 'a' },
  ...{ IBM850: 'é', IBM437: 'ß', IBM852: 'ő', MacCyrillic: 'ж', 'ISO-8859-16': 'ș', CP949: '한' },
  ...{ Shift_JIS: '日本語ｱ', 'Windows-31J': '①', 'EUC-JP': '日本語', 'EUC-KR': '한국어' },
  ...{ GB2312: '中文', GBK: '國', GB18030: '國', Big5: '國', 'Big5-HKSCS': '國', 'UTF-8': '😀' },
};

const READ_IN_JAVA = `
import java.nio.file.*;
public class Read {
  public static void main(String[] files) throws Exception {
    var factory = javax.xml.parsers.DocumentBuilderFactory.newInstance();
    for (String file : files) {
      try {
        var root = factory.newDocumentBuilder().parse(new java.io.File(file)).getDocumentElement();
        Files.writeString(Path.of(file + ".txt"), root.getTextContent());
      } catch (java.io.UnsupportedEncodingException unknown) {
        Files.writeString(Path.of(file + ".txt"), "unsupported");
      }
    }
  }
}`;

const empty = (label) => `<?xml version="1.0" encoding="${label}"?><r>1</r>`;

/** All that Xen can read in the encoding, and more. Spaces keep iconv from joining letters and accents. */
const sampleFor = (label) => [...tableOf(encodingNamed(label)).keys(), ...'\\~①€“…¥‾〜～\u0081\ue000😀'].join(' ');

test('other parsers read back every character that an edit writes', () => {
  const labels = Object.keys(ENCODINGS);
  const { path, read } = folderWith({
    'Read.java': READ_IN_JAVA,
    ...Object.fromEntries(labels.map((label) => [label, empty(label)])),
  });
  for (const label of labels) {
    execFileSync(process.execPath, [
      resolve('dist/cli.js'),
      'edit',
      '/r',
      path(label),
      '-i',
      '--set',
      sampleFor(label),
    ]);
  }
  execFileSync('java', [path('Read.java'), ...labels.map(path)]);
  const unknownToJava = labels.filter((label) => read(`${label}.txt`) === 'unsupported');
  expect(unknownToJava.length).toBeLessThan(5);
  for (const label of labels) {
    const sample = sampleFor(label).split(' ');
    const misread = (text) => text.split(' ').flatMap((each, at) => (each === sample[at] ? [] : sample[at]));
    const byLibxml2 = execFileSync('xmllint', ['--xpath', 'string(/r)', path(label)], { encoding: 'utf8' });
    expect.soft(misread(byLibxml2.replace(/\n$/, '')), `${label} in libxml2`).toEqual([]);
    if (!unknownToJava.includes(label)) expect.soft(misread(read(`${label}.txt`)), `${label} in Java`).toEqual([]);
  }
});

test.each(Object.entries(ENCODINGS))('%s writes %s without a reference', (label, letters) => {
  const bytes = Xen.parse(empty(label)).setText(letters).toBytes();
  expect(Buffer.from(bytes).includes('&#')).toBe(false);
  expect(Xen.parse(bytes).text()).toBe(letters);
});

test('the library keeps the bytes that a file had, even beyond its encoding', () => {
  const bytes = Buffer.from('<?xml version="1.0" encoding="Shift_JIS"?><r><!--\x87\x40-->\\\x87\x40</r>', 'latin1');
  expect(Buffer.from(Xen.parse(bytes).toBytes())).toEqual(bytes);
});
