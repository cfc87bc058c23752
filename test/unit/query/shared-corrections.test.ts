import { describe, expect, test } from 'vitest';
import { ask } from '../../support/fixtures';

const POM = `<project><dependency scope="junit5" n="A &amp; B"><id>junit-jupiter</id><v>4.13.2</v><p>2</p></dependency>
  <dependency><id>org.Apache caf&#233;</id><p>1</p></dependency></project>`;

/** What the first correction finds. */
function corrected(xml: string, expression: string, options = {}): string[] {
  return ask(xml, ask(xml, expression, options).corrections[0], options).values;
}

describe('an escaped expression', () => {
  test.each([
    ['//p[. &gt; 1]', '//p[. > 1]', 'xpath'],
    ['//p[. &amp;lt; 2]', '//p[. < 2]', 'xpath'],
    ['//p =&#62; count()', '//p => count()', 'xpath31'],
    ["//*[@n='A &amp; B']", "//*[@n='A & B']", 'xpath'],
    ['//*[@scope=&apos;junit5&apos;]', "//*[@scope='junit5']", 'xpath'],
    ['.dependency[@scope=&quot;junit5&quot;]', '.dependency[@scope="junit5"]', 'xen'],
    ['r.dependency.any { d -&gt; d &amp;&amp; true }', 'r.dependency.any { d -> d && true }', 'gpath'],
  ])('%s', (expression, correction, dialect) => {
    for (const options of [{}, { dialect }]) expect(ask(POM, expression, options).corrections[0]).toBe(correction);
  });

  test('escaped quotes are named even if nothing would match without them', () => {
    expect(ask(POM, '//*[@scope=&apos;none&apos;]').hints[0]).toMatch(/escaped as in XML/);
  });

  test('a reference in a string may be meant', () => {
    expect(ask('<r>&amp;lt;</r>', "/r[. = '&lt;']")).toMatchObject({ values: ['&lt;'], corrections: [] });
  });
});

describe('a plain word', () => {
  test.each([
    ['junit', ['junit5', 'junit-jupiter']],
    ['4.13.2', ['4.13.2']],
    ['org.Apache', ['org.Apache café']],
    ['apache', ['org.Apache café']],
    ['Apache café', ['org.Apache café']],
  ])('%s', (word, values) => expect(corrected(POM, word)).toEqual(values));

  test.each(['absent', 'p'])('%s is not searched for', (word) => {
    expect(ask(POM, word).corrections.join()).not.toMatch(/contains/);
  });

  test('a pinned dialect gets it in the hint, and a caller can do without', () => {
    expect(ask(POM, 'junit', { dialect: 'xen' })).toMatchObject({ corrections: [] });
    expect(ask(POM, 'junit', { dialect: 'xen' }).hints[0]).toMatch(/contains\(/);
    expect(ask(POM, 'junit', { explains: false })).toMatchObject({ hints: [], corrections: [] });
  });
});

describe('escaped XML', () => {
  const rows =
    '<Rows xmlns="urn:d" xmlns:q="urn:q"><Row id="7"><q:N>a</q:N></Row><Row id="0"><q:N>b</q:N></Row></Rows>';
  const soap = (payload: string): string =>
    `<s:E xmlns:s="urn:s"><s:Body><s:Out>${payload}</s:Out><s:Out>none</s:Out></s:Body></s:E>`;

  describe.each([
    ['text', soap(rows.replaceAll('<', '&lt;'))],
    ['CDATA', soap(`\n <![CDATA[<?xml version="1.0" encoding="utf-16"?>${rows}]]>`)],
    ['several roots', soap(`<![CDATA[<?xml version="1.0"?>${rows}<More/>]]>`)],
  ])('as %s', (_, xml) => {
    test.each([
      ['//Row', ['a', 'b']],
      ['//q:N', ['a', 'b']],
      ['//Row[@id=0]/N', ['b']],
      ["//Row[N='b']/@id", ['0']],
      ['count(//Row)', ['2']],
      ['/s:E/s:Body/s:Out/Rows/Row[2]', ['b']],
      ['//Row ! string(@id)', ['7', '0']],
      [".'s:Body'.'s:Out'.Rows.Row[-1].@id", ['0']],
      ['E.Body.Out.Rows.Row.@id', ['7', '0']],
      ['Row', ['a', 'b']],
    ])('%s', (expression, values) => expect(corrected(xml, expression)).toEqual(values));

    test('with strict namespaces', () =>
      expect(corrected(xml, '//Row', { strictNamespaces: true })).toEqual(['a', 'b']));
  });

  test('the plainest correction that works is offered', () => {
    expect(ask('<Out>&lt;Row/></Out>', '//Row').corrections).toEqual(['//Out/parse-xml(.)//Row']);
  });

  test("the query's choice of a message holds", () => {
    expect(corrected('<r><m k="1">&lt;a>1&lt;/a></m><m k="2">&lt;a>2&lt;/a></m></r>', '//m[@k=2]/a')).toEqual(['2']);
  });

  test('a method is not taken for an element', () => {
    const xml = '<r>&lt;a>&lt;name>1&lt;/name>&lt;b>2&lt;/b>&lt;/a></r>';
    expect(corrected(xml, "r.'**'.findAll { it.name() == 'b' }")).toEqual(['2']);
  });

  test('a payload is not blamed for other mistakes', () => {
    expect(ask('<r><b>1</b><d>&lt;b>2&lt;/b></d></r>', '//b[. = 3] | //c').hints.join()).not.toMatch(/escaped/);
  });
});
