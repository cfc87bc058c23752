import { expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';

const FILES = { 'in/1.xml': '<r><a k="x"/></r>', 'in/2.xml': '<r><a/><b>1</b></r>', 'cut.xml': '<r>' };
const convert = (...args) => runXen(['convert', 'python-etree', ...args], '', folderWith(FILES).root);

test('classes come from all the samples, or from what is selected in them', () => {
  expect(convert('--classes', 'in').stdout).toContain('class R:\n    a: A\n    b: int | None = None\n');
  expect(convert('--classes', '--select', '//a', '--function', 'make', 'in').stdout).toContain('def make(a: A)');
  expect(convert('--function', 'make', 'in/2.xml').stdout).toContain('def make(b: int)');
});

test.each([
  [['--classes', 'in', 'cut.xml'], 'cut.xml:1:'],
  [['--function', 'f', 'in/1.xml', 'in/2.xml'], 'Only --classes takes several files.'],
])('%s prints no code', (args, message) => {
  expect(convert(...args)).toEqual({ stdout: '', stderr: expect.stringContaining(message), status: 2 });
});
