// Random documents, and GPath expressions that are well typed in Groovy.
import fc from 'fast-check';
import { elements, oneOf, pick, t } from '../../support/grammar';

/** Groovy takes seconds to parse much longer ones. */
const MAX_LENGTH = 200;

const attributes = t`${pick('', ' n="1"', ' n="2"', ' n="10"', ' n="-3"')}${pick('', '', ' k="x"', ' k="Ab c"', ' k=""', ' p:k="y"')}`;
const text = pick('', '1', '2', '10', '2.50', ' 7 ', 'x', 'Ab c', '\n ', 'a<!--c--> ', '<![CDATA[<]]>', '&amp;');

const element = elements(['a', 'a', 'a', 'b', 'b', 'p:a', 'c-d'], attributes, text, 2);

export const documents = fc
  .array(element, { minLength: 4, maxLength: 6 })
  .map((it) => `<r xmlns:p="urn:p" n="5">${it.join('\n')}</r>`);

const step = pick('.a', '.a', '.b', ".'c-d'", "['a']", ".'*'", '.children()', '.none');
const attribute = pick('.@n', '.@k', ".'@n'", "['@k']", ".@'p:k'");
const index = pick(0, 0, 1, 2, -1, 9);
const order = pick('<', '<=', '>', '>=', '==', '!=');
const word = pick("'x'", "'1'", "'2'", "'a'", "''", "'Ab c'", "'b'");
const pattern = pick('/\\d+/', '/^[a-c&&[^b]]/', '/(?i)AB/', '/\\s/', '/x|1/', '/.*c$/', '/[\\w.-]+/', '/\\p{Upper}/');

/** The productions, where `node` is a variable that holds one element. */
function grammar(node: string, nested?: Record<string, fc.Arbitrary<string>>) {
  return fc.letrec((tie) => {
    const [nodes, one, list, string, strings, number, numbers, test] = [
      'nodes',
      'one',
      'list',
      'string',
      'strings',
      'number',
      'numbers',
      'test',
    ].map((name) => tie(name) as fc.Arbitrary<string>);
    const inner = nested ?? {
      test: pick("it.name() == 'a'", 'it.@n == 1'),
      string: pick('it.text()'),
      number: pick('it.text().size()'),
      nodes: pick('it.a'),
    };
    const many = fc.oneof(nodes, list);
    return {
      nodes: oneOf(
        t`${pick(node)}${step}`,
        t`${nodes}${step}`,
        t`${one}${step}`,
        t`${nodes}.findAll { ${inner.test} }`,
        t`${nodes}${step}.parent()`,
      ),
      one: oneOf(t`${pick(node)}${step}[${index}]`, t`${nodes}[${index}]`, t`${nodes}.find { ${inner.test} }`),
      list: oneOf(
        t`${pick(node)}.'**'.findAll { ${inner.test} }`,
        t`${nodes}.${pick('depthFirst', 'breadthFirst')}().findAll { ${inner.test} }`,
        t`${nodes}.list()`,
        t`${list}.${pick('reverse()', 'take(2)', 'drop(1)', 'unique()')}`,
        t`${many}.sort { ${fc.oneof(inner.number, inner.string)} }`,
        t`${list}.findAll { ${inner.test} }`,
      ),
      string: oneOf(
        t`${pick(node)}${pick('.text()', '.name()', '.@n.text()', '.@k.text()', '.localText().join("|")', '.namespaceURI()')}`,
        word,
        t`${nodes}${fc.oneof(pick(''), attribute)}.${pick('text', 'toString')}()`,
        t`${string}.${pick('trim()', 'toUpperCase()', 'reverse()', 'take(2)', 'drop(1)', 'capitalize()', 'padLeft(4, "ab")', "replace('1', '$')")}`,
        t`${string}.${pick('replaceAll', 'replaceFirst')}(${pattern}, '<$0>')`,
        t`(${string} ${pick('+', '-')} ${string})`,
        t`"\${${number}}:\${${nodes}}"`,
        t`${fc.oneof(strings, numbers)}.join(', ')`,
        t`(${string} ?: 'none')`,
        t`(${test} ? ${string} : ${number}.toString())`,
      ),
      strings: oneOf(
        t`${many}*.${pick('text', 'name')}()`,
        t`${many}.collect { ${inner.string} }`,
        t`${string}.${fc.oneof(t`split(${pattern}).toList()`, t`findAll(${pattern})`, pick('tokenize()'))}`,
        t`${strings}.${pick('sort()', 'unique()', 'reverse()', 'findAll()', 'takeRight(2)', 'sort(false)', 'takeWhile { it }', 'dropWhile { it }', 'grep { it.size() > 1 }')}`,
        t`${many}.collectMany { ${inner.nodes}*.text() }`,
        t`(${strings} ${pick('+', '-')} ${strings})`,
      ),
      number: oneOf(
        pick(
          '1',
          '2',
          '3',
          '0.1',
          '2.50',
          '7',
          '1.5d',
          '100',
          '1e2',
          `(${node}.@n.toInteger() ?: 0)`,
          `${node}.text().size()`,
        ),
        t`${fc.oneof(many, strings, t`${nodes}${attribute}`)}.size()`,
        t`(${number} ${pick('+', '-', '*')} ${number})`,
        t`(${number} ${pick('/', '%')} ${pick('3', '0.7', '8', '2.50')})`,
        t`(-${number}).abs()`,
        t`(${numbers}.${pick('sum', 'min', 'max')}() ?: 0)`,
        t`(${numbers} + 1).average()`,
        t`${many}.${pick('count', 'findIndexOf', 'findLastIndexOf')} { ${inner.test} }`,
        t`${pick(node)}.'**'.count { ${inner.test} }`,
        t`${numbers}.inject(1) { sum, each -> sum + each }`,
        t`${number}.${pick('toBigDecimal().round(1)', 'toDouble()', 'toInteger()')}`,
      ),
      numbers: oneOf(
        t`${nodes}.@n*.${pick('toInteger', 'toBigDecimal', 'toDouble', 'toLong')}()`,
        t`${many}.collect { ${inner.number} }`,
        t`${strings}*.size()`,
        t`${numbers}.${pick('sort()', 'unique()', 'findAll { each -> each > 1 }', 'sort { x, y -> y <=> x }')}`,
        t`[${number}, ${number}, 4][${pick('0..1', '1..-1', '0..<2', '2..0')}]`,
      ),
      test: oneOf(
        t`${pick(node)}${fc.oneof(attribute, step, pick('.name()', '.text()'))} ${pick('==', '!=', '==')} ${fc.oneof(word, pick('1', '10'))}`,
        t`${pick(node)}${pick(".name() in ['a', 'c-d']", ".@n in [1, '2']", '.@k.size() > 0', '.@n.isEmpty()', '.b.size() == 1', '.a[0]', '.@k', '.@k.text()')}`,
        t`${pick(node)}${pick('.@n', '.@n.text()', '.a.@n')}.${pick('toInteger', 'toBigDecimal', 'toDouble')}() ${order} ${pick(1, 2)}`,
        t`${pick(node)}${pick('', '.a', '.b.text()', '.@k.text()')} ${pick('==', '!=')} ${word}`,
        t`${number} ${order} ${number}`,
        t`${string} ${order} ${string}`,
        t`${string} ${pick('=~', '==~')} ${pattern}`,
        t`${string}.${pick('contains', 'startsWith', 'endsWith', 'equalsIgnoreCase')}(${word})`,
        t`${string}.${pick('isInteger', 'isNumber', 'toBoolean')}()`,
        t`${many}.${pick('any', 'every')} { ${inner.test} }`,
        t`${string} ${pick('in', '!in')} ${strings}`,
        t`!(${test})`,
        t`${test} ${pick('&&', '||')} ${test}`,
      ),
    };
  });
}

const inClosure = grammar('it', grammar('it'));
const { nodes, one, list, string, strings, number, numbers, test } = grammar('r', inClosure);

export const expressions = fc
  .oneof(
    nodes,
    one,
    list,
    string,
    strings,
    number,
    numbers,
    t`!(${test})`,
    t`${nodes}${attribute}`,
    t`${fc.oneof(nodes, list)}*${pick('.@n', '.a', '.a*.size()', '.a.size()', '.a[1]', '.b.@n', '.parent()')}`,
    t`${list}${pick('.a', '.a.size()', ".'@n'", '.a.findAll { it.size() > 1 }')}`,
    t`${list}.${pick('min', 'max')} { ${inClosure.number} }`,
    t`${list}.${pick('countBy', 'groupBy')} { ${inClosure.string} }`,
    t`${nodes}.collectEntries { [(${inClosure.string}): ${inClosure.number}] }.${pick('sort()', 'findAll { k, v -> v > 1 }', 'collect { "$it.key=$it.value" }')}`,
    t`${nodes}.collect { [name: it.name(), values: ${inClosure.strings}] }`,
  )
  .filter(({ length }) => length <= MAX_LENGTH);
