import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { TWINS, XPATH31_QUERIES, realDocument } from './corpus.mjs';
import { ask, load, median, printTable, timed, times, withServer } from './measure.mjs';

/** What an editor asks after each change, unbidden. */
const STRUCTURE = ['textDocument/documentSymbol', 'textDocument/foldingRange'];

const TYPED = {
  text: 'plain words, one by one',
  'a new element': '<note kind="new">typed</note>',
  'a comment': '<!-- remark -->',
};

export function typing(folder) {
  const file = realDocument('kanjidic2.xml', folder);
  return withServer(async (server) => {
    const { ms: parseMs } = await load(server, file);
    const text = readFileSync(file, 'utf8');
    const uri = server.open(text);
    await ask(server, uri, 'count(//*)');
    const lines = text.split('\n');
    let [line, version] = [1000, 1];
    const rows = [];
    // Near the top, where an edit moves the most nodes.
    const runs = [
      ...Object.entries(TYPED),
      ['text, with the outline and folds asked for first', TYPED.text, STRUCTURE],
    ];
    for (const [label, keys, methods = []] of runs) {
      line = lines.findIndex((each, n) => n > line && each.startsWith('<meaning>'));
      const each = [];
      for (const [n, key] of [...keys].entries()) {
        const position = { line, character: '<meaning>'.length + n };
        let unbidden;
        const { ms, answer } = await timed(() => {
          server.change(uri, ++version, { start: position, end: position }, key);
          unbidden = methods.map((method) => server.request(method, { textDocument: { uri } }));
          return server.request('textDocument/hover', { textDocument: { uri }, position: { line, character: 1 } });
        });
        assert.match(answer.contents.value, /rmgroup\/meaning/);
        each.push(ms);
        await Promise.all(unbidden);
      }
      rows.push([
        label,
        median(each).toFixed(1),
        Math.max(...each).toFixed(1),
        `1/${(parseMs / median(each)).toFixed()}`,
      ]);
    }
    printTable("From a keystroke in kanjidic2.xml to the hover's answer", [
      ['', 'median ms', 'worst ms', 'of a parse'],
      ...rows,
    ]);
  });
}

export function dialects(folder) {
  const file = realDocument('kanjidic2.xml', folder);
  const uri = pathToFileURL(file).href;
  return withServer(async (server) => {
    const { ms: parseMs } = await load(server, file);
    await ask(server, server.open('<r/>'), '1 to 2', { dialect: 'xpath31' });
    const rows = [];
    for (const expression of XPATH31_QUERIES) {
      const { ms } = await ask(server, uri, expression, { dialect: 'xpath31' });
      rows.push([expression, ms.toFixed(), (ms / parseMs).toFixed(2)]);
    }
    printTable('XPath 3.1 on kanjidic2.xml', [['', 'ms', 'parses'], ...rows]);

    const twins = [];
    for (const [xpath, xen, gpath, values] of TWINS) {
      const rounds = [];
      for (const value of values) {
        const round = [];
        for (const [dialect, template] of Object.entries({ xpath, gpath, xen }).filter(([, each]) => each)) {
          round.push(await ask(server, uri, template.replaceAll('%', value), { dialect, limit: 100 }));
        }
        assert.equal(new Set(round.map(({ total }) => total)).size, 1, xpath);
        rounds.push(round.map(({ ms }) => ms));
      }
      const [xpathMs, gpathMs, xenMs] = [0, 1, 2].map((n) => median(rounds.map((round) => round[n])));
      twins.push([xpath, xpathMs.toFixed(1), xen ? times(xenMs / xpathMs) : '', times(gpathMs / xpathMs)]);
    }
    printTable("The time of a Xen path and of GPath, in multiples of their XPath twin's", [
      ['', 'XPath ms', 'Xen', 'GPath'],
      ...twins,
    ]);
  });
}
