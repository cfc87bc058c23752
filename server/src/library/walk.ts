// Reading the live tree. Nothing here recurses, since a document may be 10,000 levels deep.
import { isBlank, trimSpace } from '../tree/characters';
import { Kind } from '../tree/node';
import { isDeclaration } from '../tree/parser/scope';
import { LiveElement, type Leaf, type LiveAttribute, type LiveDocument, type LiveNode } from './live-tree';

/** What a caller can hold. */
export type Target = LiveElement | LiveAttribute;

export interface Visitor {
  /** False skips the element's content and its `leave`. */
  enter(element: LiveElement): boolean | void;
  leaf?(leaf: Leaf): void;
  leave?(element: LiveElement): void;
}

export function walk(top: LiveElement, visitor: Visitor): void {
  let node: LiveNode = top;
  for (;;) {
    if (!(node instanceof LiveElement)) visitor.leaf?.(node);
    else if (visitor.enter(node) !== false) {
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

export function depthFirst(top: LiveElement): LiveElement[] {
  const found: LiveElement[] = [];
  walk(top, { enter: (element) => void found.push(element) });
  return found;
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
export function textOf(target: Target): string {
  if (target.kind === Kind.Attribute) return target.value;
  let text = '';
  for (const child of target.children()) if (child.kind === Kind.Text) text += child.value;
  return trimSpace(text);
}

export function isText(node: LiveNode | undefined): node is Leaf {
  return node?.kind === Kind.Text;
}

export function isBlankText(node: LiveNode | undefined): boolean {
  return isText(node) && !node.fromEntity && isBlank(node.source);
}

/** The value of the nearest attribute of this name, also from where a removed element stood. */
export function inherited(element: LiveElement | undefined, name: string): string | undefined {
  for (; element; element = element.parent ?? element.formerParent) {
    const attribute = element.parts.attributes.get(name);
    if (attribute) return attribute.value;
  }
  return undefined;
}

/** The document that the element is in, or was removed from. */
export function homeOf(element: LiveElement): LiveDocument | undefined {
  for (let outer; (outer = element.parent ?? element.formerParent);) element = outer;
  return element.document;
}

/** A Xen slash path, with a position only where siblings share a name. */
export function absolutePath(target: Target): string {
  const steps = target.kind === Kind.Attribute ? [`@${target.name}`] : [];
  let element = target.kind === Kind.Attribute ? target.parent : target;
  for (; element?.parent; element = element.parent) {
    steps.push((element.parent.parts.steps ??= stepsTo(element.parent.childElements())).get(element)!);
  }
  return `/${steps.reverse().join('/')}`;
}

function stepsTo(siblings: LiveElement[]): Map<LiveElement, string> {
  const counts = new Map<string, number>();
  const positions = siblings.map(({ name }) => counts.set(name, (counts.get(name) ?? 0) + 1).get(name)!);
  const step = ({ name }: LiveElement, index: number): string =>
    counts.get(name) === 1 ? name : `${name}[${positions[index]}]`;
  return new Map(siblings.map((element, index) => [element, step(element, index)]));
}
