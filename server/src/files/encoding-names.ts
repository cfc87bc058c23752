// From the many names of an encoding to one.
import { isSingleByteInIconv, textDecoderName } from './encodings';

/** TextDecoder takes these labels for Windows' wider encodings, or the reverse. In XML they mean what they say. */
const EXACT_NAMES: [labels: RegExp, name: string][] = [
  [/^(us-ascii|us|ascii7?|ansi_x3\.4-19[68][68]|iso646-us|iso-ir-6|iso_646\.irv:\d+|csascii|cp367)$/, 'us-ascii'],
  [/^(iso-8859-1|latin1|l1|iso-ir-100|csisolatin1|cp819)$/, 'iso-8859-1'],
  [/^(iso-8859-9|latin5|l5|iso-ir-148|csisolatin5)$/, 'iso-8859-9'],
  [/^iso-8859-11$/, 'iso-8859-11'],
  [/^tis-?620$/, 'tis-620'],
  [/^(gb_?2312(-80)?|csgb2312|chinese|csiso58gb231280|iso-ir-58|(x-)?euc[-_]?cn)$/, 'gb2312'],
  [/^(cs)?(windows-?31j|(ms|cp|windows-)932)$/, 'windows-31j'],
  [/^((ms|cp|(x-)?windows-?)949|uhc|ks_?c_?5601[-_]1987)$/, 'windows-949'],
  [/^big5[-_]?hkscs$/, 'big5-hkscs'],
  [/^(utf-32(le)?|ucs-?4le)$/, 'utf-32le'],
  [/^(utf-32be|(iso-10646-)?ucs-?4(be)?)$/, 'utf-32be'],
];

/** How Java, iconv and VS Code spell what the web spells otherwise. */
const SPELLINGS: [written: RegExp, standard: string][] = [
  [/^(?:x-)?(?:iso[-_]?)?8859[-_]?(\d+)(?::\d+|_fdis)?$/, 'iso-8859-$1'],
  [/^(?:ms|cp|win|(?:x-)?windows)[-_]?(125\d|874)$/, 'windows-$1'],
  [/^(?:ms|cp|windows-)936$/, 'gbk'],
  [/^(?:ms|cp|(?:x-)?windows-)950$/, 'big5'],
  [/^(utf|euc|koi8)[-_]?(\w+)$/, '$1-$2'],
  [/^iso[-_]?2022[-_]?jp$/, 'iso-2022-jp'],
  [/^shift[-_]?jis$/, 'shift_jis'],
  [/^latin-?9$/, 'iso-8859-15'],
  [/^(?:x-)?mac[-_]?roman$/, 'macintosh'],
  [/^(?:x-)?mac[-_]?central[-_]?europe$/, 'maccenteuro'],
  [/^(?:unicodelittle(?:unmarked)?|ucs-?2le)$/, 'utf-16le'],
  [/^(?:unicodebig(?:unmarked)?|ucs-?2be)$/, 'utf-16be'],
  [/^x-(?=mac[a-z]|ibm|utf)/, ''],
  [/^(?:(?:cs)?ibm-?|cp)?0*(\d+)$/, 'cp$1'],
];

/** The standard lower-case name for a label. Undefined if the encoding is unknown. */
export function encodingNamed(label: string): string | undefined {
  if (label === 'UTF-8') return 'utf-8';
  const name = SPELLINGS.reduce(
    (spelled, [written, standard]) => spelled.replace(written, standard),
    label.toLowerCase(),
  );
  const exact = EXACT_NAMES.find(([labels]) => labels.test(name))?.[1];
  return exact ?? textDecoderName(name) ?? (isSingleByteInIconv(name) ? name : undefined);
}

/** Browsers read a page's label as the widest encoding that goes by it, and never as UTF-16. */
export function encodingNamedInHtml(label: string): string | undefined {
  const name = encodingNamed(label);
  if (name?.startsWith('utf-')) return 'utf-8';
  return name === 'iso-8859-1' || name === 'us-ascii' ? 'windows-1252' : name;
}
