// Query Workspace beside xmllint, on the XML files of Debian's unicode-cldr-core.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { globSync } from 'tinyglobby';
import { median, timed, withServer } from './measure.mjs';

const CLDR = process.env.CLDR ?? '/usr/share/unicode/cldr';
/** Two thirds of the text lacks a word that the first needs. The second has every file parsed. */
export const WORKSPACE_QUERIES = ["//territory[@type='FR']", '/*/*/*'];
const ROUNDS = 3;

/** The median times in ms. Each side starts a new process every round, and must count the same in every file. */
export async function workspace(expression = WORKSPACE_QUERIES[0]) {
  const files = globSync('**/*.xml', { cwd: CLDR, absolute: true }).sort();
  if (files.length === 0) throw new Error(`There is no XML in ${CLDR}. Install unicode-cldr-core, or set CLDR.`);
  const uris = files.map((file) => pathToFileURL(file).href);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const xmllint = await timed(() => execFileSync('xmllint', ['--xpath', `count(${expression})`, ...files]));
    const xen = await timed(() => withServer((server) => server.request('xen/queryFiles', { uris, expression })));
    assert.deepEqual(
      xen.answer.files.map(({ total, error, fault }) => error ?? fault ?? total),
      xmllint.answer.toString().trim().split('\n').map(Number),
    );
    rounds.push({ xen: xen.ms, xmllint: xmllint.ms });
  }
  const medianOf = (side) => median(rounds.map((round) => round[side]));
  return { xen: medianOf('xen'), xmllint: medianOf('xmllint'), files: files.length };
}
