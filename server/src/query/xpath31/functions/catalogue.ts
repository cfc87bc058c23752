// Every function of XPath 3.1, and who supplies it. This needs no fontoxpath, so checking an expression loads nothing.
import type { Span } from '../../../tree/node';
import type { Offer } from '../../assist/complete';
import { QueryError, replaceSpan } from '../../engine';
import { nearest } from '../../nearest';
import { DEFINED_FUNCTIONS, inlineFunction } from './in-xpath';

const words = (text: string): string[] => text.trim().split(/\s+/);
const prefixed = (prefix: string, names: string): string =>
  words(names)
    .map((name) => `${prefix}:${name}`)
    .join(' ');
const fromEach = (parts: string, source: string): string =>
  words(parts)
    .map((part) => `${part}-from-${source}`)
    .join(' ');

/** The digits after `#` are the arities; without them it is 1. */
const BUILT_IN = `abs avg boolean ceiling codepoint-equal#2 codepoints-to-string compare#23 concat#2 contains#23 count
  current-date#0 current-dateTime#0 current-time#0 data#01 dateTime#2 deep-equal#23 empty encode-for-uri ends-with#23
  error#0123 exactly-one exists false#0 filter#2 floor fold-left#3 fold-right#3 for-each#2 format-integer#2
  function-arity function-lookup#2 function-name generate-id#01 has-children#01 head implicit-timezone#0 index-of#23
  insert-before#3 iri-to-uri lang#12 last#0 local-name#01 lower-case max#12 min#12 name#01 namespace-uri#01 node-name#01
  normalize-space#01 not number#01 one-or-more parse-json position#0 QName#2 random-number-generator#01 remove#2 reverse
  root#01 round#12 round-half-to-even#12 starts-with#23 string#01 string-join#12 string-length#01 string-to-codepoints
  subsequence#23 substring#23 substring-after#2 substring-before#2 sum#12 tail trace#12 translate#3 true#0 unordered
  upper-case zero-or-one
  ${fromEach('year month day hours minutes seconds timezone', 'dateTime')} ${fromEach('year month day timezone', 'date')}
  ${fromEach('hours minutes seconds timezone', 'time')} ${fromEach('years months days hours minutes seconds', 'duration')}
  ${fromEach('prefix local-name namespace-uri', 'QName')}
  ${prefixed('math', 'acos asin atan atan2#2 cos exp exp10 log log10 pi#0 pow#2 sin sqrt tan')}
  ${prefixed('map', 'contains#2 entry#2 for-each#2 get#2 keys merge#12 put#3 remove#2 size')}
  ${prefixed(
    'array',
    `append#2 filter#2 flatten fold-left#3 fold-right#3 for-each#2 for-each-pair#3 get#2 head
    insert-before#3 join put#3 remove#2 reverse size subarray#23 tail`,
  )}
  ${prefixed(
    'xs',
    `anyURI base64Binary boolean byte date dateTime dateTimeStamp dayTimeDuration decimal double duration
    ENTITY float gDay gMonth gMonthDay gYear gYearMonth hexBinary ID IDREF int integer language long Name NCName
    negativeInteger NMTOKEN nonNegativeInteger nonPositiveInteger normalizedString positiveInteger QName short string
    time token unsignedByte unsignedInt unsignedLong unsignedShort untypedAtomic yearMonthDuration`,
  )}`;

export const READ_OUTSIDE = words(`available-environment-variables collection doc doc-available environment-variable
  json-doc load-xquery-module transform unparsed-text unparsed-text-available unparsed-text-lines uri-collection`);

export const MISSING = words(`adjust-date-to-timezone adjust-dateTime-to-timezone adjust-time-to-timezone apply base-uri
  collation-key default-language document-uri idref json-to-xml map:find nilled parse-ietf-date parse-xml-fragment
  static-base-uri xml-to-json`);

export const ARITIES = new Map<string, number[]>([
  ...words(BUILT_IN).map((entry): [string, number[]] => {
    const [name, digits = '1'] = entry.split('#');
    return [name, [...digits].map(Number)];
  }),
  ...[...DEFINED_FUNCTIONS].map(([name, { parameters }]): [string, number[]] => {
    const optional = parameters.flatMap(({ fallback }, at) => (fallback ? [at] : []));
    return [name, [...optional, parameters.length]];
  }),
]);

/** The name by which the catalogue knows a function. Throws a QueryError if there is none with this arity. */
export function resolveFunction(written: string, arity: number, span: Span, expression: string): string {
  const name = written
    .replace(/^fn:|^Q\{http:\/\/www\.w3\.org\/2005\/xpath-functions\}/, '')
    .replace(/^Q\{http:\/\/www\.w3\.org\/2005\/xpath-functions\/(map|array|math)\}/, '$1:')
    .replace('Q{http://www.w3.org/2001/XMLSchema}', 'xs:');
  const arities = ARITIES.get(name);
  if (
    arities?.includes(arity) ||
    (name === 'concat' && arity > 2) ||
    READ_OUTSIDE.includes(name) ||
    MISSING.includes(name)
  )
    return name;
  if (arities) {
    const expected = name === 'concat' ? '2 or more' : arities.join(' or ');
    throw new QueryError(
      `XPST0017: Wrong number of arguments: ${name}() takes ${expected}, not ${arity}.`,
      span.start,
      span.end,
    );
  }
  const near = nearest(name, ARITIES.keys()) ?? [...ARITIES.keys()].find((other) => other.endsWith(`:${name}`));
  const message = `XPST0017: There is no function ${written}().${near ? ` Did you mean ${near}()?` : ''}`;
  throw new QueryError(message, span.start, span.end, near && replaceSpan(expression, span, near));
}

/** What to give fontoxpath for a function that is called, or with `asValue` for one that is referred to. */
export function functionText(name: string, arity: number, asValue: boolean): string | { refusal: string } {
  if (READ_OUTSIDE.includes(name)) return { refusal: `${name}() is not available: a query reads only its document.` };
  if (MISSING.includes(name)) return { refusal: `${name}() is not supported.` };
  const definition = DEFINED_FUNCTIONS.get(name);
  return definition ? inlineFunction(definition, arity) : asValue ? `(${name}#${arity})` : name;
}

export function functionOffers(): Offer[] {
  return [...ARITIES].map(([name, arities]) => {
    const count = name === 'concat' ? '2 or more' : arities.join(' or ');
    const parameters = DEFINED_FUNCTIONS.get(name)?.parameters.map((it) => it.name + (it.fallback ? '?' : ''));
    const detail = parameters ? `${name}(${parameters.join(', ')})` : `${count} argument${count === '1' ? '' : 's'}`;
    return { kind: 'function', label: `${name}()`, text: count === '0' ? `${name}()` : `${name}(`, detail };
  });
}
