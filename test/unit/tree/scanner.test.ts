// The parser is the scanner's judge: where the scanner gives a tree, the text is well-formed and the trees are equal.
import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD, documents, PLAIN, seeded, WITH_DTD } from '../../support/documents';
import { differenceFromParser, scanned } from '../../support/scanner';

const ORDINARY = `<?xml version="1.0"?>\r\n<?p?><!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY é "e"><!ATTLIST a k CDATA #IMPLIED>]><!-- © a-b -->
<r xmlns="urn:d" xmlns:p='urn:&#112;' xmlns:q="urn:q"><a k="1" kk='>"' p:k = "é\n" q:k="&é;">x &amp; ] y&#x1F600;</a ><g xml:lang="en">
<p:b/><!--c--><größe>😀\uFFFD\r</größe><?t d?>t<![CDATA[<]]]>u<![CDATA[]]></g><![CDATA[]]><p:b xmlns:p="urn:q" p:k="" k=""/></r>\n<!--z-->`;

test('it takes ordinary XML', () => {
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

test('so do documents whose bytes are mutated', () => {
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
    .filter((bytes) => isUtf8(bytes) && scanned(bytes));
  expect(mutants.length).toBeGreaterThan(1500);
  const differences = mutants.map(
    (bytes) => differenceFromParser(bytes, 20) && `${differenceFromParser(bytes, 20)} in ${bytes}`,
  );
  expect(differences.filter(Boolean).slice(0, 3)).toEqual([]);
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
