import { unlessThrown } from '../../../tree/errors';
import { excerpt, fail } from './errors';

export interface Collation {
  compare(a: string, b: string): number;
  /** Gives equal texts one form, of the same length. Unicode's collations have none. */
  fold?(text: string): string;
}

export const CODEPOINT_URI = 'http://www.w3.org/2005/xpath-functions/collation/codepoint';
const ASCII_CASELESS_URI = 'http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive';
const UNICODE_URI = /^http:\/\/www\.w3\.org\/2013\/collation\/UCA(?:\?(.*))?$/;

const FIRST_SURROGATE = 0xd800;

export const BY_CODEPOINT: Collation = { compare: compareCodepoints, fold: (text) => text };

const lowerAscii = (text: string): string => text.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
const CASELESS: Collation = { compare: (a, b) => compareCodepoints(lowerAscii(a), lowerAscii(b)), fold: lowerAscii };

const [PRIMARY, SECONDARY, TERTIARY] = [{ sensitivity: 'base' }, { sensitivity: 'accent' }, {}] as const;

/** The parameters of a Unicode collation that `Intl` can honour, with their values. */
const PARAMETERS: Record<string, Record<string, Intl.CollatorOptions>> = {
  strength: { primary: PRIMARY, secondary: SECONDARY, tertiary: TERTIARY, 1: PRIMARY, 2: SECONDARY, 3: TERTIARY },
  caseFirst: { upper: { caseFirst: 'upper' }, lower: { caseFirst: 'lower' } },
  numeric: { yes: { numeric: true }, no: {} },
  alternate: { 'non-ignorable': {}, blanked: { ignorePunctuation: true }, shifted: { ignorePunctuation: true } },
  backwards: { no: {} },
  caseLevel: { no: {} },
  normalization: { yes: {}, no: {} },
  fallback: { yes: {}, no: {} },
};

let lastUnicode: { uri: string; collation: Collation } | undefined;

export function collationNamed(uri: string | undefined): Collation {
  if (uri === undefined || uri === CODEPOINT_URI) return BY_CODEPOINT;
  if (uri === ASCII_CASELESS_URI) return CASELESS;
  if (lastUnicode?.uri !== uri) lastUnicode = { uri, collation: unicodeCollation(uri) };
  return lastUnicode.collation;
}

function unicodeCollation(uri: string): Collation {
  const [, query = ''] = UNICODE_URI.exec(uri) ?? fail('FOCH0002', `There is no collation ${excerpt(uri)}.`);
  const pairs = query.split(';').filter(Boolean);
  const given = new Map(pairs.map((pair) => pair.split('=') as [string, string]));
  const options: Intl.CollatorOptions = {};
  let language = 'en';
  for (const [name, value] of given) {
    const choices = Object.hasOwn(PARAMETERS, name) ? PARAMETERS[name] : {};
    const isLanguage = name === 'lang' && unlessThrown(() => Intl.Collator.supportedLocalesOf(value).length > 0);
    if (isLanguage) language = value;
    else if (Object.hasOwn(choices, value)) Object.assign(options, choices[value]);
    else if (given.get('fallback') === 'no') fail('FOCH0002', `The collation's ${name}=${value} is not supported.`);
  }
  if (given.get('caseLevel') === 'yes' && options.sensitivity === 'base') options.sensitivity = 'case';
  return { compare: new Intl.Collator(language, options).compare };
}

/** JavaScript compares UTF-16 units, which puts an emoji before U+FF21. */
function compareCodepoints(a: string, b: string): number {
  if (a === b) return 0;
  const shorter = Math.min(a.length, b.length);
  let at = 0;
  while (at < shorter && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  if (at === shorter) return a.length - b.length;
  const [x, y] = [a.charCodeAt(at), b.charCodeAt(at)];
  return x < FIRST_SURROGATE || y < FIRST_SURROGATE ? x - y : a.codePointAt(at)! - b.codePointAt(at)!;
}
