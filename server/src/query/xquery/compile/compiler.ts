import { getOrInsert } from '../../../tree/collections';
import { DOCUMENT, type Span } from '../../../tree/node';
import type { Query } from '../../engine';
import { valueOfVariable } from '../../variables';
import { compileFunction } from '../../xpath31/compile/calls';
import { at, type Evaluator } from '../../xpath31/compile/compiled';
import { ProgramCompiler } from '../../xpath31/compile/compiler';
import { checked } from '../../xpath31/model/coercion';
import type { Focus } from '../../xpath31/model/dynamic-context';
import { errorAt, fail, LIMITS_31, located } from '../../xpath31/model/errors';
import type { FunctionItem, Sequence } from '../../xpath31/model/items';
import type { Resolver } from '../../xpath31/model/names';
import { contextFor } from '../../xpath31/prepare';
import type { Expr, Namespaces, Syntax, Variable } from '../../xpath31/syntax/ast';
import { LOCAL_FUNCTIONS } from '../syntax/constructor-parser';
import type { Module } from '../syntax/prolog-parser';
import { compileSwitch, compileTry, uncatchable } from './branches';
import { NodeBuilder } from './builder';
import { compileConstructor } from './constructors';
import { compileWindows } from './windows';

/** The functions that resolve a prefix in a string. */
const RESOLVING = ['xs:QName', 'format-number'];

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
        return at(expr, compileConstructor(this, expr, this.builder, this.resolver(expr.namespaces)));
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
      } catch (error) {
        throw uncatchable(located(error, place));
      } finally {
        hasStarted = false;
        run.slots = slots;
      }
    };
  }
}
