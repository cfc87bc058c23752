// The core function library of XPath 1.0.
import type { Expr, ValueType } from './ast';
import type { Compiler, Evaluator, NodeSet } from './compiled';
import { count, id, lang, namePart, sum } from './node-functions';
import { normalizeSpace, stringLength, substring, substringAfter, substringBefore, translator } from './strings';

type Compiled = { nodes: NodeSet; string: Evaluator<string>; number: Evaluator<number>; boolean: Evaluator<boolean> };
type Parameter = ValueType | 'any';

export interface FunctionDefinition<T extends ValueType = ValueType> {
  returns: T;
  takes: Parameter[];
  /** The last parameter may be left out, left out to mean the context node, or repeated. */
  last?: 'optional' | 'context' | 'repeated';
  readsContext?: boolean;
  compile(compiler: Compiler, args: Expr[]): Compiled[T];
}

function define<T extends ValueType>(
  returns: T,
  takes: Parameter[],
  compile: FunctionDefinition<T>['compile'],
  options: Pick<FunctionDefinition, 'last' | 'readsContext'> = {},
): FunctionDefinition {
  return { returns, takes, compile, ...options };
}

function map1<A, R>(a: Evaluator<A>, apply: (a: A) => R): Evaluator<R> {
  return (node, position, size) => apply(a(node, position, size));
}

function map3<A, B, C, R>(
  a: Evaluator<A>,
  b: Evaluator<B>,
  c: Evaluator<C>,
  apply: (a: A, b: B, c: C) => R,
): Evaluator<R> {
  return (node, position, size) => apply(a(node, position, size), b(node, position, size), c(node, position, size));
}

function ofTwoStrings<R>(apply: (a: string, b: string) => R): (compiler: Compiler, args: Expr[]) => Evaluator<R> {
  return (compiler, args) => {
    const [a, b] = args.map((arg) => compiler.string(arg));
    return (node, position, size) => apply(a(node, position, size), b(node, position, size));
  };
}

function concat(compiler: Compiler, args: Expr[]): Evaluator<string> {
  const parts = args.map((arg) => compiler.string(arg));
  return (node, position, size) => parts.reduce((text, part) => text + part(node, position, size), '');
}

const ofNumber = (apply: (value: number) => number): FunctionDefinition =>
  define('number', ['number'], (c, [value]) => map1(c.number(value), apply));

const OR_CONTEXT = { last: 'context' } as const;
const TWO_STRINGS: Parameter[] = ['string', 'string'];

export const FUNCTIONS = new Map<string, FunctionDefinition>(
  Object.entries({
    count: define('number', ['nodes'], (c, [nodes]) => count(c, nodes)),
    contains: define(
      'boolean',
      TWO_STRINGS,
      ofTwoStrings((text, part) => text.includes(part)),
    ),
    'starts-with': define(
      'boolean',
      TWO_STRINGS,
      ofTwoStrings((text, part) => text.startsWith(part)),
    ),
    not: define('boolean', ['boolean'], (c, [value]) => map1(c.boolean(value), (holds) => !holds)),
    last: define('number', [], () => (_node, _position, size) => size, { readsContext: true }),
    position: define('number', [], () => (_node, position) => position, { readsContext: true }),
    sum: define('number', ['nodes'], (c, [nodes]) => sum(c, nodes)),
    name: define('string', ['nodes'], (c, [nodes]) => namePart(c, nodes, (name) => name.qualified), OR_CONTEXT),
    'local-name': define('string', ['nodes'], (c, [nodes]) => namePart(c, nodes, (name) => name.local), OR_CONTEXT),
    'namespace-uri': define('string', ['nodes'], (c, [nodes]) => namePart(c, nodes, (name) => name.uri), OR_CONTEXT),
    id: define('nodes', ['any'], (c, [ids]) => id(c, ids)),
    string: define('string', ['any'], (c, [value]) => c.string(value), OR_CONTEXT),
    concat: define('string', TWO_STRINGS, concat, { last: 'repeated' }),
    'substring-before': define('string', TWO_STRINGS, ofTwoStrings(substringBefore)),
    'substring-after': define('string', TWO_STRINGS, ofTwoStrings(substringAfter)),
    substring: define(
      'string',
      ['string', 'number', 'number'],
      (c, [text, start, length]) =>
        map3<string, number, number | undefined, string>(
          c.string(text),
          c.number(start),
          length ? c.number(length) : () => undefined,
          substring,
        ),
      { last: 'optional' },
    ),
    'string-length': define('number', ['string'], (c, [text]) => map1(c.string(text), stringLength), OR_CONTEXT),
    'normalize-space': define('string', ['string'], (c, [text]) => map1(c.string(text), normalizeSpace), OR_CONTEXT),
    translate: define('string', ['string', 'string', 'string'], (c, [text, from, to]) =>
      map3(c.string(text), c.string(from), c.string(to), translator()),
    ),
    boolean: define('boolean', ['any'], (c, [value]) => c.boolean(value)),
    true: define('boolean', [], () => () => true),
    false: define('boolean', [], () => () => false),
    lang: define('boolean', ['string'], (c, [language]) => lang(c, language), { readsContext: true }),
    number: define('number', ['any'], (c, [value]) => c.number(value), OR_CONTEXT),
    floor: ofNumber(Math.floor),
    ceiling: ofNumber(Math.ceil),
    round: ofNumber(Math.round),
  }),
);

/** Such as `substring(string, number, number?)`. */
export function signatureOf(name: string): string {
  const { takes, last } = FUNCTIONS.get(name)!;
  const ending = { optional: '?', context: '?', repeated: ', …', none: '' }[last ?? 'none'];
  return `${name}(${takes.join(', ')}${ending})`;
}
