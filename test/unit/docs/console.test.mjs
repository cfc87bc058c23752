// Runs the manual's commands in a shell, on the samples and on the files that the manual shows.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, serverFor } from '../../support/folders.mjs';
import { blockOn, blocksOn, codeIn, PAGES, proseOn, ROOT } from '../../support/manual.mjs';
import { zipOf } from '../../support/zip.mjs';

const blocks = PAGES.flatMap((page) => blocksOn(page));
const showsOutput = ({ label }) => label.startsWith('xen ');
const files = blocks.filter((block) => block.label && !showsOutput(block));

const SHEET_ML = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const WORKBOOK = zipOf({
  'xl/sharedStrings.xml': `<sst ${SHEET_ML}><si><t>Name</t></si><si><t>Acme</t></si></sst>`,
  'xl/worksheets/sheet1.xml': `<worksheet ${SHEET_ML}><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c r="C1"><v>1</v></c></row></sheetData></worksheet>`,
});

/** The folder is also the home, so that git's global settings are its own. */
function workspace() {
  const folder = folderWith({
    ...Object.fromEntries(files.map(({ label, code }) => [label, code])),
    'book.xlsx': WORKBOOK,
    '.bin/xen': `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, 'dist/cli.js')}" "$@"\n`,
  });
  cpSync(join(ROOT, 'test/samples'), folder.root, { recursive: true, force: false });
  chmodSync(folder.path('.bin/xen'), 0o755);
  const env = { HOME: folder.root, PATH: folder.path('.bin') + delimiter + process.env.PATH };
  const run = (script) =>
    spawnSync('sh', ['-c', script], { cwd: folder.root, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
  return { ...folder, run };
}

/** A command starts with a dollar, and goes on in the lines that are indented by four spaces. */
const commands = blocks
  .filter(({ language }) => language === 'console')
  .flatMap(({ code }) => code.split(/^(?=\$ )/m))
  .map((example) => /^\$ (.*(?:\n {4}.*)*)\n([^]*)/.exec(example).slice(1));

test.each(commands)('%s', (command, output) => {
  const { stdout, stderr } = workspace().run(command);
  expect({ stdout: stdout.replaceAll('\r\n', '\n'), stderr }).toEqual({ stdout: output, stderr: '' });
});

test.each(blocks.filter(showsOutput))('$label', ({ label, code }) => {
  expect(workspace().run(label)).toMatchObject({ stdout: expect.stringContaining(code), stderr: '', status: 0 });
});

const inReadme = codeIn(proseOn('README.md'));

test.each(inReadme.filter((code) => code.startsWith('xen ')))('README: %s', (command) => {
  expect(workspace().run(command)).toMatchObject({ stdout: expect.stringMatching(/\S/), stderr: '' });
});

test.each([
  ['//dependency', 'pom.xml', 'junit-jupiter'],
  ['sum(', '--together invoices', '25.'],
  ['//book', '--xml books.xml', '<row id="b1"><title>Frankenstein</title></row>'],
])("the README's query that starts with %s", (start, args, output) => {
  const { run, write } = workspace();
  write(
    'query.txt',
    inReadme.find((code) => code.startsWith(start)),
  );
  expect(run(`xen query --file query.txt ${args}`).stdout).toContain(output);
});

test("the README's rule", () => {
  const { run, write } = workspace();
  write('rules.xenq', inReadme.filter((code) => /^(source|forbid): /.test(code)).join('\n'));
  write('app/pom.xml', '<project><version>LATEST</version></project>');
  expect(run('xen check rules.xenq')).toMatchObject({
    stdout: expect.stringMatching(/^app\/pom.xml:1:10: /),
    status: 1,
  });
});

test('each file that the manual shows has a name of its own, and a command that reads it', () => {
  const names = files.map(({ label }) => label);
  expect(names).toEqual([...new Set(names)]);
  const words = [...commands.map(([command]) => command), ...blocks.filter(showsOutput).map(({ label }) => label)]
    .join(' ')
    .split(/[\s"']/);
  expect(names.filter((name) => !words.includes(name.split('/')[0]))).toEqual([]);
});

test('the hook refuses a commit until the rules hold', () => {
  const { run, write, path } = workspace();
  run('git init && git config user.name test && git config user.email test@example.com && git add pom.xml');
  write('.git/hooks/pre-commit', blockOn('docs/checks.md', 'sh'));
  chmodSync(path('.git/hooks/pre-commit'), 0o755);
  expect(run('git commit -m first')).toMatchObject({ stderr: expect.stringContaining('Name a licence'), status: 1 });
  write('pom.xml', '<project><licenses><license>MIT</license></licenses></project>');
  expect(run('git commit -am first').status).toBe(0);
});

test("xen diff serves as git's difftool", () => {
  const { run } = workspace();
  run('git init && git add old.xml && cp new.xml old.xml');
  expect(run(blockOn('docs/comparing.md', 'sh')).stdout).toMatch(/^old\.xml\nchanged \/shop\/@updated /);
});

test('each query of the sheet has a result', async () => {
  const { root, uri } = workspace();
  const capabilities = { textDocument: { inlayHint: {} } };
  const server = await serverFor({ capabilities, rootUri: pathToFileURL(root).href });
  const sheet = server.open(blockOn('docs/sheets.md', 'xenq'), { uri: uri('a.xenq'), languageId: 'xen-sheet' });
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  const results = async () =>
    JSON.stringify(await server.request('textDocument/inlayHint', { textDocument: { uri: sheet }, range }));
  await expect.poll(results, { timeout: 30_000 }).toMatch(/\b5\b.*Frankenstein.*junit-jupiter/);
});

// These lines run this suite and make the packages, which test/tools/packages installs. So only their names are checked.
test("the README's first commands name scripts and packages that exist", () => {
  const { name, version, scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const lines = blockOn('README.md', 'sh');
  expect(Object.keys(scripts)).toEqual(
    expect.arrayContaining(lines.match(/(?<=npm (?:run )?)(?!run|pack\b|install)\w+/g)),
  );
  expect(lines.match(/\S+(?=\.(vsix|tgz))/g)).toEqual([`${name}-${version}`, `${name}-${version}`]);
});

test('the manual names only flags that exist', () => {
  const { run } = workspace();
  const names = run('xen --help').stdout.match(/(?<=^ {2})\w+(?= \[options\])/gm);
  const known = run(names.map((name) => `xen ${name} --help`).join(';')).stdout.match(/--[\w-]+/g);
  const named = PAGES.filter((page) => page !== 'docs/development.md').flatMap(
    (page) =>
      codeIn(proseOn(page))
        .filter((code) => /^(xen |--)/.test(code))
        .join(' ')
        .match(/--\w[\w-]*/g) ?? [],
  );
  expect(named.filter((flag) => !known.includes(flag))).toEqual([]);
  expect(codeIn(proseOn('docs/cli.md'))).toEqual(expect.arrayContaining(names.map((name) => `xen ${name}`)));
});
