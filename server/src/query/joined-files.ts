// Several files as one document that has all their roots, which every dialect can query as it does a log.
import { lowerBound } from '../tree/collections';
import { Columns } from '../tree/columns';
import { Dtd } from '../tree/dtd/dtd';
import { DOCUMENT, Flag, Kind, NameTable, type NodeId, NONE, readsAsWritten } from '../tree/node';
import { SourceText } from '../tree/source-text';
import { appendRows } from '../tree/splice';
import { Tree } from '../tree/tree';
import { type Engine, type FileTree, isNode, type Joined, type Match, type TreeNode, type Value } from './engine';
import { nodeKindOf } from './node-kind';

export class JoinedFiles implements Joined {
  readonly tree: Tree;
  /** For each file, where its text starts, and what has been added to its rows. */
  private readonly offsets: number[] = [];
  private readonly shifts: number[] = [];

  constructor(readonly files: FileTree[]) {
    const columns = new Columns(files.reduce((size, { tree }) => size + tree.size - 1, 1));
    const source = new SourceText(files.map(({ tree }) => tree.source.toString()).join('\n'));
    const [names, dtd] = [new NameTable(), new Dtd(source.length)];
    columns.add(Kind.Document, 0, NONE, 0, source.length, 0);
    let offset = 0;
    for (const { tree } of files) {
      const shift = columns.size - 1;
      this.offsets.push(offset);
      this.shifts.push(shift);
      appendRows(columns, tree.columns, 1, tree.size, offset);
      offset += tree.source.length + '\n'.length;
      const ids = tree.names.all.map(
        ({ kind, qualified, local, uri }) => names.intern(kind, qualified, uri, local !== qualified).id,
      );
      for (let row = 1; row < tree.size; row++) columns.nameIds[row + shift] = ids[tree.columns.nameIds[row]];
      if (tree.dtd.doctype || tree.dtd.entities.allowsControls || !tree.wellFormed) storeValues(tree, columns, shift);
    }
    const readAs = files.every(({ tree }) => tree.readAs === 'html') ? 'html' : 'xml';
    this.tree = new Tree(source, { columns, names, dtd, errors: [], readAs });
  }

  fileAt(offset: number): FileTree {
    return this.files[lowerBound(this.offsets, offset + 1) - 1];
  }

  inTheirFiles(matches: ArrayLike<Match>, engine: Engine): Match[] {
    return Array.from(matches).flatMap((match) => {
      if (!isNode(match)) return match;
      if (match === DOCUMENT) return this.files.map((file) => new NodeInFile(file, DOCUMENT, engine));
      const at = lowerBound(this.shifts, match) - 1;
      return new NodeInFile(this.files[at], match - this.shifts[at], engine);
    });
  }
}

/** For a file that has rules of its own for decoding them, such as those of its DTD. */
function storeValues(tree: Tree, columns: Columns, shift: number): void {
  for (let row = 1; row < tree.size; row++) {
    if (tree.kind(row) === Kind.Element || readsAsWritten(tree.columns.flags[row])) continue;
    columns.flags[row + shift] |= Flag.Stored;
    columns.storedValues.set(row + shift, tree.value(row));
  }
}

/** There may be millions, so each works out only what it is asked for. */
class NodeInFile implements Value {
  constructor(
    readonly file: FileTree,
    private readonly row: NodeId,
    private readonly engine: Engine,
  ) {}

  get kind(): Value['kind'] {
    return nodeKindOf(this.file.tree, this.row);
  }

  get text(): string {
    return this.engine.textOf(this.file.tree, this.row);
  }

  get node(): TreeNode {
    return { tree: this.file.tree, node: this.row };
  }
}
