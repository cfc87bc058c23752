// The atomic types of XML Schema 1.1.
import { NAME, NAME_TOKEN, NC_NAME } from '../../../tree/characters';

interface Facets {
  least?: bigint;
  most?: bigint;
  pattern?: RegExp;
}

export class AtomicType {
  readonly primitive: AtomicType;

  constructor(
    readonly name: string,
    readonly parent?: AtomicType,
    readonly facets: Facets = {},
  ) {
    this.primitive = parent?.parent ? parent.primitive : this;
  }

  isA(other: AtomicType): boolean {
    if (this === other) return true;
    if (other === XS.numeric) return [XS.decimal, XS.float, XS.double, XS.error].includes(this.primitive);
    return this === XS.error || (this.parent?.isA(other) ?? false);
  }

  toString(): string {
    return `xs:${this.name}`;
  }
}

const whole = (pattern: string): Facets => ({ pattern: new RegExp(`^(?:${pattern})$`, 'u') });
const signed = (bits: bigint): Facets => ({ least: -(2n ** (bits - 1n)), most: 2n ** (bits - 1n) - 1n });
const unsigned = (bits: bigint): Facets => ({ least: 0n, most: 2n ** bits - 1n });

/** The types right under `anyAtomicType`. `numeric` and `error` are unions, of the three kinds of number and of nothing. */
const PRIMITIVES = [
  ['untypedAtomic', 'numeric', 'error', 'boolean', 'anyURI', 'QName', 'NOTATION', 'hexBinary', 'base64Binary'],
  ['string', 'float', 'double', 'decimal'],
  ['duration', 'dateTime', 'date', 'time', 'gYearMonth', 'gYear', 'gMonthDay', 'gMonth', 'gDay'],
] as const;

/** Each type after its parent. */
const DERIVED = {
  normalizedString: ['string'],
  token: ['normalizedString'],
  language: ['token', whole('[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*')],
  NMTOKEN: ['token', whole(NAME_TOKEN)],
  Name: ['token', whole(NAME)],
  NCName: ['Name', whole(NC_NAME)],
  ID: ['NCName', whole(NC_NAME)],
  IDREF: ['NCName', whole(NC_NAME)],
  ENTITY: ['NCName', whole(NC_NAME)],

  integer: ['decimal'],
  nonPositiveInteger: ['integer', { most: 0n }],
  negativeInteger: ['nonPositiveInteger', { most: -1n }],
  long: ['integer', signed(64n)],
  int: ['long', signed(32n)],
  short: ['int', signed(16n)],
  byte: ['short', signed(8n)],
  nonNegativeInteger: ['integer', { least: 0n }],
  positiveInteger: ['nonNegativeInteger', { least: 1n }],
  unsignedLong: ['nonNegativeInteger', unsigned(64n)],
  unsignedInt: ['unsignedLong', unsigned(32n)],
  unsignedShort: ['unsignedInt', unsigned(16n)],
  unsignedByte: ['unsignedShort', unsigned(8n)],

  yearMonthDuration: ['duration'],
  dayTimeDuration: ['duration'],
  dateTimeStamp: ['dateTime'],
} satisfies Record<string, [parent: string, facets?: Facets]>;

type TypeName = 'anyAtomicType' | (typeof PRIMITIVES)[number][number] | keyof typeof DERIVED;

const ANY = new AtomicType('anyAtomicType');
export const ATOMIC_TYPES = new Map([[ANY.name, ANY]]);
for (const name of PRIMITIVES.flat()) ATOMIC_TYPES.set(name, new AtomicType(name, ANY));
for (const [name, [parent, facets]] of Object.entries<[string, Facets?]>(DERIVED)) {
  ATOMIC_TYPES.set(name, new AtomicType(name, ATOMIC_TYPES.get(parent), facets));
}

export const XS = Object.fromEntries(ATOMIC_TYPES) as Record<TypeName, AtomicType>;

/** What `cast as` and a constructor function make: one value, or one for each word of a text. */
export interface CastTarget {
  type: AtomicType;
  isList: boolean;
}

export function castTargetNamed(name: string): CastTarget | undefined {
  const member = { NMTOKENS: XS.NMTOKEN, IDREFS: XS.IDREF, ENTITIES: XS.ENTITY }[name];
  if (member instanceof AtomicType) return { type: member, isList: true };
  const type = ATOMIC_TYPES.get(name);
  return type && type !== XS.anyAtomicType && type !== XS.NOTATION ? { type, isList: false } : undefined;
}
