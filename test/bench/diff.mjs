// `xen diff` as a whole process: against a text diff of canonical forms, and against itself on fewer records.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { realDocument } from './corpus.mjs';
import { CLI, printTable, race, times } from './measure.mjs';

const row = (...cells) => `<row>${cells.map((cell) => `<c>${cell}</c>`).join('')}</row>\n`;
/** The nth record on the left and on the right. */
const SHAPES = {
  'every thousandth changed': (n) => [row(n, n % 7, 0), row(n, n % 7, n % 1000 ? 0 : 1)],
  'ten values that repeat': (n) => [row(n % 10), row(n % 1000 ? n % 10 : 'x')],
  'nothing alike': (n) => [row(`a${n}`, `b${n}`, `c${n}`), row(`x${n}`, `y${n}`, `z${n}`)],
};

const differing =
  (command, ...args) =>
  () =>
    assert.equal(spawnSync(command, args, { stdio: 'ignore' }).status, 1);
const xenDiff = (...files) => differing(process.execPath, CLI, 'diff', ...files);

export async function diff(folder) {
  const written = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  const file = realDocument('kanjidic2.xml', folder);
  const changed = readFileSync(file, 'utf8').replaceAll('<grade>1<', '<grade>one<');
  const rows = [];
  for (const [label, text] of [
    ['80 values changed', changed],
    ['and every line indented', changed.replaceAll('>\n<', '>\n <')],
  ]) {
    const other = written('other.xml', text);
    const peer = differing('bash', '-c', 'diff <(xmllint --c14n "$0") <(xmllint --c14n "$1")', file, other);
    const [ours, theirs] = await race(3, xenDiff(file, other), peer);
    rows.push([label, ours.ms.toFixed(), theirs.ms.toFixed(), times(theirs.ms / ours.ms)]);
  }
  printTable('Two copies of kanjidic2.xml', [['', 'Xen ms', 'xmllint and diff ms', "Xen's speed"], ...rows]);

  const growth = [];
  for (const [label, shape] of Object.entries(SHAPES)) {
    const jobs = [50_000, 200_000].map((count) => {
      const records = Array.from({ length: count }, (_, n) => shape(n));
      return xenDiff(
        ...[0, 1].map((at) => written(`${count}-${at}.xml`, `<r>${records.map((both) => both[at]).join('')}</r>`)),
      );
    });
    const [few, many] = await race(1, ...jobs);
    growth.push([label, few.ms.toFixed(), many.ms.toFixed(), times(many.ms / few.ms)]);
  }
  printTable('Siblings without keys', [['', '50,000 ms', '200,000 ms', 'growth'], ...growth]);
}
