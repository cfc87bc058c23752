// Generated tests pass on their file and on a reordered one, and fail when any one value changes.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { runXen } from '../../../support/cli.mjs';
import { folderWith } from '../../../support/folders.mjs';
import { RUNNERS } from './runners.mjs';

const VARIANTS = fileURLToPath(new URL('variants.py', import.meta.url));
const UUID = '123e4567-e89b-12d3-a456-42661417400';

const DOCUMENTS = {
  order: '<order xmlns="urn:d"><line id="a"><qty>2</qty></line><line id="b"><qty>5</qty></line></order>',
  pom: readFileSync('test/samples/pom.xml'),
  soap: readFileSync('test/samples/soap-response.xml'),
  keys: `<class>
    <module>a</module><module>b</module><module>b</module>
    <cell row="1" col="1">x</cell><cell row="1" col="2">x</cell><cell row="2" col="1">x</cell><cell row="2" col="2">x</cell>
    <dep><name>n</name></dep><dep><name>n</name><type>test</type></dep><dep><name>n</name><optional/></dep>
    <run><goals><goal>p</goal><goal>q</goal></goals></run><run><goals><goal>p</goal><goal>r</goal></goals></run>
    <event id="${UUID}1" at="2021-01-01T10:00:00Z" kind="in"/><event id="${UUID}3" at="2021-01-01T11:00:00Z" kind="out"/>
    <ref>urn:uuid:${UUID}1</ref><ref>urn:uuid:${UUID}3</ref><day>2021-01-01</day>
    <b>x</b><b><c>x</c></b><empty/><empty/>
  </class>`,
  names: `<p:it xmlns:p="urn:1" xmlns:ns="urn:taken" xml:lang="en">
    <a>none</a><a xmlns="urn:2">two</a><p:a id="1" p:id="2">one</p:a><q:a xmlns:q="urn:1" q:id="3">also one</q:a>
    <p:b xmlns:p="urn:3" p:k="4">rebound</p:b><ns:c>5</ns:c><only xmlns:z="urn:4" z:id="6"/>
    <class>7</class><parent>8</parent><text>9</text><größe é="10">11</größe><a.b c-d="12"/><metaClass>13</metaClass>
    <e xml:id="x" v="14"/><e xml:id="y" v="15"/>
  </p:it>`,
  texts: `<!DOCTYPE tree SYSTEM "absent.dtd" [<!ENTITY e "entity"><!ATTLIST t d CDATA "default">]><tree>
    <t name="it's &quot;both&quot;" v="\${a} \\u0041 \\ {b}">  padded\n  lines  </t><t name="*/ #😀" v="">&e;</t>
    <t name="tab&#9;">a<![CDATA[<b>]]><!-- c -->d&#13;</t><blank> </blank><p>Mixed <i>a</i> <b>b</b> text</p>
  </tree>`,
  latin: Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r><a>é</a></r>', 'latin1'),
};
/** Too much for one method of Groovy. */
const LARGE = `<r>${Array.from({ length: 150 }, (_, at) => `<i id="${at}"><a><b c="${at}">x</b></a></i>`).join('')}</r>`;

test.each(Object.entries(RUNNERS))('%s', async (_tool, [target, runAll]) => {
  const files = Object.entries(DOCUMENTS).map(([name, content]) => [`${name}.xml`, content]);
  const { root } = folderWith({ ...Object.fromEntries(files), 'large.xml': LARGE, 'large/pass-original': LARGE });
  execFileSync('/usr/bin/python3', [VARIANTS, ...files.map(([file]) => file)], { cwd: root });
  const tests = [...Object.keys(DOCUMENTS), 'large'].map((name) => {
    const { stdout, stderr } = runXen(['assertions', target, `${name}.xml`], null, root);
    expect(stderr).toBe('');
    return [name, stdout];
  });

  const outcomes = await runAll(root, Object.fromEntries(tests));
  expect(Object.keys(outcomes).length).toBeGreaterThan(100);
  const isWrong = ([variant, message]) => (variant.includes('/pass-') ? message !== '' : !/assert/i.test(message));
  expect(Object.entries(outcomes).filter(isWrong)).toEqual([]);
  // The quantity of line b: the message has the place, and both values.
  for (const part of [/lineB|@id='b'|it\.@id\.text\(\) == 'b'/, /qty/, /5/, /changed/])
    expect(outcomes['order/fail-3']).toMatch(part);
});
