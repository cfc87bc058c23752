import { escapeText, withLineEnds } from '../edits/escape';
import { parseFragment, readFragment } from '../edits/fragment';
import { hasLineEnd } from '../edits/layout';
import { type NextLine, nextLineIn } from '../edits/line-rules';
import { normaliseLineEnds } from '../tree/characters';
import { Dtd } from '../tree/dtd/dtd';
import { XenError } from '../tree/errors';
import { DOCUMENT, Kind } from '../tree/node';
import type { Child, ElementName } from '../tree/space';
import { checkDeclared, checkEditable, insert, putAttributes, remove } from './change';
import { bind, Leaf, LiveElement, type LiveNode, type SourceTree, readChildren } from './live-tree';
import { Markup } from './markup';
import { missingDeclarations, portableSource, sourceOf } from './source';
import { destinationIn, eolOf, LIVE_LINES, modeIn, nameOf } from './space';
import { declarationFor, depthFirst, inherited, isText, outerOf, parsedOf } from './walk';

const LEAF_KINDS = { cdata: Kind.Text, comment: Kind.Comment, pi: Kind.ProcessingInstruction } as const;

/** Sets the attributes among the items, and appends the others in order. */
export function appendAll(parent: LiveElement, items: (LiveElement | Markup | string)[]): void {
  // Text that XML cannot hold is refused here, before anything has changed.
  const nodes = items.flatMap(nodeFor);
  const attributes = items.filter((item) => item instanceof Markup).filter(({ kind }) => kind === 'attribute');
  putAttributes(parent, new Map(attributes.map(({ name, value }) => [name, value])));
  // Lines must not come between the nodes of running text, even if its words come last.
  if (parsedOf(parent) && makesText(parent, nodes)) parent.parts.holdsText = true;
  for (const node of nodes) {
    checkEditable(parent);
    if (node instanceof LiveElement) appendElement(parent, node);
    else appendLeaf(parent, node);
  }
}

function nodeFor(item: LiveElement | Markup | string): LiveNode | never[] {
  if (item instanceof LiveElement) return item;
  if (typeof item === 'string') return item ? new Leaf(Kind.Text, escapeText(item), item) : [];
  return item.kind === 'attribute' ? [] : new Leaf(LEAF_KINDS[item.kind], item.source, item.value, item.name);
}

function makesText(parent: LiveElement, nodes: LiveNode[]): boolean {
  const children = nodes.flatMap((node): Child | Child[] => {
    if (node instanceof Leaf) return node.kind === Kind.Text ? node.source : [];
    // An element without a namespace takes the one that it finds in the parent.
    const own = nameOf(node);
    return { ...own, uri: own.uri || (inherited(parent, declarationFor(node.name)) ?? '') };
  });
  const name = emptyName(parent);
  // A single node needs no check here: inserting text marks its parent as holding text.
  return (name !== undefined || children.length > 1) && destinationIn(parent).heuristics.holdsText(name, children);
}

function emptyName(element: LiveElement): ElementName | undefined {
  return element.parts.first ? undefined : nameOf(element);
}

function appendLeaf(parent: LiveElement, leaf: Leaf): void {
  leaf.source = withLineEnds(leaf.source, eolOf(parent));
  insertNodes(parent, [leaf], isText(leaf) ? undefined : nextLineIn(LIVE_LINES, parent));
}

export function appendXml(parent: LiveElement, xml: string): void {
  checkEditable(parent);
  const content = readFragment(xml);
  const destination = destinationIn(parent);
  const holdsText = content.holdsText(destination, emptyName(parent));
  const line = holdsText ? undefined : nextLineIn(LIVE_LINES, parent);
  const written = line ? content.onLines(line.style, destination) : content.inline(eolOf(parent));
  const nodes = readChildren(parseFor(parent, written), DOCUMENT, { start: 0, end: written.length });
  for (const node of nodes)
    if (node instanceof LiveElement) checkDeclared(missingDeclarations(detachFromParse(node)), parent);
  insertNodes(parent, nodes, line);
  if (holdsText) parent.parts.holdsText = true;
}

/** Moves the element from wherever it is. A caller's references to it and to its descendants stay valid. */
function appendElement(parent: LiveElement, element: LiveElement): void {
  checkEditable(element);
  for (let outer: LiveElement | undefined = parent; outer; outer = outer.parent) {
    if (outer === element) throw new XenError('Cannot append an element to itself or to one inside it.');
  }
  const former = outerOf(element);
  const isBuilt = !former && !element.document?.parsed;
  if (parsedOf(parent)) {
    const notBrought = [...missingDeclarations(element)].filter((name) => !inherited(former, name));
    checkDeclared(notBrought, parent);
  }
  let xml = isBuilt ? undefined : portableSource(element, parent);
  const holdsText = former !== undefined && modeIn(element).space !== 'layout';
  if (element.parent) remove(element);
  const line = nextLineIn(LIVE_LINES, parent);
  const needsLayout = (child: LiveNode): boolean => !isText(child) || hasLineEnd(child.source);
  if (line && !holdsText && (xml !== undefined || [...element.children()].some(needsLayout))) {
    const content = readFragment(xml ?? sourceOf(element), isBuilt ? 'pretty' : 'reindent');
    xml = content.onLines(line.style, destinationIn(parent));
  }
  // Only a parse gives attributes the types and the defaults of the DTD.
  if (parsedOf(parent)?.dtd.attributeLists.size) xml ??= sourceOf(element);
  if (xml !== undefined) {
    const sourceTree = parseFor(parent, line && !holdsText ? xml : withLineEnds(xml, eolOf(parent)));
    detachFromParse(bind(element, sourceTree, sourceTree.tree.rootElement));
  }
  element.document = element.formerParent = undefined;
  insertNodes(parent, [element], line);
}

function parseFor(parent: LiveElement, xml: string): SourceTree {
  return { tree: parseFragment(xml, parsedOf(parent)?.dtd ?? new Dtd(0)), elements: new Map() };
}

/** Unfolds all of the element and lets its tree go, since a small tree weighs far more than its nodes. */
function detachFromParse(top: LiveElement): LiveElement {
  for (const element of depthFirst(top)) element.parsedAt = undefined;
  return top;
}

function insertNodes(parent: LiveElement, nodes: LiveNode[], line: NextLine<LiveNode> | undefined): void {
  const space = (source: string): Leaf[] => (source ? [new Leaf(Kind.Text, source, normaliseLineEnds(source))] : []);
  let after = parent.parts.last;
  if (line && line.after !== 'blank') after = line.after === 'start tag' ? undefined : line.after;
  const all = line ? [...space(line.style.eol + line.style.indent), ...nodes, ...space(line.closing)] : nodes;
  for (const node of all) after = insert(parent, node, after);
}
