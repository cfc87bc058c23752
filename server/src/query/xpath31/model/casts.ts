// Functions and Operators, chapter 19.
import { isQualifiedName, trimSpace } from '../../../tree/characters';
import { prefixOf } from '../../../tree/names';
import { normalizeSpace, wordsOf } from '../../xpath/strings';
import { Binary, plain, textOf, Typed, typeOf, type Atomic, type Plain } from './atomics';
import { Duration, parseDuration } from './durations';
import { excerpt, fail } from './errors';
import { isDateTimeType, DateTime, parseDateTime } from './date-times';
import { QName, type Resolver } from './names';
import { Decimal, isNumeric, Real, toDecimal, toDouble, toInteger, type Numeric } from './numbers';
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
  if (type === XS.untypedAtomic || type.primitive === XS.string)
    return toText(textOf(value), type) ?? invalid(value, type);
  const isText = from === XS.untypedAtomic || from.primitive === XS.string;
  const converted = isText ? parse(trimSpace(textOf(value)), type, resolve) : convert(plain(value), from, type);
  return (converted === undefined ? undefined : restricted(converted, type)) ?? invalid(value, type);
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

function toText(text: string, type: AtomicType): Atomic | undefined {
  if (type === XS.string) return text;
  if (type === XS.untypedAtomic) return new Typed(type, text);
  const normalised = type === XS.normalizedString ? text.replace(/[\t\r\n]/g, ' ') : normalizeSpace(text);
  return (type.facets.pattern?.test(normalised) ?? true) ? new Typed(type, normalised) : undefined;
}

function parse(text: string, type: AtomicType, resolve: Resolver | undefined): Atomic | undefined {
  switch (type.primitive) {
    case XS.double:
    case XS.float:
      return DOUBLE.test(text) ? new Real(Number(text.replace('INF', 'Infinity')), type) : undefined;
    case XS.decimal:
      if (type === XS.decimal) return DECIMAL.test(text) ? new Decimal(text) : undefined;
      return INTEGER.test(text) ? BigInt(text) : undefined;
    case XS.boolean:
      return BOOLEANS.get(text);
    case XS.duration:
      return parseDuration(text, type);
    case XS.anyURI:
      return new Typed(type, normalizeSpace(text));
    case XS.QName:
      return resolve ? parseQName(text, resolve, 'FORG0001') : fail('XPTY0117', 'Untyped text is no xs:QName.');
    case XS.hexBinary:
      return HEX.test(text) && text.length % 2 === 0 ? new Binary(type, text.replace(/../g, byteOf)) : undefined;
    case XS.base64Binary: {
      const packed = text.replace(/[ \t\r\n]/g, '');
      return packed.length % 4 === 0 && BASE64.test(packed) ? new Binary(type, atob(packed)) : undefined;
    }
    default:
      return isDateTimeType(type) ? parseDateTime(text, type) : undefined;
  }
}

function convert(value: Plain, from: AtomicType, type: AtomicType): Atomic | undefined {
  if (type === XS.error) return undefined;
  const number = typeof value === 'boolean' ? BigInt(value) : value;
  if (isNumeric(number) && type.isA(XS.numeric)) return toNumeric(number, type);
  if (isNumeric(number) && type === XS.boolean) return isNonZero(number);
  if (value instanceof Duration && type.primitive === XS.duration)
    return new Duration(type, value.months, value.seconds);
  if (value instanceof Binary && (type === XS.hexBinary || type === XS.base64Binary))
    return new Binary(type, value.bytes);
  const hasTheFields = from.primitive === XS.dateTime || (from === XS.date && type !== XS.time);
  if (value instanceof DateTime && isDateTimeType(type) && hasTheFields) return new DateTime(type, value);
  return fail('XPTY0004', `An ${from} cannot be cast to ${type}.`);
}

export function isNonZero(number: Numeric): boolean {
  if (typeof number === 'bigint') return number !== 0n;
  return number instanceof Real ? Boolean(number.value) : !number.isZero();
}

function toNumeric(number: Numeric, type: AtomicType): Numeric {
  if (type.primitive !== XS.decimal) return new Real(toDouble(number), type);
  return type === XS.decimal ? toDecimal(number) : toInteger(number);
}

/** Undefined if the value is outside the type's part of its primitive type. */
function restricted(value: Atomic, type: AtomicType): Atomic | undefined {
  if (type === XS.dateTimeStamp) return (value as DateTime).timezone === undefined ? undefined : value;
  if (typeof value !== 'bigint' || type === XS.integer) return value;
  const { least = value, most = value } = type.facets;
  return least <= value && value <= most ? new Typed(type, value) : undefined;
}

function invalid(value: Atomic, type: AtomicType): never {
  return fail('FORG0001', `${excerpt(textOf(value))} is not a valid ${type}.`);
}
