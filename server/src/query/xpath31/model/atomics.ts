// Atomic values, names among them. The commonest are JavaScript's own: a string, a boolean, and a bigint for xs:integer.
import { XML_NAMESPACE, XSI_NAMESPACE } from '../../../tree/node';
import type { DateTime, Duration } from './date-times';
import { Decimal, type Real } from './numbers';
import { type AtomicType, XS } from './types';

/** The prefixes that need no declaration. */
export const NAMESPACES = {
  fn: 'http://www.w3.org/2005/xpath-functions',
  math: 'http://www.w3.org/2005/xpath-functions/math',
  map: 'http://www.w3.org/2005/xpath-functions/map',
  array: 'http://www.w3.org/2005/xpath-functions/array',
  xs: 'http://www.w3.org/2001/XMLSchema',
  xsi: XSI_NAMESPACE,
  err: 'http://www.w3.org/2005/xqt-errors',
  xml: XML_NAMESPACE,
};

/** Stands in for a prefix's URI while only the syntax is read. Any function and any type pass in it. */
export const UNKNOWN_NAMESPACE = '\0';

export const STANDARD_PREFIXES = new Map(Object.entries(NAMESPACES));

/** Undefined for a prefix that is not bound. The empty prefix gives the default namespace of elements. */
export type Resolver = (prefix: string) => string | undefined;

export class QName {
  readonly type = XS.QName;

  constructor(
    readonly uri: string,
    readonly local: string,
    readonly prefix = '',
  ) {}

  /** Equal for equal names. */
  get expanded(): string {
    return `Q{${this.uri}}${this.local}`;
  }

  toString(): string {
    return this.prefix ? `${this.prefix}:${this.local}` : this.local;
  }
}

/** A string or an integer with a type of its own, such as xs:untypedAtomic, xs:anyURI, xs:token or xs:int. */
export class Typed<Value extends string | bigint> {
  constructor(
    readonly type: AtomicType,
    readonly value: Value,
  ) {}

  toString(): string {
    return String(this.value);
  }
}

export class Binary {
  /** Each character of `bytes` is one byte. */
  constructor(
    readonly type: AtomicType,
    readonly bytes: string,
  ) {}

  toString(): string {
    if (this.type === XS.base64Binary) return btoa(this.bytes);
    return this.bytes.replace(/[^]/g, (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0')).toUpperCase();
  }
}

/** What the operators work on. */
export type Plain = string | boolean | bigint | Decimal | Real | DateTime | Duration | QName | Binary;
export type Atomic = Plain | Typed<string> | Typed<bigint>;

export function typeOf(value: Atomic): AtomicType {
  if (typeof value === 'string') return XS.string;
  if (typeof value === 'bigint') return XS.integer;
  if (typeof value === 'boolean') return XS.boolean;
  return value instanceof Decimal ? XS.decimal : value.type;
}

export function plain(value: Atomic): Plain {
  return value instanceof Typed ? value.value : value;
}

export function untyped(text: string): Typed<string> {
  return new Typed(XS.untypedAtomic, text);
}

/** Whether `=` compares it with a node's text as a string. */
export function isText(value: Atomic): boolean {
  return typeof plain(value) === 'string' && typeOf(value) !== XS.anyURI;
}

export function isUntyped(value: unknown): value is Typed<string> {
  return value instanceof Typed && value.type === XS.untypedAtomic;
}

export function uri(text: string): Typed<string> {
  return new Typed(XS.anyURI, text);
}

/** The canonical form. */
export function textOf(value: Atomic): string {
  if (typeof value === 'string') return value;
  return value instanceof Decimal ? value.toFixed() : value.toString();
}
