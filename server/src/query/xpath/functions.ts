// The core function library of XPath 1.0.
import type { Expr, ValueType } from './ast';
import type { Compiler, Evaluator, NodeSet, Values } from './compiled';
import { count, id, lang, namePart, sum } from './node-functions';
import { normalizeSpace, stringLength, substring, substringAfter, substringBefore, translator } from './strings';

type Compiled = { nodes: NodeSet; string: Evaluator<string>; number: Evaluator<number>; boolean: Evaluator<boolean> };
type Compile<T extends ValueType> = (compiler: Compiler, args: Expr[]) => Compiled[T];
type Parameter = ValueType | 'any';
type Options = Pick<Definition, 'last' | 'readsContext'>;

interface Definition {
  returns: ValueType;
  takes: Parameter[];
  /** The last parameter may be left out, left out to mean the context node, or repeated. */
  last?: 'optional' | 'context' | 'repeated';
  readsContext?: boolean;
  compile: Compile<ValueType>;
}

function define<T extends ValueType>(returns: T, takes: Parameter[], compile: Compile<T>, more?: Options): Definition {
  return { returns, takes, compile, ...more };
}

/** For a function of plain values, to which its arguments are converted. */
function ofValues<T extends keyof Values, const Takes extends (keyof Values)[]>(
  returns: T,
  takes: Takes,
  apply: (...args: { [At in keyof Takes]: Values[Takes[At]] }) => Values[T],
  last?: Definition['last'],
): Definition {
  const call = apply as (...args: unknown[]) => Values[T];
  const compile = (compiler: Compiler, args: Expr[]): Evaluator<Values[T]> => {
    const [a, b, c] = args.map((arg, at) => compiler[takes[at]](arg));
    if (!b) return (node, position, size) => call(a(node, position, size));
    return (node, position, size) => call(a(node, position, size), b(node, position, size), c?.(node, position, size));
  };
  return { returns, takes, last, compile: compile as Definition['compile'] };
}

function concat(compiler: Compiler, args: Expr[]): Evaluator<string> {
  const parts = args.map((arg) => compiler.string(arg));
  return (node, position, size) => parts.reduce((text, part) => text + part(node, position, size), '');
}

const OR_CONTEXT = { last: 'context' } as const;

export const FUNCTIONS = new Map<string, Definition>(
  Object.entries({
    count: define('number', ['nodes'], (c, [nodes]) => count(c, nodes)),
    contains: ofValues('boolean', ['string', 'string'], (text, part) => text.includes(part)),
    'starts-with': ofValues('boolean', ['string', 'string'], (text, part) => text.startsWith(part)),
    not: ofValues('boolean', ['boolean'], (holds) => !holds),
    last: define('number', [], () => (_node, _position, size) => size, { readsContext: true }),
    position: define('number', [], () => (_node, position) => position, { readsContext: true }),
    sum: define('number', ['nodes'], (c, [nodes]) => sum(c, nodes)),
    name: define('string', ['nodes'], (c, [nodes]) => namePart(c, nodes, (name) => name.qualified), OR_CONTEXT),
    'local-name': define('string', ['nodes'], (c, [nodes]) => namePart(c, nodes, (name) => name.local), OR_CONTEXT),
    'namespace-uri': define('string', ['nodes'], (c, [nodes]) => namePart(c, nodes, (name) => name.uri), OR_CONTEXT),
    id: define('nodes', ['any'], (c, [ids]) => id(c, ids)),
    string: define('string', ['any'], (c, [value]) => c.string(value), OR_CONTEXT),
    concat: define('string', ['string', 'string'], concat, { last: 'repeated' }),
    'substring-before': ofValues('string', ['string', 'string'], substringBefore),
    'substring-after': ofValues('string', ['string', 'string'], substringAfter),
    substring: ofValues('string', ['string', 'number', 'number'], substring, 'optional'),
    'string-length': ofValues('number', ['string'], stringLength, 'context'),
    'normalize-space': ofValues('string', ['string'], normalizeSpace, 'context'),
    // Each call keeps a table of its own.
    translate: define('string', ['string', 'string', 'string'], (c, args) => {
      const [[text, from, to], translate] = [args.map((arg) => c.string(arg)), translator()];
      return (...focus) => translate(text(...focus), from(...focus), to(...focus));
    }),
    boolean: define('boolean', ['any'], (c, [value]) => c.boolean(value)),
    true: define('boolean', [], () => () => true),
    false: define('boolean', [], () => () => false),
    lang: define('boolean', ['string'], (c, [language]) => lang(c, language), { readsContext: true }),
    number: define('number', ['any'], (c, [value]) => c.number(value), OR_CONTEXT),
    floor: ofValues('number', ['number'], Math.floor),
    ceiling: ofValues('number', ['number'], Math.ceil),
    round: ofValues('number', ['number'], Math.round),
  }),
);

/** Such as `substring(string, number, number?)`. */
export function signatureOf(name: string): string {
  const { takes, last } = FUNCTIONS.get(name)!;
  const ending = { optional: '?', context: '?', repeated: ', …', none: '' }[last ?? 'none'];
  return `${name}(${takes.join(', ')}${ending})`;
}
