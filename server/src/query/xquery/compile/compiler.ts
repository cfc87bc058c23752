import { getOrInsert } from '../../../tree/collections';
import { LineIndex } from '../../../tree/line-index';
import { DOCUMENT, type Span } from '../../../tree/node';
import { SourceText } from '../../../tree/source-text';
import type { Query } from '../../engine';
import { valueOfVariable } from '../../variables';
import { compileFunction } from '../../xpath31/compile/calls';
import { at, type Compiler, type Evaluator, optionalAtom } from '../../xpath31/compile/compiled';
import { ProgramCompiler } from '../../xpath31/compile/compiler';
import { NAMESPACES, QName, type Resolver } from '../../xpath31/model/atomics';
import { checked } from '../../xpath31/model/coercion';
import { collationNamed } from '../../xpath31/model/collations';
import { isSameValue } from '../../xpath31/model/comparison';
import type { Focus } from '../../xpath31/model/dynamic-context';
import { CodedError, errorAt, fail, LIMITS_31, located } from '../../xpath31/model/errors';
import { ArrayItem, EMPTY, type FunctionItem, type Sequence } from '../../xpath31/model/items';
import { contextFor } from '../../xpath31/prepare';
import type { Expr, Namespaces, Syntax, Variable, WindowCondition } from '../../xpath31/syntax/ast';
import { LOCAL_FUNCTIONS } from '../syntax/constructor-parser';
import type { Module } from '../syntax/prolog-parser';
import { NodeBuilder } from './builder';
import { compileNode } from './constructors';

/** The functions that resolve a prefix in a string. */
const RESOLVING = ['xs:QName', 'format-number'];
/** The code of Xen's limits. A query that caught one would answer differently on another machine. */
const LIMIT = 'XPDY0130';
const WINDOW_OFFSETS: Record<string, number> = { current: 0, previous: -1, next: 1 };

export class XQueryCompiler extends ProgramCompiler {
  private readonly builder: NodeBuilder;
  private readonly globals = new Map<Variable, () => Sequence>();
  private readonly initialFocus: () => Focus;
  private readonly resolveInProlog = this.run.resolve;

  constructor(
    private readonly module: Module,
    query: Query,
  ) {
    super(contextFor(module, query), query, !module.parsesXml);
    const { run } = this;
    const { lookUp } = run;
    this.builder = new NodeBuilder(run, module);
    this.initialFocus = this.compileContextItem();
    run.resolve = this.resolver(module.namespaces);
    run.collation = module.collation;
    run.baseUri = module.baseUri;
    run.decimalFormats = module.decimalFormats;
    run.lookUp = (name, arity) => {
      const declared = module.globals.get(`${name.expanded}#${arity}`);
      return declared ? (this.global(declared)()[0] as FunctionItem) : lookUp(name, arity, run);
    };
  }

  override program(body: Expr): Evaluator {
    // An unknown prefix is an error even in a declaration that is never used.
    for (const { value } of this.module.globals.values())
      if (value!.type !== 'external' || value!.fallback) this.sequence(value!);
    // A declaration keeps the value that it got for the first context.
    this.isReusable = !this.module.contextItem && !this.reads.item && !this.reads.position;
    const evaluate = super.program(body);
    if (!this.module.contextItem) return evaluate;
    return () => {
      const { item, position, size } = this.initialFocus();
      return evaluate(item, position, size);
    };
  }

  protected override build(expr: Expr): Evaluator {
    switch (expr.type) {
      case 'node':
        return at(expr, compileNode(this, expr, this.builder, this.resolver(expr.namespaces)));
      case 'switch':
        return compileSwitch(this, expr);
      case 'try':
        return compileTry(this, expr, this.query.expression);
      case 'windows':
        return at(expr, compileWindows(this, expr));
      case 'function':
        return compileFunction(this, expr, LIMITS_31.callDepth);
      case 'variable':
        return expr.variable.value ? at(expr, this.global(expr.variable)) : super.build(expr);
      case 'external':
        if (expr.fallback || valueOfVariable(this.query.variables, expr.name) !== undefined) return super.build(expr);
        throw errorAt(expr, 'XPDY0002', `The variable $${expr.name} has no value. Give it one, or a default with :=.`);
      case 'cast':
        return this.resolving(expr);
      case 'call':
        return RESOLVING.includes(expr.definition.label) ? this.resolving(expr) : super.build(expr);
      default:
        return super.build(expr);
    }
  }

  private resolver(namespaces: Namespaces): Resolver {
    return (prefix) =>
      (namespaces.get(prefix) ?? (prefix === 'local' ? LOCAL_FUNCTIONS : this.resolveInProlog(prefix))) || undefined;
  }

  /** Lets the expression see the prefixes that the constructors round it declare. */
  private resolving(expr: Syntax<'cast' | 'call'>): Evaluator {
    const [{ run }, evaluate, resolve] = [this, super.build(expr), this.resolver(expr.namespaces)];
    return (item, position, size) => {
      const outer = run.resolve;
      run.resolve = resolve;
      try {
        return evaluate(item, position, size);
      } finally {
        run.resolve = outer;
      }
    };
  }

  private global(variable: Variable): () => Sequence {
    const { name, type, value } = variable;
    return getOrInsert(this.globals, variable, () =>
      this.lazily(`$${name}`, variable, () => {
        const [evaluate, reads] = this.withFocus(() => this.sequence(value!));
        // The context item's own value may use a variable that does not need it.
        const focus = reads.item || reads.position || reads.root ? this.initialFocus() : undefined;
        const result = evaluate(focus?.item, focus?.position ?? 0, focus?.size ?? 0);
        return type ? checked(result, type, this.run.forest, `$${name}`) : result;
      }),
    );
  }

  private compileContextItem(): () => Focus {
    const { context = DOCUMENT, focus: { position, size } = { position: 1, size: 1 } } = this.query;
    const { contextItem } = this.module;
    if (!contextItem) return () => ({ item: context, position, size });
    const { type, value } = contextItem;
    return this.lazily('The context item', contextItem, () => {
      const items = value ? this.sequence(value)(context, position, size) : [context];
      const [item] = checked(items, type, this.run.forest, 'the context item');
      return value ? { item, position: 1, size: 1 } : { item, position, size };
    });
  }

  /** A declaration is evaluated once, when it is first needed, since it may use one that comes after it. */
  private lazily<T>(what: string, place: Span, evaluate: () => T): () => T {
    const { run } = this;
    let value: T | undefined;
    let hasStarted = false;
    return () => {
      if (value !== undefined) return value;
      if (hasStarted) fail('XQDY0054', `${what} depends on itself.`);
      hasStarted = true;
      const { slots } = run;
      run.slots = [];
      try {
        return (value = evaluate());
      } catch (thrown) {
        const error = located(thrown, place);
        // An error in a declaration belongs to no `try`, though it arises where the variable is used.
        if (error instanceof CodedError) error.cause = undefined;
        throw error;
      } finally {
        hasStarted = false;
        run.slots = slots;
      }
    };
  }
}

function compileSwitch(compiler: Compiler, { operands, cases }: Syntax<'switch'>): Evaluator {
  const collation = collationNamed(compiler.run.collation);
  const value = optionalAtom(compiler, operands[0]);
  const candidates = cases.map((values) => values.map((each) => optionalAtom(compiler, each)));
  const branches = operands.slice(1).map((result) => compiler.sequence(result));
  return (item, position, size) => {
    const wanted = value(item, position, size);
    const isWanted = (candidate: typeof value): boolean => {
      const found = candidate(item, position, size);
      return wanted === undefined || found === undefined ? wanted === found : isSameValue(wanted, found, collation);
    };
    // If none is found, -1 gives the default.
    return branches.at(candidates.findIndex((values) => values.some(isWanted)))!(item, position, size);
  };
}

function compileTry(compiler: Compiler, { operands, catches }: Syntax<'try'>, expression: string): Evaluator {
  const { run } = compiler;
  const [evaluate, ...branches] = operands.map((operand) => compiler.sequence(operand));
  for (const { slot } of catches.flatMap(({ variables }) => Object.values(variables)))
    compiler.reads.slots.delete(slot);
  const lines = new LineIndex(new SourceText(expression));
  return (item, position, size) => {
    const { slots, callDepth } = run;
    try {
      return evaluate(item, position, size);
    } catch (thrown) {
      const error = located(thrown, operands[0]);
      if (!(error instanceof CodedError) || !error.cause || error.code === LIMIT) throw error;
      const { code, message, raised } = error.cause;
      const name = (raised?.name as QName | undefined) ?? new QName(NAMESPACES.err, code, 'err');
      const at = catches.findIndex(({ names }) =>
        names.some(({ uri = name.uri, local = name.local }) => uri === name.uri && local === name.local),
      );
      if (at < 0) throw error;
      [run.slots, run.callDepth] = [slots, callDepth];
      const { line, character } = lines.locate(error.start);
      const values: Record<string, Sequence | undefined> = {
        code: [name],
        description: [message],
        value: raised?.value as Sequence | undefined,
        'line-number': [BigInt(line + 1)],
        'column-number': [BigInt(character + 1)],
      };
      for (const [local, { slot }] of Object.entries(catches[at].variables)) slots[slot] = values[local] ?? EMPTY;
      return branches[at](item, position, size);
    }
  };
}

function compileWindows(compiler: Compiler, syntax: Syntax<'windows'>): Evaluator {
  const { operand, isSliding, opens, closes, mustClose } = syntax;
  const { run } = compiler;
  const input = compiler.sequence(operand);
  const conditions = closes ? [opens, closes] : [opens];
  const variables = conditions.flatMap((condition) => Object.values(condition.variables));
  const [startsHere, endsHere] = compiler.repeated(variables[0], () =>
    conditions.map(({ when }) => compiler.boolean(when)),
  );
  for (const { slot } of variables) compiler.reads.slots.delete(slot);

  return (item, position, size) => {
    const items = input(item, position, size);
    const bind = (condition: WindowCondition, index: number): void => {
      for (const [role, { slot }] of Object.entries(condition.variables)) {
        const value = role === 'at' ? BigInt(index + 1) : items[index + WINDOW_OFFSETS[role]];
        run.slots[slot] = value === undefined ? EMPTY : [value];
      }
    };
    const startsAt = (index: number): boolean => (bind(opens, index), startsHere(item, position, size));
    /** The index of the window's last item, or the length if the items end first. */
    const endFrom = (first: number): number => {
      let last = first;
      if (closes) while (last < items.length && !(bind(closes, last), endsHere(item, position, size))) last++;
      else while (last + 1 < items.length && !startsAt(last + 1)) last++;
      return last;
    };
    const windows: ArrayItem[] = [];
    for (let first = 0; first < items.length; first++) {
      if (!startsAt(first)) continue;
      const last = endFrom(first);
      bind(opens, first);
      if (last < items.length || !mustClose) {
        windows.push(new ArrayItem([items.slice(first, last + 1), ...variables.map(({ slot }) => run.slots[slot])]));
        run.spend(last - first + variables.length);
      }
      if (!isSliding) first = last;
    }
    return windows;
  };
}
