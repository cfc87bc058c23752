import { xmlAttributeValue } from '../languages/xml';
import { Columns } from './columns';
import { Dtd } from './dtd/dtd';
import { DOCUMENT, Flag, Kind, NamelessId, NameTable, type NodeId, NONE } from './node';
import { serialize } from './serialize';
import { SourceText } from './source-text';
import { appendRows } from './splice';
import { Tree } from './tree';

const [NO_TEXT, NO_DTD] = [new SourceText(''), new Dtd(0)];

/**
 * Nodes that a query has built, one subtree after another. The root of each has no parent, and may be of any kind.
 * There is no text to point into, so the column `starts` holds the index of a node's value.
 */
export class BuiltTree extends Tree {
  override readonly isBuilt = true;
  /** A copy of the names, which stays as it is while more nodes are built. */
  private namesSoFar: NameTable | undefined;

  private constructor(
    columns: Columns,
    names: NameTable,
    private readonly values: string[],
  ) {
    super(NO_TEXT, { columns, names, dtd: NO_DTD, errors: [] });
  }

  static empty(): BuiltTree {
    const tree = new BuiltTree(new Columns(256), new NameTable(), ['']);
    tree.add(NamelessId.Document, NONE);
    return tree;
  }

  /** Appends a node without descendants. */
  add(nameId: number, parent: NodeId, value = ''): NodeId {
    const index = value ? this.values.push(value) - 1 : 0;
    return this.columns.add(this.names.all[nameId].kind, nameId, parent, index, index, Flag.Implied);
  }

  /** Joins the text to the last node if that is its sibling and also text. */
  addText(parent: NodeId, text: string): void {
    const { kinds, parents, starts, size } = this.columns;
    if (kinds[size - 1] === Kind.Text && parents[size - 1] === parent) this.values[starts[size - 1]] += text;
    else if (text) this.add(NamelessId.Text, parent, text);
  }

  /** Makes all nodes since this one its descendants. */
  close(node: NodeId): void {
    this.columns.subtreeEnds[node] = this.size;
  }

  /** One subtree as a tree that paths can run on. Its root takes the row of the document. */
  extract(root: NodeId): BuiltTree {
    const columns = new Columns(this.subtreeEnd(root) - root);
    appendRows(columns, this.columns, root, this.subtreeEnd(root), 0);
    columns.parents[DOCUMENT] = NONE;
    if (this.namesSoFar?.all.length !== this.names.all.length) {
      this.namesSoFar = Object.assign(new NameTable(), { all: [...this.names.all] });
    }
    return new BuiltTree(columns, this.namesSoFar, this.values);
  }

  protected override leafValue(node: NodeId): string {
    return this.values[this.columns.starts[node]];
  }

  override sourceOf(node: NodeId): string {
    if (this.kind(node) !== Kind.Attribute) return serialize(this, node);
    return `${this.name(node).qualified}="${xmlAttributeValue(this.value(node))}"`;
  }
}
