import { expect, test } from 'vitest';
import { edited } from '../../support/fixtures';

const DOCTYPE = '<!DOCTYPE r SYSTEM "r.dtd">';
const setFrom = (content, target, expression) =>
  edited(`${DOCTYPE}<r>${content}</r>`, target, { kind: 'setFrom', expression }).slice(DOCTYPE.length + 3, -4);

test.each([
  ['<t> About  &product; &amp; more </t>', '//t', 'normalize-space()', '<t>About &product; &amp; more</t>'],
  ['<t k=" &product; "/>', '//@k', 'normalize-space()', '<t k="&product;"/>'],
  ['<s>&product;</s><t/>', '//t', 'concat(../s, "!")', '<s>&product;</s><t>&product;!</t>'],
  ['<s>&e;</s><t><![CDATA[a]]></t>', '//t', 'concat(., ../s)', '<s>&e;</s><t><![CDATA[a]]>&e;<![CDATA[]]></t>'],
  ['<s>&product;</s><t> &amp;other; </t>', '//t', 'normalize-space()', '<s>&product;</s><t>&amp;other;</t>'],
  ['<s>&product;</s><t>a</t>', '//t', 'upper-case(.)', '<s>&product;</s><t>A</t>'],
])('an unresolved reference stays one in %s', (content, target, expression, expected) => {
  expect(setFrom(content, target, expression)).toBe(expected);
});

test.each([
  ['<t>a &product;</t>', 'upper-case(.)', 'would lose'],
  ['<t>a &product;</t>', 'substring(., 1, 5)', 'would lose'],
  ['<s>&product;</s><t/>', 'upper-case(../s)', 'would spell it &PRODUCT;'],
  ['<t> &product; is written &amp;product;</t>', 'normalize-space()', 'may mean either'],
  ['<t> &product; is written <![CDATA[&product;]]></t>', 'normalize-space()', 'may mean either'],
])('%s is not set to %s', (content, expression, reason) => {
  expect(() => setFrom(content, '//t', expression)).toThrow(reason);
});
