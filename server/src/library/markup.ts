import { checkCharacters, checkName, writeCdata, writeComment, writeInstruction } from '../edits/escape';
import type { Scalar } from './types';

/** An attribute, comment, processing instruction or CDATA section, to be given to `elem` or `append`. */
export class Markup {
  constructor(
    readonly kind: 'attribute' | 'comment' | 'pi' | 'cdata',
    readonly name: string,
    readonly value: string,
    /** Empty for an attribute, whose quotes depend on its place. */
    readonly source = '',
  ) {}
}

export function attr(name: string, value: Scalar): Markup {
  return new Markup('attribute', checkName(name), checkCharacters(textFrom(value)));
}

export function comment(text: string): Markup {
  return new Markup('comment', '', text, writeComment(text));
}

export function pi(target: string, data = ''): Markup {
  return new Markup('pi', target, data, writeInstruction(target, data));
}

export function cdata(text: string): Markup {
  return new Markup('cdata', '', text, writeCdata(text));
}

/** Keeps `undefined` and `[object Object]` out of documents. */
export function textFrom(value: Scalar): string {
  if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  throw new TypeError(`Expected a string, a number or a boolean, not ${value === null ? 'null' : typeof value}.`);
}
