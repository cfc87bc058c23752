import assert from 'node:assert/strict';
import { insertInto } from '../support/insertion.mjs';
import { median, printTable, timed, withServer } from './measure.mjs';

const LINES = 10_000;
const XML = '<order xmlns="urn:shop" id="7"><item>Pen</item></order>';

const inBraces = (head) => (n) =>
  `  ${head.replace('#', n)} {\n    // Looks it up.\n    if (items.has("k${n}", ${n})) {\n      log(total + ${n}, "found");\n    }\n    send(null);\n  }\n\n`;

/** What stands round the functions of a file, and one function. */
const FILES = {
  'java-dom': ['class A {\n', inBraces('void f#(int total)'), '}\n'],
  'csharp-linq': ['class A {\n', inBraces('void F#(int total)'), '}\n'],
  'groovy-markup': ['class A {\n', inBraces('def f#(total)'), '}\n'],
  'ts-xmlbuilder2': ['class A {\n', inBraces('f#(total: number)'), '}\n'],
  'python-etree': [
    '',
    (n) =>
      `def f${n}(total):\n    # Looks it up.\n    if items.has("k${n}"):\n        log(total + ${n})\n    send(null)\n\n`,
    '',
  ],
};

export async function insertion() {
  const rows = [];
  for (const [target, [head, piece, tail]] of Object.entries(FILES)) {
    const count = Math.ceil(LINES / (piece(0).split('\n').length - 1));
    const pieces = Array.from({ length: count }, (_, n) => piece(n));
    const fixture = head + pieces.with(count >> 1, piece(count >> 1).replace('null', '¦')).join('') + tail;
    const times = await withServer(async (server) => {
      const all = [];
      while (all.length < 6) {
        const { ms, answer } = await timed(() => insertInto(server, fixture, target, { text: XML }));
        assert.ok(answer.edits.length > 0);
        all.push(ms);
      }
      return all;
    });
    rows.push([target, times[0].toFixed(), median(times.slice(1)).toFixed()]);
  }
  printTable('Inserting builder code into 10,000 lines', [['', 'first ms', 'later ms'], ...rows]);
}
