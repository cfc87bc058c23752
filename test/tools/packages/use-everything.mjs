// Reaches all that the library loads late or takes from Node. It runs in browsers too, so it imports nothing.

export const EXPECTED = {
  isOneCopy: true,
  dialects: [['2'], [3], ['1+2'], ['<n>2</n>'], [3]],
  lateInXPath31: [true, '0.3'],
  htmlEntities: 'é…',
  hint: true,
  edited: '<r>\n  <a>1</a>\n  <a>x</a>\n  <b k="1"/>\n</r>',
  encodings: ['é😀', 'é€', 'é€', 'é\u0080', '€', 'あ', '똠', '䏰'],
  invalidBytes: true,
  rareEncodings: ['é', 'é'],
};

const ascii = (text) => Array.from(text, (character) => character.charCodeAt(0));
const declaring = (encoding, ...bytes) => [
  ...ascii(`<?xml version="1.0" encoding="${encoding}"?><r>`),
  ...bytes,
  ...ascii('</r>'),
];
const utf16 = (order) => ascii('\uFEFF<r>é€</r>').flatMap((unit) => order.map((shift) => (unit >> shift) & 0xff));

export function useEverything(imported, required) {
  const { attr, Xen, XenError } = imported;
  const orMessage = (work) => {
    try {
      return work();
    } catch (error) {
      if (error instanceof XenError) return error.message;
      throw error;
    }
  };
  /** The text, if it survives being written and read again. */
  const throughBytes = (bytes) =>
    orMessage(() => {
      const root = Xen.parse(new Uint8Array([0, ...bytes]).subarray(1));
      const again = Xen.parse(root.toBytes());
      return again.text() === root.text() && root.text();
    });
  const root = Xen.parse('<r><a>1</a><a>2</a></r>');
  return {
    isOneCopy: Xen === required.Xen && Xen === imported.default.Xen,
    dialects: [
      root.query('.a[1]', { dialect: 'xen' }).map((match) => match.text()),
      root.query('sum(//a)', { dialect: 'xpath' }),
      root.query('string-join(//a, "+")', { dialect: 'xpath31' }),
      root.query('<n>{ count(//a) }</n>', { dialect: 'xquery' }).map((match) => match.toXml()),
      root.query('r.a.collect { it.toInteger() }.sum()', { dialect: 'gpath' }),
    ],
    lateInXPath31: root.query('matches("α", "\\p{IsGreek}"), string(0.1 + 0.2)', { dialect: 'xpath31' }),
    htmlEntities: Xen.parse('<r>&eacute;&hellip;</r>').text(),
    hint: orMessage(() => Xen.parse('<r><a>&lt;b&gt;1&lt;/b&gt;</a></r>').one('a/b')).includes('escaped'),
    edited: root
      .one('.a[1]')
      .setText('x')
      .parent()
      .append(required.elem('b', attr('k', 1)))
      .toXml(),
    encodings: [
      [0xef, 0xbb, 0xbf, ...new TextEncoder().encode('<r>é😀</r>')],
      utf16([0, 8]),
      utf16([8, 0]),
      declaring('ISO-8859-1', 0xe9, 0x80),
      declaring('windows-1252', 0x80),
      declaring('Shift_JIS', 0x82, 0xa0),
      declaring('windows-949', 0x8c, 0x63),
      declaring('Big5-HKSCS', 0x87, 0x40),
    ].map(throughBytes),
    invalidBytes: throughBytes(declaring('UTF-8', 0xef, 0xbf, 0xbd, 0x0a, 0xff)).includes('line 2'),
    rareEncodings: [declaring('cp437', 0x82), ascii('<r>é</r>').flatMap((unit) => [unit, 0, 0, 0])].map(throughBytes),
  };
}
