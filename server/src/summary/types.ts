// The type of a text, and the order within each type.
import type { ValueType } from '../protocol';
import { daysInMonth } from '../query/xpath31/model/calendar';

const INTEGER = /^(?:0|-?[1-9]\d*)$/;
/** A negative zero would lose its sign. */
const DECIMAL = /^(?!-0\.0+$)-?(?:0|[1-9]\d*)\.\d+$/;
const ZONE = /(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))$/;
const TIME = /T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?/;
const DATE = new RegExp(`^(?!0000)(\\d{4})-(0[1-9]|1[0-2])-(?!00)(\\d\\d)(${TIME.source}(?:${ZONE.source})?)?$`);

export function typeOf(value: string): ValueType {
  if (INTEGER.test(value)) return 'integer';
  if (DECIMAL.test(value)) return 'decimal';
  if (value === 'true' || value === 'false') return 'boolean';
  const date = DATE.exec(value);
  if (!date || Number(date[3]) > daysInMonth(Number(date[1]), Number(date[2]))) return 'string';
  return date[4] ? 'dateTime' : 'date';
}

/** The narrowest type that holds the values of both. */
export function commonType(a: ValueType | undefined, b: ValueType): ValueType {
  if (a === undefined || a === b) return b;
  return isNumeric(a) && isNumeric(b) ? 'decimal' : 'string';
}

export function isNumeric(type: ValueType | undefined): boolean {
  return type === 'integer' || type === 'decimal';
}

/** Both values must be of the type. Numbers are compared with all their digits, and a time without a zone as UTC. */
export function compareValues(type: ValueType, a: string, b: string): number {
  if (a === b) return 0;
  if (isNumeric(type)) return Number(a) - Number(b) || compareDigits(a, b);
  return (type === 'dateTime' && instantOf(a) - instantOf(b)) || (a < b ? -1 : 1);
}

function compareDigits(a: string, b: string): number {
  const scaled = (number: string): bigint => {
    const [whole, fraction = ''] = number.split('.');
    return BigInt(whole + fraction.padEnd(Math.max(a.length, b.length), '0'));
  };
  return Math.sign(Number(scaled(a) - scaled(b)));
}

function instantOf(dateTime: string): number {
  return Date.parse(ZONE.test(dateTime) ? dateTime : `${dateTime}Z`);
}
