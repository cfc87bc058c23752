// An element with children on one line, the same in every dialect: its start tag, then the texts inside it.
import { normalizeSpace } from '../query/xpath/strings';
import { isBlank } from '../tree/characters';
import { Kind, type NodeId, NONE } from '../tree/node';
import { serialize } from '../tree/serialize';
import type { Tree } from '../tree/tree';
import { withVisibleControls } from './controls';

/** More would push the content out of sight. */
const MAX_ATTRIBUTES_LENGTH = 40;
/** Indentation takes up room in a text before it is collapsed. */
const READ_AHEAD = 4;

type Paint = Record<'tag' | 'separator', (text: string) => string>;

const PLAIN: Paint = { tag: (text) => text, separator: (text) => text };

/**
 * As in `<book id="b1"> Emma · Jane Austen`. Undefined for a node without child elements, whose value reads well as it
 * is. A built element shows as its XML, which is what the query was for. It stops soon after `atLeast` units.
 */
export function previewOf(tree: Tree, node: NodeId, atLeast = Infinity, paint = PLAIN): string | undefined {
  const element = tree.kind(node) === Kind.Document ? tree.firstChildElement(node) : node;
  if (element === NONE || tree.kind(element) !== Kind.Element) return undefined;
  if (tree.isBuilt) return withVisibleControls(serialize(tree, node, undefined, atLeast));
  if (tree.firstChildElement(element) === NONE) return undefined;
  let preview = paint.tag(startTagOf(tree, element, '>'));
  let lead = ' ';
  for (let inner = element; inner < tree.subtreeEnd(element) && preview.length < atLeast; inner++) {
    const part = tree.kind(inner) === Kind.Element ? partFor(tree, inner, atLeast, paint) : undefined;
    if (part === undefined) continue;
    preview += lead + part;
    lead = paint.separator(' · ');
    inner = tree.subtreeEnd(inner) - 1;
  }
  return preview;
}

/** Running text stays in one piece, and an empty element shows as its tag. Undefined for a mere container. */
function partFor(tree: Tree, element: NodeId, atLeast: number, paint: Paint): string | undefined {
  for (let child = tree.firstChild(element); child !== NONE; child = tree.nextSibling(child)) {
    if (tree.kind(child) !== Kind.Text || isBlank(tree.value(child))) continue;
    return withVisibleControls(normalizeSpace(tree.value(element, READ_AHEAD * atLeast)));
  }
  return tree.firstChildElement(element) === NONE ? paint.tag(startTagOf(tree, element, '/>')) : undefined;
}

function startTagOf(tree: Tree, element: NodeId, closer: string): string {
  let attributes = '';
  for (const attribute of tree.attributes(element)) {
    const written = ` ${tree.name(attribute).qualified}="${normalizeSpace(tree.value(attribute))}"`;
    const fits = attributes.length + written.length <= MAX_ATTRIBUTES_LENGTH;
    attributes += fits ? written : ' …';
    if (!fits) break;
  }
  return withVisibleControls(`<${tree.name(element).qualified}${attributes}${closer}`);
}
