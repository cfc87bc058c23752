// Writes a parsed XPath or Xen path so that any XPath 1.0 engine reads it as Xen does.
import { xpathLiteral } from '../../languages/xpath';
import type { NamespaceRules } from '../../query/namespaces';
import { isAnyDepthStep, type Expr, type NodeTest, type Path, type Predicate, type Step } from '../../query/xpath/ast';
import { formatNumber } from '../../query/xpath/numbers';
import { prefixOf, XML_NAMESPACE } from '../../tree/names';
import { Kind } from '../../tree/node';
import type { Tree } from '../../tree/tree';

/** How a name in a namespace is written: with a bound prefix, or with one of the name functions. */
export type Naming = 'prefix' | 'local-name' | 'namespace-uri' | 'name';

/** From the loosest to the tightest. */
const LEVELS = ['or', 'and', 'equality', 'order', 'sum', 'product', 'negation', 'union', 'path', 'primary'] as const;
type Level = (typeof LEVELS)[number];

export class XPathPrinter {
  /** The prefixes that have been written, with their URIs. */
  readonly bindings = new Map<string, string>();
  private depth = 0;

  /** `context` is the path of the node at which relative paths start. */
  constructor(
    private readonly tree: Tree,
    private readonly rules: NamespaceRules,
    private readonly naming: Naming,
    private readonly context?: Expr,
  ) {}

  print(expr: Expr, atLeast: Level = 'or'): string {
    const [text, level] = this.withLevel(expr);
    return LEVELS.indexOf(level) < LEVELS.indexOf(atLeast) ? `(${text})` : text;
  }

  private withLevel(expr: Expr): [string, Level] {
    const above = (level: Level, operand: Expr): string => this.print(operand, LEVELS[LEVELS.indexOf(level) + 1]);
    switch (expr.type) {
      case 'or':
      case 'and':
      case 'union': {
        const operator = expr.type === 'union' ? '|' : expr.type;
        return [expr.operands.map((operand) => above(expr.type, operand)).join(` ${operator} `), expr.type];
      }
      case 'comparison': {
        const level = expr.operator === '=' || expr.operator === '!=' ? 'equality' : 'order';
        const operator = level === 'order' ? ` ${expr.operator} ` : expr.operator;
        return [above(level, expr.left) + operator + above(level, expr.right), level];
      }
      case 'arithmetic': {
        const level = '+-'.includes(expr.operators[0]) ? 'sum' : 'product';
        const [first, ...rest] = expr.operands.map((operand) => above(level, operand));
        return [first + rest.map((text, at) => ` ${expr.operators[at]} ${text}`).join(''), level];
      }
      case 'negation':
        return [`-${above('negation', expr.operand)}`, 'negation'];
      case 'ownText':
        // This is Xen's test on elements without children and values without padding. The caller checks the answer.
        return [`${this.print(expr.subject)}=${xpathLiteral(expr.expected.value)}`, 'equality'];
      case 'path': {
        const path = this.path(expr);
        // In `/ * 2`, the star would be a step.
        return [path, path === '/' ? 'or' : 'path'];
      }
      case 'filter':
        return [this.print(expr.nodes, 'primary') + this.predicates(expr.predicates), 'primary'];
      case 'call':
        return [`${expr.name}(${expr.args.map((argument) => this.print(argument)).join(', ')})`, 'primary'];
      case 'opaque':
        throw new Error('Only hints make an opaque expression.');
      case 'string':
        return [xpathLiteral(expr.value), 'primary'];
      case 'number':
        return [formatNumber(expr.value), 'primary'];
    }
  }

  private path({ from, steps }: Path): string {
    const isAnyDepth = steps.map(isAnyDepthStep);
    const isShort = (at: number): boolean => isAnyDepth[at] && !isAnyDepth[at - 1] && at < steps.length - 1;
    const written = steps.map((step, at) => (isShort(at) ? '' : this.step(step)));
    if (from === 'document') return `/${written.join('/')}`;
    if (from !== 'context') return [this.print(from, 'primary'), ...written].join('/');
    if (this.context && this.depth === 0) {
      return [this.print(this.context), ...written.filter((step) => step !== '.')].join('/');
    }
    return (written[0] === '' ? ['.', ...written] : written).join('/');
  }

  private step({ axis, test, predicates }: Step): string {
    if (test.type === 'node' && predicates.length === 0 && (axis === 'self' || axis === 'parent')) {
      return axis === 'self' ? '.' : '..';
    }
    const lead = axis === 'child' ? '' : axis === 'attribute' ? '@' : `${axis}::`;
    const kind = axis === 'attribute' ? Kind.Attribute : axis === 'namespace' ? Kind.Namespace : Kind.Element;
    return lead + this.test(test, kind) + this.predicates(predicates);
  }

  private predicates(predicates: Predicate[]): string {
    this.depth++;
    const text = predicates.map(({ condition }) => `[${this.print(condition)}]`).join('');
    this.depth--;
    return text;
  }

  private test(test: NodeTest, kind: Kind): string {
    if (test.type === 'written') return this.asWritten(test.name, kind);
    if (test.type !== 'name') return `${test.type}(${test.target === undefined ? '' : xpathLiteral(test.target)})`;
    const { prefix, local } = test;
    if (prefix) return this.named(prefix, local, this.rules.resolve(prefix) ?? '');
    return local === '*' ? '*' : this.asWritten(local, kind);
  }

  /** Such a name matches in any namespace, so its namespace is looked up in the document. */
  private asWritten(qualified: string, kind: Kind): string {
    const prefix = prefixOf(qualified);
    const names = this.tree.names.all.filter(
      (name) => name.kind === kind && name.qualified === qualified && (prefix || this.rules.matcher('')!(name)),
    );
    if (names.length > 1) return `*[name()=${xpathLiteral(qualified)}]`;
    const uri = names[0]?.uri ?? (prefix && this.rules.resolve(prefix)) ?? '';
    return this.named(prefix, prefix ? qualified.slice(prefix.length + 1) : qualified, uri);
  }

  private named(prefix: string, local: string, uri: string): string {
    const qualified = prefix ? `${prefix}:${local}` : local;
    if (uri === XML_NAMESPACE) return `xml:${local}`;
    if (!uri && !prefix) return local;
    if (!uri || (this.naming === 'name' && local !== '*')) return `*[name()=${xpathLiteral(qualified)}]`;
    if (this.naming === 'prefix') return `${this.bind(prefix || 'ns', uri)}:${local}`;
    const tests = local === '*' ? [] : [`local-name()=${xpathLiteral(local)}`];
    if (local === '*' || this.naming === 'namespace-uri') tests.push(`namespace-uri()=${xpathLiteral(uri)}`);
    return `*[${tests.join(' and ')}]`;
  }

  private bind(wanted: string, uri: string): string {
    let prefix = wanted;
    for (let number = 2; (this.bindings.get(prefix) ?? uri) !== uri; number++) prefix = wanted + number;
    this.bindings.set(prefix, uri);
    return prefix;
  }
}
