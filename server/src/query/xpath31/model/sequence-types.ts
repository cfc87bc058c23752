// Sequence types, and which includes which.
import type { Kind } from '../../../tree/node';
import type { NameTest } from '../../xpath/ast';
import { XS, type AtomicType } from './types';

export interface KindTest {
  is: 'node';
  /** Absent for any node. */
  kind?: Kind;
  /** Of an element or attribute. */
  name?: NameTest;
  /** Of a processing instruction. */
  target?: string;
  /** Of a document. */
  root?: KindTest;
  /** It asks for a type that only a schema gives. */
  isImpossible?: boolean;
}

export interface Signature {
  parameters: SequenceType[];
  returns: SequenceType;
}

export type ItemType =
  | KindTest
  | { is: 'item' }
  | { is: 'atomic'; type: AtomicType }
  | { is: 'function'; signature?: Signature }
  | { is: 'map'; key: AtomicType; value: SequenceType }
  | { is: 'array'; member: SequenceType };

export interface SequenceType {
  item: ItemType;
  least: number;
  most: number;
  /** For messages. */
  written: string;
}

export const ANYTHING: SequenceType = { item: { is: 'item' }, least: 0, most: Infinity, written: 'item()*' };
/** What a map and an array take when they are called. */
export const [KEY, POSITION] = [exactlyOne(XS.anyAtomicType), exactlyOne(XS.integer)];

export function exactlyOne(type: AtomicType): SequenceType {
  return { item: { is: 'atomic', type }, least: 1, most: 1, written: String(type) };
}

/** A map or an array as the function that it is. */
function signatureOf(type: ItemType): Signature | undefined {
  if (type.is === 'map') return { parameters: [KEY], returns: { ...type.value, least: 0 } };
  if (type.is === 'array') return { parameters: [POSITION], returns: type.member };
  return type.is === 'function' ? type.signature : undefined;
}

export function isSubtype(type: SequenceType, of: SequenceType): boolean {
  return type.least >= of.least && type.most <= of.most && (type.most === 0 || isItemSubtype(type.item, of.item));
}

/** Whether a function of the one signature can stand for a function of the other. */
export function fits({ parameters, returns }: Signature, wanted: Signature): boolean {
  if (parameters.length !== wanted.parameters.length || !isSubtype(returns, wanted.returns)) return false;
  return parameters.every((parameter, at) => isSubtype(wanted.parameters[at], parameter));
}

function isItemSubtype(type: ItemType, of: ItemType): boolean {
  if (of.is === 'item') return true;
  if (of.is === 'atomic') return type.is === 'atomic' && type.type.isA(of.type);
  if (of.is === 'node') return type.is === 'node' && isKindSubtype(type, of);
  if (of.is === 'map') return type.is === 'map' && type.key.isA(of.key) && isSubtype(type.value, of.value);
  if (of.is === 'array') return type.is === 'array' && isSubtype(type.member, of.member);
  if (!of.signature) return type.is === 'function' || type.is === 'map' || type.is === 'array';
  const signature = signatureOf(type);
  return signature !== undefined && fits(signature, of.signature);
}

function isKindSubtype(test: KindTest, of: KindTest): boolean {
  if (of.kind === undefined) return true;
  if (test.kind !== of.kind || (of.isImpossible && !test.isImpossible)) return false;
  if (of.root) return test.root !== undefined && isKindSubtype(test.root, of.root);
  const nameOf = ({ name, target }: KindTest): string | undefined =>
    name ? `${name.uri ?? name.prefix} ${name.local}` : target;
  return nameOf(of) === undefined || nameOf(of) === nameOf(test);
}
