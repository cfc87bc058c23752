// Query Workspace and `xen query` beside xmllint, on the XML files of Debian's unicode-cldr-core.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { globSync } from 'tinyglobby';
import { printTable, race, times, withServer, xen } from './measure.mjs';

const CLDR = process.env.CLDR ?? '/usr/share/unicode/cldr';
/** The first reads values, and the second only counts. */
const QUERIES = ["//territory[@type='FR']", '/*/*/*'];
const ROUNDS = 7;

const countsIn = (output) => output.toString().trim().split('\n').map(Number);

/** Each side starts a new process every round, and must count the same in every file. */
export async function workspace() {
  const files = globSync('**/*.xml', { cwd: CLDR, absolute: true }).sort();
  if (files.length === 0) throw new Error(`There is no XML in ${CLDR}. Install unicode-cldr-core, or set CLDR.`);
  const uris = files.map((file) => pathToFileURL(file).href);
  const rows = [];
  for (const expression of QUERIES) {
    const [xmllint, ...ours] = await race(
      ROUNDS,
      () => countsIn(execFileSync('xmllint', ['--xpath', `count(${expression})`, ...files])),
      () => countsIn(xen('query', '--no-filename', `count(${expression})`, CLDR)),
      () =>
        withServer(async (server) => {
          const answer = await server.request('xen/queryFiles', { uris, expression });
          return answer.files.map(({ total, error, fault }) => error ?? fault ?? total);
        }),
    );
    for (const { answer } of ours) assert.deepEqual(answer, xmllint.answer);
    rows.push([expression, xmllint.ms.toFixed(), ...ours.flatMap(({ ms }) => [ms.toFixed(), times(xmllint.ms / ms)])]);
  }
  printTable(`One query over the ${files.length} XML files of CLDR`, [
    ['', 'xmllint ms', 'command ms', 'its speed', 'server ms', 'its speed'],
    ...rows,
  ]);
}
