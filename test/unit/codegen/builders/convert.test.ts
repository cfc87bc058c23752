import { describe, expect, test } from 'vitest';
import { convert, parseFragment } from '../../../../server/src/codegen/builders/convert';
import { TARGETS } from '../../../../server/src/protocol';
import { parse } from '../../../../server/src/tree/parse';
import { countSteps, growthOf, LINEAR } from '../../../support/work';

const squeeze = (code) =>
  code
    .replace(/\(\n\s*/g, '(')
    .replace(/\n\s*/g, ' ')
    .replaceAll('"', "'");
const converted = (xml, target, options = {}) => convert(parse(xml), { target, ...options });

/** The selection lies between « and », and | is a cursor. */
function selected(marked) {
  const xml = marked.replace(/[«»|]/g, '');
  const start = marked.search(/[«|]/);
  const end = marked.includes('»') ? marked.indexOf('»') - 1 : start;
  return squeeze(convert(parse(xml), { target: 'java-varargs' }, { start, end }).code);
}

describe('a selection', () => {
  test.each([
    ['<r><a>t|ext</a><b/></r>', "elem('a', 'text')"],
    ['<r><a x="|1"/></r>', "elem('a', attr('x', '1'))"],
    ['<r>\n|  <a/>\n  <b/>\n</r>', "elem('a')"],
    ['<r>\n  <a/>|\n  <b/>\n</r>', "elem('a')"],
    ['<r><a>t«ex»t</a></r>', "elem('a', 'text')"],
    ['<r><a«a/><b>»x</b><c/></r>', "nodes(elem('aa'), elem('b', 'x'))"],
    ['<r>\n«  <a/>\n  <b/>\n»  <c/></r>', "nodes(elem('a'), elem('b'))"],
    ['<r><p x="«1"><a/>»<b/></p></r>', "elem('p', attr('x', '1'), elem('a'), elem('b'))"],
    ['<r><p><a/>«<b/></p>»<c/></r>', "elem('p', elem('a'), elem('b'))"],
    ['<r><p><a/>«<b/></p><c/>»<d/></r>', "nodes(elem('p', elem('a'), elem('b')), elem('c'))"],
    ['<r>o«ne <b/> t»wo<c/></r>', "nodes('one ', elem('b'), ' two')"],
    ['<r>«<!--c-->»<a/></r>', "nodes(comment('c'))"],
    ['<!--c-->«<r/>»', "elem('r')"],
    ['«<!DOCTYPE r><r/>»', "nodes(doctype('<!DOCTYPE r>'), elem('r'))"],
    ['<r xml:space="preserve"><|a>\n<b/></a></r>', "elem('a', '\\n', elem('b'))"],
  ])('%j grows to whole nodes', (marked, code) => expect(selected(marked)).toBe(code));

  test('brings the namespaces that its names and values use, and no others', () => {
    expect(selected('<r xmlns="d" xmlns:p="p" xmlns:t="t" xmlns:no="n"><|a p:type="t:int"/></r>')).toBe(
      "elem('a', attr('xmlns', 'd'), attr('xmlns:p', 'p'), attr('xmlns:t', 't'), attr('p:type', 't:int'))",
    );
    expect(selected('<r xmlns:w="w" xmlns:no="n"><|a PrefixList="w" k="no"/></r>')).toBe(
      "elem('a', attr('xmlns:w', 'w'), attr('PrefixList', 'w'), attr('k', 'no'))",
    );
    expect(selected('<r xmlns:p="old"><|p:a xmlns:p="new"/></r>')).toBe("elem('p:a', attr('xmlns:p', 'new'))");
  });
});

describe('refusals', () => {
  test.each([
    ['<a>\n <b></a>', {}, /not well-formed\. Line 2, column/],
    ['<a/><b/>', {}, /not well-formed/],
    ['', {}, /not well-formed/],
    [`<a>${'x'.repeat(5 * 1024 * 1024)}</a>`, {}, /limit of 5 MB/],
    ['<a/>', { target: '__proto__' }, /no target "__proto__".*groovy-markup/],
    ['<a/>', { form: 'book' }, /snippet or program/],
    ['<a/>', { indent: '//' }, /spaces and tabs/],
  ])('case %# names its cause', (xml, options, message) =>
    expect(() => converted(xml, 'java-dom', options)).toThrow(message),
  );

  test('an attribute alone is refused', () => {
    const tree = parse('<a x="1"/>');
    expect(() => convert(tree, { target: 'java-dom' }, tree.attributes(tree.rootElement))).toThrow(
      /Select the element/,
    );
  });
});

test('pasted text may have several roots, undeclared prefixes and space before its declaration', () => {
  const paste = (text) => convert(parseFragment(text), { target: 'java-varargs' }, 'fragment');
  expect(squeeze(paste('<a/>\n<b/>\n').code)).toBe("nodes(elem('a'), elem('b'))");
  expect(paste('\n  <?xml version="1.0"?><a/>').code).toBe('elem("a")');
  expect(paste('<p:a/>')).toMatchObject({
    code: 'elem("p:a", attr("xmlns:p", "urn:undeclared:p"))',
    warnings: [expect.stringContaining('prefix p is not declared')],
  });
  expect(() => paste('<a><b></a>')).toThrow(/not well-formed/);
});

test.each([
  ['<r><!--c--></r>', 'groovy-node', /Comments are left out, as NodeBuilder/],
  ['<r><![CDATA[x]]></r>', 'python-etree', /CDATA sections become plain text/],
  ['<!DOCTYPE r><r/>', 'java-dom', /doctype is left out/],
  ['<!DOCTYPE r [<!ENTITY e "v">]><r/>', 'ts-xmlbuilder2', /internal subset is left out/],
  ['<!DOCTYPE r SYSTEM "r.dtd"><r>&outside;</r>', 'groovy-markup', /entity &outside; is defined outside/],
  ['<r><a/>text</r>', 'java-flapi', /Text after the first child of <r>/],
  ['<r a="&#10;"/>', 'java-diffx', /line breaks .* attribute a/],
  ['<a:r xmlns:a="u" xmlns:b="u"/>', 'csharp-linq', /namespace u has several prefixes/],
  ['<ﬁ/>', 'java-dom', /refuses the name ﬁ/],
])('%s in %s names its loss', (xml, target, warning) => {
  expect(converted(xml, target).warnings).toEqual([expect.stringMatching(warning)]);
});

test('a text that is too long for one literal is not cut inside a character', () => {
  const { code } = converted(`<r>${'x'.repeat(19_999)}😀y</r>`, 'java-dom');
  expect(code).toContain('x",');
  expect(code).toContain('"😀y"');
});

test('a snippet without the doctype writes the attributes that the DTD supplied', () => {
  const xml = '<!DOCTYPE r [<!ATTLIST r made CDATA "yes">]><r/>';
  expect(converted(xml, 'java-dom').code).toContain('setAttribute("made", "yes")');
  expect(converted(xml, 'java-dom', { form: 'program' }).code).not.toContain('setAttribute');
});

describe('loops', () => {
  const looped = (content) => converted(`<r>${content}</r>`, 'python-etree', { loops: true }).code;

  test('only the values that vary become fields', () => {
    const code = looped([1, 2, 3].map((n) => `<a id="${n}" same="s"><b>v${n}</b></a>`).join('\n'));
    expect(code).toContain('{"id": "3", "b": "v3"},');
    expect(code).toContain('{"id": row["id"], "same": "s"}');
  });

  const record = (name, rest = '') => `<d><g>${name}</g><a>${name}</a><v>1</v>${rest}</d>`;
  const branches = (content) => squeeze(looped(content)).match(/\b(for|if) [^:]*:/g);

  test('optional children, attributes and comments become conditions of one loop', () => {
    const flagged = record('c').replace('<d>', '<d k="1">');
    expect(branches(`${record('a', '<s>t</s>')}<!--n-->${record('b')}${flagged}${record('d', '<o/>')}`)).toEqual([
      'for row in ds:',
      "if 'comment' in row:",
      "if 'k' in row:",
      "if 's' in row:",
      "if 'has_o' in row:",
    ]);
  });

  test('a child that comes in varying numbers becomes an inner loop', () => {
    const content = record('a', '<x>1</x>') + record('b', '<x>2</x><x>3</x>') + record('c', '<x>4</x>');
    expect(branches(content)).toEqual(['for row in ds:', "for x_row in row['x_list']:"]);
  });

  test('optional children keep one order where all records allow it', () => {
    const content = record('a', '<s>1</s>') + record('b', '<t>1</t>') + record('c', '<t>1</t><s>1</s>');
    expect(branches(content)).toEqual(['for row in ds:', "if 't' in row:", "if 's' in row:"]);
  });

  test('siblings that share little but their name stay as they are', () => {
    expect(branches('<p><a>1</a><b>1</b></p><p><c>1</c><d>1</d></p><p><e>1</e><f>1</f></p>')).toBeNull();
  });

  test('a field is not named as a member of every JavaScript object', () => {
    const content = record('a', '<valueOf>1</valueOf>') + record('b') + record('c');
    expect(converted(`<r>${content}</r>`, 'ts-xen', { loops: true }).code).toContain('row.valueOf2 !== undefined');
  });

  const rows = (length, write) => Array.from({ length }, (_, row) => write(row)).join('');

  test.each([
    ['each row has another attribute', (n) => rows(n, (row) => `<a k${row}="1"/>`), false],
    [
      'many comments come first',
      (n) => `${'<!--c-->'.repeat(n)}${rows(n, (row) => `<a k="${row}"/>`)}<!--c--><a/>`,
      true,
    ],
  ])('the search for a loop takes linear time where %s', (_, content, hasLoop) => {
    const stepsFor = (count) => countSteps(() => expect(looped(content(count)).includes('for ')).toBe(hasLoop));
    expect(growthOf(stepsFor, 400)).toBeLessThan(LINEAR);
  });

  test('identical siblings are counted', () => expect(looped('<a/><a/><a/>')).toContain('for _ in range(3):'));

  test.each(['<a/><a/>', '<a/><a x="1"/><a/>', '<a/><a/><b/><a/>', '<a xmlns:p="1"/><a xmlns:p="2"/><a xmlns:p="3"/>'])(
    '%s is not folded',
    (content) => expect(looped(content)).not.toContain('for '),
  );
});

describe.each(TARGETS)('$id', ({ id }) => {
  test('marks exactly the values, and indents as asked', () => {
    const { code, values } = converted('<r k="$1}"><a>v</a><b><c k=""/></b></r>', id, { tabStops: true, indent: '\t' });
    expect(values.map(([start, end]) => code.slice(start, end))).toEqual(['$1}', 'v', '']);
    expect(code).not.toMatch(/^\t* /m);
  });

  test('names the variable that it declares', () => {
    const { code, variable } = converted('<r/>', id, { statement: true });
    expect(code).toContain(`${variable} = `);
  });

  test('takes 10,000 levels, with a warning', () => {
    const { code, warnings } = converted(`${'<d>'.repeat(10_000)}${'</d>'.repeat(10_000)}`, id, { loops: true });
    expect(code.length).toBeGreaterThan(10_000);
    expect(warnings).toEqual([expect.stringContaining('10,000 levels deep')]);
  });
});

test.each(['groovy-markup', 'python-lxml'])('%s takes 300,000 siblings', (id) => {
  const { code } = converted(`<r>${'<zz/>'.repeat(300_000)}</r>`, id);
  expect(code.match(/zz/g)).toHaveLength(300_000);
});

describe('a warning is only for a loss that the input has', () => {
  const warnings = (xml, target, form) => converted(xml, target, { form }).warnings;
  const newXml = (content) => `<?xml version="1.1"?><r>${content}</r>`;

  test('XML 1.1', () => {
    expect(warnings(newXml('é'), 'java-dom', 'program')).toEqual([]);
    expect(warnings(newXml('&#x85;'), 'java-dom', 'snippet')).toEqual([]);
    expect(warnings(newXml('&#x85;'), 'java-dom', 'program')).toEqual([expect.stringContaining('U+0085')]);
    expect(warnings(newXml('<a k="&#1;"/>'), 'java-dom', 'snippet')).toEqual([expect.stringContaining('U+0001')]);
    expect(warnings(newXml('<a xmlns:p="u"><b xmlns:p=""/></a>'), 'java-dom')).toEqual([
      expect.stringMatching(/undeclare/),
    ]);
  });

  test('a second prefix that no name uses', () => {
    const schema = '<s:r xmlns:s="urn:s" xmlns="urn:a" xmlns:tns="urn:a"/>';
    expect(warnings(schema, 'csharp-linq')).toEqual([]);
    expect(warnings('<r xmlns="urn:a" xmlns:tns="urn:a"/>', 'csharp-linq')).toHaveLength(1);
  });
});

test.each(TARGETS)('$id writes each namespace once', ({ id }) => {
  const xml = '<a xmlns="urn:1" xmlns:p="urn:2" p:k="1"><b p:k="2"/><p:c/><p:c p:k="3"><b/></p:c></a>';
  expect(
    converted(xml, id)
      .code.match(/urn:\d/g)
      .sort(),
  ).toEqual(['urn:1', 'urn:2']);
});

describe('a destination', () => {
  const into = (target, text, fileName) =>
    converted('<a><name>x</name></a>', target, { statement: true, destination: { text, fileName } });

  test('changes nothing by its comments, strings, members and matching imports', () => {
    const text = "import groovy.xml.MarkupBuilder\n// name writer\ndef b = new MarkupBuilder('xml').name";
    expect(into('groovy-markup', text)).toEqual(into('groovy-markup', ''));
  });

  test('has all calls made on the builder where its methods are unknown', () => {
    expect(into('groovy-markup', '', '/app/build.gradle').code).toContain("xml.name('x')");
    expect(into('groovy-streaming', 'class A extends B {}').code).toContain("delegate.a { delegate.name('x') }");
  });

  test.each([
    ['class A {\n  static void main(String[] args) throws Exception {\n|} }', false],
    ['List<String> f(a = g()) { if (a) { for (b in c) { try {|} finally {} } } }', false],
    ["items.each { '{' }\n|", false],
    ['page.html {|}', true],
    ["def f() { return page.div(id: 'a') { if (a) {|} } }", true],
    ['def f() {\n  body(a) {|} }', true],
  ])('%j is in a closure, whose delegate may take calls: %s', (marked, isInClosure) => {
    const destination = { text: marked.replace('|', ''), offset: marked.indexOf('|') };
    expect(converted('<r><n/></r>', 'groovy-markup', { destination }).code.includes('xml.n()')).toBe(isInClosure);
  });

  test('that imports a module in other words gets no alias', () => {
    expect(into('python-etree', 'from xml.etree import ElementTree as ET').code).toContain('ET.Element(');
  });

  test('keeps its own meaning of an imported name', () => {
    expect(into('java-dom', 'import org.jdom2.Element;').code).toContain('org.w3c.dom.Element a =');
    expect(into('java-dom', 'import org.jdom2.Element;').imports).not.toContain('import org.w3c.dom.Element;');
    expect(into('ts-xmlbuilder2', 'function create() {}').imports).toEqual([
      "import { create as create2 } from 'xmlbuilder2';",
    ]);
    expect(into('python-lxml', 'from math import e as E').imports).toEqual(['from lxml.builder import E as E2']);
  });
});
