// What makes a keystroke quick in a large document.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PathWriter } from '../../../server/src/paths/path-writer';
import { SiblingIndex } from '../../../server/src/tree/sibling-index';
import { parse } from '../../../server/src/tree/parse';
import { TreeEditor } from '../../../server/src/tree/reparse';
import { shiftRange } from '../../../server/src/tree/shift';
import { seeded } from '../../support/documents';

const records = (name) => `<${name}><v>x</v></${name}>`.repeat(550);
const WIDE = `<r xmlns:p="u">${records('a')}<g>${records('a')}${records('b')}</g><g>${records('c')}${records('a')}</g>${records('p:a')}</r>`;

test('after edits among thousands of siblings, paths are those of a fresh parse', () => {
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.constantFrom('y', '<a/>', '<v/><v>z</v>', '<!--c-->', ''));
  const property = fc.property(fc.array(edit, { minLength: 4, maxLength: 8 }), (edits) => {
    const editor = TreeEditor.ofText(WIDE);
    const pathsIn = (tree) => {
      const writer = new PathWriter(tree);
      return Array.from({ length: 60 }, (_, n) => writer.all(tree.size - 1 - n * 161));
    };
    for (const [place, piece] of edits) {
      pathsIn(editor.tree);
      const text = editor.source.toString();
      const at = text.indexOf('>', place % (text.length - '</r>'.length)) + 1;
      const removed = piece ? '' : /^(?:<v>x<\/v>|x)?/.exec(text.slice(at))[0];
      editor.replace(at, at + removed.length, piece);
      expect(pathsIn(editor.tree)).toEqual(pathsIn(parse(editor.source.toString())));
    }
  });
  fc.assert(property, seeded(15));
});

test('an edit inside a record does not count the records again', () => {
  const editor = TreeEditor.ofText(WIDE);
  const siblingList = () => new SiblingIndex(editor.tree).siblingsNamedLike(editor.tree.childElements(1)[0]);
  const before = siblingList();
  editor.replace(WIDE.indexOf('x<'), WIDE.indexOf('x<'), '<n/>');
  expect(siblingList()).toBe(before);
});

test('a shift moves just its range, wherever that starts', () => {
  const place = fc.noBias(fc.nat(700));
  const property = fc.property(place, place, fc.integer({ min: -1000, max: 2 ** 30 }), fc.nat(1), (a, b, by, skip) => {
    const [from, to] = [Math.min(a, b), Math.max(a, b)];
    const numbers = Int32Array.from({ length: 701 }, (_, n) => 1000 + n * n).subarray(skip);
    const expected = numbers.map((number, n) => (n >= from && n < to ? number + by : number));
    shiftRange(numbers, from, to, by);
    expect(numbers).toEqual(expected);
  });
  fc.assert(property, seeded(300));
});
