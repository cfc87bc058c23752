// Finds standard XPath 1.0 for a query in any dialect. Each candidate is run, and counts only if it answers the same.
import { xpathLiteral } from '../../languages/xpath';
import { pathForExamples } from '../../paths/example';
import { PathWriter } from '../../paths/path-writer';
import { DIALECT_LABELS } from '../../protocol';
import { attempt, isNode, type Match, type Query, QueryError } from '../../query/engine';
import { NamespaceRules } from '../../query/namespaces';
import { type Outcome, runQuery, textOf } from '../../query/run-query';
import { parseXenPath } from '../../query/xen/parser';
import { ordersStrings } from '../../query/xpath/analysis';
import { containsExpr, type Expr, isAnyDepthStep, type NodeTest, type Path, type Step } from '../../query/xpath/ast';
import { areSame, readXPath } from '../../query/xpath/evaluate';
import { formatNumber } from '../../query/xpath/numbers';
import { XenError } from '../../tree/errors';
import { DOCUMENT, Kind, type NodeId, NONE, prefixOf, XML_NAMESPACE } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { fromGPath, toSixPlaces } from './from-gpath';

const MAX_LISTED_NODES = 10;

/** A query in XPath's syntax tree, and the path of the node at which it starts. */
export interface Candidate {
  expr: Expr;
  context?: Expr;
  /** Set when it may answer otherwise in another document. */
  warning?: string;
}

interface StandardXPath {
  xpath: string;
  bindings: Map<string, string>;
  /** What it finds. These are nodes where the query gives a list of their values. */
  matches: ArrayLike<Match>;
  warning?: string;
}

export function toStandardXPath(query: Query, outcome: Outcome, canBind: boolean, isForGroovy = false): StandardXPath {
  const { tree } = query;
  const namings: Naming[] = canBind ? ['prefix', 'name'] : ['local-name', 'namespace-uri', 'name'];
  const expected = Array.from(outcome.matches);
  let cause: string | undefined;
  for (const { expr, context, warning } of candidatesFor(query, outcome)) {
    for (const naming of namings) {
      const printer = new XPathPrinter(tree, new NamespaceRules(tree, query), naming, context);
      const [plain, { bindings }] = [printer.print(expr), printer];
      const namespaces = Object.fromEntries(bindings);
      if (!expected.some(isNode))
        cause ??= `The nearest, ${plain}, gives another answer here.${warning ? ` ${warning}` : ''} `;
      for (const xpath of numberIn(expected) === undefined ? [plain] : [plain, toSixPlaces(plain)]) {
        const asked = { tree, expression: xpath, namespaces, strictNamespaces: true, explains: false };
        const { matches, error } = runQuery({ ...asked, dialect: 'xpath' });
        const valueOf = (match: Match): Match => ({ kind: 'string', text: textOf(tree, 'xpath', match) });
        if (error) continue;
        if (areSame(expected.some(isNode) ? matches : Array.from(matches, valueOf), expected))
          return { xpath, bindings, matches, warning };
        const [found, shown] = [numberIn(matches), numberIn(expected)];
        if (found !== undefined && Number(found) === Number(shown))
          return { xpath, bindings, matches, warning: warning ?? `XPath 1.0 writes ${shown} as ${found}.` };
      }
    }
  }
  if (isForGroovy && outcome.dialect === 'gpath') {
    const advice = "For .., write '**'.findAll { }.";
    throw new XenError(`Groovy would read this query otherwise, and it has no translation. ${advice}`);
  }
  const lead = `This needs XPath 1.0, and the query has no translation. ${cause ?? ''}`;
  const advice = outcome.dialect === 'gpath' ? 'You can copy it as Groovy' : 'You can write it in XPath 1.0';
  throw new XenError(`${lead}${advice}, or copy only a path to the nodes and do the rest in your program.`);
}

/** The answer's text, if the answer is one number. */
export function numberIn(matches: ArrayLike<Match>): string | undefined {
  const match = matches[0];
  return matches.length === 1 && !isNode(match) && match.kind === 'number' ? match.text : undefined;
}

/** The query itself if XPath can say it, and then paths to the nodes that it found. */
export function* candidatesFor(query: Query, { dialect, matches }: Outcome): Generator<Candidate> {
  const { tree, expression, context = DOCUMENT } = query;
  const paths = new PathWriter(tree, query);
  const pathOf = (node: NodeId): string => paths.writeOrXPath(node, 'xpath');
  const startingAt = (node: NodeId): Expr | undefined => (node > DOCUMENT ? readXPath(pathOf(node)) : undefined);

  if (dialect === 'xen') {
    const { path, isAbsolute } = parseXenPath(expression, query.variables);
    const start = isAbsolute || context === DOCUMENT ? tree.rootElement : context;
    const hasPattern = containsExpr(path, (part) => part.type === 'ownText' && part.pattern !== undefined);
    if (!hasPattern && start !== NONE) yield { expr: path, context: startingAt(start) };
  } else if (dialect === 'gpath') {
    const root = pathOf(tree.rootElement);
    const found = attempt(() => fromGPath(query, root, context > DOCUMENT ? pathOf(context) : root));
    if (!(found instanceof QueryError)) yield found;
  } else {
    const expr = attempt(() => readXPath(expression, query.variables));
    // Both XPaths may find nothing here, but 1.0 would find nothing in any document.
    const isUntranslatable =
      expr instanceof QueryError ||
      (dialect !== 'xpath' && ordersStrings(expr)) ||
      (dialect === 'xquery' && expression.includes('&'));
    if (!isUntranslatable) yield { expr, context: startingAt(context) };
  }

  const nodes = Array.from(matches);
  if (nodes.length === 0 || !nodes.every(isNode)) return;
  const warning =
    `The ${DIALECT_LABELS[dialect]} query has no exact translation. ` +
    'The code reads the same nodes from this document, but may not from another.';
  const examples = [nodes[0], nodes.at(-1)!];
  if (!examples.includes(DOCUMENT)) yield { expr: readXPath(pathForExamples(tree, examples, query)), warning };
  if (nodes.length <= MAX_LISTED_NODES) yield { expr: readXPath(nodes.map(pathOf).join(' | ')), warning };
}

/** How a name in a namespace is written: with a bound prefix, or with one of the name functions. */
type Naming = 'prefix' | 'local-name' | 'namespace-uri' | 'name';

/** From the loosest to the tightest. */
const LEVELS = ['or', 'and', 'equality', 'order', 'sum', 'product', 'negation', 'union', 'path', 'primary'] as const;
type Level = (typeof LEVELS)[number];

/** Writes a parsed XPath or Xen path so that any XPath 1.0 engine reads it as Xen does. */
class XPathPrinter {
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

  private predicates(predicates: Step['predicates']): string {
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
