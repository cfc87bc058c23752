// The manual points only at what exists, and has no example that nothing runs.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOn, codeIn, PAGES, proseOn, ROOT, tablesOn } from '../../support/manual.mjs';

const exists = (path) => existsSync(join(ROOT, path));
const readAll = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((file) => /\.(ts|mjs)$/.test(file))
    .map((file) => readFileSync(join(ROOT, folder, file), 'utf8'))
    .join('\n');
const tests = readAll('test');

const linksOn = (page) =>
  Array.from(proseOn(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g), ([, file, anchor]) => ({
    file: file ? posix.join(posix.dirname(page), file) : page,
    anchor,
  }));
const isImage = ({ file }) => file.endsWith('.png');

/** As GitHub makes them. */
const anchorsOn = (page) =>
  Array.from(proseOn(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the links on %s lead somewhere', (page) => {
  const isBroken = ({ file, anchor }) => !exists(file) || (anchor && !anchorsOn(file).includes(anchor));
  expect(linksOn(page).filter((link) => !isImage(link) && isBroken(link))).toEqual([]);
});

test('the images that the manual shows are those in its folder', () => {
  const shown = new Set(
    PAGES.flatMap(linksOn)
      .filter(isImage)
      .map(({ file }) => file),
  );
  expect(shown).toEqual(new Set(readdirSync(join(ROOT, 'docs/images')).map((name) => `docs/images/${name}`)));
});

test('the README leads to every page', () => {
  expect(['README.md', ...linksOn('README.md').map(({ file }) => file)]).toEqual(expect.arrayContaining(PAGES));
});

test.each(PAGES)('a test runs each block on %s', (page) => {
  const isRun = ({ language, label, code }) =>
    // console.test.mjs
    language === 'console' ||
    label !== '' ||
    // examples.test.ts
    tablesOn(page).some(({ xml, heads }) => xml === code && heads.at(-1) === 'Result') ||
    // A test of its own
    [`blockOn('${page}', '${language}')`, `blocksOn('${page}', '${language}')`, `blocksOn('${page}')`].some((call) =>
      tests.includes(call),
    );
  expect(blocksOn(page).filter((block) => !isRun(block))).toEqual([]);
});

test.each(PAGES)('the source paths and scripts that %s names exist', (page) => {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const named = codeIn(proseOn(page));
  const paths = named.filter((code) =>
    /^(client|server|scripts|test|docs|\.ci)\/|^\w[\w/.-]*(\/|\.ts|\.mjs)$/.test(code),
  );
  const isMadeByTests = (path) => path === 'test-results/';
  expect(paths.filter((path) => !exists(path) && !exists(`server/src/${path}`) && !isMadeByTests(path))).toEqual([]);
  const run = named.flatMap((code) => code.match(/(?<=^npm run )\S+/) ?? []);
  expect(run.filter((script) => !(script in scripts))).toEqual([]);
});

test("the names in the contributors' pages occur in the code", () => {
  const code = [tests, readAll('server/src'), readAll('scripts'), readFileSync(join(ROOT, 'esbuild.mjs'), 'utf8')];
  const words = new Set(code.join('\n').match(/\w+/g));
  const names = ['architecture', 'internals', 'extending', 'development']
    .flatMap((page) => codeIn(proseOn(`docs/${page}.md`)))
    .filter((name) => /^\w+$/.test(name) && /[A-Z]/.test(name));
  // These two belong to VS Code's manifest and to vsce.
  expect(names.filter((name) => !words.has(name) && !/^(activation|VSCE_)/.test(name))).toEqual([]);
});

test('the table of layers has every folder of the server', () => {
  const { rows } = tablesOn('docs/architecture.md').find(({ heading }) => heading === 'Layers');
  const folders = readdirSync(join(ROOT, 'server/src'), { withFileTypes: true }).filter((each) => each.isDirectory());
  expect(rows.flatMap(([cell]) => codeIn(cell)).sort()).toEqual(folders.map(({ name }) => name).sort());
});

test("the picture of the architecture shows the server's folders", () => {
  const [{ code }] = blocksOn('docs/architecture.md', 'text');
  const folders = code.match(/\w+\/(?!src)/g);
  expect(folders).toContain('tree/');
  expect(folders.filter((folder) => !exists(`server/src/${folder}`))).toEqual([]);
});
