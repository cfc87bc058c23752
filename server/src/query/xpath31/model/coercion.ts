// Whether a sequence has a type, and the conversions that a function's arguments and result undergo.
import { isUntyped, plain, typeOf, type Atomic } from './atomics';
import { cast } from './casts';
import { fail } from './errors';
import type { Forest } from './forest';
import { ArrayItem, describe, EMPTY, FunctionItem, isAtomic, isFunctional, isNode, MapItem } from './items';
import type { Item, Sequence } from './items';
import { ANYTHING, fits, isSubtype, KEY, POSITION } from './sequence-types';
import type { ItemType, SequenceType, Signature } from './sequence-types';
import { XS, type AtomicType } from './types';

export type Converter = (sequence: Sequence) => Sequence;

export function hasType(sequence: Sequence, { item: type, least, most }: SequenceType, forest: Forest): boolean {
  if (sequence.length < least || sequence.length > most) return false;
  if (type.is === 'item') return true;
  for (const item of sequence) if (!isOfType(item, type, forest)) return false;
  return true;
}

/** `role` names the value in a message, as in "argument 1 of abs()". */
export function checked(sequence: Sequence, type: SequenceType, forest: Forest, role: string): Sequence {
  if (hasType(sequence, type, forest)) return sequence;
  const isCount = sequence.length < type.least || sequence.length > type.most;
  const found = isCount ? sequence : [sequence.find((item) => !isOfType(item, type.item, forest))!];
  return fail('XPTY0004', `Expected ${type.written} as ${role}, not ${describe(found)}.`);
}

export function converterTo(type: SequenceType, forest: Forest, role: string): Converter {
  const { item: wanted } = type;
  if (wanted.is === 'atomic') {
    const promote = (value: Atomic): Atomic => promoted(value, wanted.type);
    return (sequence) => checked(forest.atomize(sequence).map(promote), type, forest, role);
  }
  if (wanted.is === 'function' && wanted.signature) {
    const { signature } = wanted;
    const anyFunctions: SequenceType = { ...type, item: { is: 'function' } };
    const coerce = (item: Item): Item => coerced(asFunction(item, forest), signature, forest, role);
    return (sequence) => checked(sequence, anyFunctions, forest, role).map(coerce);
  }
  // A function that a loop calls often gets the same long list each time.
  let last: Sequence | undefined;
  return (sequence) => (sequence === last ? last : (last = checked(sequence, type, forest, role)));
}

/** A map takes a key, and an array a position. */
export function asFunction(item: Item, forest: Forest): FunctionItem {
  if (item instanceof FunctionItem) return item;
  if (!isFunctional(item)) return fail('XPTY0004', `Expected a function, not ${describe([item])}.`);
  const parameter = item instanceof MapItem ? KEY : POSITION;
  const convert = converterTo(parameter, forest, item instanceof MapItem ? "a map's key" : "an array's position");
  return new FunctionItem({ parameters: [parameter], returns: ANYTHING }, (argument) => {
    const key = convert(argument)[0] as Atomic;
    return item instanceof MapItem ? (item.get(key) ?? EMPTY) : item.get(plain(key) as bigint);
  });
}

/** The function converts its arguments and its result by the signature. */
function coerced({ arity, call, name }: FunctionItem, signature: Signature, forest: Forest, role: string): Item {
  const [{ parameters, returns }, label] = [signature, `the function in ${role}`];
  if (arity !== parameters.length)
    fail('XPTY0004', `The function in ${role} must take ${parameters.length} arguments, not ${arity}.`);
  const converters = parameters.map((type, at) => converterTo(type, forest, `argument ${at + 1} of ${label}`));
  const toResult = converterTo(returns, forest, `the result of ${label}`);
  return new FunctionItem(signature, (...args) => toResult(call(...args.map((arg, at) => converters[at](arg)))), name);
}

function promoted(value: Atomic, wanted: AtomicType): Atomic {
  if (isUntyped(value)) return wanted === XS.anyAtomicType ? value : cast(value, wanted);
  const { primitive } = typeOf(value);
  if (wanted === XS.string) return primitive === XS.anyURI ? plain(value) : value;
  const widens = wanted === XS.double ? primitive.isA(XS.numeric) : wanted === XS.float && primitive === XS.decimal;
  return widens ? cast(value, wanted) : value;
}

function isOfType(item: Item, type: ItemType, forest: Forest): boolean {
  if (type.is === 'item') return true;
  if (type.is === 'atomic') return isAtomic(item) && typeOf(item).isA(type.type);
  if (type.is === 'function')
    return isFunctional(item) && (!type.signature || hasSignature(item, type.signature, forest));
  if (type.is === 'node') {
    if (!isNode(item) || type.kind === undefined) return isNode(item);
    const document = forest.documentOf(item);
    return document.passes(item - document.base, type);
  }
  if (type.is === 'array' && item instanceof ArrayItem)
    return type.member === ANYTHING || item.members.every((member) => hasType(member, type.member, forest));
  if (type.is !== 'map' || !(item instanceof MapItem)) return false;
  if (type.value === ANYTHING) return true;
  return item.entries.every(({ key, value }) => typeOf(key).isA(type.key) && hasType(value, type.value, forest));
}

function hasSignature(item: FunctionItem | MapItem | ArrayItem, wanted: Signature, forest: Forest): boolean {
  if (item instanceof FunctionItem) return fits(item.signature, wanted);
  const { parameters, returns } = wanted;
  const results = item instanceof MapItem ? [EMPTY, ...item.entries.map(({ value }) => value)] : item.members;
  const takesIt = parameters.length === 1 && isSubtype(parameters[0], item instanceof MapItem ? KEY : POSITION);
  return takesIt && results.every((result) => hasType(result, returns, forest));
}
