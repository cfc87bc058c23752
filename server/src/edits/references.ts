// Character references for what an encoding lacks.
import { hexReference } from '../languages/xml';
import { XenError } from '../tree/errors';
import { holdsRawText } from '../tree/html/elements';
import { attributeMarkup } from '../tree/markup';
import { Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import { betweenSections } from './escape';
import type { Edit } from './text-edits';

export interface Repertoire {
  /** For messages. */
  name: string;
  has(character: string): boolean;
}

/** Shift_JIS has ¥ and ‾ in the place of these two of ASCII. */
const MAY_LACK = /[\\~]|[^\0-\x7F]/gu;

/**
 * Takes edits in order, and the tree of their result. With `inComments`, comments and instructions get references too,
 * though no parser resolves them there.
 */
export function withReferences(edits: Edit[], tree: Tree, repertoire: Repertoire, inComments = false): Edit[] {
  // How far the current text node has been searched for CDATA sections.
  let [searched, inCdata] = [0, false];
  const referenceAt = (character: string, offset: number): string => {
    const node = tree.nodeAt(offset);
    const reason = whyNoReference(tree, node, offset, inComments);
    if (reason && character <= '~') return character;
    if (reason) throw new XenError(`${repertoire.name} lacks "${character}", and ${reason}.`);
    if (tree.kind(node) !== Kind.Text) return hexReference(character);
    if (searched < tree.span(node).start) [searched, inCdata] = [tree.span(node).start, false];
    for (const [mark] of tree.source.slice(searched, offset).matchAll(/<!\[CDATA\[|\]\]>/g)) inCdata = mark !== ']]>';
    searched = offset;
    return inCdata ? betweenSections(character) : hexReference(character);
  };
  let shift = 0;
  return edits.map((edit) => {
    const text = edit.text
      .replace(MAY_LACK, (each, at: number) =>
        repertoire.has(each) ? each : referenceAt(each, edit.start + shift + at),
      )
      // One break in a CDATA section serves a run of references.
      .replace(/(?<=;)<!\[CDATA\[\]\]>(?=&#x)/g, '');
    shift += edit.text.length - (edit.end - edit.start);
    return text === edit.text ? edit : { ...edit, text };
  });
}

/** Undefined if a reference can stand at this offset. */
function whyNoReference(tree: Tree, node: NodeId, offset: number, inComments: boolean): string | undefined {
  const kind = tree.kind(node);
  if (kind === Kind.Text)
    return holdsRawText(tree, tree.parent(node)) ? 'a script or style cannot hold a reference' : undefined;
  const isName = kind === Kind.Element || (kind >= Kind.Attribute && offset < attributeMarkup(tree, node).value.start);
  if (isName) return 'a name cannot hold a character reference';
  if (kind >= Kind.Attribute || inComments) return undefined;
  return `${kind === Kind.Comment ? 'a comment' : 'a processing instruction'} cannot hold a character reference`;
}
