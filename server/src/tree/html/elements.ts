// What HTML's syntax says about some elements.
import { words } from '../../languages/names';
import { HTML_NAMESPACE, Kind, type NodeId } from '../node';
import type { Tree } from '../tree';

/** These have neither content nor an end tag. */
export const VOID_ELEMENTS = new Set(
  words('area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr'),
);
/** Their text is taken as it stands, without references. */
export const RAW_TEXT_ELEMENTS = new Set(words('script style xmp iframe noembed noframes noscript plaintext'));
const PARTS_OF_SELECT = new Set(words('select optgroup option'));
const PREFORMATTED_ELEMENTS = new Set(words('pre textarea listing'));

export function dropsFirstLineEnd(tree: Tree, node: NodeId): boolean {
  return isAmong(PREFORMATTED_ELEMENTS, tree, node);
}

export function isVoid(tree: Tree, node: NodeId): boolean {
  return isAmong(VOID_ELEMENTS, tree, node);
}

export function holdsRawText(tree: Tree, node: NodeId): boolean {
  return isAmong(RAW_TEXT_ELEMENTS, tree, node);
}

/** Browsers keep any element inside a `select`, but parse5 follows an older rule and drops its tags. */
export function droppedTagsIn(tree: Tree, select: NodeId): { name: string; offset: number }[] {
  return [...tree.sourceOf(select).matchAll(/<([a-z][^\s/>]*)/gi)].flatMap(({ 1: name, index }) => {
    const offset = tree.span(select).start + index;
    const node = tree.nodeAt(offset);
    const holder = tree.kind(node) === Kind.Text ? tree.parent(node) : node;
    const isDropped = isAmong(PARTS_OF_SELECT, tree, holder) && tree.span(holder).start < offset;
    return isDropped ? { name: name.toLowerCase(), offset } : [];
  });
}

function isAmong(names: Set<string>, tree: Tree, node: NodeId): boolean {
  return tree.readAs === 'html' && tree.name(node).uri === HTML_NAMESPACE && names.has(tree.name(node).local);
}
