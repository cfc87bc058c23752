import { expect, test } from 'vitest';
import { subjectAt } from '../../../../server/src/paths/path-writer';
import { parse } from '../../../../server/src/tree/parse';
import { codeForNode, codeForQuery } from '../../../../server/src/codegen/query-code/write-code';
import { folderWith } from '../../../support/folders.mjs';
import { RUNNERS } from './runners.mjs';

const AWKWARD = `it's $HOME \\u0041 \`x\` !é`;
const [SHOP, SPACES, WITH_DTD] = ['shop.xml', `-it's a "$b" #é.xml`, 'dtd.xml'];
const FILES = {
  [SHOP]: `<shop><!--note--><book id="1" xml:lang="en"><title>Dune</title><price>7</price></book>
    <book id="2" k="${AWKWARD}"><title>É<![CDATA[<m>]]>a</title><price>12</price><a.b-c>dot</a.b-c></book><book><title>Z</title></book></shop>`,
  [SPACES]: `<r xmlns="urn:d" xmlns:p="urn:p?a=$b"><i p:k="pk">1</i><p:i>2</p:i><i>3</i>
    <g xmlns="urn:e"><i>4</i><p:i xmlns:p="urn:q" p:k="qk">5</p:i></g><n xmlns="">6</n></r>`,
  [WITH_DTD]:
    '<!DOCTYPE r SYSTEM "absent.dtd" [<!ENTITY e "entity"><!ATTLIST i k CDATA "default">]><r><i>an &e;</i></r>',
};

/** The file, a query or the text at the cursor, and the values. */
const CASES = [
  [SHOP, { cursor: 'Dune' }, ['Dune']],
  [SHOP, { cursor: 'k=' }, [AWKWARD]],
  [SHOP, { cursor: 'xml:lang' }, ['en']],
  [SHOP, { cursor: 'dot<' }, ['dot']],
  [SHOP, { cursor: 'note' }, ['note']],
  [SHOP, { expression: '//title' }, ['Dune', 'É<m>a', 'Z']],
  [SHOP, { expression: '//book/@id' }, ['1', '2']],
  [SHOP, { expression: '/shop/book/@id' }, ['1', '2']],
  [SHOP, { expression: "//book[title='Dune']/price" }, ['7']],
  [SHOP, { expression: `//book[@k="${AWKWARD}"]/price` }, ['12']],
  [SHOP, { expression: '//book[price > 10]/title' }, ['É<m>a']],
  [SHOP, { expression: 'count(//book)' }, ['3']],
  [SHOP, { expression: '-(1 + 2) * (sum(//price) - (4 - 1))' }, ['-48']],
  [SHOP, { expression: 'count(//book) > 2' }, ['true']],
  [SHOP, { expression: 'sum(//price) * 100000 + 0.25' }, ['1900000.25']],
  [SHOP, { expression: 'sum(//price) * 0.1' }, ['1.9']],
  [SHOP, { expression: 'number(//title)' }, ['NaN']],
  [SHOP, { expression: '-1 div 0' }, ['-Infinity']],
  [SHOP, { expression: '0 * -1' }, ['0']],
  [SHOP, { expression: 'shop.book.size()' }, ['3']],
  [SHOP, { expression: 'shop.book.isEmpty()' }, ['false']],
  [SHOP, { expression: 'shop.book[-1].title.text()' }, ['Z']],
  [SHOP, { expression: 'shop.book.title*.text()' }, ['Dune', 'É<m>a', 'Z']],
  [SHOP, { expression: 'shop.book.price.findAll { it.toInteger() < 10 }.collect { it.text() }' }, ['7']],
  [SHOP, { expression: 'shop.book.price.sum { it.toBigDecimal() }' }, ['19']],
  [SHOP, { expression: "shop.'**'.find { it.name() == 'price' }.text()" }, ['7']],
  [SPACES, { expression: 'r.i*.text()' }, ['1', '2', '3']],
  [SHOP, { expression: '.book[1].price' }, ['12']],
  [SHOP, { expression: '.book[-1].title' }, ['Z']],
  [SHOP, { expression: 'book[@id=1]/title' }, ['Dune']],
  [SHOP, { expression: 'price', context: 'book id="2"' }, ['12']],
  [SHOP, { expression: 'xml.book.title' }, ['Dune', 'É<m>a', 'Z']],
  [SHOP, { expression: 'doc.shop.book[0].id' }, ['1']],
  [SHOP, { expression: ".book.find { it.@id == '2' }.price" }, ['12']],
  [SHOP, { expression: '(//price)[last()] ! .' }, ['12']],
  [SPACES, { cursor: '3<' }, ['3']],
  [SPACES, { cursor: '2<' }, ['2']],
  [SPACES, { cursor: '5<' }, ['5']],
  [SPACES, { cursor: '6<' }, ['6']],
  [SPACES, { cursor: 'p:k="pk' }, ['pk']],
  [SPACES, { cursor: 'p:k="qk' }, ['qk']],
  [SPACES, { expression: '//i' }, ['1', '3', '4']],
  [SPACES, { expression: '//p:i' }, ['2']],
  [SPACES, { expression: '//z:i', namespaces: { z: 'urn:q' } }, ['5']],
  [SPACES, { expression: "r.'z:i'", namespaces: { z: 'urn:p?a=$b' } }, ['2']],
  [WITH_DTD, { cursor: 'an &' }, ['an entity']],
  [WITH_DTD, { expression: '//i/@k' }, ['default']],
];

function codeFor(target, [file, { cursor, context, ...query }]) {
  const tree = parse(FILES[file]);
  const nodeAt = (text) => subjectAt(tree, FILES[file].indexOf(text));
  if (cursor) return codeForNode({ tree }, nodeAt(cursor), target, { file }).code;
  return codeForQuery({ tree, ...query, context: context && nodeAt(context) }, target, { file }).code;
}

/** xmllint prints several nodes with their markup. */
function valuesIn(printed, tool, isOne) {
  const lines = printed.replace(/\n$/, '').split('\n');
  if (tool !== 'xmllint' || isOne) return lines;
  return lines.map((line) => /^ \w+="(.*)"$/.exec(line)?.[1] ?? parse(line).value(0));
}

test.each(Object.entries(RUNNERS))('%s prints what the query finds', async (tool, [target, run]) => {
  const programs = CASES.map((each) => codeFor(target, each));
  const printed = await run(folderWith(FILES).root, programs);
  for (const [at, [, , values]] of CASES.entries()) {
    expect.soft(valuesIn(printed[at], tool, values.length === 1), programs[at]).toEqual(values);
  }
});
