// Translates everyday GPath into XPath 1.0. The caller checks the answer.
import { xpathLiteral } from '../../languages/xpath';
import { type Query, QueryError } from '../../query/engine';
import { evaluate, readGPath } from '../../query/gpath/evaluate';
import type { Evaluation } from '../../query/gpath/evaluation';
import type { Call, Expression, Link, Variable } from '../../query/gpath/syntax/ast';
import { CONVERSIONS, isNumeric, toDouble } from '../../query/gpath/values/numbers';
import type { Expr, ValueType } from '../../query/xpath/ast';
import { readXPath } from '../../query/xpath/evaluate';
import { formatNumber } from '../../query/xpath/numbers';

/** A translated part of the query. */
interface Term {
  type: ValueType;
  xpath: string;
  /** The nodes that it is, or whose text or number it is. */
  path?: string;
  /** This document may have several nodes at `path`. */
  isSeveral?: boolean;
  /** Makes it a list, which has this member for each node of `xpath`. */
  each?: Term;
  /** A number that is null in Groovy, and NaN in XPath, when its node is missing. */
  mayBeNull?: boolean;
  isDecimal?: boolean;
}

/** The parameter of the closure that is being translated. */
type Scope = { name: string; value: Term } | undefined;

const refuse = (): never => {
  throw new QueryError('XPath 1.0 cannot say this.', 0);
};
const nodes = (path: string, isSeveral = false): Term => ({ type: 'nodes', xpath: path, path, isSeveral });
const boolean = (xpath: string): Term => ({ type: 'boolean', xpath });
const string = (xpath: string): Term => ({ type: 'string', xpath });
const joined = (path: string, step: string): string => (path === '.' ? step : step === '.' ? path : `${path}/${step}`);
const SELF = nodes('.');

/** Rounds away the error of doubles, by which 1.1 + 2.2 is 3.3000000000000003. */
export const toSixPlaces = (xpath: string): string => `round((${xpath}) * 1000000) div 1000000`;

/** `root` and `context` are XPaths. Throws a QueryError if XPath cannot say it. */
export function fromGPath(query: Query, root: string, context: string): { expr: Expr; warning?: string } {
  const script = readGPath(query.expression, query.variables);
  const translator = new Translator(evaluate(script, query), root, context);
  const term = script.statements.length === 0 ? translator.term(script.result, undefined) : refuse();
  return { expr: readXPath(term.each ? pathToMembers(term) : term.xpath), warning: translator.warning };
}

class Translator {
  warning?: string;

  constructor(
    /** Tells how Xen has read the query, where it accepts more than Groovy does. */
    private readonly evaluation: Evaluation,
    private readonly root: string,
    private readonly context: string,
  ) {}

  term(syntax: Expression, scope: Scope): Term {
    switch (syntax.type) {
      case 'literal': {
        const { value } = syntax;
        if (typeof value === 'string') return string(xpathLiteral(value));
        if (!isNumeric(value)) return refuse();
        return { type: 'number', xpath: formatNumber(toDouble(value)), isDecimal: typeof value !== 'number' };
      }
      case 'variable':
        return this.variable(syntax, scope);
      case 'chain':
        return syntax.links.reduce((receiver, link) => this.link(receiver, link, scope), this.term(syntax.head, scope));
      case 'operation':
        return syntax.rest.reduce(
          (left, { operator, operand }) => this.operation(left, operator, this.term(operand, scope)),
          this.term(syntax.first, scope),
        );
      case 'unary': {
        const { type, xpath, isDecimal } = this.term(syntax.operand, scope);
        if (syntax.operator === '!') return boolean(`not(${truthOf({ type, xpath })})`);
        const isNegative = syntax.operator === '-' && syntax.operand.type === 'literal';
        return isNegative ? { type, xpath: `-${xpath}`, isDecimal } : refuse();
      }
      case 'print':
        return syntax.value && syntax.endsLine ? this.text(this.term(syntax.value, scope)) : refuse();
      default:
        return refuse();
    }
  }

  private variable(syntax: Variable, scope: Scope): Term {
    const { name } = syntax;
    const { given, rootNames, variableIsChild } = this.evaluation;
    if (name === scope?.name) return scope.value;
    // A predicate cannot reach the parameter of an outer closure.
    if (!rootNames.includes(syntax)) return given.has(name) ? string(xpathLiteral(given.get(name)!)) : refuse();
    if (name === '' || name === 'it') return nodes(this.context);
    return variableIsChild ? this.step(nodes(this.context), name) : nodes(this.root);
  }

  private link(receiver: Term, link: Link, scope: Scope): Term {
    if (link.dot === '*.' || (receiver.each && link.type === 'property')) {
      return { ...receiver, each: this.link(receiver.each ?? SELF, { ...link, dot: '.' }, scope) };
    }
    if (link.type === 'call') return this.call(receiver, link, scope);
    if (link.type === 'descendants' && (receiver.each ?? SELF) !== SELF) return refuse();
    if (link.type === 'descendants') return nodes(`${receiver.xpath}//${this.step(SELF, link.name).xpath}`, true);
    const { query, start, tookAttributeForChild } = this.evaluation;
    if (link.type === 'property') {
      const { name } = link;
      if (!scope && receiver.xpath === this.root && name === start.name() && start.step(name).length === 0)
        return receiver;
      const isAttribute = !scope && tookAttributeForChild && start.slurper.step(name).all.length === 0;
      return this.step(receiver, isAttribute ? `@${name}` : name);
    }
    const index = query.expression.slice(link.index.start, link.index.end);
    if (link.index.type === 'literal' && typeof link.index.value === 'string' && !receiver.each)
      return this.step(receiver, link.index.value);
    return /^-?\d+$/.test(index) ? memberAt(receiver, Number(index)) : refuse();
  }

  private step({ type, xpath, each, isSeveral }: Term, name: string): Term {
    if (type !== 'nodes' || each || !/^@?[\p{L}_][\p{L}\p{N}_.:-]*$|^\*\*?$/u.test(name)) return refuse();
    if (name === '**') return { ...nodes(joined(xpath, 'descendant-or-self::*'), true), each: SELF };
    const { tree, slurper } = this.evaluation.start;
    const found = Array.from(slurper.step(name).all);
    const [written, ...others] = new Set(found.map((node) => tree.name(node).qualified));
    // A bare name matches an element whatever its prefix.
    const isBare = !/[@:*]/.test(name);
    const test = !isBare ? name : others.length > 0 ? `*[local-name()=${xpathLiteral(name)}]` : (written ?? name);
    const repeats = new Set(found.map((node) => tree.parent(node))).size < found.length;
    return nodes(joined(xpath, test), isSeveral || repeats);
  }

  private call(receiver: Term, { name, args }: Call, scope: Scope): Term {
    const [argument, ...others] = args;
    if (others.length > 0) return refuse();
    if (argument?.type === 'closure') {
      const { parameters, body } = argument;
      if (receiver.type !== 'nodes' || parameters.length > 1 || body.statements.length > 0) return refuse();
      const result = this.term(body.result, { name: parameters[0] ?? 'it', value: receiver.each ?? SELF });
      return withClosure(receiver, name === 'each' && body.result.type === 'print' ? 'collect' : name, result);
    }
    const { type, xpath, each } = receiver;
    if (argument) {
      const [part, test] = [this.term(argument, scope), name === 'startsWith' ? 'starts-with' : name];
      const isSearch = type === 'string' && part.type === 'string' && ['contains', 'startsWith'].includes(name);
      return isSearch ? boolean(`${test}(${xpath}, ${part.xpath})`) : refuse();
    }
    if (name === 'text' || name === 'toString') return this.text(receiver);
    if (name !== 'toFloat' && CONVERSIONS.has(name.replace(/^to/, '')) && type !== 'number') {
      const { path = refuse(), isSeveral } = this.text(receiver);
      const [mayBeNull, isDecimal] = [type === 'nodes', name === 'toBigDecimal' || name === 'toDouble'];
      return { type: 'number', xpath: `number(${path})`, path, isSeveral, mayBeNull, isDecimal };
    }
    if (name === 'trim' && type === 'string') {
      this.warning ??=
        'In place of trim(), the code has normalize-space(), which also shortens white space inside the text.';
      return { type, xpath: `normalize-space(${xpath})` };
    }
    if (name === 'isEmpty' && (type === 'nodes' || type === 'string')) return boolean(`not(${xpath})`);
    if (type !== 'nodes') return refuse();
    if (name === 'size') return { type: 'number', xpath: `count(${xpath})` };
    if (name === 'name' && !each) return string(`local-name(${xpath})`);
    if (name === 'list' || name === 'toList') return { ...receiver, each: each ?? SELF };
    if (name === 'children' || name === 'depthFirst') return this.step(receiver, name === 'children' ? '*' : '**');
    if (name === 'first' || name === 'last') return memberAt(receiver, name === 'first' ? 0 : -1);
    return name === 'sum' ? sumOf(receiver) : refuse();
  }

  private text(term: Term): Term {
    if (term.type !== 'nodes') return term;
    if (term.each) return refuse();
    if (term.isSeveral)
      this.warning =
        'GPath joins the text of several matches, but XPath reads the first. For each on its own, use *.text() or any { }.';
    return { ...term, type: 'string', xpath: `string(${term.xpath})` };
  }

  private operation(left: Term, operator: string, right: Term): Term {
    if (operator === '&&' || operator === '||')
      return boolean(`(${truthOf(left)}) ${operator === '&&' ? 'and' : 'or'} (${truthOf(right)})`);
    if (operator === '!=') return boolean(`not(${this.operation(left, '==', right).xpath})`);
    if (operator === '==') {
      // A node on the left equals whatever is written as its text.
      const isDigits = left.type === 'nodes' && !right.isDecimal && /^\d+$/.test(right.xpath);
      const [a, b] = [this.text(left), isDigits ? string(`'${right.xpath}'`) : right];
      if (a.type !== b.type || (a.mayBeNull && b.mayBeNull)) return refuse();
      // Without string(), a missing node would not equal the empty string.
      const isPlain = a.path !== undefined && !a.isSeveral && /^['"]..|^\d/s.test(b.xpath);
      return boolean(`(${isPlain ? a.path : a.xpath}) = (${b.xpath})`);
    }
    if (!/^[<>]=?$/.test(operator) || left.type !== 'number' || right.type !== 'number') return refuse();
    const [lesser, greater] = operator.startsWith('<') ? [left, right] : [right, left];
    if (!lesser.mayBeNull) return boolean(`${left.xpath} ${operator} ${right.xpath}`);
    // Null is less than any number, while NaN fails every comparison.
    const opposite = operator.endsWith('=') ? '>' : '>=';
    return greater.mayBeNull ? refuse() : boolean(`not(${lesser.xpath} ${opposite} ${greater.xpath})`);
  }
}

function withClosure(receiver: Term, method: string, result: Term): Term {
  if (method === 'collect') return { ...receiver, each: result };
  if (method === 'sum') return sumOf({ ...receiver, each: result });
  const test = method === 'every' ? `not(${truthOf(result)})` : truthOf(result);
  const xpath = `${receiver.xpath === '.' ? 'self::*' : receiver.xpath}[${test}]`;
  if (method === 'findAll') return { ...receiver, xpath, path: xpath };
  if (method === 'find') return memberAt({ ...receiver, xpath }, 0);
  if (method === 'count') return { type: 'number', xpath: `count(${xpath})` };
  return method === 'any' ? boolean(`boolean(${xpath})`) : method === 'every' ? boolean(`not(${xpath})`) : refuse();
}

/** Nodes are refused, since in Groovy a path is true even when it finds nothing. */
function truthOf({ type, xpath }: Term): string {
  return type === 'nodes' ? refuse() : type === 'boolean' ? xpath : `boolean(${xpath})`;
}

/** GPath counts over the whole list, and XPath does so after brackets. */
function memberAt({ type, xpath, each = SELF }: Term, index: number): Term {
  if (type !== 'nodes' || each !== SELF) return refuse();
  return nodes(`(${xpath})[${index >= 0 ? index + 1 : index === -1 ? 'last()' : `last() - ${-index - 1}`}]`);
}

function sumOf(list: Term): Term {
  if (list.each?.type !== 'number') return refuse();
  const sum = `sum(${pathToMembers(list)})`;
  return { type: 'number', xpath: list.each.isDecimal ? toSixPlaces(sum) : sum };
}

/** XPath 1.0 has no lists of values, so each member must be the value of a node below. */
function pathToMembers({ xpath, each }: Term): string {
  return each?.path === undefined || each.each || /^[(/]/.test(each.path) ? refuse() : joined(xpath, each.path);
}
