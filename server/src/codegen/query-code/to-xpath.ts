// Finds standard XPath 1.0 for a query in any dialect. Each candidate is run, and counts only if it answers the same.
import { pathForExamples } from '../../paths/example';
import { PathWriter } from '../../paths/path-writer';
import { DIALECT_LABELS } from '../../protocol';
import { attempt, isNode, type Query, QueryError } from '../../query/engine';
import { NamespaceRules } from '../../query/namespaces';
import { type Outcome, runQuery } from '../../query/run-query';
import { parseXenPath } from '../../query/xen/parser';
import { ordersStrings } from '../../query/xpath/analysis';
import { containsExpr, type Expr } from '../../query/xpath/ast';
import { areSame, readXPath } from '../../query/xpath/evaluate';
import { DOCUMENT, type NodeId, NONE } from '../../tree/node';
import { XenError } from '../../tree/xen-error';
import { type Naming, XPathPrinter } from './standard-xpath';

const MAX_LISTED_NODES = 10;

/** A query in XPath's syntax tree, and the path of the node at which it starts. */
export interface Candidate {
  expr: Expr;
  context?: Expr;
  /** Set when it only happens to select the same nodes. */
  warning?: string;
}

export interface StandardXPath {
  xpath: string;
  bindings: Map<string, string>;
  warning?: string;
}

export function toStandardXPath(query: Query, outcome: Outcome, canBind: boolean, isForGroovy = false): StandardXPath {
  const { tree } = query;
  const namings: Naming[] = canBind ? ['prefix', 'name'] : ['local-name', 'namespace-uri', 'name'];
  for (const { expr, context, warning } of candidatesFor(query, outcome)) {
    for (const naming of namings) {
      const printer = new XPathPrinter(tree, new NamespaceRules(tree, query), naming, context);
      const [xpath, { bindings }] = [printer.print(expr), printer];
      const namespaces = Object.fromEntries(bindings);
      const check = runQuery({
        tree,
        expression: xpath,
        dialect: 'xpath',
        namespaces,
        strictNamespaces: true,
        explains: false,
      });
      if (!check.error && areSame(check.matches, outcome.matches)) return { xpath, bindings, warning };
    }
  }
  if (isForGroovy && outcome.dialect === 'gpath') {
    throw new XenError(
      "Groovy would read this query otherwise, and it has no translation. For .., write '**'.findAll { }.",
    );
  }
  const advice = outcome.dialect === 'gpath' ? ', or copy it as Groovy' : '';
  throw new XenError(`This needs XPath 1.0, and the query has no translation. Write it in that${advice}.`);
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
  } else if (dialect !== 'gpath') {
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
