import { expect, test } from 'vitest';
import { embeddedXml } from '../../../server/src/shared/embedded-xml';

test.each([
  ['<a x="\\n"/>', '<a x="\\n"/>'],
  ['"<a x=\\"1\\">" +\n  "\\u00e9\\n</a>"', '<a x="1">é\n</a>'],
  ['"""\n  <a x="1"/>\n"""', '\n  <a x="1"/>\n'],
  ['`<a/>`', '<a/>'],
  ['"<a>" + name + "</a>"', '<a>{name}</a>'],
  ['a < b && c > d', undefined],
  ['', undefined],
])('the XML in the selection %j', (selected, xml) => expect(embeddedXml(selected)).toBe(xml));
