import { expect, test } from 'vitest';
import { planEdit } from '../../../server/src/edits/plan';
import { applyEdits } from '../../../server/src/edits/text-edits';
import { readText } from '../../../server/src/tree/read';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const XSD = 'http://www.w3.org/2001/XMLSchema';
const XSL = 'xmlns:x="http://www.w3.org/1999/XSL/Transform"';

function renamed(xml, from, to, html = false) {
  const { edits, warnings } = planEdit(readText(xml, { html }), [0], { kind: 'renamePrefix', from, to });
  return { xml: applyEdits(xml, edits), warnings };
}

// § stands for the prefix that changes.
test.each([
  '<§:r xmlns:§="u" §:k="1" a="2"><§:v xmlns:§="v"></§:v ><aa:a xmlns:aa="u"/><!-- a:c --></§:r>',
  `<r xmlns:§="u" ${XSI}><v xsi:type=" §:T "/></r>`,
  `<r ${XSI}><v xmlns:§="u"/><v xsi:type="a:Unbound"/></r>`,
  `<schema xmlns="${XSD}" xmlns:§="u"><union memberTypes="§:A int\n§:B"/><selector xpath=".//§:i|§:*"/></schema>`,
  `<x:stylesheet ${XSL} xmlns:§="u" exclude-result-prefixes="x §"><x:if test="$§:v/@§:k"><o k="{§:v}"/></x:if></x:stylesheet>`,
  `<x:stylesheet ${XSL} xmlns:§="u"><x:namespace-alias stylesheet-prefix="§"/><x:output cdata-section-elements="§:v"/></x:stylesheet>`,
  `<x:stylesheet ${XSL} xmlns:§="u"><x:element name="§:v"/><x:element name="{concat('k', §:v, §:w)}"/></x:stylesheet>`,
  '<r xmlns:§="u" xmlns:e="http://schemas.xmlsoap.org/soap/encoding/" e:arrayType="§:T[2]"/>',
  '<§:Fault xmlns:§="u"><faultcode>§:Client</faultcode></§:Fault>',
  '<!DOCTYPE §:r [<!ENTITY e "u">]><§:r xmlns:§="&e;"/>',
])('renames in %s', (xml) => {
  expect(renamed(xml.replaceAll('§', 'a'), 'a', 'b')).toEqual({ xml: xml.replaceAll('§', 'b'), warnings: [] });
});

test('gives the default namespace a prefix, and takes it away again', () => {
  const plain = `<r xmlns="u" ${XSI} k="1"><v xsi:type="T"></v></r>`;
  const prefixed = `<p:r xmlns:p="u" ${XSI} k="1"><p:v xsi:type="p:T"></p:v></p:r>`;
  expect(renamed(plain, '', 'p').xml).toBe(prefixed);
  expect(renamed(prefixed, 'p', '').xml).toBe(plain);
  expect(renamed('<r xmlns="u"><v xmlns=""/></r>', '', 'p').xml).toBe('<p:r xmlns:p="u"><v xmlns=""/></p:r>');
});

// § stands for the prefix and its colon.
test.each([
  `<x:stylesheet ${XSL} xmlns¶="u"><x:element name="§div"/><x:element name="{name()}"/><x:param name="k"/></x:stylesheet>`,
  '<§definitions xmlns¶="http://schemas.xmlsoap.org/wsdl/" xmlns:m="http://schemas.xmlsoap.org/wsdl/mime/"><m:content type="xml"/></§definitions>',
  '<§interface xmlns¶="http://www.w3.org/ns/wsdl" extends="§A §B"><§input element="#any"/></§interface>',
  '<§Value xmlns¶="http://www.w3.org/2003/05/soap-envelope">§Sender</§Value>',
])('gives a prefix to the names, and only to them, in %s', (xml) => {
  const prefixed = xml.replaceAll('§', 'p:').replace('¶', ':p');
  expect(renamed(xml.replace(/[§¶]/g, ''), '', 'p').xml).toBe(prefixed);
});

test.each([
  ['<r xmlns:§="u"><faultcode><![CDATA[a:Client]]></faultcode></r>', '1 value'],
  ['<!DOCTYPE r [<!ENTITY c SYSTEM "c.xml">]><r xmlns:§="u"/>', 'external entities'],
  ['<r xmlns:§="u" k="a:x">\n<v>a:y</v></r>', '2 values that may use the prefix a, the first on line 1'],
  [`<x:if ${XSL} xmlns:§="u" test="key('a:k', §:v)"/>`, '1 value'],
  ['<!DOCTYPE r SYSTEM "r.dtd"><r xmlns:§="u"/>', 'The DTD'],
  ['<r xmlns:§="u" Requires="a">count(//a:v)</r>', '2 values'],
  ['<r xmlns:b="u"/>', 'does not declare the prefix a'],
])('says what it leaves in %s', (xml, warning) => {
  const expected = { xml: xml.replaceAll('§', 'b'), warnings: [expect.stringContaining(warning)] };
  expect(renamed(xml.replaceAll('§', 'a'), 'a', 'b')).toEqual(expected);
});

test.each([
  ['<r xmlns:a="u">\n<v xmlns:b="v"/></r>', 'b', 'on line 2, the prefix b is taken'],
  [`<r xmlns:a="u" ${XSI} xsi:type="b:T"/>`, 'b', 'is taken'],
  ['<a:r xmlns:a="u"><v/></a:r>', '', 'the default namespace is taken'],
  ['<a:r xmlns:a="u"><a:v xmlns=""/></a:r>', '', 'the default namespace is taken'],
  ['<a:r xmlns:a="u" a:k="1"/>', '', 'a:k needs a prefix'],
  [`<x:if ${XSL} xmlns:a="u" test="a:v"/>`, '', 'the XPath in test needs a prefix'],
  ['<!DOCTYPE r [<!ENTITY e "<a:v/>">]><r xmlns:a="u">&e;</r>', 'b', 'an entity'],
  ['<!DOCTYPE r [<!ATTLIST r xmlns:a CDATA "u">]><r/>', 'b', 'a default of the DTD'],
  ['<!DOCTYPE a:r [<!ATTLIST a:r k CDATA "1">]><a:r xmlns:a="u"/>', 'b', "lose the DTD's default for k"],
  ['<r xmlns:a="u"/>', 'xml', 'reserved'],
  ['<r xmlns:a="u"/>', 'xmlns', 'reserved'],
  ['<r xmlns:a="u"/>', 'b:c', 'not a valid prefix'],
])('refuses in %s to write %j', (xml, to, reason) => {
  expect(() => renamed(xml, 'a', to)).toThrow(reason);
});

test('refuses HTML', () => {
  expect(() => renamed('<p xmlns:a="u">', 'a', 'b', true)).toThrow('HTML');
});
