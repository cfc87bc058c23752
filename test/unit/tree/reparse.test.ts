import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from '../../../server/src/tree/parse';
import { TreeEditor } from '../../../server/src/tree/reparse';
import { restoreSnapshot, takeSnapshot } from '../../../server/src/tree/snapshot';
import { WITH_DTD, documents, seeded } from '../../support/documents';
import { describeTree } from '../../support/fixtures';

const PIECES = [
  ...'<>/&;"= a\r\n',
  '',
  '',
  '<a>',
  '</a>',
  '</a><a>',
  '<b k="1"/>',
  '<!--',
  '-->',
  '<![CDATA[',
  ']]>',
  '<?p ',
  '?>',
  '&m;',
  ' xmlns="urn:x"',
  '\ud83d',
];
const edit = fc.record({
  at: fc.nat(),
  length: fc.constantFrom(0, 0, 0, 1, 1, 3, 12),
  text: fc.constantFrom(...PIECES),
  look: fc.boolean(),
});

function expectSound(tree) {
  for (let node = 1; node < tree.size; node++) {
    const [span, outer] = [tree.span(node), tree.span(tree.parent(node))];
    const isInside = outer.start <= span.start && span.start <= span.end && span.end <= outer.end;
    const isInOrder =
      tree.span(node - 1).start <= span.start && tree.subtreeEnd(node) <= tree.subtreeEnd(tree.parent(node));
    if (!isInside || !isInOrder) expect.fail(`node ${node} is out of place`);
    tree.value(node);
  }
  expect(tree.span(0)).toEqual({ start: 0, end: tree.source.length });
  expect(tree.errors.filter(({ start, end }) => start < 0 || end < start || end > tree.source.length)).toEqual([]);
}

function expectAsFresh(tree, text) {
  const fresh = parse(text);
  expectSound(tree);
  expectSound(fresh);
  expect(tree.source.slice(0)).toBe(text);
  expect(tree.lines.locate(text.length)).toEqual(fresh.lines.locate(text.length));
  expect(tree.wellFormed).toBe(fresh.wellFormed);
  if (fresh.wellFormed) expect(describeTree(tree)).toEqual(describeTree(fresh));
}

test('after any edits the tree is consistent, and equals a fresh parse whenever the text is well-formed', () => {
  const property = fc.property(documents(WITH_DTD), fc.array(edit, { maxLength: 6 }), (original, edits) => {
    let text = original;
    const editor = TreeEditor.ofText(text);
    const replace = (start, end, piece, look) => {
      editor.replace(start, end, piece);
      text = text.slice(0, start) + piece + text.slice(end);
      if (look) expectAsFresh(editor.tree, text);
    };
    expectAsFresh(editor.tree, text);
    const body = original.indexOf('<r');
    const undos = edits.map(({ at, length, text: piece, look }) => {
      const start =
        at % 9 === 0 ? at % (text.length + 1) : Math.min(body + (at % (Math.abs(text.length - body) + 1)), text.length);
      const removed = text.slice(start, start + length);
      replace(start, start + removed.length, piece, look);
      return () => replace(start, start + piece.length, removed, !look);
    });
    undos.reverse().forEach((undo) => undo());
    expectAsFresh(editor.tree, original);
  });
  fc.assert(property, seeded(400));
});

test.each([
  ['an element split in two', '<r><a>1|2</a></r>', ['</a><a>']],
  ['an element wrapped round others', '<r><g><a/>|<b/><c/>|</g></r>', ['<w>', '</w>']],
  ['a comment round others', '<r><g>|<a/></g><g><b/>|</g></r>', ['<!--', '-->']],
  ['a section whose end comes first', '<r><g>|<a/></g><g><b/>]]></g></r>', ['<![CDATA[']],
  ['an instruction that reaches a later one', '<r><g>|</g><g><?p d?></g></r>', ['<?q ']],
  ['a missing end tag supplied', '<r>\n  <a>\n  <b/>\n  <c/>|\n</r>', ['</a>']],
])('%s, typed a character at a time in either order', (_, fixture, pieces) => {
  for (const order of [pieces.keys(), [...pieces.keys()].reverse()]) {
    const parts = fixture.split('|');
    const editor = TreeEditor.ofText(parts.join(''));
    for (const n of order) {
      for (const character of pieces[n]) {
        const at = parts.slice(0, n + 1).join('').length;
        expectAsFresh(editor.tree, parts.join(''));
        editor.replace(at, at, character);
        parts[n] += character;
      }
    }
    expect(editor.tree.errors).toEqual([]);
    expectAsFresh(editor.tree, parts.join(''));
  }
});

test('an edit inside an element keeps the rest of the tree', () => {
  const editor = TreeEditor.ofText('<r><a>1</a></stray><a>2</a></r>');
  const { columns } = editor.tree;
  editor.replace(6, 7, '<b>new</b>');
  expect(editor.tree.columns).toBe(columns);
  expect(editor.tree.value(0)).toBe('new2');
  expect(editor.tree.errors.map(({ start }) => start)).toEqual([20]);
});

test('a snapshot restores the same tree', () => {
  const property = fc.property(documents(WITH_DTD), (text) => {
    const tree = parse(text);
    expect(describeTree(restoreSnapshot(structuredClone(takeSnapshot(tree))))).toEqual(describeTree(tree));
  });
  fc.assert(property, seeded(30));
});
