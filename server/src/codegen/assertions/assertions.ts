// What a test is to assert about some nodes, in no particular language.
import { formatCount } from '../../shared/text';
import { isBlank } from '../../tree/characters';
import { XenError } from '../../tree/errors';
import { DOCUMENT, Flag, Kind, type NodeId, type Span } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { select } from '../builders/markup/select';
import { type Step, Steps, volatileKind } from './steps';

/** The one node at a path has this text, or there are this many. */
export interface Assertion {
  path: Step;
  expected: string | number;
  comment?: string;
}

const NO_SUBJECT = 'Select elements, attributes or text to write assertions for.';
const MAX_ASSERTIONS = 2000;
/** A string in a class file holds 65,535 bytes, and a character takes up to three. */
const MAX_TEXT_LENGTH = 20_000;

/** The nodes that a selection in the editor stands for. */
export function nodesIn(tree: Tree, span: Span): NodeId[] {
  const node = tree.nodeAt(span.start);
  if (tree.kind(node) === Kind.Attribute && span.end <= tree.span(node).end) return [node];
  return select(tree, span).nodes.filter((each) => tree.kind(each) === Kind.Element || isWords(tree, each));
}

export function assertionsOn(nodes: NodeId[], steps: Steps): Assertion[] {
  const { tree, textOf } = steps;
  const assertions: Assertion[] = [];
  const add = (path: Step, expected: Assertion['expected'], comment?: string): void => {
    // Each of the elements that are counted gets an assertion too.
    const coming = typeof expected === 'number' ? expected - 1 : 0;
    if (assertions.push({ path, expected, comment }) + coming <= MAX_ASSERTIONS) return;
    throw new XenError(`The test would have more than ${formatCount(MAX_ASSERTIONS)} assertions. Select fewer nodes.`);
  };
  const visit = (node: NodeId, isSelected = false): void => {
    const [path, before] = [steps.to(node), assertions.length];
    const attributes = tree.attributes(node).filter((each) => !tree.has(each, Flag.Defaulted));
    const children = tree.childElements(node);
    const hasText = tree.children(node).some((child) => isWords(tree, child));
    if ((hasText || attributes.length + children.length === 0) && (isSelected || !steps.inKeys.has(node))) {
      const text = textOf(node);
      const kind = text.length > MAX_TEXT_LENGTH ? 'A very long text' : volatileKind(text);
      if (kind) add(path, 1, `${kind}, so only its presence is checked.`);
      else add(path, text);
    }
    for (const inner of [...attributes, ...children]) {
      const siblings = steps.siblingsOf(inner);
      // Without the count, a test would pass with one more.
      if (siblings.length > 1 && siblings[0] === inner)
        add({ parent: path, name: tree.name(inner), key: [] }, siblings.length);
      visit(inner);
    }
    // Its key holds all that there is to say of it.
    if (assertions.length === before && (steps.siblingsOf(node).length > 1 || isSelected)) add(path, 1);
  };
  let end = 0;
  for (const node of nodes.map((each) => subjectOf(tree, each)).sort((a, b) => a - b)) {
    if (node < end) continue;
    visit(node, true);
    end = tree.subtreeEnd(node);
  }
  if (assertions.length === 0) throw new XenError(NO_SUBJECT);
  return assertions;
}

function subjectOf(tree: Tree, node: NodeId): NodeId {
  if (node === DOCUMENT) return tree.rootElement;
  if (tree.kind(node) === Kind.Text) return tree.parent(node);
  if (tree.has(node, Flag.Defaulted)) throw new XenError(`${tree.name(node).qualified} is only a default of the DTD.`);
  if (tree.kind(node) === Kind.Element || tree.kind(node) === Kind.Attribute) return node;
  throw new XenError(NO_SUBJECT);
}

function isWords(tree: Tree, node: NodeId): boolean {
  return tree.kind(node) === Kind.Text && !isBlank(tree.value(node));
}
