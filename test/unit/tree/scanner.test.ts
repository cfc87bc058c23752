// The parser is the scanner's judge: where the scanner gives a tree, the text is well-formed and the trees are equal.
import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { load } from '../../../server/src/files/load';
import { Entities } from '../../../server/src/tree/dtd/entities';
import { LIMITS } from '../../../server/src/tree/errors';
import { parse } from '../../../server/src/tree/parse';
import { scan } from '../../../server/src/tree/scanner/scanner';
import { AWKWARD, documents, PLAIN, seeded, WITH_DTD } from '../../support/documents';
import { differenceFromParser, differenceOf, scanned } from '../../support/scanner';

const ORDINARY = `<?xml version="1.0"?>\r\n<?p?><!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY é "e"><!ATTLIST a k CDATA #IMPLIED>]><!-- © a-b -->
<r xmlns="urn:d" xmlns:p='urn:&#112;' xmlns:q="urn:q"><a k="1" kk='>"' p:k = "é\n" q:k="&é;">x &amp; ] y&#x1F600;</a ><g xml:lang="en">
<p:b/><!--c--><größe>😀\uFFFD\r</größe><?t d?>t<![CDATA[<]]]>u<![CDATA[]]></g><![CDATA[]]><p:b xmlns:p="urn:q" p:k="" k=""/></r>\n<!--z-->`;

test('the scanner takes ordinary XML', () => {
  expect(scanned(Buffer.from(ORDINARY))).toBeDefined();
  expect(differenceFromParser(Buffer.from(ORDINARY), 5)).toBeUndefined();
  const many = Array.from({ length: 3000 }, (_, n) => `<a${n} k${n}="&#${n + 32};"/>`).join('');
  expect(scanned(Buffer.from(`<r>${many}</r>`)).size).toBe(6002);
});

test('generated documents give the same tree, and only a DTD or a fault stops it', () => {
  const property = fc.property(fc.oneof(...[PLAIN, AWKWARD, WITH_DTD].map(documents)), fc.nat(40), (xml, piece) => {
    expect(differenceFromParser(Buffer.from(xml), piece + 1)).toBeUndefined();
    if (!/<!DOCTYPE|p:id|p:k|q:j/.test(xml)) expect(scanned(Buffer.from(xml))).toBeDefined();
  });
  fc.assert(property, seeded(300));
});

test('documents with mutated bytes give the same tree, or go to the parser', () => {
  const pieces = [
    ...'<>/&;#"\'=:-!?[] \t\n\r\0\x01\x7F\u0085\uFEFF\uFFFE\uFFFFé×·😀k1',
    ...[
      '--',
      ']]>',
      '?>',
      '<![CDATA[',
      '<!--',
      '<?xml ?>',
      '<?XML?>',
      '<a>',
      '</a>',
      '<a/>',
      '<r/>',
      '<!DOCTYPE r>',
      '',
    ],
    ...[
      ' k="2"',
      ' p:k="2"',
      ' q:k="1"',
      ' xmlns:q="urn:p"',
      ' xmlns:p=""',
      ' xmlns:xml="u"',
      ' xmlns=""',
      '&#0;',
      '&nbsp;',
      '&x;',
    ],
  ].map((piece) => Buffer.from(piece));
  const original = Buffer.from(ORDINARY);
  const piece = fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 5 }, fc.uint8Array({ maxLength: 2 }));
  const edit = fc.tuple(fc.noBias(fc.nat(original.length)), fc.nat(3), piece);
  const mutants = fc
    .sample(fc.array(edit, { minLength: 1, maxLength: 2 }), seeded(30_000))
    .map((edits) =>
      edits.reduce(
        (bytes, [at, cut, added]) => Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]),
        original,
      ),
    )
    .filter((bytes) => scanned(bytes, 20));
  expect(mutants.filter((bytes) => !isUtf8(bytes))).toEqual([]);
  expect(mutants.length).toBeGreaterThan(1500);
  const differences = mutants.map(
    (bytes) => differenceFromParser(bytes, 20) && `${differenceFromParser(bytes, 20)} in ${bytes}`,
  );
  expect(differences.filter(Boolean).slice(0, 3)).toEqual([]);
});

test('any character at any place of the 16 bytes that are read at once', () => {
  const characters = [...Array(0x81).keys(), 0xe9, 0x6f22, 0xff01, 0xfffd, 0xfffe, 0xffff, 0x1f600];
  const places = [
    (run) => `<r>${run}</r>`,
    (run) => `<r>\n${run.replaceAll('x', ' ')}</r>`,
    (run) => `<r k="${run}"/>`,
    (run) => `<r k='${run}'/>`,
    (run) => `<r><!--${run}--></r>`,
    (run) => `<r><?p ${run}?></r>`,
    (run) => `<r><![CDATA[${run}]]></r>`,
    (run) => `<r${run} k${run}=""></r${run}>`,
  ];
  const texts = characters.flatMap((code) =>
    [0, 1, 13, 14, 15, 16, 31].flatMap((lead) =>
      places.map((place) => place(`${'x'.repeat(lead)}${String.fromCodePoint(code)}x`)),
    ),
  );
  expect(texts.filter((xml) => differenceFromParser(Buffer.from(xml)))).toEqual([]);
  expect(texts.filter((xml) => !scanned(Buffer.from(xml)) && parse(xml).wellFormed)).toEqual([]);
});

test('long names that differ in one byte are different names', () => {
  const name = 'n'.repeat(50);
  const others = [...name].flatMap((_, at) => [
    name.slice(0, at + 1) + 'm',
    `${name.slice(0, at)}m${name.slice(at + 1)}`,
  ]);
  const all = Buffer.from(`<${name}>${others.map((other) => `<${other}/>`).join('')}</${name}>`);
  expect(differenceOf(scanned(all), all)).toBeUndefined();
  expect(others.filter((other) => scanned(Buffer.from(`<${name}></${other}>`)))).toEqual([]);
});

test.each([
  ['a comment', `<!--${'<a>'.repeat(500_000)}-->`],
  ['an instruction', `<?p ${'<a>'.repeat(500_000)}?>`],
  ['CDATA', `t<![CDATA[${'<é>'.repeat(500_000)}]]>u`],
  ['text', 'é'.repeat(1_000_000)],
  ['a value', `<a k="${'é'.repeat(1_000_000)}"/>`],
])('%s may be longer than many windows, and have dense markup after it', (_, long) => {
  const bytes = Buffer.from(`<r><a/>${long}${'<a/>x'.repeat(100_000)}</r>`);
  expect(differenceOf(scanned(bytes), bytes)).toBeUndefined();
  expect(scanned(bytes.subarray(0, 1_000_000))).toBeUndefined();
});

test('what does not fit in the kernel goes to the parser', () => {
  const numbered = (count, write) => Array.from({ length: count }, (_, n) => write(n)).join('');
  for (const [xml, size] of [
    [`<r${numbered(70_000, (n) => ` k${n}=""`)}/>`, 70_002],
    [`<r>${numbered(100_000, (n) => `<a${n}/>`)}</r>`, 100_002],
  ]) {
    expect(scanned(Buffer.from(xml))).toBeUndefined();
    expect(load({ bytes: Buffer.from(xml) }, {}).tree.size).toBe(size);
  }
  const nested = (depth) => Buffer.from(`${'<a>'.repeat(depth - 1)}<a/>${'</a>'.repeat(depth - 1)}`);
  expect(differenceOf(scanned(nested(LIMITS.elementDepth)), nested(LIMITS.elementDepth))).toBeUndefined();
  expect(scanned(nested(LIMITS.elementDepth + 1))).toBeUndefined();
});

test.each([
  ['text', '<r>&a9;</r>'],
  ['a value', '<r k="&a9;"/>'],
  ['a namespace', '<r xmlns:p="&a9;"/>'],
  ['many namespaces', `<r>${Array.from({ length: 200 }, (_, n) => `<a xmlns:p="${n}&a6;"/>`).join('')}</r>`],
])('entities that pass the limit are not expanded: in %s', (_, root) => {
  const definitions = Array.from({ length: 9 }, (_, n) => `<!ENTITY a${n + 1} "${`&a${n};`.repeat(10)}">`);
  const bytes = Buffer.from(`<!DOCTYPE r [<!ENTITY a0 "lol">${definitions.join('')}]>${root}`);
  const decoding = vi.spyOn(Entities.prototype, 'decodeAttribute');
  onTestFinished(() => decoding.mockRestore());
  expect(scanned(bytes)).toBeUndefined();
  const long = decoding.mock.results.map(({ value }) => value.length).filter((length) => length > 1_000_000);
  expect(long.length).toBeLessThan(10);
  expect(load({ bytes }, {}).tree.limitError).toContain('entities expand past the limit');
});

test('scans that take turns do not disturb each other', () => {
  const texts = [ORDINARY, `<x>${'<y z="1">é</y>'.repeat(30)}</x>`].map((xml) => Buffer.from(xml));
  const scans = texts.map((bytes) => scan(bytes, { windowBytes: 10 }));
  const trees = [];
  for (let turn = 0; turn < 100; turn++) {
    scans.forEach((scanning, n) => {
      const { done, value } = scanning.next();
      if (done) trees[n] ??= value;
    });
    scanned(Buffer.from('<a><b></a>'));
  }
  expect(texts.map((bytes, n) => differenceOf(trees[n], bytes))).toEqual([undefined, undefined]);
});

test('text that stays in UTF-8 reads as the decoded text does', () => {
  const property = fc.property(fc.nat(ORDINARY.length), fc.nat(ORDINARY.length), fc.nat(30), (one, other, piece) => {
    const { source } = scanned(Buffer.from(ORDINARY), piece + 1);
    const [start, end] = [one, other].sort((a, b) => a - b);
    expect(source.slice(start, end)).toBe(ORDINARY.slice(start, end));
    expect(source.slice(start >> 1, start)).toBe(ORDINARY.slice(start >> 1, start));
    fc.pre(ORDINARY.slice(start).isWellFormed() && ORDINARY.slice(end).isWellFormed());
    for (const needle of ['>', '\r', 'p:k', '😀', 'none'])
      expect(source.indexOf(needle, start)).toBe(ORDINARY.indexOf(needle, start));
    expect([start, end].map((at) => source.byteAt(at))).toEqual(
      [start, end].map((at) => Buffer.byteLength(ORDINARY.slice(0, at))),
    );
  });
  fc.assert(property, seeded(500));
});

test('an offset is found in long pieces, from wherever the last one was', () => {
  const words = ['plain words, ', 'é', '漢字', '😀', '\r\n'];
  const text = fc.array(fc.constantFrom(...words), { minLength: 600, maxLength: 900 });
  const jumps = fc.array(fc.noBias(fc.nat()), { minLength: 30 });
  const property = fc.property(text, jumps, fc.integer({ min: 100, max: 5000 }), (parts, places, piece) => {
    const xml = `<r><a>${parts.join('</a><a>')}</a></r>`;
    const { source } = scanned(Buffer.from(xml), piece);
    const heads = places.map((place) => xml.slice(0, place % (xml.length + 1))).filter((head) => head.isWellFormed());
    expect(heads.map((head) => source.byteAt(head.length))).toEqual(heads.map((head) => Buffer.byteLength(head)));
  });
  fc.assert(property, seeded(100));
});
