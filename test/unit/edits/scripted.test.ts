// The edits for scripts: `ensure` and `setFrom`.
import { expect, test } from 'vitest';
import { edited } from '../../support/fixtures';

const SET = { kind: 'setValue', value: '<v>', ensure: true };
const V = '&lt;v&gt;';

test.each([
  ['<r>\n\t<x/>\n</r>', '/r/a/b', `<r>\n\t<x/>\n\t<a>\n\t\t<b>${V}</b>\n\t</a>\n</r>`],
  ['<r><a/><a><b>1</b></a></r>', '//a/b', `<r><a><b>${V}</b></a><a><b>${V}</b></a></r>`],
  ["<r><p k='x'/></r>", "/r/p[@k='y' and @n=2]/@v", "<r><p k='x'/><p k='y' n='2' v='&lt;v>'/></r>"],
  ['<r/>', ".d[id='j'].v", `<r><d><id>j</id><v>${V}</v></d></r>`],
  ['<r/>', 'a[1]/@b', '<r><a b="&lt;v>"/></r>'],
  ['<r/>', '/r/@b', '<r b="&lt;v>"/>'],
  ['<r/>', '/r/p[@k=$key]', `<r><p k="it's">${V}</p></r>`],
  ['<r><a/><a/></r>', '/r/a[2]/b', `<r><a/><a><b>${V}</b></a></r>`],
  ['<r xmlns="urn:m"/>', '/m:r/m:a', `<r xmlns="urn:m"><a>${V}</a></r>`],
  ['<r/>', '/r/m:a/m:b', `<r><m:a xmlns:m="urn:m"><m:b>${V}</m:b></m:a></r>`],
  ['<r/>', '/r/@m:a', '<r xmlns:m="urn:m" m:a="&lt;v>"/>'],
])('in %j, %s is ensured, and a second run changes nothing', (xml, path, expected) => {
  const options = { namespaces: { m: 'urn:m' }, variables: { key: "it's" } };
  expect(edited(xml, path, SET, options)).toBe(expected);
  expect(edited(expected, path, SET, options)).toBe(expected);
});

test('an attribute is set on the element that is ensured', () => {
  const operation = { kind: 'setAttribute', name: 'value', value: '1', ensure: true };
  expect(edited('<r/>', "/r/add[@key='a']", operation)).toBe('<r><add key="a" value="1"/></r>');
});

test.each([
  ['//b', 'Only an XPath or a Xen path'],
  ['/r/b[2]', 'Only an XPath or a Xen path'],
  ['/r/b[@n > 1]', 'Only an XPath or a Xen path'],
  ['r.b', 'Only an XPath or a Xen path'],
  ["/r/b[@k='1']/@k", 'each run would create it again'],
  ["/r/b[k='1']", 'replace the children'],
  ['//a/a', 'each run would create it again'],
])('%s cannot be ensured', (path, reason) => {
  expect(() => edited('<r><a/></r>', path, SET)).toThrow(reason);
});

const ITEMS = '<r><a n="7">x</a><a n="41">y</a></r>';
const setFrom = (path, expression) => edited(ITEMS, path, { kind: 'setFrom', expression });

test.each([
  ['//@n', '. + 1', '<r><a n="8">x</a><a n="42">y</a></r>'],
  ['//@n', 'xs:decimal(.) * 1.1', '<r><a n="7.7">x</a><a n="45.1">y</a></r>'],
  ['//@n', "concat(position(), '/', last())", '<r><a n="1/2">x</a><a n="2/2">y</a></r>'],
  ['//a', "upper-case(.) || '&' || position()", '<r><a n="7">X&amp;1</a><a n="41">Y&amp;2</a></r>'],
  ['//a', '@n', '<r><a n="7">7</a><a n="41">41</a></r>'],
  ['//a', 'it.text().toUpperCase()', '<r><a n="7">X</a><a n="41">Y</a></r>'],
])('%s is set from %s', (path, expression, expected) => {
  expect(setFrom(path, expression)).toBe(expected);
});

test.each([
  ['. + 1', 'gives NaN'],
  ['@n + 9007199254740992', 'too large to be exact'],
  ['@none', 'gives no value'],
  ['../a', 'gives 2 values'],
  ['1 +', 'Expected'],
])('%s sets nothing', (expression, reason) => {
  expect(() => setFrom('//a', expression)).toThrow(reason);
});
