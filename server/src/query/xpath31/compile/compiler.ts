import { getOrInsert } from '../../../tree/collections';
import type { Query } from '../../engine';
import { OPTIMISER } from '../../lookup';
import { requireVariable, valueOfVariable } from '../../variables';
import { isWorthKeeping, keepFor } from '../../xpath/anchors';
import { type Atomic, untyped } from '../model/atomics';
import { converterTo } from '../model/coercion';
import { contextItem, type DynamicContext } from '../model/dynamic-context';
import { effectiveBoolean, EMPTY, isNode, type NodeItem, type Sequence } from '../model/items';
import type { KindTest } from '../model/sequence-types';
import type { Expr, Syntax, Variable } from '../syntax/ast';
import { compileCall, compileDynamicCall, compileFunction, compileReference } from './calls';
import { compileComparison } from './comparisons';
import { type Anchor, at, type Compiler, type Evaluator, type Reads, unwrapped, type Use } from './compiled';
import { compileFlwor, compileQuantified } from './flwor';
import * as operators from './operators';
import { compileMapping, compilePath, compilePathTest } from './paths';
import { compileFilter } from './predicates';

const NOTHING_READ = (): Reads => ({ slots: new Map(), item: false, position: false, root: false });

/** Whether an expression that reads this has the same value in each round of a loop. */
type Loop = (reads: Reads) => boolean;

/** A result, and what was read for it. */
interface Memo<T> {
  focus: unknown;
  position: number;
  size: number;
  values: Sequence[];
  result: T;
}

/** Compiles for one run. A part of a loop that is the same in every round is evaluated once. */
export class ProgramCompiler implements Compiler {
  reads = NOTHING_READ();
  /** The compiled query can run again for another context. */
  isReusable = true;
  private loop: Loop | undefined;
  private readonly compiled = { sequence: new Map(), boolean: new Map(), atoms: new Map() };

  constructor(
    readonly run: DynamicContext,
    protected readonly query: Query,
    private readonly checksPrefixes: boolean,
  ) {}

  /** Takes the whole query. */
  program(body: Expr): Evaluator {
    return this.query.reuse ? this.withFocus(() => this.sequence(body))[0] : this.sequence(body);
  }

  sequence(expr: Expr): Evaluator {
    return this.hoisted('sequence', unwrapped(expr), (inner) => this.build(inner));
  }

  boolean(written: Expr): Evaluator<boolean> {
    return this.hoisted('boolean', unwrapped(written), (expr) => {
      const test = this.buildTest(expr) ?? (expr.type === 'path' ? compilePathTest(this, expr) : undefined);
      if (test) return test;
      const evaluate = this.build(expr);
      return at(expr, (item, position, size) => effectiveBoolean(evaluate(item, position, size)));
    });
  }

  atoms(expr: Expr): Evaluator<readonly Atomic[]> {
    const { forest } = this.run;
    if (expr.type === 'literal') return this.build(expr) as Evaluator<Atomic[]>;
    return this.hoisted('atoms', expr, () => {
      const evaluate = this.build(expr);
      return at(expr, (item, position, size) => forest.atomize(evaluate(item, position, size)));
    });
  }

  kept(expr: Expr): Evaluator {
    const [evaluate, reads] = this.tracking(() => this.sequence(expr));
    this.addReads(reads);
    if (CHEAP.includes(expr.type)) return evaluate;
    return this.memoized(evaluate, { ...reads, item: reads.item === true ? SELF : reads.item });
  }

  anchor(expr: Expr): Evaluator {
    const [evaluate, reads] = this.tracking(() => this.sequence(expr));
    const last = expr.type === 'path' ? expr.steps.at(-1)! : expr;
    const anchor = { written: this.query.expression.slice(expr.start, last.end), evaluate };
    if (reads.slots.size + Number(Boolean(reads.item)) === 1 && !reads.position && !reads.root) {
      reads.item &&= anchor;
      for (const slot of reads.slots.keys()) reads.slots.set(slot, anchor);
    }
    this.addReads(reads);
    return evaluate;
  }

  tracking<T>(compile: () => T): [T, Reads] {
    const outer = this.reads;
    const inner = (this.reads = NOTHING_READ());
    const result = compile();
    this.reads = outer;
    return [result, inner];
  }

  withFocus<T>(compile: () => T): [T, Reads] {
    const isSteady: Loop = ({ item, position }) => item !== true && !position;
    const [result, reads] = this.tracking(() => this.looping(isSteady, compile));
    this.addReads({ ...NOTHING_READ(), slots: reads.slots });
    return [result, reads];
  }

  repeated<T>(first: Variable | undefined, compile: () => T): T {
    const isSteady = ([slot, use]: [number, Use]): boolean => use !== true || slot < (first?.slot ?? Infinity);
    return this.looping(({ slots }) => [...slots].every(isSteady), compile);
  }

  checkPrefix(test: KindTest): void {
    if (this.checksPrefixes) this.run.forest.main.namesOf(test.root ?? test);
  }

  protected build(expr: Expr): Evaluator {
    const { run } = this;
    const test = this.buildTest(expr);
    if (test) return asSequence(test);
    switch (expr.type) {
      case 'literal': {
        const value = [expr.value];
        return () => value;
      }
      case 'context':
        this.reads.item = true;
        return at(expr, (item) => [contextItem(item)]);
      case 'variable': {
        const { slot } = expr.variable;
        this.reads.slots.set(slot, true);
        return () => run.slots[slot];
      }
      case 'external':
        return this.external(expr);
      case 'sequence': {
        const members = expr.operands.map((operand) => this.sequence(operand));
        return at(expr, (item, position, size) => run.gather(members, (member) => member(item, position, size)));
      }
      case 'if': {
        const holds = this.boolean(expr.operands[0]);
        const [then, otherwise] = expr.operands.slice(1).map((branch) => this.sequence(branch));
        return (item, position, size) => (holds(item, position, size) ? then : otherwise)(item, position, size);
      }
      default:
        return at(expr, (BUILDERS[expr.type] as Builder<typeof expr.type>)(this, expr));
    }
  }

  /** Undefined unless the expression always gives one boolean, and has a quicker way to it than through a sequence. */
  private buildTest(expr: Expr): Evaluator<boolean> | undefined {
    if (expr.type === 'quantified') return compileQuantified(this, expr);
    if (expr.type === 'call') return this.buildCallTest(expr);
    if (expr.type !== 'and' && expr.type !== 'or') return undefined;
    const parts = expr.operands.map((operand) => this.boolean(operand));
    const decisive = expr.type === 'or';
    return (item, position, size) => {
      for (const part of parts) if (part(item, position, size) === decisive) return decisive;
      return !decisive;
    };
  }

  /** These stop at a path's first node. */
  private buildCallTest({ definition: { label }, args: [operand] }: Syntax<'call'>): Evaluator<boolean> | undefined {
    if (!operand) return undefined;
    const givesNodes = operand.type === 'path' && operand.steps.at(-1)?.type === 'step';
    const asksForTruth = label === 'boolean' || label === 'not';
    if (!asksForTruth && !(givesNodes && (label === 'exists' || label === 'empty'))) return undefined;
    const holds = this.boolean(operand);
    return label === 'not' || label === 'empty' ? (item, position, size) => !holds(item, position, size) : holds;
  }

  private external(expr: Syntax<'external'>): Evaluator {
    const { name, fallback, declaredType } = expr;
    const { variables, expression } = this.query;
    if (fallback && valueOfVariable(variables, name) === undefined) return this.sequence(fallback);
    const given = [untyped(requireVariable(variables ?? {}, name, expression, expr))];
    const convert = declaredType && converterTo(declaredType, this.run.forest, `$${name}`);
    let value: Sequence | undefined;
    return at(expr, () => (value ??= convert?.(given) ?? given));
  }

  private hoisted<T>(form: keyof typeof this.compiled, expr: Expr, build: (expr: Expr) => Evaluator<T>): Evaluator<T> {
    // A variable may hold many nodes, whose values take time to get.
    const isCheap = form === 'atoms' ? expr.type === 'context' : CHEAP.includes(expr.type);
    const [evaluate, reads] = getOrInsert<Expr, [Evaluator<T>, Reads]>(this.compiled[form], expr, () => {
      const [plain, read] = this.tracking(() => build(expr));
      return [!isCheap && this.loop?.(read) ? this.memoized(plain, read) : plain, read];
    });
    this.addReads(reads);
    return evaluate;
  }

  private addReads({ slots, item, position, root }: Reads): void {
    const { reads } = this;
    for (const [slot, use] of slots) reads.slots.set(slot, combined(reads.slots.get(slot), use));
    if (item) reads.item = combined(reads.item, item);
    if (position && reads.position !== true) reads.position = position;
    reads.root ||= root;
  }

  /** Keeps the last result for as long as all that the expression reads stays the same, and one for each anchor. */
  private memoized<T>(evaluate: Evaluator<T>, reads: Reads): Evaluator<T> {
    if (!OPTIMISER.isOn) return evaluate;
    const { run } = this;
    const anchor = [reads.item, ...reads.slots.values()].find((use): use is Anchor => typeof use === 'object');
    const allSlots = [...reads.slots.keys()];
    const otherSlots = allSlots.filter((slot) => reads.slots.get(slot) !== anchor);
    const byAnchor = new Map<NodeItem, Memo<T>>();
    let latest: Memo<T> | undefined;
    return (item, position, size) => {
      const node = anchor && this.largeNodeOf(() => anchor.evaluate(item, position, size));
      const last = node === undefined ? latest : byAnchor.get(node);
      const slots = node === undefined ? allSlots : otherSlots;
      const readsItem = reads.item && (node === undefined || reads.item !== anchor);
      const focus = readsItem ? item : reads.root && (isNode(item) ? run.forest.documentOf(item) : item);
      let isSame = last !== undefined && last.focus === focus;
      if (isSame && reads.position) isSame = last!.position === position && last!.size === size;
      for (let n = 0; isSame && n < slots.length; n++) isSame = last!.values[n] === run.slots[slots[n]];
      if (isSame) return last!.result;
      const values = slots.map((slot) => run.slots[slot]);
      const { builtCount } = run.forest;
      const result = evaluate(item, position, size);
      // A constructor makes another node each time.
      if (run.forest.builtCount !== builtCount) return result;
      if (node === undefined) latest = { focus, position, size, values, result };
      else keepFor(byAnchor, node, { focus, position, size, values, result });
      return result;
    };
  }

  private largeNodeOf(evaluate: () => Sequence): NodeItem | undefined {
    const [only, other] = this.run.attempt(evaluate) ?? EMPTY;
    if (!isNode(only) || other !== undefined) return undefined;
    const { tree, node } = this.run.forest.read(only);
    return isWorthKeeping(tree, node) ? only : undefined;
  }

  private looping<T>(loop: Loop, compile: () => T): T {
    const outer = this.loop;
    this.loop = loop;
    const result = compile();
    this.loop = outer;
    return result;
  }
}

const [TRUE, FALSE] = [[true], [false]];

function asSequence(test: Evaluator<boolean | undefined>): Evaluator {
  return (item, position, size) => {
    const holds = test(item, position, size);
    return holds === undefined ? EMPTY : holds ? TRUE : FALSE;
  };
}

const SELF: Anchor = { written: '.', evaluate: (item) => [contextItem(item)] };

function combined(before: Use | false | undefined, use: Use): Use {
  if (!before) return use;
  return before !== true && use !== true && before.written === use.written ? before : true;
}

const CHEAP: Expr['type'][] = ['literal', 'context', 'variable', 'external'];

type Builder<Type extends Expr['type']> = (compiler: Compiler, expr: Syntax<Type>) => Evaluator;

const BUILDERS: { [Type in Expr['type']]?: Builder<Type> } = {
  comparison: (compiler, expr) => asSequence(compileComparison(compiler, expr)),
  concatenation: operators.compileConcatenation,
  range: operators.compileRange,
  arithmetic: operators.compileArithmetic,
  sign: operators.compileSign,
  set: operators.compileSetOperation,
  instance: operators.compileTypeTest,
  treat: operators.compileTypeTest,
  cast: operators.compileCast,
  path: compilePath,
  filter: compileFilter,
  mapping: compileMapping,
  lookup: operators.compileLookup,
  map: operators.compileMap,
  array: operators.compileArray,
  call: compileCall,
  dynamicCall: compileDynamicCall,
  reference: compileReference,
  function: compileFunction,
  flwor: compileFlwor,
};
