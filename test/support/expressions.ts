// Generates XPath 1.0 over the names and values of the PLAIN documents.
import fc from 'fast-check';

const oneOf = (...choices) => fc.constantFrom(...choices);
const join = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));

const AXES = [
  '',
  '',
  '',
  '',
  'descendant::',
  'descendant-or-self::',
  'parent::',
  'ancestor::',
  'ancestor-or-self::',
  'self::',
  'following-sibling::',
  'preceding-sibling::',
  'following::',
  'preceding::',
];
const TESTS = [
  'a',
  'a',
  'b',
  'div',
  '*',
  '*',
  'node()',
  'text()',
  'comment()',
  'processing-instruction()',
  "processing-instruction('p')",
];
const COMPARISON = oneOf(' = ', ' = ', ' != ', ' < ', ' <= ', ' > ', ' >= ');

/**
 * Left out, since libxml2 departs from the specification there: the following axis of an attribute, `//.`,
 * fractions turned into strings, and exponents in strings turned into numbers.
 */
function level(inner) {
  const position = oneOf(
    '1',
    '2',
    '3',
    'last()',
    'last() - 1',
    'position() < 3',
    'position() > 1',
    'position() mod 2 = 0',
    'position() = 2 and @k',
    '1.5',
  );
  const predicate = join('[', inner ? fc.oneof(position, inner.boolean, inner.nodes, inner.number) : position, ']');
  const predicates = fc.oneof(
    { arbitrary: fc.constant(''), weight: 3 },
    predicate,
    predicate,
    join(predicate, predicate),
  );
  const step = fc.oneof({ arbitrary: join(oneOf(...AXES), oneOf(...TESTS), predicates), weight: 8 }, oneOf('.', '..'));
  const steps = fc.array(join(oneOf('/', '/', '//'), step), { maxLength: 2 }).map((parts) => parts.join(''));
  const ending = oneOf('', '', '', '/@k', '/@*', '//@id', '/@*[1]', '/@n/..', '//@*[last()]', '/@k/ancestor::a');
  const path = join(oneOf('', '', '//', '//', '/r/', './/'), step, steps, ending);
  const simple = {
    nodes: fc.oneof(path, oneOf('.', '*')),
    number: oneOf('0', '1', '2', '2.5', '-1'),
    string: oneOf("''", "'x'", "'1'", "'2'", "' '"),
  };
  if (!inner) return { ...simple, boolean: oneOf('true()', 'false()', '@k', '@id = 1', '@k = @n') };

  const { nodes, number, string, boolean } = inner;
  const text = fc.oneof(nodes, string);
  const any = fc.oneof(nodes, nodes, number, string, join('(', boolean, ')'), oneOf('@k', '@n', '.'));
  return {
    nodes: fc.oneof(
      { arbitrary: path, weight: 4 },
      join('(', nodes, ' | ', nodes, ')'),
      join('(', nodes, ')', predicate),
    ),
    boolean: fc.oneof(
      { arbitrary: join(any, COMPARISON, any), weight: 5 },
      join('(', boolean, oneOf(' and ', ' or '), any, ')'),
      join(oneOf('not(', 'boolean('), any, ')'),
      join(oneOf('contains(', 'starts-with('), text, ', ', text, ')'),
    ),
    number: fc.oneof(
      join(oneOf('count(', 'count(', 'sum('), nodes, ')'),
      join(oneOf('number(', 'floor(', 'ceiling(', 'round(', '-('), any, ')'),
      join('string-length(', text, ')'),
      join('((', any, ')', oneOf(' + ', ' - ', ' * ', ' div ', ' mod '), any, ')'),
    ),
    string: fc.oneof(
      join(oneOf('name(', 'local-name(', 'string(', 'normalize-space('), nodes, ')'),
      join(oneOf('concat(', 'substring-before(', 'substring-after('), text, ', ', text, ')'),
      join('substring(', text, ', ', number, fc.oneof(fc.constant(''), join(', ', number)), ')'),
      join('translate(', text, ', ', oneOf("'x1'", "'😀 x'", "'xx'"), ', ', oneOf("'y'", "'😀ab'"), ')'),
    ),
  };
}

const top = level(level(level()));
export const xpathExpressions = fc
  .oneof({ arbitrary: top.nodes, weight: 4 }, top.boolean, top.number, top.string)
  .filter((expression) => !/\/\/\.(?!\.)/.test(expression));
