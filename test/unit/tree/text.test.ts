import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineIndex } from '../../../server/src/tree/line-index';
import { SourceText } from '../../../server/src/tree/source-text';
import { seeded } from '../../support/documents';

const piece = fc
  .array(fc.constantFrom('\r', '\n', '-', '>', 'x'.repeat(3000)), { maxLength: 5 })
  .map((parts) => parts.join(''));

test('an edited text and its lines behave as the plain string does', () => {
  const property = fc.property(
    piece,
    fc.array(fc.tuple(fc.nat(), fc.nat(2), piece), { maxLength: 12 }),
    (first, edits) => {
      let text = first;
      const source = new SourceText(text);
      const lines = new LineIndex(source);
      lines.locate(0);
      for (const [at, length, inserted] of edits) {
        const marks = [0, ...Array.from(text.matchAll(/[^x]/g), ({ index }) => index + (at % 2))];
        const start = marks[at % marks.length];
        const end = Math.min(start + length, text.length);
        source.replace(start, end, inserted);
        lines.update(start, end, start + inserted.length);
        text = text.slice(0, start) + inserted + text.slice(end);
        const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
        expect(starts.map((offset) => lines.locate(offset))).toEqual(starts.map((_, line) => ({ line, character: 0 })));
        expect(source.slice(start, start + 4000)).toBe(text.slice(start, start + 4000));
        expect(source.indexOf('->', start >> 1)).toBe(text.indexOf('->', start >> 1));
      }
      expect(source.toString()).toBe(text);
    },
  );
  fc.assert(property, seeded(300));
});

test('a position past the end of its line or of the text means that end', () => {
  const lines = new LineIndex(new SourceText('ab\r\ncd\re'));
  const offsets = [0, 1, 2, 3].map((line) => lines.offsetAt({ line, character: 9 }));
  expect(offsets).toEqual([2, 6, 8, 8]);
});
