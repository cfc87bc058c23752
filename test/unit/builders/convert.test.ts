import { describe, expect, test } from 'vitest';
import { convert, parseFragment } from '../../../server/src/builders/convert';
import { TARGETS } from '../../../server/src/protocol';
import { parse } from '../../../server/src/tree/parse';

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
