// Turns syntax into closures, so that a closure's body is examined once and not for each node.
import { valueOfVariable } from '../variables';
import { compileChain } from './chains';
import type { Compiler, Evaluation, Evaluator } from './evaluation';
import { replacing } from './notes';
import { compileOperation } from './operations';
import { applyUnary } from './operators';
import { warnIfAlwaysTrue } from './pitfalls';
import type { Block, Choice, ClosureLiteral, Expression, Syntax, Variable } from './syntax/ast';
import { Closure, Dictionary, Entry, isTrue, joinTexts, toText, type Value } from './values/value';

/** Names that stand for the root element even beside another variable. */
export const USUAL_VARIABLES = ['root', 'xml', 'doc'];

/** A closure can be neither stored nor called by name, so none is entered twice and a variable needs one cell. */
interface Cell {
  name: string;
  value: Value;
  isParameter: boolean;
}

export class BlockCompiler implements Compiler {
  private readonly cells: Cell[] = [];
  private closureDepth = 0;

  constructor(readonly evaluation: Evaluation) {}

  get isInClosure(): boolean {
    return this.closureDepth > 0;
  }

  isFree(syntax: Syntax): syntax is Variable {
    if (syntax.type !== 'variable' || this.cells.some(({ name }) => name === syntax.name)) return false;
    return valueOfVariable(this.evaluation.query.variables, syntax.name) === undefined;
  }

  block({ definitions, result }: Block): Evaluator {
    const assignments = definitions.map(({ name, value }) => {
      const evaluate = this.compile(value);
      return { evaluate, cell: this.define(name, false) };
    });
    const evaluate = this.compile(result);
    this.cells.length -= definitions.length;
    if (definitions.length === 0) return evaluate;
    return () => {
      for (const assignment of assignments) assignment.cell.value = assignment.evaluate();
      return evaluate();
    };
  }

  compile(syntax: Syntax): Evaluator {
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
      case 'closure': {
        const closure = this.closure(syntax);
        return () => closure;
      }
      case 'unary': {
        const operand = syntax.operator === '!' ? this.condition(syntax.operand) : this.compile(syntax.operand);
        return this.combine(syntax, [operand], ([value]) => applyUnary(syntax.operator, value));
      }
      case 'template':
        return this.combine(syntax, this.compileAll(syntax.parts), (parts) => joinTexts(parts, '', toText));
      case 'list':
        return this.combine(syntax, this.compileAll(syntax.members), (members) => members);
      case 'map':
        return this.combine(syntax, this.compileAll(syntax.entries.flat()), (parts) => {
          return new Dictionary(syntax.entries.map((_, at) => new Entry(parts[2 * at], parts[2 * at + 1])));
        });
    }
  }

  compileAll(parts: Syntax[]): Evaluator[] {
    return parts.map((part) => this.compile(part));
  }

  /** For an expression whose truth is asked. */
  condition(syntax: Expression): Evaluator {
    return warnIfAlwaysTrue(this.evaluation.notes, syntax, this.compile(syntax));
  }

  closure({ parameters, body, start, end }: ClosureLiteral, isCondition = false): Closure {
    const { notes, cursor } = this.evaluation;
    if (parameters.length > 3) throw notes.error('A closure has at most 3 parameters.', { start, end });
    const [a, b, c] = parameters.map((name) => this.define(name, true));
    this.closureDepth++;
    let evaluate = this.block(body);
    this.closureDepth--;
    this.cells.length -= parameters.length;
    if (isCondition) evaluate = warnIfAlwaysTrue(notes, body.result, evaluate);
    if (cursor && start < cursor && cursor < end) evaluate = ignoringErrors(evaluate);
    if (!b) return new Closure(1, (first) => ((a.value = first), evaluate()));
    return new Closure(parameters.length, (first, second = null, third = null) => {
      [a.value, b.value] = [first, second];
      if (c) c.value = third;
      return evaluate();
    });
  }

  private define(name: string, isParameter: boolean): Cell {
    const cell = { name, value: null, isParameter };
    this.cells.push(cell);
    return cell;
  }

  private combine(syntax: Syntax, parts: Evaluator[], make: (parts: Value[]) => Value): Evaluator {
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
    const { name } = syntax;
    const cell = this.cells.findLast((candidate) => candidate.name === name);
    if (cell) return () => cell.value;
    const { evaluation } = this;
    const { start, context, notes, query } = evaluation;
    const given = valueOfVariable(query.variables, name);
    if (given !== undefined) {
      evaluation.given.set(name, given);
      return () => given;
    }
    const parameter = this.cells.findLast(({ isParameter }) => isParameter)?.name;
    if (name === 'it' && parameter) {
      throw notes.error(`This closure calls its parameter ${parameter}.`, syntax, replacing(syntax, parameter));
    }
    evaluation.variable ??= name;
    if (name !== '' && name === evaluation.variable && evaluation.variableIsChild) {
      const children = context.step(name);
      return () => children;
    }
    if (name === '' || (name === 'it' && context !== start)) return () => context;
    const roots = evaluation.rootsCalled(name);
    if (roots !== start || [evaluation.variable, start.name(), ...USUAL_VARIABLES].includes(name)) return () => roots;
    const separator = /(?<=\S)(?:\/\/?|\.\.)$/.exec(notes.expression.slice(0, syntax.start))?.[0];
    if (separator) {
      const span = { start: syntax.start - separator.length, end: syntax.end };
      const step = separator === '/' ? `.${name}` : `.'**'.findAll { it.name() == '${name}' }`;
      throw notes.error(`In GPath, ${separator} does not separate steps.`, span, replacing(span, step));
    }
    const owner = parameter ?? evaluation.variable;
    throw notes.error(
      `There is no variable ${name}. A child is ${owner}.${name}.`,
      syntax,
      replacing(syntax, `${owner}.${name}`),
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
