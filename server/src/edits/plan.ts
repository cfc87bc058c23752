// From matches and an operation to text edits.
import type { Operation } from '../protocol';
import { isNode, type Match } from '../query/engine';
import { elementMarkup, usualQuote } from '../tree/markup';
import { Kind, type NodeId } from '../tree/node';
import { parse } from '../tree/parse';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { checkCharacters, checkName } from './escape';
import { readFragment } from './fragment';
import { append, insertAfter, insertBefore, replace } from './insert';
import { type Layout, layoutOf } from './layout';
import { ReferenceWriter, type Repertoire } from './references';
import { remove } from './remove';
import { setAttribute, setValue } from './set-value';
import { targetsOf } from './targets';
import { applyEdits, type Edit, inOrder } from './text-edits';
import { xgenContent } from './xgen';

export interface Plan {
  /** In order; no two touch. */
  edits: Edit[];
  /** The nodes matched, each once. */
  count: number;
  /** Those of them that the edits change. */
  changed: number;
}

/** Gives the edits of each node, or of all together. */
type Editor = (layout: Layout, nodes: NodeId[]) => Edit[][];

/** Takes a well-formed tree. Throws a XenError with the reason, rather than give edits that would break it. */
export function planEdit(tree: Tree, matches: ArrayLike<Match>, operation: Operation, repertoire?: Repertoire): Plan {
  const editor = editorFor(operation);
  const nodes = [...new Set(Array.from(matches, asNode))].sort((a, b) => a - b);
  const layout = layoutOf(tree);
  const byNode = editor(layout, targetsOf(tree, nodes, operation.kind));
  const edits = inOrder(byNode.flat());
  const counts = { count: nodes.length, changed: nodes.length - byNode.filter(({ length }) => length === 0).length };
  if (edits.length === 0) return { edits, ...counts, changed: 0 };
  // Some faults show only in the whole: an undeclared prefix, two attributes of one name, text that joins into "]]>".
  const result = parse(applyEdits(layout.text, edits));
  const fault = result.refusal ?? result.errors.at(0)?.message;
  if (fault !== undefined) throw new XenError(`The edit would break the document: ${fault}`);
  return { edits: repertoire ? withReferences(edits, result, repertoire) : edits, ...counts };
}

/** Throws for the faults of an operation that no document can mend. */
export function checkOperation(operation: Operation): void {
  editorFor(operation);
}

function editorFor(operation: Operation): Editor {
  const each =
    (edit: (layout: Layout, node: NodeId) => Edit | Edit[]): Editor =>
    (layout, nodes) =>
      nodes.map((node) => [edit(layout, node)].flat());
  switch (operation?.kind) {
    case 'setValue': {
      const value = checkCharacters(required(operation.value, 'value'));
      return each((layout, node) => setValue(layout, node, value));
    }
    case 'setAttribute': {
      const [name, value] = [checkName(operation.name), checkCharacters(required(operation.value, 'value'))];
      return each((layout, node) => setAttribute(layout, node, name, value));
    }
    case 'rename': {
      const name = checkName(operation.name);
      return each(({ tree }, node) => rename(tree, node, name));
    }
    case 'remove':
      return (layout, nodes) => [remove(layout, nodes)];
    case 'append':
    case 'insertBefore':
    case 'insertAfter':
    case 'replace': {
      const place = { append, insertBefore, insertAfter, replace }[operation.kind];
      const content = readFragment(required(operation.xml, 'xml'));
      return each((layout, node) => place(layout, node, content));
    }
    case 'create': {
      const contentWith = xgenContent(required(operation.path, 'path'));
      return each((layout, node) => append(layout, node, contentWith(layout.tree.derived(usualQuote))));
    }
    default:
      throw new XenError(`There is no operation "${(operation as Operation | undefined)?.kind}".`);
  }
}

function required(text: string, field: string): string {
  if (typeof text !== 'string') throw new XenError(`The operation needs a string as its "${field}".`);
  return text;
}

function asNode(match: Match): NodeId {
  if (isNode(match)) return match;
  const what = match.kind === 'namespace' ? 'a namespace node' : `a value (${match.kind})`;
  throw new XenError(`The expression gives ${what}, which has no place in the text to edit.`);
}

function rename(tree: Tree, node: NodeId, name: string): Edit[] {
  const old = tree.name(node).qualified;
  if (old === name) return [];
  const at = (start: number): Edit => ({ start, end: start + old.length, text: name });
  const { start } = tree.span(node);
  if (tree.kind(node) === Kind.Attribute) return [at(start)];
  if (tree.kind(node) === Kind.ProcessingInstruction) return [at(start + '<?'.length)];
  const { endTag } = elementMarkup(tree, node);
  return [at(start + '<'.length), ...(endTag ? [at(endTag.start + '</'.length)] : [])];
}

function withReferences(edits: Edit[], result: Tree, repertoire: Repertoire): Edit[] {
  const writer = new ReferenceWriter(result, repertoire);
  let shift = 0;
  return edits.map(({ start, end, text }) => {
    const rewritten = writer.rewrite(text, start + shift);
    shift += text.length - (end - start);
    return { start, end, text: rewritten };
  });
}
