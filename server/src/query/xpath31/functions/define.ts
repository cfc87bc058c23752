// What a standard function is. Its code gets plain values, which are converted by the declared types.
import { getOrInsert } from '../../../tree/collections';
import { type Atomic, NAMESPACES, plain, QName } from '../model/atomics';
import { converterTo } from '../model/coercion';
import type { DateTime, Duration } from '../model/date-times';
import { contextItem, type Focus, type DynamicContext } from '../model/dynamic-context';
import { checkLength, excerpt, fail } from '../model/errors';
import { ArrayItem, EMPTY, FunctionItem, isNode } from '../model/items';
import type { Item, MapItem, NodeItem, Sequence } from '../model/items';
import { type Numeric, Real } from '../model/numbers';
import type { SequenceType, Signature } from '../model/sequence-types';
import { XS } from '../model/types';
import { TypeParser } from '../syntax/type-parser';

interface Values {
  'xs:string': string;
  'xs:boolean': boolean;
  'xs:integer': bigint;
  'xs:double': number;
  'xs:numeric': Numeric;
  'xs:anyAtomicType': Atomic;
  'xs:QName': QName;
  'xs:dateTime': DateTime;
  'xs:date': DateTime;
  'xs:time': DateTime;
  'xs:duration': Duration;
  'xs:dayTimeDuration': Duration;
  'item()': Item;
  'node()': NodeItem;
  'element()': NodeItem;
  'map(*)': MapItem;
  'array(*)': ArrayItem;
}

type Value<Type> = Type extends keyof Values ? Values[Type] : never;

/** What the code gets for a parameter. `=` marks one that may be left out, and `=.` one that defaults to the context. */
type Given<Parameter> = Parameter extends `${infer Type}=`
  ? Given<Type> | undefined
  : Parameter extends `${infer Type}=${string}`
    ? Given<Type>
    : Parameter extends `function(${string}`
      ? FunctionItem
      : Parameter extends `${infer Type}?`
        ? Value<Type> | undefined
        : Parameter extends `${infer Type}${'*' | '+'}`
          ? readonly Value<Type>[]
          : Value<Parameter>;

/** The declared type says whether a number is a double, an integer or a node. For `array(*)`, give the members. */
export type Returned = Item | Sequence | readonly Sequence[] | undefined;

type Code<Parameters extends readonly string[]> = (
  ...args: [...{ [At in keyof Parameters]: Given<Parameters[At]> }, DynamicContext]
) => Returned;

type UntypedCode = (...args: unknown[]) => Returned;
type FocusRead = 'item' | 'position' | 'all';

interface Traits {
  /** The part of `run.focus` that the function reads. */
  reads?: FocusRead;
  /** The numbers of arguments that it takes, if they have gaps. */
  arities?: number[];
  /** The last parameter may be repeated, and the code gets all arguments as one list. */
  isVariadic?: boolean;
}

const types = new Map<string, SequenceType>();

export class Definition {
  readonly name: QName;

  constructor(
    /** With the usual prefix, or none for `fn`. */
    readonly label: string,
    private readonly parameters: readonly string[],
    private readonly returns: string,
    private readonly code: UntypedCode,
    private readonly traits: Traits,
  ) {
    const [local, prefix = 'fn'] = label.split(':').reverse();
    this.name = new QName(NAMESPACES[prefix as keyof typeof NAMESPACES], local, prefix);
  }

  /** With all its parameters. */
  get signature(): Signature {
    return { parameters: this.parameters.map(sequenceTypeOf), returns: sequenceTypeOf(this.returns) };
  }

  /** The numbers of arguments that it takes. */
  get arities(): number[] {
    const { parameters, traits } = this;
    const least = parameters.filter((parameter) => !parameter.includes('=')).length;
    return traits.arities ?? Array.from({ length: parameters.length - least + 1 }, (_, more) => least + more);
  }

  /** Such as `substring(xs:string?, xs:double, [xs:double])`. */
  get synopsis(): string {
    const parameters = this.parameters.map((parameter) => parameter.replace(/^(.*)=.*/, '[$1]'));
    return `${this.label}(${parameters.join(', ')}${this.traits.isVariadic ? ', …' : ''})`;
  }

  takes(arity: number): boolean {
    return this.traits.isVariadic ? arity >= this.parameters.length : this.arities.includes(arity);
  }

  focusRead(arity: number): FocusRead | undefined {
    return this.traits.reads ?? (/=./.test(this.parameters[arity] ?? '') ? 'item' : undefined);
  }

  /** The caller sets `run.focus` first, if the function reads it. */
  bind(arity: number, run: DynamicContext): (args: Sequence[]) => Sequence {
    // The parser lets this pass in an expression that is being typed.
    if (!this.takes(arity)) fail('XPST0017', `Wrong number of arguments: expected ${this.synopsis}.`);
    const { code, traits } = this;
    const wrap = wrapperOf(sequenceTypeOf(this.returns), run);
    const readers = this.typesFor(Math.max(arity, this.parameters.length)).map((type, at) => {
      const unwrap = unwrapperOf(type, run, `argument ${at + 1} of ${this.label}()`);
      if (at < arity) return (args: Sequence[]) => unwrap(args[at]);
      const [, fallback] = this.parameters[at].split('=');
      if (fallback === '.') return () => unwrap([contextItem(run.focus.item)]);
      return fallback ? () => run.forest.stringOf(contextItem(run.focus.item)) : () => undefined;
    });
    const [a, b] = readers;
    if (traits.isVariadic) return (args) => wrap(code(readers.map((read) => read(args))));
    // The commonest calls make no list of values.
    if (readers.length === 1) return (args) => wrap(code(a(args), run));
    if (readers.length === 2) return (args) => wrap(code(a(args), b(args), run));
    return (args) => wrap(code(...readers.map((read) => read(args)), run));
  }

  /** It keeps the focus of the place where it was named. */
  asItem(arity: number, run: DynamicContext, focus: Focus): FunctionItem {
    const invoke = this.bind(arity, run);
    const signature = { parameters: this.typesFor(arity), returns: sequenceTypeOf(this.returns) };
    return new FunctionItem(signature, (...args) => ((run.focus = focus), invoke(args)), this.name);
  }

  private typesFor(arity: number): SequenceType[] {
    return Array.from({ length: arity }, (_, at) => sequenceTypeOf(this.parameters[at] ?? this.parameters.at(-1)));
  }
}

/** The code gets the DynamicContext after its arguments. */
export function define<const Parameters extends readonly string[]>(
  label: string,
  parameters: Parameters,
  returns: string,
  code: Code<Parameters>,
  traits: Traits = {},
): Definition {
  return new Definition(label, parameters, returns, code as UntypedCode, traits);
}

/** As `define`, but the result is empty if the first argument is, so the code always gets a value there. */
export function defineLifted<const Type extends string, const Others extends readonly string[]>(
  label: string,
  parameters: readonly [`${Type}?`, ...Others],
  returns: string,
  code: Code<[Type, ...Others]>,
  traits: Traits = {},
): Definition {
  const lifted: UntypedCode = (...args) => (args[0] === undefined ? undefined : (code as UntypedCode)(...args));
  return new Definition(label, parameters, returns, lifted, traits);
}

/** The map of options that some functions take. */
export class Options {
  constructor(
    private readonly map: MapItem | undefined,
    private readonly run: DynamicContext,
  ) {}

  /** Converted to the type. Undefined if it is not given. */
  get(name: string, type: string): Sequence | undefined {
    const value = this.map?.get(name);
    return value && converterTo(sequenceTypeOf(type), this.run.forest, `the option ${name}`)(value);
  }

  flag(name: string): boolean {
    return this.get(name, 'xs:boolean')?.[0] === true;
  }

  /** What to do with a repeated key. Default: the first of these ways. */
  duplicates<const Way extends string>(...ways: Way[]): Way {
    const given = String(this.get('duplicates', 'xs:string')?.[0] ?? ways[0]) as Way;
    if (ways.includes(given)) return given;
    return fail('FOJS0005', `The option duplicates is one of ${ways.join(', ')}, not ${excerpt(given)}.`);
  }
}

function unwrapperOf(type: SequenceType, { forest }: DynamicContext, role: string): (argument: Sequence) => unknown {
  const convert = converterTo(type, forest, role);
  const atomic = type.item.is === 'atomic' && type.item.type !== XS.anyAtomicType ? type.item.type : undefined;
  if (type.most > 1) return atomic ? (argument) => (convert(argument) as Atomic[]).map(plain) : convert;
  if (!atomic) return (argument) => convert(argument)[0];
  return (argument) => {
    const only = argument.length === 1 ? argument[0] : undefined;
    // Most arguments are strings or nodes that stand for one.
    if (atomic === XS.string && (typeof only === 'string' || isNode(only))) return forest.stringOf(only);
    const [value] = convert(argument) as Atomic[];
    if (value === undefined) return undefined;
    return atomic === XS.double ? (value as Real).value : plain(value);
  };
}

function wrapperOf({ item }: SequenceType, run: DynamicContext): (returned: Returned) => Sequence {
  const type = item.is === 'atomic' ? item.type : undefined;
  return (returned) => {
    if (returned === undefined) return EMPTY;
    if (Array.isArray(returned)) {
      if (item.is !== 'array') return returned as Sequence;
      checkLength(returned.length);
      run.spend(returned.length);
      return [new ArrayItem(returned as Sequence[])];
    }
    if (typeof returned === 'string') run.spendOnText(returned);
    if (typeof returned !== 'number' || !type) return [returned as Item];
    return [type === XS.double ? new Real(returned) : BigInt(returned)];
  };
}

/** Reads a type as the specification writes it, with the standard prefixes. */
export function sequenceTypeOf(written: string): SequenceType {
  return getOrInsert(types, written, () => new TypeParser(written, () => '').sequenceType());
}
