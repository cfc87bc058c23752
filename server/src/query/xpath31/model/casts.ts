// Functions and Operators, chapter 19.
import { isQualifiedName, trimSpace } from '../../../tree/characters';
import { prefixOf } from '../../../tree/node';
import { normalizeSpace, wordsOf } from '../../xpath/strings';
import { type Atomic, Binary, plain, type Plain, QName, type Resolver, textOf, Typed, typeOf } from './atomics';
import { DateTime, Duration, isDateTimeType, parseDateTime, parseDuration } from './date-times';
import { excerpt, fail } from './errors';
import { Decimal, isNonZero, isNumeric, Real, toDecimal, toDouble, toInteger } from './numbers';
import { XS, type AtomicType, type CastTarget } from './types';

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const DOUBLE = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/;
const HEX = /^[\da-fA-F]*$/;
const BASE64 = /^[A-Za-z\d+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/;
const BOOLEANS = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));

const byteOf = (hex: string): string => String.fromCharCode(parseInt(hex, 16));

/** Only a cast to xs:QName needs `resolve`. */
export function cast(value: Atomic, type: AtomicType, resolve?: Resolver): Atomic {
  const from = typeOf(value);
  if (from === type) return value;
  if (type === XS.numeric) return from.isA(type) ? value : cast(value, XS.double);
  if (type === XS.string) return textOf(value);
  if (type === XS.untypedAtomic) return new Typed(type, textOf(value));
  const isText = from === XS.untypedAtomic || from.primitive === XS.string || type.primitive === XS.string;
  const result = isText ? parse(textOf(value), type, resolve) : convert(plain(value), from, type);
  if (result === undefined || !isAllowed(result, type))
    fail('FORG0001', `${excerpt(textOf(value))} is not a valid ${type}.`);
  const needsType = typeof result === 'string' || (typeof result === 'bigint' && type !== XS.integer);
  return needsType ? (new Typed(type, result) as Atomic) : result;
}

export function castTo(value: Atomic, { type, isList }: CastTarget, resolve: Resolver): Atomic[] {
  if (!isList) return [cast(value, type, resolve)];
  const text = plain(value);
  if (typeof text !== 'string') return fail('XPTY0004', `An ${typeOf(value)} cannot be cast to a list.`);
  return wordsOf(text).map((word) => cast(word, type));
}

/** `code` is that of a malformed name. */
export function parseQName(text: string, resolve: Resolver, code: string): QName {
  if (!isQualifiedName(text)) fail(code, `${excerpt(text)} is not a valid xs:QName.`);
  const prefix = prefixOf(text);
  const namespace = resolve(prefix) ?? (prefix ? fail('FONS0004', `The prefix ${prefix} is not bound.`) : '');
  return new QName(namespace, text.slice(text.indexOf(':') + 1), prefix);
}

function parse(given: string, type: AtomicType, resolve: Resolver | undefined): Plain | undefined {
  const { primitive } = type;
  const text = trimSpace(given);
  if (primitive === XS.double || primitive === XS.float)
    return DOUBLE.test(text) ? new Real(Number(text.replace('INF', 'Infinity')), type) : undefined;
  if (type === XS.decimal) return DECIMAL.test(text) ? new Decimal(text) : undefined;
  if (primitive === XS.decimal) return INTEGER.test(text) ? BigInt(text) : undefined;
  if (isDateTimeType(type)) return parseDateTime(text, type);
  if (primitive === XS.duration) return parseDuration(text, type);
  if (type === XS.boolean) return BOOLEANS.get(text);
  if (type === XS.normalizedString) return given.replace(/[\t\r\n]/g, ' ');
  if (primitive === XS.string || type === XS.anyURI) return normalizeSpace(text);
  if (type === XS.QName)
    return resolve ? parseQName(text, resolve, 'FORG0001') : fail('XPTY0117', 'Untyped text is no xs:QName.');
  if (type === XS.hexBinary)
    return HEX.test(text) && text.length % 2 === 0 ? new Binary(type, text.replace(/../g, byteOf)) : undefined;
  const packed = text.replace(/[ \t\r\n]/g, '');
  const isBase64 = type === XS.base64Binary && packed.length % 4 === 0 && BASE64.test(packed);
  return isBase64 ? new Binary(type, atob(packed)) : undefined;
}

function convert(value: Plain, from: AtomicType, type: AtomicType): Plain | undefined {
  if (type === XS.error) return undefined;
  const number = typeof value === 'boolean' ? BigInt(value) : value;
  if (isNumeric(number)) {
    if (type === XS.double || type === XS.float) return new Real(toDouble(number), type);
    if (type.primitive === XS.decimal) return type === XS.decimal ? toDecimal(number) : toInteger(number);
    if (type === XS.boolean) return isNonZero(number);
  }
  if (value instanceof Duration && type.primitive === XS.duration)
    return new Duration(type, value.months, value.seconds);
  if (value instanceof Binary && (type === XS.hexBinary || type === XS.base64Binary))
    return new Binary(type, value.bytes);
  const hasTheFields = from.primitive === XS.dateTime || (from === XS.date && type !== XS.time);
  if (value instanceof DateTime && isDateTimeType(type) && hasTheFields) return new DateTime(type, value);
  return fail('XPTY0004', `An ${from} cannot be cast to ${type}.`);
}

/** Whether a value of the primitive type is in this type's part of it. */
function isAllowed(value: Plain, type: AtomicType): boolean {
  const { least, most, pattern } = type.facets;
  if (typeof value === 'string') return pattern?.test(value) ?? true;
  if (typeof value === 'bigint') return value >= (least ?? value) && value <= (most ?? value);
  return type !== XS.dateTimeStamp || (value as DateTime).timezone !== undefined;
}
