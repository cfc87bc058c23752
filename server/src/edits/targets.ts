// Which matches an operation applies to, and why it may not.
import type { Operation } from '../protocol';
import { counted } from '../shared/text';
import { XenError } from '../tree/errors';
import { isVoid } from '../tree/html/elements';
import { DOCUMENT, Flag, Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';

const CHILD_KINDS = [Kind.Element, Kind.Text, Kind.Comment, Kind.ProcessingInstruction];
const ALL_KINDS = [...CHILD_KINDS, Kind.Attribute];

interface Rule {
  /** Completes "Cannot … an attribute". */
  action: string;
  kinds: Kind[];
  /** What lies inside a match is gone after the edit, so matches there need none. */
  discards?: 'content' | 'all';
}

const RULES: Record<Operation['kind'], Rule> = {
  setValue: { action: 'set the value of', kinds: ALL_KINDS, discards: 'content' },
  setFrom: { action: 'set the value of', kinds: ALL_KINDS, discards: 'content' },
  setAttribute: { action: 'set an attribute on', kinds: [Kind.Element] },
  rename: { action: 'rename', kinds: [Kind.Element, Kind.Attribute, Kind.ProcessingInstruction] },
  remove: { action: 'remove', kinds: ALL_KINDS, discards: 'all' },
  append: { action: 'append to', kinds: [Kind.Element] },
  create: { action: 'append to', kinds: [Kind.Element] },
  insertBefore: { action: 'insert XML before', kinds: CHILD_KINDS },
  insertAfter: { action: 'insert XML after', kinds: CHILD_KINDS },
  move: { action: 'move', kinds: CHILD_KINDS, discards: 'all' },
  renamePrefix: { action: 'rename a prefix from', kinds: [Kind.Document, ...ALL_KINDS], discards: 'all' },
  replace: { action: 'put XML in place of', kinds: CHILD_KINDS, discards: 'all' },
};

const KIND_NAMES: Partial<Record<Kind, string>> = {
  [Kind.Document]: 'the document itself (the root element is /*)',
  [Kind.Text]: 'a text node',
  [Kind.Comment]: 'a comment',
  [Kind.ProcessingInstruction]: 'a processing instruction',
  [Kind.Attribute]: 'an attribute',
  [Kind.Declaration]: 'a namespace',
};

/** Takes and gives nodes in document order. */
export function targetsOf(tree: Tree, nodes: NodeId[], operation: Operation['kind']): NodeId[] {
  const { action, kinds, discards } = RULES[operation];
  const targets: NodeId[] = [];
  let [outer, outerEnd] = [DOCUMENT, DOCUMENT];
  for (const node of nodes) {
    const kind = tree.kind(node);
    const isOwnAttribute = kind === Kind.Attribute && tree.parent(node) === outer;
    if (node < outerEnd && !(discards === 'content' && isOwnAttribute)) continue;
    const reason = kinds.includes(kind) ? whyNotEditable(tree, node, operation) : `${KIND_NAMES[kind]}.`;
    if (reason) throw new XenError(`Cannot ${action} ${reason} The match is on line ${lineOf(tree, node)}.`);
    if (discards && !isOwnAttribute) [outer, outerEnd] = [node, tree.subtreeEnd(node)];
    targets.push(node);
  }
  return targets;
}

/** An edit skips the nodes that HTML's parser implies, with a warning. If all are implied they stay, so that it fails. */
export function withoutImplied(tree: Tree, nodes: NodeId[], warnings: string[]): NodeId[] {
  const implied = nodes.filter((node) => tree.has(node, Flag.Implied));
  if (implied.length === 0 || implied.length === nodes.length) return nodes;
  const what = counted(implied.length, 'match is', 'matches are');
  const example = `${tree.name(implied[0]).qualified || 'text'} on line ${lineOf(tree, implied[0])}`;
  warnings.push(`${what} skipped, since HTML's parser implies what the page does not write, such as ${example}.`);
  return nodes.filter((node) => !tree.has(node, Flag.Implied));
}

function whyNotEditable(tree: Tree, node: NodeId, operation: Operation['kind']): string | undefined {
  if (tree.has(node, Flag.FromEntity)) return "a node that comes from an entity's text. Edit the entity in the DTD.";
  if (tree.has(node, Flag.Defaulted) && operation !== 'setValue' && operation !== 'setFrom') {
    return `the attribute ${tree.name(node).qualified}: it is a default from the DTD, and not written in its tag.`;
  }
  if (tree.has(node, Flag.Implied)) {
    return `${tree.name(node).qualified || 'this text'}: HTML's parser implies it, and it is not written in that place.`;
  }
  const needsContent = ['setValue', 'setFrom', 'append', 'create'].includes(operation);
  if (needsContent && isVoid(tree, node)) return `<${tree.name(node).qualified}>, which holds nothing in HTML.`;
  const isRoot = tree.kind(node) === Kind.Element && tree.parent(node) === DOCUMENT;
  return isRoot && ['remove', 'move'].includes(operation) ? 'the root element: a document needs one.' : undefined;
}

export function lineOf(tree: Tree, node: NodeId): number {
  return tree.lines.locate(tree.span(node).start).line + 1;
}
