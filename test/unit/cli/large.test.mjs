// A file over 8 MB is printed while it is rewritten, and dense edits are checked by the scanner.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';

const texts = Array.from({ length: 30_000 }, (_, n) => 'é山😀x'.repeat(n % 5) + 'y'.repeat(n === 9 ? 99_000 : n % 600));
const documentOf = (record, end = '') => `\ufeff<r>${texts.map(record).join('')}${end}</r>`;
const minified = documentOf((text) => `<a k="ü">${text}</a>`);
const pretty = documentOf((text) => `\n  <a k="ü">${text}</a>`, '\n');

test('a large file is formatted alike in print and in place', () => {
  const { root } = folderWith({ 'a.xml': minified });
  expect(runXen(['format', 'a.xml'], '', root).stdout === pretty).toBe(true);
  expect(runXen(['format', '--check', 'a.xml'], '', root)).toMatchObject({ stdout: 'a.xml\n', status: 1 });
  expect(runXen(['format', '-i', 'a.xml'], '', root).status).toBe(0);
  expect(readFileSync(join(root, 'a.xml'), 'utf8') === pretty).toBe(true);
});

test('dense edits are made, or refused before anything is printed', () => {
  const { root } = folderWith({ 'a.xml': minified });
  const renamed = documentOf((text) => `<ä k="ü">${text}</ä>`);
  expect(runXen(['edit', '//a', 'a.xml', '--rename', 'ä'], '', root).stdout === renamed).toBe(true);
  const refusal = { stdout: '', stderr: expect.stringContaining('would break the document'), status: 2 };
  expect(runXen(['edit', '//a', 'a.xml', '--rename', 'p:a'], '', root)).toEqual(refusal);
});

test('a result beyond the limit is refused', () => {
  const deep = `${'<a>'.repeat(9000)}${'<b/>'.repeat(20_000)}${'</a>'.repeat(9000)}`;
  const refusal = { stdout: '', stderr: expect.stringContaining('limit of 256 MB'), status: 2 };
  expect(runXen(['format'], deep)).toEqual(refusal);
});
