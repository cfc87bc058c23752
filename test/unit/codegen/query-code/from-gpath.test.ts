import { expect, test } from 'vitest';
import { portableXPath } from '../../../../server/src/codegen/query-code/write-code';
import { subjectAt } from '../../../../server/src/paths/path-writer';
import { runQuery, textOf } from '../../../../server/src/query/run-query';
import { parse } from '../../../../server/src/tree/parse';

const item = (attributes, name, price, rest = '') =>
  `<item ${attributes}><name>${name}</name>${price && `<price>${price}</price>`}${rest}</item>`;
const shop = (...aisles) => `<shop xmlns:m="urn:m">${aisles.map((each) => `<aisle>${each}</aisle>`).join('')}</shop>`;
const HERE = shop(
  item('id="1" sale="y"', 'Lamp', 25, '<m:brand>A</m:brand>') + item('id="2"', 'Pan', 5),
  item('id="3"', 'Mug', 10),
);
/** With a missing price, an empty attribute, a padded number, and other counts. */
const ELSEWHERE = shop(
  item('id="02"', 'Jug', ''),
  item('id="2" sale=""', 'Lamp', 10, '<m:brand>B</m:brand>') +
    item('id="7" sale="n"', 'Ladle', 0) +
    item('id="8"', 'Pot', 99),
);

function answer(xml, query) {
  const tree = parse(xml);
  const { matches, dialect, error } = runQuery({ tree, ...query });
  expect(error).toBeUndefined();
  return Array.from(matches, (match) => textOf(tree, dialect, match));
}

const CONDITIONS = [
  ...['<', '<=', '>', '>=', '==', '!='].flatMap((is) => [
    `it.price.toInteger() ${is} 10`,
    `10 ${is} it.price.toBigDecimal()`,
  ]),
  'it.price.toInteger() > -1',
  'it.price.toInteger()',
  'it.@id == 2',
  "it.@sale != 'y'",
  "it.@sale == ''",
  'it.@sale.text()',
  '!it.@sale.isEmpty()',
  'it.brand.size() > 0',
  "it.name.text().startsWith('La') && (it.@id == '1' || it.name.text().contains('dl'))",
  "it.children().any { it.name() == 'brand' }",
  'it.name == shop.aisle.item[0].name.text()',
  'each -> each.name == wanted',
];

test.each([
  'shop.aisle.item.size()',
  'shop.aisle.item[1].name.text()',
  'shop.aisle.item[-2].@id.text()',
  "shop.aisle.item.last()['@id']",
  'shop.aisle.item.name*.text()',
  'shop.aisle.item*.@id',
  'shop.aisle.item*.name*.text()',
  'shop.aisle*.item.size()',
  'shop.aisle.item.collect { it.name.text() }',
  'shop.aisle.item.each { println it.@id }',
  'shop.aisle.item.brand*.text()',
  "shop.aisle.item.'m:brand'.size()",
  'shop.aisle.item.price*.toInteger().sum()',
  'shop.aisle.item.price.sum { it.toBigDecimal() }',
  'shop.aisle.item[0].children()[-1].name()',
  "shop.'**'.findAll { it.name() == 'price' }*.text()",
  "shop.depthFirst().find { it.@id == '2' }.name.text()",
  'shop..price.size()',
  'shop.cellar.isEmpty()',
  'shop.aisle.item.size() == 3',
  'println shop.aisle.size()',
  'aisle.item.size()',
  'doc.shop.aisle.item[0].id.text()',
  ...CONDITIONS.flatMap((test) =>
    ['findAll', 'find', 'count', 'any', 'every'].map((name) => `shop.aisle.item.${name} { ${test} }`),
  ),
])('the XPath for %s also answers the same in another document', (expression) => {
  const query = { expression, dialect: 'gpath', variables: { wanted: 'Lamp' } };
  const portable = portableXPath({ tree: parse(HERE), ...query });
  expect(portable.warning).toBeUndefined();
  expect(answer(ELSEWHERE, { ...portable, dialect: 'xpath' }), portable.expression).toEqual(answer(ELSEWHERE, query));
});

test('a leading dot starts at the context', () => {
  const tree = parse(HERE);
  const context = subjectAt(tree, HERE.lastIndexOf('aisle><item'));
  expect(portableXPath({ tree, context, expression: '.item.size()' })).toEqual({
    expression: 'count(/shop/aisle[2]/item)',
  });
});

// A naive translation of each would happen to give the right answer here.
test.each([
  'shop.aisle.item.count { it.@id }',
  "shop.aisle.item.count { 'none' == it.name }",
  'shop.aisle.count { a -> a.item.any { a.item.size() > 0 } }',
  'shop.aisle.item[0].name.text().size()',
])('%s has no translation', (expression) => {
  expect(() => portableXPath({ tree: parse(HERE), expression })).toThrow('no translation');
});
