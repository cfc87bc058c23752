import { DOCUMENT } from '../../tree/node';
import { parse } from '../../tree/parse';
import type { Tree } from '../../tree/tree';
import type { Query } from '../engine';
import { DomDocument, type DomNode } from './facade';
import type { Pipeline } from './pipelines';
import type { Selection } from './selection';

export const FUNCTIONS_NAMESPACE = 'http://www.w3.org/2005/xpath-functions';

/** One run of a query, as the functions that fontoxpath calls back see it. */
export class Session {
  readonly document: DomDocument;
  /** What a function has thrown, before fontoxpath wrapped it. */
  failure: unknown;
  private documentCount = 1;

  constructor(
    private readonly query: Query,
    readonly plan: { selections: Selection[]; pipelines: Pipeline[] },
  ) {
    this.document = new DomDocument(query, 0);
  }

  /** The document node of a tree that a function makes. */
  parse(xml: string): DomNode {
    return this.adopt(parse(xml));
  }

  private adopt(tree: Tree): DomNode {
    // The query's prefixes hold in the new tree too.
    const { rules } = this.document.compiler;
    const prefixes = [...this.query.expression.matchAll(/([\p{L}_][\p{L}\d_.-]*):(?!:)/gu)].map(([, prefix]) => prefix);
    const bindings = prefixes.map((prefix) => [prefix, rules.resolve(prefix)]).filter(([, uri]) => uri);
    const namespaces = { fn: FUNCTIONS_NAMESPACE, ...Object.fromEntries(bindings) };
    return new DomDocument({ ...this.query, tree, namespaces }, this.documentCount++).node(DOCUMENT);
  }
}
