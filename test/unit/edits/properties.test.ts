import fc from 'fast-check';
import { expect, test } from 'vitest';
import { format } from '../../../server/src/edits/format';
import { planEdit } from '../../../server/src/edits/plan';
import { applyEdits } from '../../../server/src/edits/text-edits';
import { Kind } from '../../../server/src/tree/node';
import { parse } from '../../../server/src/tree/parse';
import { documents, fragments, values } from './arbitraries';
import { domNodes, isText, parseDom, shape } from './dom';

const RUNS = { seed: 8, numRuns: 400 };
const { Element, Text, Comment, ProcessingInstruction, Attribute } = Kind;
const CHILDREN = [Element, Text, Comment, ProcessingInstruction];
const CREATED = '<n id="i"><m k="&lt;"/><m k="&lt;"/></n>';

const nodesOf = (xml) => [...parseDom(`<w xmlns:p="urn:p">${xml}</w>`).documentElement.childNodes];
const exactly = (data) => data;
/** Lines come and go with nodes; words must not join or split. */
const asWords = (data) => data.trim().split(/\s+/).join(' ');

function setValue(node, { value }) {
  if (node.nodeType !== 1) node.nodeValue = value;
  else if (node.children.length > 0) node.replaceChildren(value);
  else if (node.textContent !== value) {
    const texts = node.childNodes.filter(isText);
    const main = texts.find((text) => text.data.trim()) ?? texts[0];
    for (const text of texts) text.data = text === main ? value : '';
    if (!main) node.append(value);
  }
}

const rename = (node, { name }) => Object.defineProperty(node, 'nodeName', { value: name });

const OPERATIONS = {
  setValue: { with: { value: values }, on: [Element, Text, Attribute], text: exactly, run: setValue },
  setAttribute: {
    with: { name: fc.constantFrom('k', 'z'), value: values },
    on: [Element],
    text: exactly,
    run: (node, { name, value }) => node.setAttribute(name, value),
  },
  rename: { with: { name: fc.constantFrom('z', 'p:z') }, on: [Element], text: exactly, run: rename },
  remove: {
    on: [Element, Comment, ProcessingInstruction, Attribute],
    run: (node) => (node.nodeType === 2 ? node.ownerElement.removeAttributeNode(node) : node.remove()),
  },
  append: { with: { xml: fragments }, on: [Element], run: (node, { xml }) => node.append(...nodesOf(xml)) },
  create: {
    with: { path: fc.constant('n#i/m{k=<}[2]') },
    on: [Element],
    run: (node) => node.append(...nodesOf(CREATED)),
  },
  insertBefore: { with: { xml: fragments }, on: CHILDREN, run: (node, { xml }) => node.before(...nodesOf(xml)) },
  insertAfter: { with: { xml: fragments }, on: CHILDREN, run: (node, { xml }) => node.after(...nodesOf(xml)) },
  replace: { with: { xml: fragments }, on: CHILDREN, run: (node, { xml }) => node.replaceWith(...nodesOf(xml)) },
};

function candidates(tree, kind) {
  const mayBeTopLevel = ['setValue', 'setAttribute', 'rename', 'append', 'create'].includes(kind);
  return Array.from({ length: tree.size }, (_, node) => node).filter(
    (node) =>
      OPERATIONS[kind].on.includes(tree.kind(node)) &&
      tree.name(node).qualified !== 'xml:space' &&
      (mayBeTopLevel || tree.parent(node) !== 0) &&
      // New nodes go after a comment on the same line, which the examples cover.
      !(kind === 'insertAfter' && /^[ \t]*<!--/.test(tree.source.slice(tree.span(node).end))),
  );
}

test.each(Object.keys(OPERATIONS))('%s gives the intended tree and leaves all other text alone', (kind) => {
  const { with: fields, run, text = asWords } = OPERATIONS[kind];
  const choices = fc.array(fc.nat(), { minLength: 1, maxLength: 5 });
  let changed = 0;
  fc.assert(
    fc.property(documents, fc.record({ kind: fc.constant(kind), ...fields }), choices, (xml, operation, picks) => {
      const tree = parse(xml);
      const possible = candidates(tree, kind);
      fc.pre(possible.length > 0);
      const matches = picks.map((pick) => possible[pick % possible.length]);
      const { edits } = planEdit(tree, matches, operation);
      const result = applyEdits(xml, edits);
      if (result !== xml) changed++;

      const expected = parseDom(xml);
      const nodes = [expected, ...domNodes(expected)];
      expect(nodes.length).toBe(tree.size);
      const matched = [...new Set(matches)].map((node) => nodes[node]);
      const isOverwritten = (node) => kind === 'setValue' && matched.some((outer) => outer.contains(node.parentNode));
      for (const node of matched.filter((each) => !isOverwritten(each))) run(node, operation);
      expect(shape(parseDom(result), text)).toEqual(shape(expected, text));

      const isMatched = (offset) =>
        matches.some((node) => tree.span(node).start <= offset && offset < tree.span(node).end);
      for (const { start, end } of edits) {
        const lost = xml.slice(start, end).replace(/[^]/g, (unit, index) => (isMatched(start + index) ? '' : unit));
        expect(lost).toMatch(kind === 'remove' ? /^\s*$/ : /^$/);
      }
      if (xml.includes('\r\n')) expect(result).not.toMatch(/(?<!\r)\n/);
    }),
    RUNS,
  );
  expect(changed).toBeGreaterThan(RUNS.numRuns / 2);
});

test.each([
  ['pretty', 0],
  ['pretty', 20],
  ['minify', 0],
])('%s at width %i keeps the content, and a second run changes nothing', (mode, width) => {
  const style = { eol: '\n', indent: '', unit: '   ', width };
  const isLayout = (parent) =>
    parent.childNodes.some((node) => !isText(node)) &&
    parent.childNodes.every((node) => !isText(node) || !node.data.trim());
  const significant = (data, parent) => (isLayout(parent) ? '' : data);
  fc.assert(
    fc.property(documents, (xml) => {
      const once = applyEdits(xml, format(parse(xml), mode, style));
      expect(shape(parseDom(once), significant)).toEqual(shape(parseDom(xml), significant));
      expect(once.replace(/\s/g, '')).toBe(xml.replace(/\s/g, ''));
      expect(format(parse(once), mode, style)).toEqual([]);
    }),
    RUNS,
  );
});
