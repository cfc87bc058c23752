// Turns syntax into closures, so that a closure's body is examined once and not for each node.
import { groovyString } from '../../languages/gpath';
import { valueOfVariable } from '../variables';
import { compileChain } from './chains';
import { unlessFailing } from './errors';
import type { ClosureUse, Compiler, Evaluation } from './evaluation';
import { replacing } from './notes';
import { applyUnary, BINARY } from './operators';
import { caching, narrowingToValue } from './optimiser';
import { conversionsFor, warnIfAlwaysTrue, warnOfComparison } from './pitfalls';
import { localPart, rootsCalled } from './root-variable';
import { Scopes } from './scopes';
import { compileBlock, compileStatement } from './statements';
import { type Block, type Expression, type Operand, operandsOf, type Syntax, type Variable } from './syntax/ast';
import { Nodes } from './values/nodes';
import { shared } from './values/sharing';
import type { Closure, Evaluator, Value } from './values/value';
import { Dictionary, Entry, isList, isTrue, joinTexts, membersOf, toText } from './values/value';

/** Names that stand for the root element even beside another variable. */
export const USUAL_VARIABLES = ['root', 'xml', 'doc'];

const valuesOf = (parts: Evaluator[]): Value[] => parts.map((part) => part());

export class BlockCompiler implements Compiler {
  readonly scopes = new Scopes();
  /** The context is a variable without a name, so that a kept result knows whether it depends on it. */
  private readonly context = this.scopes.define('.');

  constructor(readonly evaluation: Evaluation) {}

  /** The evaluator may run again for another context. */
  script(block: Block): Evaluator {
    const evaluate = compileBlock(this, block);
    return () => this.scopes.call(evaluate, [this.evaluation.context]);
  }

  compile(syntax: Expression, isUsed = true): Evaluator {
    return this.evaluation.lookupHints.watching(syntax, this.compileByType(syntax, isUsed));
  }

  private compileByType(syntax: Expression, isUsed: boolean): Evaluator {
    switch (syntax.type) {
      case 'literal':
        return () => syntax.value;
      case 'variable':
        return this.variable(syntax);
      case 'chain':
        return compileChain(this, syntax);
      case 'operation':
        return compileOperation(this, syntax);
      case 'choice': {
        const test = this.condition(syntax.test);
        const then = syntax.then && this.compile(syntax.then);
        const otherwise = this.compile(syntax.otherwise);
        return () => {
          const value = test();
          if (!isTrue(value)) return otherwise();
          return then ? then() : value;
        };
      }
      case 'closure':
        return this.closure(syntax);
      case 'unary': {
        const operand = syntax.operator === '!' ? this.condition(syntax.operand) : this.compile(syntax.operand);
        return this.making(syntax, () => applyUnary(syntax.operator, operand()));
      }
      case 'template': {
        const parts = syntax.parts.map((part) => this.compile(part));
        return this.making(syntax, () => joinTexts(valuesOf(parts), '', toText));
      }
      case 'list': {
        const members = syntax.members.map((member) => this.stored(member));
        return this.making(syntax, () => valuesOf(members));
      }
      case 'map': {
        const entries = syntax.entries.map((entry) => entry.map((part) => this.stored(part)));
        return this.making(syntax, () => new Dictionary(entries.map(([key, value]) => new Entry(key(), value()))));
      }
      default:
        return this.locatingErrors(syntax, compileStatement(this, syntax, isUsed));
    }
  }

  stored(syntax: Expression): Evaluator {
    return this.unpacking(this.compile(syntax));
  }

  /** For an expression whose truth is asked. */
  condition(syntax: Expression): Evaluator {
    return warnIfAlwaysTrue(this.evaluation.notes, syntax, this.compile(syntax));
  }

  closure({ parameters, body, start, end }: Syntax<'closure'>, use: ClosureUse = 'keeps'): () => Closure {
    const { notes, cursor } = this.evaluation;
    return this.scopes.closure(parameters, () => {
      let evaluate = compileBlock(this, body, use !== 'drops');
      if (use === 'tests') evaluate = warnIfAlwaysTrue(notes, body.result, evaluate);
      if (use === 'keeps') evaluate = this.unpacking(evaluate);
      // An unfinished closure may fail on any member, and the others still have names to offer.
      return cursor && start < cursor && cursor < end ? () => unlessFailing(evaluate) ?? null : evaluate;
    });
  }

  /** A list of nodes is packed, and must be unpacked before it can be changed. */
  private unpacking(evaluate: Evaluator): Evaluator {
    if (!this.evaluation.hasEffects) return evaluate;
    return () => {
      const value = evaluate();
      return value instanceof Nodes && value.shape === 'list'
        ? this.evaluation.made(membersOf(value))
        : this.evaluation.kept(value);
    };
  }

  private making(syntax: Expression, make: Evaluator): Evaluator {
    return this.locatingErrors(syntax, () => this.evaluation.made(make()));
  }

  private locatingErrors(syntax: Expression, evaluate: Evaluator): Evaluator {
    return () => {
      try {
        return evaluate();
      } catch (error) {
        throw this.evaluation.notes.located(error, syntax);
      }
    };
  }

  private variable(syntax: Variable): Evaluator {
    const { name, isQuoted } = syntax;
    const slot = isQuoted ? undefined : this.scopes.find(name);
    if (slot) {
      const read = this.scopes.reader(slot);
      return this.evaluation.hasEffects ? () => shared(read()) : read;
    }
    const { evaluation } = this;
    const { start, context, notes, query } = evaluation;
    const given = isQuoted ? undefined : valueOfVariable(query.variables, name);
    if (given !== undefined) {
      evaluation.given.set(name, given);
      return () => given;
    }
    if (name.startsWith('$')) this.refuseDollar(syntax);
    const parameter = this.scopes.nearestParameter;
    if (name === 'it' && parameter) {
      throw notes.error(`This closure calls its parameter ${parameter}.`, syntax, replacing(syntax, parameter));
    }
    evaluation.variable ??= name;
    if (!evaluation.rootNames.includes(syntax)) evaluation.rootNames.push(syntax);
    if (name !== '' && name === evaluation.variable && evaluation.variableIsChild) {
      const read = this.scopes.reader(this.context);
      const step = caching(this, syntax, () => (nodes) => (nodes as Nodes).step(name), true);
      return () => step(read());
    }
    if (name === '' || (name === 'it' && (context !== start || query.reuse))) return this.scopes.reader(this.context);
    const ids = rootsCalled(query.tree, name);
    const roots = ids.length === start.length ? start : start.with(ids, 'many', localPart(name));
    if (isQuoted && roots === start && localPart(name) !== start.name() && context.step(name).length === 0) {
      const replacement = replacing(syntax, groovyString(start.name()));
      notes.hint('no-match', `The root element is ${start.name()}, not ${name}.`, replacement);
      return () => start.with([], 'many', name);
    }
    if (isQuoted || roots !== start || [evaluation.variable, start.name(), ...USUAL_VARIABLES].includes(name))
      return () => roots;
    const separator = /(?<=\S)(?:\/\/?|\.\.)$/.exec(notes.expression.slice(0, syntax.start))?.[0];
    if (separator) {
      const span = { start: syntax.start - separator.length, end: syntax.end };
      const step = separator === '/' ? `.${name}` : `.'**'.findAll { it.name() == '${name}' }`;
      throw notes.error(`In GPath, ${separator} does not separate steps.`, span, replacing(span, step));
    }
    const owner = parameter ?? evaluation.variable;
    const message = `There is no variable ${name}. A child is ${owner}.${name}.`;
    throw notes.error(message, syntax, replacing(syntax, `${owner}.${name}`)).ofKind('unknown-variable');
  }

  /** For `$n` as the other dialects write it. */
  private refuseDollar(syntax: Variable): void {
    const { notes, variable, query } = this.evaluation;
    const name = syntax.name.slice(1);
    const given = this.scopes.find(name) ? '' : valueOfVariable(query.variables, name);
    // As the first name, it may stand for the root element.
    if (given === undefined && variable === undefined) return;
    if (given === undefined) throw notes.error(`The variable ${name} has no value.`, syntax);
    const isIndex = /^-?\d+$/.test(given) && notes.expression.slice(0, syntax.start).trimEnd().endsWith('[');
    const message = `GPath writes the variable ${name} without $.${isIndex ? ' Its value is text.' : ''}`;
    throw notes.error(message, syntax, replacing(syntax, isIndex ? `${name}.toInteger()` : name));
  }
}

function compileOperation(compiler: Compiler, syntax: Syntax<'operation'>): Evaluator {
  const { first, rest } = syntax;
  if (rest[0].operator === '&&' || rest[0].operator === '||') {
    const conditions = operandsOf(syntax).map((part) => compiler.condition(part));
    const decisive = rest[0].operator === '||';
    return () => {
      for (const condition of conditions) if (isTrue(condition()) === decisive) return decisive;
      return !decisive;
    };
  }
  limitText(first, rest[0]);
  const evaluateFirst = compiler.compile(first);
  const steps = rest.map((operand, at) => compileOperand(compiler, at === 0 ? first : rest[at - 1].operand, operand));
  return () => {
    let value = evaluateFirst();
    for (const step of steps) value = step(value);
    return value;
  };
}

/** To know that an element's text is not `'a'`, its first two characters are enough. */
function limitText(left: Expression, { operator, operand }: Operand): void {
  const last = left.type === 'chain' ? left.links.at(-1) : undefined;
  const isText = last?.type === 'call' && last.name === 'text' && last.dot === '.' && last.args.length === 0;
  const isEquality = operator === '==' || operator === '!=';
  if (isText && isEquality && operand.type === 'literal' && typeof operand.value === 'string')
    last.atLeast = operand.value.length + 1;
}

function compileOperand(compiler: Compiler, before: Expression, syntax: Operand): (left: Value) => Value {
  const { evaluation } = compiler;
  const { operator, operand } = syntax;
  const operate = BINARY[operator];
  const compile = (): Evaluator => (operator === '<<' ? compiler.stored(operand) : compiler.compile(operand));
  const narrow = operator.endsWith('in') ? narrowingToValue(compiler) : undefined;
  const evaluateRight = narrow ? caching(compiler, operand, compile, true) : compile();
  const isSearch = operator === '==' && operand.type === 'literal' && compiler.scopes.isInClosure;
  const record = isSearch ? evaluation.recordOf(operand, true) : undefined;
  const checkLookup = evaluation.lookupHints.checker(operator, before, operand);
  let isFirstUse = true;
  return (left) => {
    const right = evaluateRight(null);
    if (isFirstUse) {
      isFirstUse = false;
      warnOfComparison(evaluation.notes, operator, { value: left, syntax: before }, { value: right, syntax: operand });
    }
    try {
      checkLookup?.(left, right);
      const result = operate(left, narrow && isList(right) ? narrow(right, left) : right);
      if (typeof result !== 'boolean') return evaluation.made(result);
      if (record && !record.hasSucceeded) record.add(left, result);
      return result;
    } catch (error) {
      const replacements = conversionsFor({ value: left, syntax: before }, { value: right, syntax: operand });
      throw evaluation.notes.located(error, syntax, ...replacements);
    }
  };
}
