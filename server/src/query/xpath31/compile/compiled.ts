// An expression compiles to closures. Their arguments are the focus, and variables live in the run's slots.
import type { Span } from '../../../tree/node';
import type { Atomic } from '../model/atomics';
import { fail, located } from '../model/errors';
import { describe, type Item, type Sequence } from '../model/items';
import type { DynamicContext } from '../model/dynamic-context';
import type { KindTest } from '../model/sequence-types';
import type { Expr, Variable } from '../syntax/ast';

export type Evaluator<T = Sequence> = (item: Item | undefined, position: number, size: number) => T;

/** Takes what a path or a filter has reached so far. */
export type Stage = (reached: Sequence) => Sequence;

/** The start of a path that climbs, such as `..` or `$a/ancestor::b`. */
export interface Anchor {
  written: string;
  evaluate: Evaluator;
}

/** How a variable or the context item is read: in any way, or only to climb to an anchor. */
export type Use = true | Anchor;

/** What an expression's value depends on. */
export interface Reads {
  slots: Map<number, Use>;
  item: Use | false;
  /** It reads the context position, or only the size. */
  position: boolean | 'size';
  /** It reads the document that the context item is in. */
  root: boolean;
}

/** The compiler as the modules for each kind of syntax see it. */
export interface Compiler {
  readonly run: DynamicContext;
  /** What the expression that is being compiled depends on. Each part adds to it. */
  readonly reads: Reads;
  sequence(expr: Expr): Evaluator;
  /** The effective boolean value. */
  boolean(expr: Expr): Evaluator<boolean>;
  atoms(expr: Expr): Evaluator<readonly Atomic[]>;
  /** Like `sequence`, but gives the very same list for as long as what it reads stays the same. */
  kept(expr: Expr): Evaluator;
  /** Like `sequence`, for an anchor. */
  anchor(expr: Expr): Evaluator;
  /** Gives what the code reads, and does not add that to `reads`. An expression is compiled once, however often asked. */
  tracking<T>(compile: () => T): [T, Reads];
  /** Compiles code that runs once for each item of a sequence. Also gives what that code reads. */
  withFocus<T>(compile: () => T): [T, Reads];
  /** Compiles a loop's body, in which `first` and the variables declared after it change in each round. */
  repeated<T>(first: Variable | undefined, compile: () => T): T;
  /** Throws for a prefix that is unknown, even if the step is never taken. */
  checkPrefix(test: KindTest): void;
}

/** Attaches this span to the errors that the evaluator throws, unless they have one already. */
export function at<T>(span: Span, evaluate: Evaluator<T>): Evaluator<T> {
  return (item, position, size) => {
    try {
      return evaluate(item, position, size);
    } catch (error) {
      throw located(error, span);
    }
  };
}

/** For an operand that may be one value or none. */
export function optionalAtom(compiler: Compiler, expr: Expr): Evaluator<Atomic | undefined> {
  const atoms = compiler.atoms(expr);
  return at(expr, (item, position, size) => atMostOne(atoms(item, position, size)));
}

export function atMostOne<T extends Item>(items: readonly T[]): T | undefined {
  return items.length > 1 ? fail('XPTY0004', `Expected at most one item here, not ${describe(items)}.`) : items[0];
}

/** Without its brackets. */
export function unwrapped(expr: Expr): Expr {
  return expr.type === 'sequence' && expr.operands.length === 1 ? unwrapped(expr.operands[0]) : expr;
}

/** Stops once nothing is left. */
export function inTurn(stages: Stage[]): Stage {
  return (reached) => {
    for (let n = 0; n < stages.length && reached.length > 0; n++) reached = stages[n](reached);
    return reached;
  };
}
