// How edits are written in HTML.
import { VOID_ELEMENTS } from '../tree/html/elements';
import { parseHtml } from '../tree/html/parse';
import { elementMarkup } from '../tree/markup';
import { Flag, Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { withLineEnds } from './escape';
import { type NewContent, parseFragment, readFragment } from './fragment';
import { firstMisnesting, type Intent } from './html-check';
import type { Layout } from './layout';
import type { FormatMode } from './line-rules';
import { applyEdits, type Edit, inOrder, insertion } from './text-edits';

/** For HTML, `<div/>` gets its end tag, and markup that is not XML goes in as it is given. */
export function readFragmentFor(isHtml: boolean, given: string, mode?: FormatMode): NewContent {
  if (!isHtml || given === '') return readFragment(given, mode);
  let tree: Tree;
  try {
    tree = parseFragment(given);
  } catch (error) {
    if (!(error instanceof XenError)) throw error;
    const inline = (eol: string): string => withLineEnds(given, eol);
    return { holdsText: () => true, inline, onLines: ({ eol }) => inline(eol) };
  }
  const edits: Edit[] = [];
  for (let node = 1; node < tree.size; node++) {
    const { kind, qualified } = tree.name(node);
    if (kind !== Kind.Element || VOID_ELEMENTS.has(qualified.toLowerCase())) continue;
    const { content, attributesEnd, startTag } = elementMarkup(tree, node);
    if (!content) edits.push({ start: attributesEnd, end: startTag.end, text: `></${qualified}>` });
  }
  return readFragment(applyEdits(given, edits), mode);
}

/** The text for a script, a style or another element in which nothing can be escaped. */
export function asRawText(elementName: string, value: string, eol = '\n'): string {
  if (value.toLowerCase().includes(`</${elementName.toLowerCase()}`))
    throw new XenError(`The text of <${elementName}> cannot hold "</${elementName}".`);
  return withLineEnds(value, eol);
}

/**
 * The edits in order, and the page that they give. Where nodes would end up in an element that has no end tag, it
 * gets one. Throws if the page would still nest otherwise than meant.
 */
export function validateHtmlEdits(layout: Layout, given: Edit[], intents: Intent[]): { edits: Edit[]; result: Tree } {
  const { tree, text } = layout;
  const attempt = (all: Edit[]): { edits: Edit[]; result: Tree; fault: number | undefined } => {
    const edits = inOrder(all);
    const result = parseHtml(applyEdits(text, edits));
    if (result.limitError !== undefined) throw new XenError(`The edit would break the document: ${result.limitError}`);
    return { edits, result, fault: firstMisnesting(tree, result, all, intents) };
  };
  const plain = attempt(given);
  if (plain.fault === undefined) return plain;
  const closed = attempt([...endTagsBefore(layout, intents), ...given]);
  if (closed.fault === undefined) return closed;
  const line = tree.lines.locate(plain.fault).line + 1;
  throw new XenError(`By HTML's rules, the edit would change how the page is nested near line ${line}.`);
}

/** End tags for the elements that lack one and end right where nodes are added or removed. */
function endTagsBefore(layout: Layout, intents: Intent[]): Edit[] {
  const { tree } = layout;
  const placeOf = (parent: NodeId, offset: number): string => `${parent} ${layout.startOfSpaceBefore(offset)}`;
  const gone = new Set(intents.filter(({ isGone }) => isGone).map(({ target }) => target));
  const places = new Set(
    intents.flatMap(({ edits, target, parent, isGone }) =>
      isGone
        ? placeOf(tree.parent(target), tree.span(target).start)
        : edits.filter(({ start, end }) => start === end).map(({ start }) => placeOf(parent, start)),
    ),
  );
  const endTags: Edit[] = [];
  // Backwards, so that an inner element is closed first.
  for (let node = tree.size - 1; node > 0; node--) {
    if (!tree.has(node, Flag.Unended) || gone.has(node) || !places.has(placeOf(tree.parent(node), tree.span(node).end)))
      continue;
    if (elementMarkup(tree, node).content)
      endTags.push(insertion(layout.endOf(node), `</${tree.name(node).qualified}>`));
  }
  return endTags;
}
