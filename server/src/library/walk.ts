// Reading the live tree. Nothing here recurses, since a document may be 10,000 levels deep.
import { isBlank, trimSpace } from '../tree/characters';
import { elementsWrittenAs, within } from '../tree/name-index';
import { Kind, prefixOf } from '../tree/node';
import { declarationOf, isDeclaration } from '../tree/parser/scope';
import type { Tree } from '../tree/tree';
import { elementAt, LiveElement, type Leaf, type LiveAttribute, type LiveNode } from './live-tree';

/** An element or an attribute: the kinds of node that the library gives to its callers. */
export type NamedNode = LiveElement | LiveAttribute;

interface Visitor {
  /** False skips the element's content and its `leave`. */
  enter?(element: LiveElement): boolean | void;
  leaf?(leaf: Leaf): void;
  leave?(element: LiveElement): void;
}

export function walk(top: LiveElement, visitor: Visitor): void {
  let node: LiveNode = top;
  for (;;) {
    if (!(node instanceof LiveElement)) visitor.leaf?.(node);
    else if (visitor.enter?.(node) !== false) {
      const first: LiveNode | undefined = node.parts.first;
      if (first) {
        node = first;
        continue;
      }
      visitor.leave?.(node);
    }
    while (node !== top && !node.next) {
      node = node.parent!;
      visitor.leave?.(node);
    }
    if (node === top) return;
    node = node.next!;
  }
}

/** Searches `top` and its descendants, in document order. Given a name, it unfolds only the ancestors of matches. */
export function depthFirst(top: LiveElement, name?: string): LiveElement[] {
  const found: LiveElement[] = [];
  walk(top, {
    enter(element) {
      if (name === undefined || element.name === name) found.push(element);
      if (name === undefined || element.unfolded) return true;
      const { sourceTree, node } = element.parsedAt!;
      const rows = within(sourceTree.tree, elementsWrittenAs(sourceTree.tree, name), node);
      for (const row of rows) found.push(elementAt(sourceTree, row));
      return false;
    },
  });
  return found;
}

/** Document order, for nodes of one tree. It climbs no further than twice the way to their common ancestor. */
export function compareOrder(a: NamedNode, b: NamedNode): number {
  if (a.parent === b.parent) return rankAmongSiblings(a) - rankAmongSiblings(b);
  // For each ancestor, the child by which it was reached; an element comes before all inside it.
  const aboveA = new Map<NamedNode, number>([[a, -Infinity]]);
  const aboveB = new Map<NamedNode, number>([[b, -Infinity]]);
  while (a.parent || b.parent) {
    if (a.parent) aboveA.set(a.parent, rankAmongSiblings(a));
    if (b.parent) aboveB.set(b.parent, rankAmongSiblings(b));
    a = a.parent ?? a;
    b = b.parent ?? b;
    if (aboveB.has(a)) return aboveA.get(a)! - aboveB.get(a)!;
    if (aboveA.has(b)) return aboveA.get(b)! - aboveB.get(b)!;
  }
  throw new Error('Nodes of different trees have no order.');
}

/** Attributes come before children. */
function rankAmongSiblings(target: NamedNode): number {
  if (target.kind === Kind.Element) return target.rank;
  const all = [...target.parent!.parts.attributes.values()];
  return all.indexOf(target) - all.length;
}

export function breadthFirst(top: LiveElement): LiveElement[] {
  const found = [top];
  for (const element of found) for (const child of element.childElements()) found.push(child);
  return found;
}

/** Without namespace declarations. */
export function attributesOf(element: LiveElement): LiveAttribute[] {
  return [...element.parts.attributes.values()].filter(({ name }) => !isDeclaration(name));
}

/** An element's own text pieces, joined and trimmed. */
export function textOf(target: NamedNode): string {
  if (target.kind === Kind.Attribute) return target.value;
  let text = '';
  for (const child of target.children()) if (child.kind === Kind.Text) text += child.value;
  return trimSpace(text);
}

/** XPath's string value: all the text inside an element. */
export function stringValueOf(target: NamedNode): string {
  if (target.kind === Kind.Attribute) return target.value;
  let text = '';
  walk(target, { leaf: (leaf) => (text += isText(leaf) ? leaf.value : '') });
  return text;
}

export function isText(node: LiveNode | undefined): node is Leaf {
  return node?.kind === Kind.Text;
}

export function isBlankText(node: LiveNode | undefined): boolean {
  return isText(node) && !node.fromEntity && isBlank(node.source);
}

/** A removed node is a root too. */
export function rootOf<Node extends NamedNode>(node: Node | LiveElement): Node | LiveElement {
  while (node.parent) node = node.parent;
  return node;
}

/** The parent, or the stand-in for the one that the element was removed from. */
export function outerOf(element: LiveElement): LiveElement | undefined {
  return element.parent ?? element.formerParent;
}

/** The name of the attribute that declares a name's prefix. */
export function declarationFor(name: string): string {
  return declarationOf(prefixOf(name));
}

/** The value of this attribute on the element or its nearest ancestor. Former ancestors count after a removal. */
export function inherited(element: LiveElement | undefined, name: string): string | undefined {
  for (; element; element = outerOf(element)) {
    const attribute = element.parts.attributes.get(name);
    if (attribute) return attribute.value;
  }
  return undefined;
}

/** The first parse of the document that the element is in, or was removed from. Undefined if that was built. */
export function parsedOf(element: LiveElement): Tree | undefined {
  for (let outer = outerOf(element); outer; outer = outerOf(outer)) element = outer;
  return element.document?.parsed;
}
