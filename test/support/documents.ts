// Generators of well-formed documents. The pools are small, so that names and values collide often.
import fc from 'fast-check';

/** For `fc.assert`. XEN_SEED and XEN_RUNS (a factor) search further than the usual quick run. */
export const seeded = (numRuns) => ({
  seed: Number(process.env.XEN_SEED ?? 1),
  numRuns: numRuns * Number(process.env.XEN_RUNS ?? 1),
});

export const PLAIN = {
  prolog: [''],
  elements: ['a', 'a', 'b', 'c', 'div'],
  attributes: ['id', 'k', 'n'],
  values: ['1', '2', '3', '2.5', '-1', 'x', 'x y', '', ' 2 '],
  leaves: ['1', '2', '10', 'x', ' x  y ', '\n  ', 'é😀', '&amp;', '<!--c-->', '<?p d?>', '<?q?>'],
  declarations: [''],
  rootDeclarations: '',
};

export const AWKWARD = {
  prolog: ['', '<?xml version="1.0"?>\n<!--top-->'],
  elements: ['a', 'a', 'p:a', 'q:a', 'b', 'a.b', 'a-b', 'class', 'text', 'or', 'größe', '__proto__', 'name', 'r'],
  attributes: ['id', 'name', 'p:id', 'p:k', 'q:j', 'k', 'j', 'data-x', 'a.b', 'xml:lang'],
  values: ['1', '2', "it's", '&quot;', "'&quot;", '', 'a&#10;b', ']', '😀'],
  leaves: ['1', '2', '\n', '<!--c-->', '<?p d?>', '<?q?>', "'"],
  declarations: ['', '', '', ' xmlns="urn:d"', ' xmlns=""', ' xmlns:p="urn:q"', ' xmlns:q="urn:p"', ' xmlns="urn:p"'],
  rootDeclarations: ' xmlns:p="urn:p" xmlns:q="urn:q"',
};

export const WITH_DTD = {
  prolog: [
    `<!DOCTYPE r [<!ENTITY t "text"><!ENTITY none ""><!ENTITY m "1<b k='&t;'>&t;</b><!--e-->2"><!ENTITY n "&m;&t;">` +
      '<!ATTLIST a d CDATA "default" n NMTOKENS #IMPLIED>]>\n',
  ],
  elements: ['a', 'a', 'b', 'p:a'],
  attributes: ['d', 'k', 'n', 'p:k'],
  values: ['1', ' x  y ', '&t;', 'a\r\nb\tc', '&#9;&lt;', ''],
  leaves: [
    'x',
    '\n  ',
    '\r\n',
    '😀',
    '&t;',
    '&none;',
    '&m;',
    '&n;',
    '<![CDATA[<&]]>',
    '<![CDATA[]]>',
    '<!--c-->',
    '<?p d?>',
  ],
  declarations: ['', '', ' xmlns="urn:d"', ' xmlns:p="urn:&t;"'],
  rootDeclarations: ' xmlns:p="urn:p"',
};

export function documents(pools) {
  const oneOf = (pool) => fc.constantFrom(...pool);
  const attributes = fc
    .uniqueArray(fc.tuple(oneOf(pools.attributes), oneOf(pools.values)), { selector: ([name]) => name, maxLength: 3 })
    .map((pairs) => pairs.map(([name, value]) => ` ${name}="${value}"`).join(''));
  const content = (depth, minLength = 0) =>
    fc
      .array(
        depth === 0 ? oneOf(pools.leaves) : fc.oneof(oneOf(pools.leaves), { arbitrary: element(depth - 1), weight: 2 }),
        {
          minLength,
          maxLength: depth === 0 ? 2 : 5,
        },
      )
      .map((parts) => parts.join(''));
  const element = (depth) =>
    fc
      .tuple(oneOf(pools.elements), oneOf(pools.declarations), attributes, content(depth))
      .map(([name, xmlns, rest, inner]) =>
        inner ? `<${name}${xmlns}${rest}>${inner}</${name}>` : `<${name}${xmlns}${rest}/>`,
      );
  return fc
    .tuple(oneOf(pools.prolog), attributes, content(3, 2))
    .map(([prolog, rest, inner]) => `${prolog}<r${pools.rootDeclarations}${rest}>${inner}</r>`);
}
