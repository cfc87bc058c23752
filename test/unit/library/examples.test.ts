// The examples in the manual, compiled against the built package's types and run against its code.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { blocksOn } from '../../support/manual.mjs';

const examples = blocksOn('docs/library.md', 'ts').map(({ code }) => code);
const project = mkdtempSync(join(tmpdir(), 'xen-library-'));
const withChecks = (code) =>
  `import { deepStrictEqual } from 'node:assert';\n${code.replace(/^(.*); \/\/ => (.*)$/gm, 'deepStrictEqual<unknown>($1, $2);')}`;

let compiler;
beforeAll(() => {
  writeFileSync(join(project, 'package.json'), '{}');
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(resolve('.'), join(project, 'node_modules/xen-xml'), 'junction');
  for (const scope of ['@types', '@xmldom']) {
    symlinkSync(resolve('node_modules', scope), join(project, 'node_modules', scope), 'junction');
  }
  const files = examples.flatMap((code, index) =>
    ['mts', 'cts'].map((extension) => {
      writeFileSync(join(project, `${index}.${extension}`), withChecks(code));
      return `${index}.${extension}`;
    }),
  );
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--types', 'node', '--skipLibCheck'];
  compiler = spawnSync(process.execPath, [resolve('node_modules/typescript/bin/tsc'), ...options, ...files], {
    cwd: project,
    encoding: 'utf8',
  });
});
afterAll(() => rmSync(project, { recursive: true }));

test('the examples compile', () => {
  expect(examples.length).toBeGreaterThan(0);
  expect([compiler.stdout, compiler.status]).toEqual(['', 0]);
});

test.each(examples.map((code, index) => [index, code]))(
  'example %i holds as an ES module and as CommonJS',
  (index, code) => {
    expect(withChecks(code)).toContain('deepStrictEqual<');
    expect(withChecks(code)).not.toContain('// =>');
    for (const extension of ['mjs', 'cjs']) execFileSync(process.execPath, [`${index}.${extension}`], { cwd: project });
  },
);
