// What is published, installed outside the checkout. (The tests in test/editor/browser install the .vsix.)
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { version } from '../../../package.json';
import { ROOT, run } from '../../../scripts/run.mjs';
import { launchChromium } from '../../support/chromium.mjs';
import { EXPECTED } from './use-everything.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'xen-packages-'));
const repository = join(scratch, 'repository');
const lines = (text) => text.trim().split(/\r?\n/);

const USE = `
const book = Xen.parse('<r><a>1</a><a>2</a></r>');
console.log(book.allText('a').join(), book.query('string-join(//a, "+")').join());
`;

// A fresh clone of the working tree. Packing it also leaves alone the dist/ that other tests are using.
beforeAll(() => {
  const files = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(repository, file));
  }
  const git = (...args) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd: repository });
  git('init');
  git('add', '.');
  git('commit', '--no-verify', '--no-gpg-sign', '--message', 'test');
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('the .vsix is under 3 MB and holds only what runs', () => {
  run('npm', ['run', 'package'], { cwd: repository });
  expect(statSync(join(repository, `xen-xml-${version}.vsix`)).size).toBeLessThan(3_000_000);
  const files = lines(run('npx', ['vsce', 'ls', '--no-dependencies'], { cwd: repository }));
  expect(files).toContain('dist/THIRD-PARTY-NOTICES.txt');
  expect(files.filter((file) => /\.(ts|map|mjs)$|(cli|index)\.js|node_modules/.test(file))).toEqual([]);
});

describe.each([
  ['the npm tarball', () => join(repository, lines(run('npm', ['pack'], { cwd: repository })).at(-1))],
  ['a Git URL', () => `git+${pathToFileURL(repository)}`],
])('installed from %s', (name, source) => {
  const cwd = join(scratch, name.replaceAll(' ', '-'));
  const runFile = (file, code, ...command) => {
    writeFileSync(join(cwd, file), code);
    return run(process.execPath, [...command, file], { cwd }).trim();
  };

  beforeAll(() => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), '{}');
    run('npm', ['install', '--no-audit', '--no-fund', source()], { cwd });
  });

  test('xen queries', () => {
    const args = ['--no-install', 'xen', 'query', 'distinct-values(//a)'];
    expect(lines(run('npx', args, { cwd, input: '<r><a>1</a><a>1</a><a>2</a></r>' }))).toEqual(['1', '2']);
  });

  test('ES modules and CommonJS load the library', () => {
    expect(runFile('use.mjs', `import { Xen } from 'xen-xml';${USE}`)).toBe('1,2 1+2');
    expect(runFile('use.cjs', `const { Xen } = require('xen-xml');${USE}`)).toBe('1,2 1+2');
  });

  test.each([
    ['use.mts', 'node16', 'node16'],
    ['use.cts', 'node16', 'node16'],
    ['use.ts', 'esnext', 'bundler'],
  ])('its types check %s with module %s and resolution %s', (file, module, resolution) => {
    const code = `import library, { Xen } from 'xen-xml';const same: Xen = library.elem('a');${USE}// @ts-expect-error\nconst wrong: number = book.allText('a');`;
    const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict'];
    expect(runFile(file, code, ...tsc, '--module', module, '--moduleResolution', resolution)).toBe('');
  });

  if (name === 'the npm tarball') describe('a program that both imports and requires it', () => runsEverywhere(cwd));
});

function runsEverywhere(cwd) {
  const program = join(cwd, 'program.mjs');
  const node = (file) => JSON.parse(run(process.execPath, [file]));
  /** Into a folder from which the package cannot be found. */
  const bundle = (file, options) => {
    const outfile = join(scratch, file);
    expect(buildSync({ entryPoints: [program], bundle: true, outfile, ...options }).warnings).toEqual([]);
    return outfile;
  };

  beforeAll(() => {
    cpSync(join(ROOT, 'test/tools/packages/use-everything.mjs'), join(cwd, 'use-everything.mjs'));
    writeFileSync(join(cwd, 'required.cjs'), "exports.library = require('xen-xml');");
    writeFileSync(
      program,
      `import * as imported from 'xen-xml';
      import required from './required.cjs';
      import { useEverything } from './use-everything.mjs';
      console.log(JSON.stringify(useEverything(imported, required.library)));`,
    );
  });

  test('runs in Node', () => expect(node(program)).toEqual(EXPECTED));

  test.each([
    ['esm', 'bundle.mjs'],
    ['cjs', 'bundle.cjs'],
  ])('runs bundled for Node as %s', (format, file) => {
    expect(node(bundle(file, { platform: 'node', format }))).toEqual(EXPECTED);
  });

  test('runs bundled and minified in Chromium', async () => {
    const content = readFileSync(bundle('browser.js', { platform: 'browser', format: 'esm', minify: true }), 'utf8');
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      const printed = new Promise((resolve, reject) => page.on('console', resolve).on('pageerror', reject));
      await page.addScriptTag({ type: 'module', content });
      expect(JSON.parse((await printed).text())).toEqual({
        ...EXPECTED,
        rareEncodings: [
          'The file declares the encoding cp437, which is not supported.',
          'The encoding UTF-32LE is not supported in a browser.',
        ],
      });
    } finally {
      await browser.close();
    }
  });
}
