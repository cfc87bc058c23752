// Turns syntax into closures, so that a closure's body is examined once and not for each node.
import { groovyString } from '../../languages/gpath';
import { valueOfVariable } from '../variables';
import { compileChain } from './chains';
import type { ClosureUse, Compiler, Evaluation, Evaluator } from './evaluation';
import { keepingResult } from './joins';
import { replacing } from './notes';
import { compileOperation } from './operations';
import { applyUnary } from './operators';
import { warnIfAlwaysTrue } from './pitfalls';
import { Scopes } from './scopes';
import { compileBlock, compileStatement } from './statements';
import type { Block, Choice, ClosureLiteral, Expression, Variable } from './syntax/ast';
import { Nodes } from './values/nodes';
import { shared } from './values/sharing';
import { type Closure, Dictionary, Entry, isTrue, joinTexts, membersOf, toText, type Value } from './values/value';

/** Names that stand for the root element even beside another variable. */
export const USUAL_VARIABLES = ['root', 'xml', 'doc'];

export class BlockCompiler implements Compiler {
  readonly scopes = new Scopes();
  /** The context is a variable without a name, so that a kept result knows whether it depends on it. */
  private readonly context = this.scopes.define('.');

  constructor(readonly evaluation: Evaluation) {}

  /** The evaluator may run again for another context. */
  script(block: Block): Evaluator {
    const evaluate = compileBlock(this, block);
    return () => ((this.scopes.frame = { values: [this.evaluation.context], hasReturned: false }), evaluate());
  }

  get isInClosure(): boolean {
    return this.scopes.isInClosure;
  }

  isFree(syntax: Expression): syntax is Variable {
    if (syntax.type !== 'variable') return false;
    const { name, isQuoted = false } = syntax;
    return (
      isQuoted || (!this.scopes.find(name) && valueOfVariable(this.evaluation.query.variables, name) === undefined)
    );
  }

  compile(syntax: Expression, isUsed = true): Evaluator {
    return this.evaluation.lookups.watching(syntax, this.compileByType(syntax, isUsed));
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
      case 'choice':
        return this.choice(syntax);
      case 'closure':
        return this.closure(syntax);
      case 'unary': {
        const operand = syntax.operator === '!' ? this.condition(syntax.operand) : this.compile(syntax.operand);
        return this.combine(syntax, [operand], ([value]) => applyUnary(syntax.operator, value));
      }
      case 'template':
        return this.combine(syntax, this.compileAll(syntax.parts), (parts) => joinTexts(parts, '', toText));
      case 'list':
        return this.combine(syntax, this.storedAll(syntax.members), (members) => members);
      case 'map':
        return this.combine(syntax, this.storedAll(syntax.entries.flat()), (parts) => {
          return new Dictionary(syntax.entries.map((_, at) => new Entry(parts[2 * at], parts[2 * at + 1])));
        });
      default:
        return compileStatement(this, syntax, isUsed);
    }
  }

  compileAll(parts: Expression[]): Evaluator[] {
    return parts.map((part) => this.compile(part));
  }

  stored(syntax: Expression): Evaluator {
    return this.unpacking(this.compile(syntax));
  }

  /** For an expression whose truth is asked. */
  condition(syntax: Expression): Evaluator {
    return warnIfAlwaysTrue(this.evaluation.notes, syntax, this.compile(syntax));
  }

  closure({ parameters, body, start, end }: ClosureLiteral, use: ClosureUse = 'keeps'): () => Closure {
    const { notes, cursor } = this.evaluation;
    return this.scopes.closure(parameters, () => {
      let evaluate = compileBlock(this, body, use !== 'drops');
      if (use === 'tests') evaluate = warnIfAlwaysTrue(notes, body.result, evaluate);
      if (use === 'keeps') evaluate = this.unpacking(evaluate);
      return cursor && start < cursor && cursor < end ? ignoringErrors(evaluate) : evaluate;
    });
  }

  private storedAll(parts: Expression[]): Evaluator[] {
    return parts.map((part) => this.stored(part));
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

  private combine(syntax: Expression, parts: Evaluator[], make: (parts: Value[]) => Value): Evaluator {
    return () => {
      try {
        return this.evaluation.made(make(parts.map((part) => part())));
      } catch (error) {
        throw this.evaluation.notes.located(error, syntax);
      }
    };
  }

  private choice(syntax: Choice): Evaluator {
    const test = this.condition(syntax.test);
    const then = syntax.then && this.compile(syntax.then);
    const otherwise = this.compile(syntax.otherwise);
    return () => {
      const value = test();
      return !isTrue(value) ? otherwise() : then ? then() : value;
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
      const step = keepingResult(this, [], () => (nodes) => (nodes as Nodes).step(name), true);
      return () => step(read());
    }
    if (name === '' || (name === 'it' && (context !== start || query.reuse))) return this.scopes.reader(this.context);
    const roots = evaluation.rootsCalled(name);
    if (isQuoted && roots === start && name.replace(/.*:/, '') !== start.name() && context.step(name).length === 0) {
      notes.hint(
        'no-match',
        `The root element is ${start.name()}, not ${name}.`,
        replacing(syntax, groovyString(start.name())),
      );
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
    const { notes, query } = this.evaluation;
    const name = syntax.name.slice(1);
    const isDefined = this.scopes.find(name) !== undefined;
    const given = isDefined ? '' : valueOfVariable(query.variables, name);
    if (given === undefined) {
      // Alone, it may be a name for the root element.
      if (this.evaluation.variable === undefined) return;
      throw notes.error(`The variable ${name} has no value.`, syntax);
    }
    const isIndex = /^-?\d+$/.test(given) && notes.expression.slice(0, syntax.start).trimEnd().endsWith('[');
    const replacement = replacing(syntax, isIndex ? `${name}.toInteger()` : name);
    throw notes.error(
      `GPath writes the variable ${name} without $.${isIndex ? ' Its value is text.' : ''}`,
      syntax,
      replacement,
    );
  }
}

/** An unfinished closure may fail on any member, and the others still have names to offer. */
function ignoringErrors(evaluate: Evaluator): Evaluator {
  return () => {
    try {
      return evaluate();
    } catch {
      return null;
    }
  };
}
