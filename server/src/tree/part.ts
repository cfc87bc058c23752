// Selected elements as a document of their own.
import { isBlank } from './characters';
import { Columns } from './columns';
import { DOCUMENT, Kind, NONE, type NodeId, type Span } from './node';
import { appendRows } from './splice';
import { Tree } from './tree';

/** The outermost elements in a span, if it cuts through no node but text, and they are siblings. */
export function wholeElementsIn(tree: Tree, span: Span): NodeId[] {
  const text = tree.source.slice(span.start, span.end);
  if (isBlank(text)) return [];
  const holderAt = (offset: number, isEdge: (inner: Span) => boolean): NodeId => {
    const node = tree.nodeAt(offset);
    return node !== DOCUMENT && (tree.kind(node) === Kind.Text || isEdge(tree.span(node))) ? tree.parent(node) : node;
  };
  const parent = holderAt(span.start, ({ start }) => start === span.start);
  if (parent !== holderAt(span.end - 1, ({ end }) => end === span.end)) return [];
  const { starts, ends } = tree.columns;
  return tree.childElements(parent).filter((element) => span.start <= starts[element] && ends[element] <= span.end);
}

export class PartialTree {
  readonly tree: Tree;
  /** For each row of this tree, its row in the whole tree. */
  private readonly rows: NodeId[] = [DOCUMENT];

  constructor(whole: Tree, elements: NodeId[]) {
    const columns = new Columns(elements.reduce((size, element) => size + whole.subtreeEnd(element) - element, 1));
    columns.add(Kind.Document, 0, NONE, 0, whole.source.length, 0);
    for (const element of elements) {
      appendRows(columns, whole.columns, element, whole.subtreeEnd(element), 0);
      for (let row = element; row < whole.subtreeEnd(element); row++) this.rows.push(row);
    }
    this.tree = new Tree(whole.source, { ...whole, columns });
  }

  inWhole(node: NodeId): NodeId {
    return this.rows[node];
  }

  /** Undefined for a node outside the part. */
  fromWhole(node: NodeId): NodeId | undefined {
    const row = this.rows.indexOf(node);
    return row < 0 ? undefined : row;
  }
}
