// Finds standard XPath 1.0 for a query in any dialect. Each candidate is run, and counts only if it answers the same.
import { pathForExamples } from '../../paths/example';
import { PathWriter } from '../../paths/path-writer';
import { DIALECT_LABELS } from '../../protocol';
import { attempt, isNode, type Match, type Query, QueryError } from '../../query/engine';
import { NamespaceRules } from '../../query/namespaces';
import { type Outcome, runQuery, textOf } from '../../query/run-query';
import { parseXenPath } from '../../query/xen/parser';
import { ordersStrings } from '../../query/xpath/analysis';
import { containsExpr, type Expr } from '../../query/xpath/ast';
import { areSame, readXPath } from '../../query/xpath/evaluate';
import { XenError } from '../../tree/errors';
import { DOCUMENT, type NodeId, NONE } from '../../tree/node';
import { fromGPath, toSixPlaces } from './from-gpath';
import { type Naming, XPathPrinter } from './standard-xpath';

const MAX_LISTED_NODES = 10;

/** A query in XPath's syntax tree, and the path of the node at which it starts. */
export interface Candidate {
  expr: Expr;
  context?: Expr;
  /** Set when it may answer otherwise in another document. */
  warning?: string;
}

export interface StandardXPath {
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
    throw new XenError(
      "Groovy would read this query otherwise, and it has no translation. For .., write '**'.findAll { }.",
    );
  }
  const advice = outcome.dialect === 'gpath' ? 'You can copy it as Groovy' : 'You can write it in XPath 1.0';
  throw new XenError(
    `This needs XPath 1.0, and the query has no translation. ${cause ?? ''}` +
      `${advice}, or copy only a path to the nodes and do the rest in your program.`,
  );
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
