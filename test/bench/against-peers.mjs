import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { GL_QUERIES, KANJIDIC_QUERIES, fill, realDocument } from './corpus.mjs';
import { ask, geometricMean, load, median, printTable, runPeer, times, withServer } from './measure.mjs';

const LOAD_ROUNDS = 7;

export async function loading(folder) {
  const file = realDocument('kanjidic2.xml', folder);
  const pugixml = join(folder, 'pugixml');
  execFileSync('g++', ['-O2', fileURLToPath(new URL('pugixml.cpp', import.meta.url)), '-o', pugixml, '-lpugixml']);
  const rounds = [];
  for (let round = 0; round < LOAD_ROUNDS; round++) {
    rounds.push({
      xen: await withServer((server) => load(server, file)),
      open: await withServer((server) => load(server, file, { isOpen: true })),
      pugixml: JSON.parse(execFileSync(pugixml, [file])),
      libxml2: runPeer('libxml2', file),
    });
  }
  const middle = (name) => ({
    ms: median(rounds.map((round) => round[name].ms)),
    memory: median(rounds.map((round) => round[name].memory)),
  });
  const xen = middle('xen');
  const all = {
    Xen: xen,
    'Xen, open in an editor': middle('open'),
    pugixml: middle('pugixml'),
    libxml2: middle('libxml2'),
    xmldom: runPeer('xmldom', file),
    slimdom: runPeer('slimdom', file),
  };
  printTable('Reading and parsing kanjidic2.xml in a new process', [
    ['', 'ms', 'MB', "Xen's speed", "Xen's economy"],
    ...Object.entries(all).map(([name, { ms, memory }]) => [
      name,
      ms.toFixed(),
      memory.toFixed(),
      times(ms / xen.ms),
      times(memory / xen.memory),
    ]),
  ]);
}

export async function queries(folder) {
  await compare('kanjidic2.xml', folder, KANJIDIC_QUERIES, ['libxml2']);
}

/** On the smaller document, since the JavaScript engines need minutes for one query on the larger. */
export async function javascript(folder) {
  await compare('gl.xml', folder, GL_QUERIES, ['libxml2', 'xmldom', 'slimdom']);
}

async function compare(name, folder, templates, peers) {
  const file = realDocument(name, folder);
  const groups = templates.map(fill);
  const theirs = peers.map((peer) => runPeer(peer, file, groups.flat()).queries);
  const ours = await withServer(async (server) => {
    await load(server, file);
    const results = [];
    for (const expression of groups.flat()) results.push(await ask(server, pathToFileURL(file).href, expression));
    return results;
  });
  let next = 0;
  const rows = groups.map((group) => {
    const members = group.map(() => next++);
    for (const n of members)
      for (const results of theirs) assert.equal(Number(ours[n].answer), results[n].answer, groups.flat()[n]);
    const ratios = theirs.map((results) => median(members.map((n) => results[n].ms / ours[n].ms)));
    return { label: group[0], ms: median(members.map((n) => ours[n].ms)), ratios };
  });
  const summary = (label, combine) => [
    label,
    '',
    ...peers.map((_, peer) => times(combine(rows.map(({ ratios }) => ratios[peer])))),
  ];
  printTable(`XPath 1.0 on ${name}: Xen's time through the server, and its speed against each peer`, [
    ['', 'ms', ...peers],
    ...rows.map(({ label, ms, ratios }) => [label, ms.toFixed(1), ...ratios.map(times)]),
    summary('geometric mean', geometricMean),
    summary('slowest', (ratios) => Math.min(...ratios)),
  ]);
}
