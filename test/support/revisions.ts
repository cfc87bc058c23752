// Pairs of small documents that are the same or nearly so, each spelled at random.
import fc from 'fast-check';

const NAMESPACES = ['urn:a', 'urn:b'];
const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const word = fc.constantFrom('x', 'y', 'x y', '<&"', 'é😀', 'long '.repeat(20));
const attributes = fc.dictionary(fc.constantFrom('id', 'k', 'l'), word, { maxKeys: 2, noNullPrototype: true });
const namespace = fc.constantFrom('', '', ...NAMESPACES);
const element = (names, children) =>
  fc.record({
    name: fc.constantFrom(...names),
    uri: namespace,
    type: fc.constantFrom('', '', '', ...NAMESPACES),
    attributes,
    children,
  });

/** `r` and `s` hold elements, `v` and `w` a value, and `p` running text. */
const { structure } = fc.letrec((tie) => ({
  leaf: element(['v', 'w'], fc.array(fc.oneof(word, fc.constant(' ')), { maxLength: 1 })),
  prose: element(
    ['p'],
    fc.tuple(word, fc.array(fc.oneof(tie('leaf'), word, fc.constant(' ')), { maxLength: 4 })).map((all) => all.flat()),
  ),
  child: fc.oneof({ maxDepth: 3 }, tie('leaf'), tie('prose'), tie('structure')),
  structure: element(
    ['r', 's'],
    fc
      .array(fc.tuple(tie('child'), fc.integer({ min: 1, max: 2 })), { minLength: 1, maxLength: 4 })
      .map((runs) => runs.flatMap(([child, count]) => Array(count).fill(child))),
  ),
}));

const isStructure = ({ name }) => name === 'r' || name === 's';
const elementsOf = (node) => (typeof node === 'string' ? [] : [node, ...node.children.flatMap(elementsOf)]);

function mutate(root, below) {
  const all = elementsOf(root);
  const node = all[below(all.length)];
  const { children } = node;
  // Running text keeps its first words, so that its spaces stay content.
  const first = node.name === 'p' ? 1 : 0;
  const somewhere = () => first + below(children.length - first + 1);
  const changes = [
    () => (node.attributes.k = 'x'),
    () => delete node.attributes.id,
    () => (node.uri = NAMESPACES[below(2)]),
    () => (node.type = NAMESPACES[below(2)]),
    () => children.length > 1 && children.splice(somewhere(), 1),
    () => children.length > 1 && children.splice(somewhere(), 0, children.pop()),
    () => children.length > 1 && children.splice(somewhere(), 0, children.pop()),
    () => children.splice(somewhere(), 0, isStructure(node) ? children[0] : ' '),
  ];
  changes[below(changes.length)]();
}

function spell(node, below, depth = 0, outer = '') {
  const pick = (...choices) => choices[below(choices.length)];
  const escaped = (text) => text.replace(/[<&"é😀]/gu, (each) => `&#${each.codePointAt(0)};`);
  if (typeof node === 'string') {
    const cut = node.startsWith('x') ? 1 : 0;
    return pick(
      escaped(node),
      escaped(node),
      `<![CDATA[${node}]]>`,
      `${node.slice(0, cut)}<!---->${escaped(node.slice(cut))}`,
    );
  }
  const prefix = node.uri && pick('', 'm', 'n');
  const written = Object.entries(node.attributes).map(([name, value]) => [name, escaped(value)]);
  if (prefix || node.uri !== outer) written.push([prefix ? `xmlns:${prefix}` : 'xmlns', node.uri]);
  const [xsi, own] = [pick('xsi', 'i'), pick('t', 'u')];
  if (node.type) written.push([`xmlns:${xsi}`, XSI], [`xmlns:${own}`, node.type], [`${xsi}:type`, `${own}:T`]);
  const name = prefix ? `${prefix}:${node.name}` : node.name;
  const inTag = written.map(([key, value]) => pick(` ${key}="${value}"`, `\n${key} = '${value}'`));
  const tag = name + pick(inTag, inTag.toReversed()).join('');
  const gap = () => (isStructure(node) ? pick('', `\n${'  '.repeat(depth)}`, '\r\n<!-- note -->\r\n') : '');
  const inside = node.children
    .map((child) => gap() + spell(child, below, depth + 1, prefix ? outer : node.uri))
    .join('');
  return inside ? `<${tag}>${inside}${gap()}</${name}>` : pick(`<${tag}/>`, `<${tag}></${name}>`);
}

export function revisions(seed, count) {
  const numbers = fc.infiniteStream(fc.noBias(fc.nat(9999)));
  return fc.sample(fc.tuple(structure, numbers), { seed, numRuns: count }).map(([model, stream]) => {
    const below = (limit) => stream.next().value % limit;
    const changed = JSON.parse(JSON.stringify(model));
    for (let changes = below(3); changes > 0; changes--) mutate(changed, below);
    // Half are spelled in one way only, as two revisions of a file mostly are.
    const spelling = below(2) ? below : () => 0;
    return [model, changed].map((root) => spell(root, spelling));
  });
}
