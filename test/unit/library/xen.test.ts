import { DOMImplementation } from '@xmldom/xmldom';
import { describe, expect, test } from 'vitest';
import { attr, comment, doc, elem, Xen, XenError } from '../../../server/src/library';
import { countSteps, growthOf, LINEAR } from '../../support/work';

const DTD = '<!DOCTYPE r [<!ENTITY t "a\'b"><!ENTITY m "x<i k=\'1\'>y</i>"><!ATTLIST a d CDATA "1">]>';

describe('reading', () => {
  test('says what is wrong', () => {
    const root = Xen.parse('<r><item>1.5</item><item/><big>9007199254740993</big></r>');
    expect(() => Xen.parse('<r>\n<a></r>')).toThrow(/^Line 2/);
    expect(() => root.get('item')).toThrow('2 matches');
    expect(() => root.one('itme')).toThrow(/no match.*item/);
    expect(() => root.all('item[0]')).toThrow(XenError);
    expect(() => root.toInt('item[1]')).toThrow('"1.5" at /item[1] is not a whole number');
    expect(() => root.toDouble('item[2]')).toThrow('not a number');
    expect(() => root.toInt('big')).toThrow('2^53');
  });

  test('walks in both orders', () => {
    const root = Xen.parse('<r><a><c><e/></c></a><b><d/></b></r>');
    expect(
      root
        .depthFirst()
        .map((each) => each.name())
        .join(''),
    ).toBe('racebd');
    expect(
      root
        .breadthFirst()
        .map((each) => each.name())
        .join(''),
    ).toBe('rabcde');
  });

  test('takes __proto__ for an ordinary name', () => {
    const root = Xen.parse('<r __proto__="1"/>');
    expect(Object.entries(root.attributes())).toEqual([['__proto__', '1']]);
    expect([root.attribute('constructor'), root.getProperty('__proto__')]).toEqual([null, undefined]);
  });

  test('gives the values of every dialect', () => {
    const root = Xen.parse('<r><a k="1">t<!--c--></a></r>');
    expect(root.query('//a/node()')).toEqual(['t', 'c']);
    expect(root.query("map { 'n': count(//a) }, true()")).toEqual([{ n: 1 }, true]);
    expect(root.one('a').query('@k')[0]).toBe(root.one('a/@k'));
  });
});

describe('entities and defaults', () => {
  const xml = `${DTD}<r><a k='&t;'>&t; &m;z<![CDATA[&t;]]></a></r>`;

  test('stay as written through a change', () => {
    const root = Xen.parse(xml);
    root.one('a').putAttributes({ n: 2 }).append(elem('b'));
    expect(root.toString()).toBe(`${DTD}<r><a k='&t;' n='2'>&t; &m;z<![CDATA[&t;]]><b/></a></r>`);
    expect(root.allText('a//@*')).toEqual(["a'b", '2', '1', '1']);
    expect(() => root.one('a/i').setText('n')).toThrow("entity's text");
    expect(() => root.one('a/@d').remove()).toThrow('default from the DTD');
  });

  test('are written out for another document', () => {
    const moved = Xen.parse(xml).one('a');
    expect(Xen.parse('<s/>').append(moved).toString()).toBe(
      `<s><a k='a&apos;b' d="1">a'b x<i k="1">y</i>z<![CDATA[&t;]]></a></s>`,
    );
    expect(() => Xen.parse('<!DOCTYPE r SYSTEM "r.dtd"><r><a>&x;</a></r>').one('a').toXml()).toThrow('&x;');
  });

  test('leave a list of tokens its value in another document', () => {
    const typed = Xen.parse(`<!DOCTYPE r [<!ATTLIST a k NMTOKENS #IMPLIED>]><r><a k=' 1  2' j=' 3'/></r>`).one('a');
    expect(Xen.parse('<s/>').append(typed).toString()).toBe(`<s><a k='1 2' j=' 3'/></s>`);
  });
});

describe('changing', () => {
  test('a refused change leaves the document as it was', () => {
    const xml = '<r xmlns:p="u" xmlns:q="u"><p:a p:k="1"><b/></p:a></r>';
    const root = Xen.parse(xml);
    const inner = root.one('p:a');
    expect(() => root.putAttributes({ good: 1, 'not good': 2 })).toThrow('not a valid XML name');
    expect(() => root.putAttributes({ 'z:k': 1 })).toThrow('prefix z is not declared');
    expect(() => root.putAttributes({ 'xmlns:p': null })).toThrow('in use');
    expect(() => inner.putAttributes({ 'q:k': 1 })).toThrow('name one attribute');
    expect(() => root.append(elem('z:a'))).toThrow('prefix z is not declared');
    expect(() => root.appendXml('<a>')).toThrow('not well-formed');
    expect(() => inner.one('b').append(inner)).toThrow('inside it');
    expect(() => inner.setText('\0')).toThrow('U+0000');
    expect(() => inner.append(attr('j', 1), elem('c'), '\0')).toThrow('U+0000');
    expect(() => inner.setText(undefined)).toThrow(TypeError);
    expect(() => root.remove()).toThrow('root element');
    expect(() => root.remove(inner.one('b'))).toThrow('not a child');
    expect(root.toString()).toBe(xml);
  });

  test('setText keeps child elements', () => {
    expect(Xen.parse('<p>a<b/>c</p>').setText('n').toString()).toBe('<p>n<b/></p>');
  });

  test('removing an empty list removes nothing', () => {
    const root = Xen.parse('<r><a/></r>');
    root.one('a').remove([]);
    expect(root.toString()).toBe('<r><a/></r>');
  });

  test('text that comes together stays well-formed', () => {
    const root = Xen.parse('<r>]]<a/>></r>');
    expect(root.remove(root.children()).toString()).toBe('<r>]]&gt;</r>');
  });

  test('a built element is laid out as its neighbours are, and stays held', () => {
    const root = Xen.parse('<r>\r\n\t<a/>\r\n</r>');
    const inner = elem('c', attr('k', 1));
    const attribute = inner.one('@k');
    root.append(elem('b', inner), comment('end'));
    attribute.setText(2);
    expect(root.toString()).toBe('<r>\r\n\t<a/>\r\n\t<b>\r\n\t\t<c k="2"/>\r\n\t</b>\r\n\t<!--end-->\r\n</r>');
    expect(root.query('//c')[0]).toBe(inner);
  });

  test('a removed element can take in its former parent', () => {
    const root = Xen.parse('<r xmlns:p="u"><p:outer><inner/></p:outer></r>');
    const inner = root.one('//inner').remove();
    root.append(inner.append(root.one('p:outer')));
    expect(root.toString()).toBe('<r xmlns:p="u"><inner><p:outer></p:outer></inner></r>');
  });

  test('a moved element brings its namespaces', () => {
    const moved = Xen.parse('<r xmlns="d" xmlns:p="u" xmlns:unused="x"><a p:k="1"/></r>').one('a').remove();
    expect(moved.parent()).toBeNull();
    expect(doc(Xen.parse('<s xmlns:p="v"/>').append(moved).one('a').remove()).toString()).toBe(
      '<a xmlns="d" xmlns:p="u" p:k="1"/>',
    );
  });

  test('an element brings the prefixes that only its values use', () => {
    const item = Xen.parse('<r xmlns:p="u" xmlns:q="v" xmlns:s="w"><a xmlns:s="x" type="p:T">s:t</a></r>').one('a');
    const alone = '<a xmlns:p="u" xmlns:s="x" type="p:T">s:t</a>';
    expect(item.toXml()).toBe(alone);
    expect(Xen.parse('<o/>').append(item).toString()).toBe(`<o>${alone}</o>`);
  });

  test('an inner element may hold megabytes of hex', () => {
    const alone = `<a unit="€">${'ab01'.repeat(2_000_000)}</a>`;
    expect(Xen.parse(`<r>${alone}</r>`).one('a').toXml() === alone).toBe(true);
  });

  test('changes siblings in linear time, reading between the changes', () => {
    const stepsFor = (count) => {
      const root = Xen.parse(`<r>\n <in>\n${'  <a><v>1</v></a>\n'.repeat(count)} </in>\n <out/>\n</r>`);
      const steps = countSteps(() => {
        for (const item of root.all('in/a')) {
          item.one('v').setText(item.toInt('v') + 1);
          root.one('out').append(elem('b', item.oneText('v')));
          item.remove();
        }
      });
      expect(root.toString()).toBe(`<r>\n <in>\n </in>\n <out>\n${'  <b>2</b>\n'.repeat(count)} </out>\n</r>`);
      return steps;
    };
    expect(growthOf(stepsFor, 400)).toBeLessThan(LINEAR);
  });

  test('copes with 10,000 levels', () => {
    const nested = (text) => '<a>'.repeat(10_000) + text + '</a>'.repeat(10_000);
    const deep = Xen.parse(nested(''));
    deep.depthFirst().at(-1).setText('x');
    expect(deep.toString()).toBe(nested('x'));
    expect(deep.query('count(//a)')).toEqual([10_000]);
  });
});

test('bytes keep their encoding and mark', () => {
  const latin = (text) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?><r>${text}</r>`, 'latin1');
  expect(Xen.parse(latin('é')).append('€').toBytes()).toEqual(latin('é&#x20AC;'));
  const utf16 = Buffer.from('\uFEFF<r>é</r>\n', 'utf16le');
  expect(Xen.parse(utf16).toBytes()).toEqual(utf16);
  expect(Xen.parse('\uFEFF<r/>').toString()).toBe('\uFEFF<r/>');
  const unknown = '<?xml version="1.0" encoding="unknown"?>';
  expect(Xen.parse(`${unknown}<r>é</r>`).toBytes()).toEqual(Buffer.from(`${unknown}<r>&#xE9;</r>`));
});

test('a DOM made by hand gets the declarations that it lacks', () => {
  const document = new DOMImplementation().createDocument('urn:d', 'r');
  const child = document.documentElement.appendChild(document.createElementNS(null, 'a'));
  child.setAttributeNS('urn:p', 'p:k', '1');
  child.setAttributeNS('urn:q', 'j', '2');
  child.setAttributeNS('http://www.w3.org/XML/1998/namespace', 'xml:lang', 'en');
  expect(Xen.fromDom(document).toString()).toBe(
    '<r xmlns="urn:d"><a xmlns="" xmlns:p="urn:p" xmlns:ns1="urn:q" p:k="1" ns1:j="2" xml:lang="en"/></r>',
  );
});

test('a change to an ancestor decides anew where lines may go', () => {
  const afterChange = (change) => {
    const root = Xen.parse('<r>\n <a>\n  <b>\n   <c/>\n  </b>\n </a>\n <p xml:space="preserve"/>\n</r>');
    const inner = root.one('a/b').append(elem('d'));
    inner.one('c').append(elem('e'));
    change(root);
    return inner.one('d').append(elem('f')).toString();
  };
  expect(afterChange(() => {})).toBe('<d>\n    <f/>\n   </d>');
  expect(afterChange((root) => root.putAttributes({ 'xml:space': 'preserve' }))).toBe('<d><f/></d>');
  expect(afterChange((root) => root.append('words'))).toBe('<d><f/></d>');
  expect(afterChange((root) => root.one('p').append(root.one('a')))).toBe('<d><f/></d>');
});
