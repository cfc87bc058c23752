import { formatCount } from '../../shared/text';
import { getOrInsert } from '../../tree/collections';
import type { Query, QueryError } from '../engine';
import { type Effects, effectsOf } from './effects';
import { checkSize, GroovyError } from './errors';
import { Notes } from './notes';
import { LookupHints } from './pitfalls';
import { Printout } from './results';
import type { Scopes } from './scopes';
import type { Block, Expression, Link, Syntax, Variable } from './syntax/ast';
import { Nodes, Slurper } from './values/nodes';
import { type Closure, Dictionary, type Evaluator, type Value } from './values/value';

export type LinkEvaluator = (receiver: Value) => Value;
/** What a method does with its closure's result. */
export type ClosureUse = 'keeps' | 'tests' | 'drops';

/** The compiler as the modules for each kind of syntax see it. */
export interface Compiler {
  readonly evaluation: Evaluation;
  readonly scopes: Scopes;
  /** Without `isUsed`, the caller drops the value. */
  compile(syntax: Expression, isUsed?: boolean): Evaluator;
  /** For a value that is kept, and may be changed later. */
  stored(syntax: Expression): Evaluator;
  condition(syntax: Expression): Evaluator;
  closure(syntax: Syntax<'closure'>, use?: ClosureUse): () => Closure;
}

const SAMPLES = 2000;
const MAX_CALLS = 5_000_000;
/** All lists and maps of one query together may have this many members, or this many for each node if that is more. */
const BUDGET = { members: 20_000_000, perNode: 20, charactersPerMember: 16 };
/** Collections up to this size are counted again each time, which is cheaper than remembering them. */
const FEW_MEMBERS = 8;
/** Copies that are smaller than this cannot fill the memory before another limit is met. */
const MANY_MEMBERS = 100;

/** In members. */
function sizeOf(value: Value): number {
  if (typeof value === 'string') return Math.floor(value.length / BUDGET.charactersPerMember);
  return Array.isArray(value) ? value.length : value instanceof Dictionary ? 4 * value.size : 0;
}

/** Records what a step or a test was tried on until it first succeeds, to explain an empty result. */
class MatchRecord {
  hasSucceeded = false;
  readonly samples: Value[] = [];

  constructor(readonly isInClosure: boolean) {}

  get hasFailed(): boolean {
    return !this.hasSucceeded && this.samples.length > 0;
  }

  add(input: Value, hasSucceeded: boolean): void {
    if (hasSucceeded) this.hasSucceeded = true;
    else if (this.samples.length < SAMPLES) this.samples.push(input);
  }
}

/** The state of one run of an expression. */
export class Evaluation {
  result: Value | QueryError = null;
  readonly notes: Notes;
  readonly lookupHints: LookupHints;
  /** The script prints or changes something, so each closure must run exactly as often as in Groovy. */
  readonly hasEffects: boolean;
  readonly effects: Effects;
  /** By the link, or by the literal that is compared with. */
  readonly records = new Map<Link | Syntax<'literal'>, MatchRecord>();
  /** The root element, or all of them. */
  readonly start: Nodes;
  /** What a leading dot stands for. */
  context: Nodes;
  /** The first name that the expression does not define. */
  variable?: string;
  /** Each place at which a name stands for the root element, or for a child of it. */
  readonly rootNames: Variable[] = [];
  printout = new Printout();
  /** The caller's variables that the expression reads. */
  readonly given = new Map<string, string>();
  tookAttributeForChild = false;
  readonly receiversAtCursor: Value[] = [];
  private remaining = 0;
  private calls = 0;
  private hasGrown = false;
  private readonly countedSizes = new WeakMap<object, number>();

  /** With `variableIsChild`, the variable is read as a step from the context. */
  constructor(
    readonly query: Query,
    script: Block,
    readonly variableIsChild = false,
    /** For completion: the link that starts here only collects its receivers, and gives null. */
    readonly cursor?: number,
  ) {
    const { tree, namespaces, expression } = query;
    const slurper = new Slurper(tree, namespaces);
    this.notes = new Notes(expression);
    this.lookupHints = new LookupHints(script, this.notes);
    this.effects = effectsOf(script);
    this.hasEffects = this.effects.changesValues || this.effects.prints;
    if (tree.roots.length > 1) this.start = new Nodes(slurper, tree.roots, 'many', tree.name(tree.rootElement).local);
    else this.start = new Nodes(slurper, tree.roots, tree.roots.length === 0 ? 'none' : 'one');
    this.context = this.start;
  }

  /** Makes ready for a run, which may be another one with the same compiled code. */
  begin({ tree, context }: Query): void {
    this.context = context ? this.start.with([context], 'one', '') : this.start;
    this.remaining = Math.max(BUDGET.members, BUDGET.perNode * tree.size);
    [this.calls, this.printout, this.tookAttributeForChild] = [0, new Printout(), false];
    for (const record of this.records.values()) [record.hasSucceeded, record.samples.length] = [false, 0];
  }

  recordOf(subject: Link | Syntax<'literal'>, isInClosure: boolean): MatchRecord {
    return getOrInsert(this.records, subject, () => new MatchRecord(isInClosure));
  }

  /** A closure that calls itself twice could run for years without getting deep. */
  countCall(): void {
    const limit = Math.max(MAX_CALLS, BUDGET.perNode * this.query.tree.size);
    if (++this.calls > limit)
      throw new GroovyError(`Closures are called more often than the limit of ${formatCount(limit)} times.`);
  }

  /** Counts a new value against the budget, since many lists can fill the memory as well as one. */
  made<T extends Value>(value: T): T {
    if (typeof value === 'string') checkSize(value.length, 'characters');
    const size = sizeOf(value);
    const mayGrow = this.hasEffects && size > FEW_MEMBERS && value instanceof Object;
    // Only the new members count, since a loop that fills a list passes the same list in each round.
    this.spend(mayGrow ? size - (this.countedSizes.get(value) ?? 0) : size);
    if (mayGrow) this.countedSizes.set(value, size);
    return value;
  }

  /** For a sum that replaces `old`, so that only the growth counts. */
  grown(old: Value, added: Value, add: (a: Value, b: Value) => Value): Value {
    const before = sizeOf(old);
    const sum = add(old, added);
    this.hasGrown ||= before > MANY_MEMBERS;
    this.spend(sizeOf(sum) - before);
    return sum;
  }

  /** A script may keep every version of a value that grows, and then each counts in full. */
  kept(value: Value): Value {
    return this.hasGrown && sizeOf(value) > MANY_MEMBERS ? this.made(value) : value;
  }

  private spend(members: number): void {
    if ((this.remaining -= members) >= 0) return;
    throw new GroovyError('The lists, maps and strings of this query exceed the limit of 20 million members in all.');
  }
}
