// The `xen` command as a whole process.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { realDocument, RESHAPING, SAXON_QUERIES } from './corpus.mjs';
import { ask, CLI, node, printTable, race, times, withServer, xen } from './measure.mjs';

export async function saxon(folder) {
  const file = realDocument('kanjidic2.xml', folder);
  const java = [
    '-cp',
    '/usr/share/java/Saxon-HE.jar',
    'net.sf.saxon.Query',
    `-s:${file}`,
    '-strip:none',
    '!method=text',
  ];
  const rows = [];
  for (const query of SAXON_QUERIES) {
    const [ours, theirs] = await race(
      3,
      () => xen('query', '--dialect', 'xpath31', query, file),
      () => execFileSync('java', [...java, `-qs:${query}`], { encoding: 'utf8' }).trim(),
    );
    assert.equal(ours.answer, theirs.answer, query);
    rows.push([query, ours.ms.toFixed(), theirs.ms.toFixed(), times(theirs.ms / ours.ms)]);
  }
  const asXml = [...java.slice(0, -1), '!omit-xml-declaration=yes', `-qs:${RESHAPING}`];
  const [ours, theirs] = await race(
    3,
    () => xen('query', '--xml', RESHAPING, file),
    () => execFileSync('java', asXml, { encoding: 'utf8', maxBuffer: 2 ** 26 }).trim(),
  );
  assert.ok(ours.answer === theirs.answer, 'The reshaped documents differ.');
  rows.push(['XQuery: an element for each record', ours.ms.toFixed(), theirs.ms.toFixed(), times(theirs.ms / ours.ms)]);
  printTable('XPath 3.1 and XQuery on kanjidic2.xml, each in a new process', [
    ['', 'Xen ms', 'Saxon ms', "Xen's speed"],
    ...rows,
  ]);
}

export async function summary(folder) {
  const file = realDocument('kanjidic2.xml', folder);
  const commands = ['SET MAINMEM true', `CREATE DB it ${file}`, 'INFO INDEX PATH'].flatMap((each) => ['-c', each]);
  const java = [`-Dorg.basex.path=${folder}/`, '-cp', '/usr/share/java/basex.jar', 'org.basex.BaseX', ...commands];
  const [ours, theirs] = await race(
    5,
    () => xen('summary', '--json', file),
    () => execFileSync('java', java, { encoding: 'utf8', stdio: 'pipe' }),
  );
  for (const { name, count } of JSON.parse(ours.answer)) assert.ok(theirs.answer.includes(`${name}: ${count}x`), name);
  printTable('The distinct paths of kanjidic2.xml, in a new process', [
    ['Xen ms', 'BaseX ms', "Xen's speed"],
    [ours.ms.toFixed(), theirs.ms.toFixed(), times(theirs.ms / ours.ms)],
  ]);
}

export async function formatting(folder) {
  const xmllint = (...args) => execFileSync('xmllint', args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const file = join(folder, 'minified.xml');
  const text = xmllint('--noblanks', '--dropdtd', realDocument('kanjidic2.xml', folder));
  writeFileSync(file, text);
  const [theirs, ours] = await race(
    9,
    () => xmllint('--format', file),
    () => xen('format', file),
  );
  const indentedTags = ({ answer }) => answer.match(/^ +<[a-z].*/gm).join('\n');
  assert.ok(indentedTags(ours) === indentedTags(theirs), 'The formatted documents differ.');
  const [served] = await withServer(async (server) => {
    const uri = server.open(text);
    await ask(server, uri, '/*');
    return race(5, () => server.request('xen/format', { uri, mode: 'pretty' }));
  });
  assert.ok(served.answer.edits.length > 0, served.answer.error?.message);
  const rows = Object.entries({
    'xmllint --format': theirs,
    'xen format': ours,
    'xen/format, open in an editor': served,
  });
  printTable('Formatting kanjidic2.xml without its layout', [
    ['', 'ms', 'against xmllint'],
    ...rows.map(([name, { ms }]) => [name, ms.toFixed(), times(theirs.ms / ms)]),
  ]);
}

export async function command(folder) {
  const [empty, small, large] = ['empty.js', 'small.xml', 'large.xml'].map((name) => join(folder, name));
  writeFileSync(empty, '');
  writeFileSync(small, '<r><a>1</a></r>');
  const [bare, query] = await race(
    31,
    () => node(empty),
    () => xen('query', '//a', small),
  );
  printTable('Starting', [
    ['', 'ms'],
    ['an empty script', bare.ms.toFixed()],
    ['xen query on a small file', query.ms.toFixed()],
  ]);

  const text = readFileSync(realDocument('kanjidic2.xml', folder), 'utf8');
  const [start, end] = [text.indexOf('<character>'), text.lastIndexOf('</')];
  writeFileSync(large, text.slice(0, start) + text.slice(start, end).repeat(10) + text.slice(end));
  const quietly =
    (...args) =>
    () =>
      execFileSync(process.execPath, [CLI, ...args, large], { stdio: 'ignore' });
  const rows = [];
  for (const [path, ...operation] of [
    ['//file_version', '--set', '5'],
    ['//grade', '--set', '1'],
    ['//grade', '--remove'],
  ]) {
    const [reading, editing] = await race(3, quietly('query', path), quietly('edit', path, ...operation));
    rows.push([
      `${path} ${operation.join(' ')}`,
      reading.ms.toFixed(),
      editing.ms.toFixed(),
      times(editing.ms / reading.ms),
    ]);
  }
  printTable("Ten times kanjidic2.xml's records", [['', 'query ms', 'edit ms', 'edit / query'], ...rows]);
}
