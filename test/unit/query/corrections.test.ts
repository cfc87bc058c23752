import { expect, test } from 'vitest';
import { wholeCorrections } from '../../../server/src/query/run-query';
import { ask } from '../../support/fixtures';

const XML = `<e:Envelope xmlns:e="urn:e"><e:Body><p:quote xmlns:p="urn:p"><p:total>12</p:total></p:quote>
  <book id="b1" lang="en" state="active"><title>Dune</title><price>5</price></book>
  <book id="b2" lang="de"><title> The
    Trial </title><price>7</price><by>Max</by><by> Franz </by></book>
  <Line price="2" qty="3" tax="0"/><Line price="4" qty="1" tax="0"/>
  <p id="p1">Hello <b>big</b> world</p><a id="a1"> Next </a><a id="a2" class="x big"> <i>Back</i> </a>
</e:Body></e:Envelope>`;

test.each([
  ['/Envelope/Body/quote/total', '/e:Envelope/e:Body/p:quote/p:total', ['12']],
  ['/soap:Envelope/soap:Body//x:total', '/e:Envelope/e:Body//p:total', ['12']],
  ['.Body.bok[@lnag=en].titel', '.e:Body.book[@lang=en].title', ['Dune']],
  ['sum(//Line/@prise)', 'sum(//Line/@price)', ['6']],
  ['sum(//Line/PRISE)', 'sum(//Line/@price)', ['6']],
  ['sum(//Line/@taxx)', 'sum(//Line/@tax)', ['0']],
  ['count(//bok) + count(//Lin)', 'count(//book) + count(//Line)', ['4']],
  ['//zzz | //bok/@idd', '//zzz | //book/@id', ['b1', 'b2']],
  ["//bok[not(@lnag='en')]/@id", "//book[not(@lang='en')]/@id", ['b2']],
  ['//bok[not(by)]/@id', '//book[not(by)]/@id', ['b1']],
  ["//Book[lang=='en' && price<>7][0]/@title", "//book[@lang='en' and price!=7][1]/title", ['Dune']],
  ["//book[@lang==='en' || @id='b2']/@id", "//book[@lang='en' or @id='b2']/@id", ['b1', 'b2']],
  ['sum(//Line/(@prise * @qyt))', 'sum(//Line/(@price * @qty))', ['10']],
  ['for $b in //bok return $b/prise', 'for $b in //book return $b/price', ['5', '7']],
  ['r.Body.bok.size()', 'r.Body.book.size()', ['2']],
  ['r.Bdy.bok.sum { it.prise.toInteger() }', 'r.Body.book.sum { it.price.toInteger() }', ['12']],
  ['r.Body.bok.collect { "$it.prise ${it.@id}" }', 'r.Body.book.collect { "$it.price ${it.@id}" }', ['5 b1', '7 b2']],
  [
    'r.Body.Line.sum { (it.@prise as int) * (it.@qty as int) }',
    'r.Body.Line.sum { (it.@price.text() as int) * (it.@qty.text() as int) }',
    ['10'],
  ],
  ["//p[contains(text(),'world')]/@id", "//p[contains(.,'world')]/@id", ['p1']],
  ["//p[ends-with(text(),'WORLD')]/@id", "//p[ends-with(.,'world')]/@id", ['p1']],
  ["//a[text()='Back']/@id", "//a[normalize-space(.)='Back']/@id", ['a2']],
  [
    "//a[text()='Back' or .='Next']/@id",
    "//a[normalize-space(.)='Back' or normalize-space(.)='Next']/@id",
    ['a1', 'a2'],
  ],
  ["//book[title='The Trial']/@id", "//book[normalize-space(title)='The Trial']/@id", ['b2']],
  ["//book[by='Franz']/@id", "//book[by[normalize-space()='Franz']]/@id", ['b2']],
  ["//book[contains(by,'Franz')]/@id", "//book[by[contains(.,'Franz')]]/@id", ['b2']],
  ["//a[@class='big']/@id", "//a[contains(concat(' ', normalize-space(@class), ' '), ' big ')]/@id", ['a2']],
  ['//book[last]/@id/text()', '//book[last()]/@id', ['b2']],
])('one correction fixes all of %s', (expression, correction, values) => {
  expect(ask(XML, expression).corrections).toEqual([correction]);
  expect(ask(XML, correction)).toMatchObject({ values, hints: [], corrections: [] });
});

test.each([
  '//bok/zzz',
  'count(//bok/zzz)',
  '//bok[not(@lnag)]',
  "//book[@id=='b1'",
  'r.Body.book[0].title as Integer',
  "//bok[@id='b3']",
  "//bok[@lang='es']",
  "//bok[@state='inactive']",
])('%s gets no correction, since it would fail too or ask for something else', (expression) => {
  const { corrections, hints, error } = ask(XML, expression);
  expect(corrections).toEqual([]);
  expect(error?.message ?? hints[0]).toMatch(/Did you mean book|XPath writes|Take its text/);
});

test('the rest of the path decides between two prefixes', () => {
  const xml = '<r xmlns:a="urn:a" xmlns:b="urn:b"><a:item><x/></a:item><b:item><b:name/></b:item></r>';
  expect(ask(xml, '/r/item/name').corrections).toEqual(['/r/b:item/b:name']);
});

test('an error is corrected even if the document has no match', () => {
  expect(ask(XML, "//book[@id=='b3']").corrections).toEqual(["//book[@id='b3']"]);
});

test('the changes that no hint names are counted', () => {
  expect(ask(XML, '/Envelope/Body/quote').hints.at(-1)).toBe('The correction makes 2 more changes.');
  expect(ask(XML, '//bok[@id=="b1"]').error.message).toMatch(/The correction makes 1 more change\.$/);
});

test('corrections that never end are given up', () => {
  const leadingTo = (correction: string) => ({ matches: [], hints: [], corrections: [correction] });
  expect(wholeCorrections('a', leadingTo('aa'), (expression) => leadingTo(`${expression}a`))).toEqual([]);
  expect(wholeCorrections('a', leadingTo('b'), () => leadingTo('a'))).toEqual([]);
});
