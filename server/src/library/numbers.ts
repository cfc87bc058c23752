import { trimSpace } from '../tree/characters';
import { XenError } from '../tree/errors';
import { absolutePath } from './element-index';
import { textOf, type NamedNode } from './walk';

/** As XML Schema and Java write them. `Number` would also take an empty text for 0, and `0x10` for 16. */
const DOUBLE = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF|Infinity)|NaN)$/;

export function readDouble(target: NamedNode): number {
  const text = trimSpace(textOf(target));
  return DOUBLE.test(text) ? doubleFrom(text) : refuse(target, 'a number');
}

export function doubleFrom(text: string): number {
  return Number(text.replace('INF', 'Infinity'));
}

export function readInteger(target: NamedNode): number {
  const text = trimSpace(textOf(target));
  if (!/^[+-]?\d+$/.test(text)) refuse(target, 'a whole number');
  return Number.isSafeInteger(Number(text)) ? Number(text) : refuse(target, 'a whole number within ±2^53');
}

function refuse(target: NamedNode, expected: string): never {
  throw new XenError(`The text "${textOf(target).slice(0, 80)}" at ${absolutePath(target)} is not ${expected}.`);
}
