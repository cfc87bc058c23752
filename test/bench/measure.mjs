import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { startServer } from '../support/server.mjs';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const NO_TIME_LIMIT = { initializationOptions: { settings: { query: { timeLimit: 0 }, diagnostics: 'off' } } };

export async function timed(work) {
  const start = performance.now();
  const answer = await work();
  return { ms: performance.now() - start, answer };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
export const times = (ratio) => `${ratio >= 20 ? ratio.toFixed(0) : ratio.toFixed(1)}x`;

/** Loads the file and answers the expressions in a new process. The peer is libxml2, xmldom or slimdom. */
export function runPeer(peer, file, expressions = []) {
  const [command, ...args] =
    peer === 'libxml2'
      ? ['/usr/bin/python3', beside('libxml2.py'), file]
      : [process.execPath, beside('dom-peer.mjs'), file, peer];
  return JSON.parse(execFileSync(command, args, { input: JSON.stringify(expressions) }));
}

export async function withServer(work) {
  const server = await startServer(NO_TIME_LIMIT);
  try {
    return await work(server);
  } finally {
    server.stop();
  }
}

/** Has a server read the file from disk, or take its text as an editor sends it, and says what that took. */
export async function load(server, file, { isOpen = false } = {}) {
  const residentMb = () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1024;
  const [before, text] = [residentMb(), isOpen && readFileSync(file, 'utf8')];
  const { ms } = await timed(() => ask(server, isOpen ? server.open(text) : pathToFileURL(file).href, 'count(//*)'));
  return { ms, memory: residentMb() - before };
}

/** Times a query, and gives its first value as the answer. */
export async function ask(server, uri, expression, options = { dialect: 'xpath' }) {
  const { ms, answer } = await timed(() => server.query(uri, expression, options));
  if (answer.error) throw new Error(`${expression}: ${answer.error.message}`);
  return { ms, answer: answer.items[0]?.value, total: answer.total };
}

export function printTable(title, rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const line = (row) =>
    row.map((cell, column) => String(cell)[column === 0 ? 'padEnd' : 'padStart'](widths[column])).join('  ');
  console.log(`\n${title}\n${rows.map(line).join('\n')}`);
}

export const CLI = beside('../../dist/cli.js');
export const node = (...args) => execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 }).trim();
export const xen = (...args) => node(CLI, ...args);

/** Takes turns, so that a change in the machine's pace falls on all alike. */
export async function race(rounds, ...runners) {
  const results = runners.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, run] of runners.entries()) results[at].push(await timed(run));
  }
  return results.map((each) => ({ ms: median(each.map(({ ms }) => ms)), answer: each[0].answer }));
}
