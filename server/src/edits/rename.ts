import { counted } from '../shared/text';
import { XenError } from '../tree/errors';
import { isVoid, VOID_ELEMENTS } from '../tree/html/elements';
import { elementMarkup, writtenAttributes } from '../tree/markup';
import { prefixOf } from '../tree/names';
import { Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import type { Layout } from './layout';
import { lineOf } from './targets';
import { type Edit, insertion } from './text-edits';

/** The edits of each node. It adds to `warnings` if a namespace changes. */
export function* rename(layout: Layout, nodes: NodeId[], name: string, warnings: string[]): Iterable<Edit[]> {
  if (layout.tree.readAs === 'html') refuseDuplicates(layout.tree, nodes, name);
  else warnings.push(...namespaceWarnings(layout.tree, nodes, name));
  for (const node of nodes) yield renameOne(layout, node, name);
}

/** A name takes its namespace from its prefix, so dropping or changing that can move the node to another. */
function namespaceWarnings(tree: Tree, nodes: NodeId[], name: string): string[] {
  const prefix = prefixOf(name);
  const newUriOf = (node: NodeId): string => {
    const { kind, uri, prefix: old } = tree.name(node);
    if (prefix === old || kind === Kind.ProcessingInstruction) return uri;
    if (kind === Kind.Attribute && !prefix) return '';
    return tree.namespacesInScope(kind === Kind.Attribute ? tree.parent(node) : node).get(prefix) ?? '';
  };
  const moved = nodes.filter((node) => newUriOf(node) !== tree.name(node).uri);
  if (moved.length === 0) return [];
  const [first] = moved;
  const { qualified, uri } = tree.name(first);
  const [from, to] = [uri, newUriOf(first)].map((each) => (each ? `the namespace ${each}` : 'no namespace'));
  const others =
    moved.length > 1 ? ` The namespace of ${counted(moved.length - 1, 'more match', 'more matches')} changes too.` : '';
  return [`The new name moves ${qualified} on line ${lineOf(tree, first)} from ${from} to ${to}.${others}`];
}

function renameOne(layout: Layout, node: NodeId, name: string): Edit[] {
  const { tree } = layout;
  const old = tree.name(node).qualified;
  if (old === name) return [];
  const at = (start: number): Edit => ({ start, end: start + old.length, text: name });
  const { start } = tree.span(node);
  if (tree.kind(node) === Kind.Attribute) return [at(start)];
  if (tree.kind(node) === Kind.ProcessingInstruction) return [at(start + '<?'.length)];
  const { content, endTag } = elementMarkup(tree, node);
  const inStartTag = at(start + '<'.length);
  if (endTag) return [inStartTag, at(endTag.start + '</'.length)];
  // What ended the old element in HTML need not end the new one.
  const needsEndTag = (content || isVoid(tree, node)) && !VOID_ELEMENTS.has(name.toLowerCase());
  return needsEndTag ? [inStartTag, insertion(layout.endOf(node), `</${name}>`)] : [inStartTag];
}

/** HTML's parser would silently drop the second of two attributes with one name. */
function refuseDuplicates(tree: Tree, nodes: NodeId[], name: string): void {
  const renamed = new Set(nodes);
  const getsName = (node: NodeId): boolean =>
    renamed.has(node) || tree.name(node).qualified.toLowerCase() === name.toLowerCase();
  for (const node of nodes) {
    if (tree.kind(node) === Kind.Attribute && writtenAttributes(tree, tree.parent(node)).filter(getsName).length > 1) {
      throw new XenError(`The element on line ${lineOf(tree, node)} would have two attributes named ${name}.`);
    }
  }
}
