// The tree as fontoxpath sees it.
import type { IDomFacade } from 'fontoxpath';
import { Kind, NONE, type NodeId } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import type { Query } from '../engine';
import type { NodeList } from '../xpath/node-list';
import { NativeCompiler } from './native-compiler';
import type { Pipeline } from './pipelines';
import { compileSelection, type Selection, type Selector } from './selection';

const NODE_TYPES: Partial<Record<Kind, number>> = {
  [Kind.Element]: 1,
  [Kind.Attribute]: 2,
  [Kind.Text]: 3,
  [Kind.ProcessingInstruction]: 7,
  [Kind.Comment]: 8,
  [Kind.Document]: 9,
};

export class DomNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly localName: string;
  readonly prefix: string | null;
  readonly namespaceURI: string | null;

  constructor(
    readonly owner: DomDocument,
    readonly id: NodeId,
    kind = owner.tree.kind(id),
  ) {
    const { qualified, local, prefix, uri } = owner.tree.name(id);
    this.nodeType = NODE_TYPES[kind]!;
    this.nodeName = qualified;
    this.localName = local;
    this.prefix = prefix || null;
    this.namespaceURI = uri || null;
  }

  get target(): string {
    return this.nodeName;
  }

  get tree(): Tree {
    return this.owner.tree;
  }
}

/** The queried tree, or one that a function has made. It lasts for one query. */
export class DomDocument {
  readonly tree: Tree;
  readonly compiler: NativeCompiler;
  /** fontoxpath tells nodes apart by identity. */
  private readonly made = new Map<NodeId, DomNode>();
  private readonly compiled = new Map<Selection | Pipeline, unknown>();

  /** Nodes of different documents are in the order of `rank`. */
  constructor(
    query: Query,
    readonly rank: number,
  ) {
    this.tree = query.tree;
    this.compiler = new NativeCompiler(query);
  }

  node(id: NodeId): DomNode {
    let node = this.made.get(id);
    if (!node) this.made.set(id, (node = new DomNode(this, id)));
    return node;
  }

  nodes(ids: NodeList): DomNode[] {
    const nodes: DomNode[] = [];
    for (let at = 0; at < ids.length; at++) nodes.push(this.node(ids[at]));
    return nodes;
  }

  selector(selection: Selection): Selector {
    return this.compiledOnce(selection, () => compileSelection(this.compiler, selection));
  }

  pipeline(pipeline: Pipeline): ReturnType<Pipeline['compile']> {
    return this.compiledOnce(pipeline, () => pipeline.compile(this.compiler));
  }

  private compiledOnce<T>(source: Selection | Pipeline, compile: () => T): T {
    if (!this.compiled.has(source)) this.compiled.set(source, compile());
    return this.compiled.get(source) as T;
  }
}

export function inDocumentOrder(nodes: Iterable<DomNode>): DomNode[] {
  const sorted = [...nodes].sort((a, b) => a.owner.rank - b.owner.rank || a.id - b.id);
  return sorted.filter((node, at) => node !== sorted[at - 1]);
}

/**
 * fontoxpath gets an element's value by recursing through its children, which is slow and overflows the stack at
 * depth. Unless a function needs the real children, it is shown one text node that holds the whole value.
 */
export function createFacade(showsChildren: boolean): IDomFacade {
  const relative =
    (find: (tree: Tree, id: NodeId) => NodeId) =>
    ({ owner, id }: DomNode): DomNode | null => {
      const found = find(owner.tree, id);
      return found === NONE ? null : owner.node(found);
    };
  const facade = {
    getAllAttributes: ({ owner, id }: DomNode) => owner.nodes(owner.tree.attributes(id)),
    getAttribute: ({ tree, id }: DomNode, name: string) => {
      const attribute = tree.attribute(id, name);
      return attribute === NONE ? null : tree.value(attribute);
    },
    getChildNodes: ({ owner, id }: DomNode) =>
      showsChildren ? owner.nodes(owner.tree.children(id)) : [new DomNode(owner, id, Kind.Text)],
    getData: ({ owner, id }: DomNode) => owner.compiler.values.string(id),
    getFirstChild: relative((tree, id) => tree.firstChild(id)),
    getLastChild: relative((tree, id) => tree.children(id).at(-1) ?? NONE),
    getNextSibling: relative((tree, id) => tree.nextSibling(id)),
    getPreviousSibling: relative((tree, id) => tree.previousSibling(id)),
    getParentNode: relative((tree, id) => tree.parent(id)),
  };
  return facade as unknown as IDomFacade;
}
