// Atomic values. The commonest are JavaScript's own: a string, a boolean, and a bigint for xs:integer.
import type { DateTime, Duration } from './date-times';
import type { QName } from './names';
import { Decimal, type Real } from './numbers';
import { XS, type AtomicType } from './types';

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
