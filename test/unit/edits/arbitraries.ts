// Random documents with the irregular formatting that real files have.
import fc from 'fast-check';

const pick = (...choices) => fc.constantFrom(...choices);

export const values = fc
  .array(pick('x', ' ', '<', '&', '>', '"', "'", ']]>', '\n', '\r', '\t', 'é', '😀', '$&', '&amp;'), { maxLength: 4 })
  .map((parts) => parts.join(''));

export const fragments = pick(
  '<n/>',
  '<n k="1">t</n><m/>',
  '<n>\n      <m> t\n u </m>\n\n  <!-- c -->\n</n>',
  'text &amp; <n/>',
  '<p:n xml:space="preserve">\n <m/></p:n>',
);

const attributes = fc
  .uniqueArray(
    fc.record({
      gap: pick(' ', ' ', '  ', '\n    '),
      name: pick('k', 'j', 'p:k', 'xml:space'),
      equals: pick('=', '=', ' = '),
      value: pick('"1"', "'2'", '""', '"&#65;>\'"', '"&e;"'),
    }),
    { selector: ({ name }) => name, maxLength: 3 },
  )
  .map((list) =>
    list.map(({ gap, name, equals, value }) => gap + name + equals + (name === 'xml:space' ? '"preserve"' : value)),
  );

const leaves = pick('t', ' u ', '&#65;&lt;', '&e;', '<![CDATA[<c>]]>', '<!-- c -->', '<!--\n c\n-->', '<?pi d?>');

const { element } = fc.letrec((tie) => ({
  element: fc.record({
    name: pick('a', 'b', 'p:a'),
    attributes,
    space: pick('', '', ' '),
    selfCloses: fc.boolean(),
    gaps: pick('none', 'lines', 'lines', 'ragged'),
    children: fc.array(tie('node'), { maxLength: 4, depthIdentifier: 'xml' }),
  }),
  node: fc.oneof({ maxDepth: 4, depthIdentifier: 'xml' }, leaves, { arbitrary: tie('element'), weight: 3 }),
}));

function write(node, indent, unit, declarations = '') {
  if (typeof node === 'string') return node;
  const { name, attributes, space, selfCloses, gaps, children } = node;
  const open = `<${name}${declarations}${attributes.join('')}${space}`;
  if (children.length === 0 && selfCloses) return `${open}/>`;
  const ragged = (index) => ['\n ', ' ', '\n\n\t', ''][(index + children.length) % 4];
  const gap = (index, own) => ({ none: '', lines: `\n${own}`, ragged: ragged(index) })[gaps];
  const content = children.map((child, index) => gap(index, indent + unit) + write(child, indent + unit, unit));
  return `${open}>${content.join('')}${gap(children.length, indent)}</${name}${space}>`;
}

export const documents = fc
  .tuple(
    element,
    pick('  ', '\t', ''),
    pick('\n', '\r\n'),
    pick('', '<?xml version="1.0"?>\n'),
    pick('', '\n', '\n<!--z-->'),
  )
  .map(([root, unit, eol, before, after]) => {
    const text = `${before}<!DOCTYPE a [<!ENTITY e "E">]>\n${write(root, '', unit, ' xmlns:p="urn:p"')}${after}`;
    return text.replaceAll('\n', eol);
  });
