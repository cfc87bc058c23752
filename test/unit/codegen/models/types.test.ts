// The types that samples get, read in TypeScript and Python since those are short. test/tools runs the code.
import { expect, test } from 'vitest';
import { convertSamples } from '../../../../server/src/codegen/models/convert';
import { parse } from '../../../../server/src/tree/parse';

function generate(samples, options = {}) {
  const trees = [samples].flat().map((xml) => [parse(xml), 'document']);
  return convertSamples(trees, { target: 'ts-xmlbuilder2', as: 'classes', ...options });
}

const interfacesOf = (...args) =>
  generate(...args)
    .code.match(/^interface [^}]*}/gm)
    .map((each) => each.replace(/^interface |;(?=\s*})/g, '').replace(/\s+/g, ' '));

test.each([
  [['<a><b>x</b><c/></a>', '<a k="1"><c/><c/></a>'], ['A { k?: number; b?: string; cs: string[] }']],
  ['<a><entries><entry>x</entry></entries><address/><address/></a>', ['A { entries: string[]; addresses: string[] }']],
  [
    '<born xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"/>',
    ['Born { nil?: boolean; value: string }'],
  ],
  ['<n><n><n/></n><n/></n>', ['N { ns: N[] }']],
  ['<id><other><id>x</id></other></id>', ['Other { id: string }', 'Id { other: Other }']],
  [
    '<r><taxAmount c="x">1.5</taxAmount><netAmount c="y">2</netAmount></r>',
    ['Amount { c: string; value: string }', 'R { taxAmount: Amount; netAmount: Amount }'],
  ],
  [
    '<r><billTo a="x" b="y"/><shipTo a="x" b="y"/></r>',
    ['BillToOrShipTo { a: string; b: string }', 'R { billTo: BillToOrShipTo; shipTo: BillToOrShipTo }'],
  ],
  [
    '<r><branch id="x"/><scheme id="y"/></r>',
    ['Branch { id: string }', 'Scheme { id: string }', 'R { branch: Branch; scheme: Scheme }'],
  ],
  [
    '<r><party><a/><b/></party><x k=""><party><a/></party></x></r>',
    ['Party { a: string; b?: string }', 'X { k: string; party: Party }', 'R { party: Party; x: X }'],
  ],
  [
    '<Error xmlns:dc="urn:dc" name="" class=""><name/><dc:name/><first-name/><firstName/><цена/></Error>',
    [
      'ErrorData { nameAttribute: string; classValue: string; name: string; dcName: string; firstName: string; firstName2: string; цена: string }',
    ],
  ],
])('%s', (samples, interfaces) => {
  expect(interfacesOf(samples)).toEqual(interfaces);
});

test.each([
  ['qty', '2', 'int'],
  ['qty', '007', 'str'],
  ['price', '100', 'Decimal'],
  ['rate', '1.50', 'Decimal'],
  ['version', '4.13', 'str'],
  ['zipCode', '12345', 'str'],
  ['Password', '1234', 'str'],
  ['paid', 'true', 'bool'],
  ['on', '2024-02-29', 'datetime.date'],
  ['at', '2024-02-29T10:00:00Z', 'datetime.datetime'],
  ['at', '2024-02-29T10:00:00.120Z', 'str'],
])('<%s>%s is a %s', (name, value, type) => {
  const { code } = generate(`<r><${name}>${value}</${name}></r>`, { target: 'python-etree' });
  expect(/class R:\n {4}\w+: (.*)/.exec(code)[1]).toBe(type);
});

test.each([
  ['<e><h/><b><login user="a"><n>1</n></login></b></e>', 'send(user: string, n: number)'],
  ['<e><to><name>a</name></to><by><name>b</name></by></e>', 'send(name: string, byName: string)'],
  ['<e><b><ids><id>a</id><id>b</id></ids></b></e>', 'send(ids: string[])'],
  ['<e><h/><b><order a="" b="" c="" d="" e="" f=""/></b></e>', 'send(order: Order)'],
])('the function for %s is %s', (xml, signature) => {
  expect(generate(xml, { as: 'function', name: 'send' }).code).toContain(`function ${signature}`);
});

test.each([
  ['<p>a<b/>c</p>', '<p> mixes text with elements'],
  ['<r><a/><b/><a/></r>', 'The order of the children of <r> is lost'],
  ['<r><!--c--><a/></r>', 'comments'],
])('classes warn of what %s loses, and a function keeps it', (xml, warning) => {
  expect(generate(xml).warnings).toEqual([expect.stringContaining(warning)]);
  expect(generate(xml, { as: 'function' }).warnings).toEqual([]);
});

test.each([
  [['<a/>', '<b/>'], {}, 'one kind, not <a> and <b>'],
  ['<a/>', { target: 'java-jatl' }, 'no classes for java-jatl'],
  ['<a/>', { name: 'a b' }, 'cannot be the name'],
  ['<a/>', { name: 'class' }, 'needs the name class'],
  ['<a>'.repeat(81) + '</a>'.repeat(81), {}, '80 levels'],
])('%s is refused', (samples, options, message) => {
  expect(() => generate(samples, options)).toThrow(message);
});

test('an attribute that has two prefixes is warned of', () => {
  const { warnings } = generate('<r xmlns:a="urn:a" xmlns:b="urn:a"><i a:k="1"/><i b:k="2"/></r>');
  expect(warnings).toEqual([expect.stringContaining('@a:k gets the same prefix')]);
});

test('no type has the name of the Groovy script that it goes into', () => {
  const destination = { text: '', fileName: '/Order.groovy' };
  expect(generate('<order a="1"/>', { target: 'groovy-markup', destination }).code).toContain('class OrderData {');
});

test.each([
  ['python-etree', 'from lxml import etree as ET', 'import xml.etree.ElementTree as ET2'],
  ['python-lxml', 'E = 2.7', 'from lxml.builder import E as E2'],
  ['ts-xen', 'const elem = 1, elem2 = 2;', "import { elem as elem3 } from 'xen-xml';"],
])('the imports of a function in %s leave the names of the file alone', (target, text, statement) => {
  expect(generate('<a>1</a>', { target, as: 'function', destination: { text } }).imports).toContain(statement);
});

test('the alias of an import is not the name of a constant', () => {
  const options = { target: 'python-lxml', as: 'function', destination: { text: 'E = 2.7' } };
  const { code, imports } = generate('<r><e:a xmlns:e="u">x</e:a></r>', options);
  expect(imports).toContain('from lxml.builder import E as E2, ElementMaker');
  expect(code).toContain('E3 = ElementMaker(');
  expect(code).toMatch(/E2\.r\(\s*E3\.a\(/);
});

test.each(['let elem;', "import { elem as elem2 } from 'xen-xml';\nlet elem;"])(
  'the alias of an import is not the name of a variable in any function, after %j',
  (text) => {
    const shared = '<a><b>1</b><c>2</c></a>';
    const xml = `<r><elem2>x</elem2><elem2>y</elem2>${shared}<d>${shared}</d></r>`;
    const { code, imports } = generate(xml, { target: 'ts-xen', as: 'function', destination: { text } });
    expect(imports).toEqual(["import { elem as elem3 } from 'xen-xml';"]);
    expect(code).toContain("(elem2) => elem3('elem2', elem2)");
  },
);

test('loops over like items have one variable', () => {
  const items = '<item><a/></item><item><a/></item>';
  const { code } = generate(`<r><x k="">${items}</x><y>${items}</y></r>`);
  expect(code.match(/(?<=for \(const )item\w*/g)).toEqual(['item', 'item']);
});

test('without a form that takes data, the code builds the XML as it is', () => {
  const { code } = convertSamples([[parse('<a>1</a>'), 'document']], { target: 'ts-xen' });
  expect(code).toBe("elem('a', '1')");
});
