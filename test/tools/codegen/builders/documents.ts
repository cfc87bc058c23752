// Seeded documents made of what breaks generated code.
import fc from 'fast-check';

const words = (text) => text.trim().split(/\s+/);

const NAMES = words(`
  a b item row rows name value title html br script first-name a.b _x __proto__ constructor é ẛ 名 A String class def if
  new in for var record None lambda this super it print println use each with find pi getClass setName call run out mkp
  yield comment text tag self attrib nsmap delegate owner args xml writer builder root parent document part1 ns E i`);

const PIECES = [
  ...words(
    String.raw`x Dune 9.99 $ $$ $5 \ \n \u0041 C:\users ' " ''' """ < > & &amp; &#65; &a-b; ; ]]> */ %s {0} } é 日本 😀`,
  ),
  ...[
    '${x}',
    '$${x}',
    '${',
    '${x:-y}',
    '`',
    ' ',
    '  ',
    '\n',
    '\t',
    '\r',
    '\u00a0',
    '\u0085',
    '\u2028',
    '\u007f',
    '\u{e0001}',
    'p:q',
  ],
  'a line that is long enough for the text to be written\nline by line\n',
];
const PLAIN_PIECES = PIECES.filter((piece) => !/[\p{Cc}]/u.test(piece));

const valueOf = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((each) => each.join(''));
const escape = (text, pattern) => text.replace(pattern, (character) => `&#${character.charCodeAt(0)};`);
const rarely = (rare, usual) => fc.oneof({ arbitrary: rare, weight: 1 }, { arbitrary: usual, weight: 5 });

/** Without `risky` it avoids all that some target declares as a loss, so that every target is held to the letter. */
function documentOf(risky) {
  const value = valueOf(PIECES);
  const unescaped = value.map((text) => text.replaceAll('\r', ''));
  const text = value.map((each) => escape(each, /[&<>\r]/g));
  const cdata = unescaped.map((each) => `<![CDATA[${each.replaceAll(']]>', ']] >')}]]>`);
  const misc = fc.oneof(
    unescaped.map((each) => `<!--${each}-->`),
    unescaped.map((each) => `<?go ${each}?>`),
  );
  const uris = (prefix) => (risky ? ['urn:1', 'urn:2', 'http://x/y?a=$1'] : [`urn:${prefix}1`, `urn:${prefix}2`]);
  const declaration = fc.oneof(
    fc.constantFrom('', ...uris('')).map((uri) => ['xmlns', uri]),
    fc.constantFrom(...uris('p')).map((uri) => ['xmlns:p', uri]),
  );
  const name = rarely(fc.constantFrom('p:a', 'q:b'), fc.constantFrom(...NAMES));
  const attribute = rarely(
    fc.oneof(declaration, fc.constantFrom(['xml:lang', 'en'], ['xml:space', 'preserve'])),
    fc.tuple(name, risky ? value : valueOf(PLAIN_PIECES)),
  );
  const attributes = fc
    .uniqueArray(attribute, { maxLength: 3, selector: ([key]) => key })
    .map((all) => all.map(([key, each]) => ` ${key}="${escape(each, /[&<"\t\n\r]/g)}"`).join(''));
  const tag = (key, inTag, content) => `<${key}${inTag}>${content}</${key}>`;

  const element = (depth) => {
    const leaf = risky ? rarely(cdata, text) : text;
    if (depth === 0) return fc.tuple(name, attributes, leaf).map((parts) => tag(...parts));
    const inner = element(depth - 1);
    const alike = fc
      .tuple(name, fc.array(fc.oneof(text, fc.constant('same')), { minLength: 3, maxLength: 4 }))
      .map(([key, texts]) =>
        texts.map((each, index) => tag(key, ` n="${index}"`, tag('use', '', `${each}.`))).join(''),
      );
    const child = rarely(
      fc.oneof(
        alike,
        inner.map((each) => each.repeat(3)),
      ),
      risky ? rarely(misc, inner) : inner,
    );
    const children = fc.array(child, { maxLength: 3 });
    const content = fc.oneof(
      leaf,
      children.map((all) => all.join('')),
      children.map((all) => all.map((each) => `\n  ${each}`).join('')),
      ...(risky ? [fc.array(fc.oneof(child, leaf), { maxLength: 5 }).map((all) => all.join(''))] : []),
    );
    return fc.tuple(name, attributes, content).map((parts) => tag(...parts));
  };

  const outer = risky ? rarely(misc, fc.constant('')) : fc.constant('');
  const prolog = fc.constantFrom(
    '',
    '<?xml version="1.0" standalone="no"?>\n',
    '<!DOCTYPE r PUBLIC "-//X//Y" "r.dtd">',
    '<!DOCTYPE r [<!ATTLIST a made CDATA "by default">]>',
  );
  return fc
    .tuple(prolog, outer, name, fc.array(element(2), { minLength: 1, maxLength: 3 }), outer)
    .map(([start, before, key, children, after]) => {
      const content = children.join('');
      const declarations = /[pq]:[ab]/.test(key + content) ? ' xmlns:p="urn:p" xmlns:q="urn:q"' : '';
      return `${start}${before}${tag(key, declarations, content)}${after}`;
    });
}

export function generatedDocuments({ risky, count }) {
  return fc.sample(documentOf(risky), { seed: Number(process.env.XEN_SEED ?? 1), numRuns: count });
}

/** Lists of records whose attributes, children, comments and inner lists come and go. */
export function generatedRecords(count) {
  const value = valueOf(PLAIN_PIECES).map((each) => escape(each, /[&<>"]/g));
  const mostly = (usual, rare = fc.constant('')) => rarely(rare, usual);
  const sometimes = (part) => fc.oneof(part, fc.constant(''));
  const inRow = (...parts) => fc.tuple(...parts).map((each) => each.join(''));
  const field = (name) => value.map((text) => `<${name}>${text}</${name}>`);
  const attribute = (name) => value.map((text) => ` ${name}="${text}"`);
  const around = (name, attributes, content) =>
    fc.tuple(attributes, content).map(([inTag, inner]) => `<${name}${inTag}>${inner}</${name}>`);
  const several = (part, minLength, maxLength) => fc.array(part, { minLength, maxLength }).map((all) => all.join(''));
  const none = fc.constant('');
  const list = ([record, first, second, third, key]) => {
    const inner = around('p:in', sometimes(attribute(key)), inRow(field(first), mostly(field('z'))));
    const optionalParts = fc.subarray(
      [
        sometimes(field(second)),
        sometimes(fc.constant('<flag/>')),
        sometimes(around(third, none, several(inner, 1, 3))),
        several(fc.constant('<br/>'), 0, 2),
        sometimes(fc.constant('<!-- inside -->')),
        around('v', sometimes(attribute('p:k')), value),
        sometimes(around('m', none, inRow(fc.constant('a '), field('b'), fc.constant('.')))),
      ],
      { minLength: 1, maxLength: 3 },
    );
    return optionalParts.chain((parts) => {
      const item = around(record, mostly(attribute(key)), inRow(field(first), ...parts));
      return several(inRow(rarely(fc.constant('<!-- <next> -->'), none), item), 7, 10);
    });
  };
  const names = fc.uniqueArray(fc.constantFrom(...NAMES), { minLength: 5, maxLength: 5 });
  const documents = names.chain(list).map((content) => `<list xmlns:p="urn:p">${content}</list>`);
  return fc.sample(documents, { seed: Number(process.env.XEN_SEED ?? 1), numRuns: count });
}

const repeat = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join('');
const rows = `<t>${repeat(4000, (index) => `<row id="${index}">v${index}</row>`)}</t>`;

/** Each loop that the data is cut into has to hold all of its rows. Some fields are named as every object's members. */
export const AWKWARD_RECORDS = [
  repeat(40, (row) => {
    const children = row < 3 ? repeat(2 + row, () => '<x>1</x>') + repeat(2 + row, () => '<y>1</y>') : '';
    const name = row % 2 ? 'x' : 'y';
    return `<d><g>${row}</g>${children || repeat(50, (index) => `<${name}>${index}</${name}>`)}<z><q/></z></d>`;
  }),
  repeat(8, (row) => {
    const members = row % 3 ? '' : ' constructor="1" toString="2" valueOf="3" metaClass="4" properties="5" empty="6"';
    return `<d${members}><g>${row}</g><a>1</a><b>2</b></d>`;
  }),
].map((content) => `<list>${content}</list>`);

export const LARGE = [
  { xml: rows },
  { xml: rows, loops: true },
  { xml: `<t>${repeat(480, (index) => `<row id="${index}">v</row>`)}</t>` },
  { xml: rows.replace(/<row id="\d\d"/g, '$& early="yes"'), loops: true },
  { xml: `<t>${repeat(30_000, (index) => `日${index}😀`)}</t>` },
  { xml: `${repeat(80, (index) => `<d xmlns:p="urn:p" p:n="${index}"><e/>`)}x${'</d>'.repeat(80)}` },
];

/** Selections of several siblings, as the content of a root. */
export const FRAGMENTS = [
  '<a x="1">t</a><b><c/></b>',
  '<p:a/><use n="1"/><use n="2"/><use n="3"/>',
  '<html><br/></html><b/>',
  '<a/>one &amp; <b>two</b> three<c/>',
  '<!--first--><a/><?go now?><b/>',
  repeat(1200, (index) => `<row id="${index}"/>`),
];

/** In the marked elements, white space is compared exactly. */
export const SPACE_AS_CONTENT = [
  '<pre content=""><code>x = 1</code></pre>',
  '<p>\n<b>un</b>happy</p>',
  '<html><body><p content="">\n<b>two</b>\n<i>words</i>\n</p><div content=""><b>un</b><i>happy</i></div></body></html>',
  '<svg xmlns="http://www.w3.org/2000/svg"><text content=""><tspan>un</tspan><tspan>happy</tspan></text></svg>',
  '<poem><line>a <w>b</w></line><line content="">\n<w>c</w>\n<w>d</w>\n<w>e</w><w>f</w></line></poem>',
  '<r>a <b>\n<i>two</i>\n<i>words</i>\n</b></r>',
  '<pre content=""><!--c--><b/></pre>',
];

/** Declarations below the root, and prefixes that a language has a use for. */
export const NAMESPACES = [
  '<r><a xmlns="urn:a"><b/></a><c/><a xmlns="urn:a"/></r>',
  '<r><p:a xmlns:p="urn:p" p:k="1"><p:use/><p:a-b/><p:class/></p:a><p:b xmlns:p="urn:p"><c xmlns:p="urn:p"/></p:b></r>',
  '<r xmlns="urn:r" xmlns:q="urn:q"><a><p:b xmlns:p="urn:p"/> <!--c--></a><q:c xmlns:s="urn:s" s:k="1"><s:d/></q:c><e/></r>',
  '<r xmlns="urn:a" xmlns:tns="urn:a" type="tns:x" xml:lang="en"><b/></r>',
  ...words('owner out mkp class String it writer a-b é unescaped').map(
    (p) => `<${p}:r xmlns:${p}="urn:p"><${p}:a>x</${p}:a></${p}:r>`,
  ),
];
