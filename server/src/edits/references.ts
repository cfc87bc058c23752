// Character references for what an encoding lacks.
import { hexReference } from '../languages/xml';
import { holdsRawText } from '../tree/html/elements';
import { attributeMarkup } from '../tree/markup';
import { Kind, type NodeId } from '../tree/node';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { betweenSections } from './escape';

export interface Repertoire {
  /** For messages. */
  name: string;
  has(character: string): boolean;
}

/** Shift_JIS has ¥ and ‾ in the place of these two of ASCII. */
const MAY_LACK = /[\\~]|[^\0-\x7F]/gu;

/** Rewrites pieces of one document, taken in order. */
export class ReferenceWriter {
  /** How far the current text node has been searched for CDATA sections. */
  private scan = { node: -1, offset: 0, inCdata: false };

  /** With `inComments`, comments and instructions get references too, though no parser resolves them there. */
  constructor(
    private readonly tree: Tree,
    private readonly repertoire: Repertoire,
    private readonly inComments = false,
  ) {}

  /** `piece` is the document's text from `offset` on. */
  rewrite(piece: string, offset: number): string {
    const rewritten = piece.replace(MAY_LACK, (character, index: number) =>
      this.repertoire.has(character) ? character : this.referenceAt(character, offset + index),
    );
    // One break in a CDATA section serves a run of references.
    return rewritten.replace(/(?<=;)<!\[CDATA\[\]\]>(?=&#x)/g, '');
  }

  private referenceAt(character: string, offset: number): string {
    const { tree } = this;
    const node = tree.nodeAt(offset);
    const kind = tree.kind(node);
    if (kind === Kind.Text && holdsRawText(tree, tree.parent(node))) {
      if (character <= '~') return character;
      throw new XenError(
        `${this.repertoire.name} lacks "${character}", and a script or style cannot hold a reference.`,
      );
    }
    if (kind === Kind.Text) return this.isInCdata(node, offset) ? betweenSections(character) : hexReference(character);
    const isName =
      kind === Kind.Element || (kind >= Kind.Attribute && offset < attributeMarkup(tree, node).value.start);
    if (!isName && (kind >= Kind.Attribute || this.inComments)) return hexReference(character);
    if (character <= '~') return character;
    const place = isName ? 'a name' : kind === Kind.Comment ? 'a comment' : 'a processing instruction';
    throw new XenError(`${this.repertoire.name} lacks "${character}", and ${place} cannot hold a character reference.`);
  }

  private isInCdata(node: NodeId, offset: number): boolean {
    if (this.scan.node !== node) this.scan = { node, offset: this.tree.span(node).start, inCdata: false };
    const { scan } = this;
    for (const [mark] of this.tree.source.slice(scan.offset, offset).matchAll(/<!\[CDATA\[|\]\]>/g)) {
      scan.inCdata = mark !== ']]>';
    }
    scan.offset = offset;
    return scan.inCdata;
  }
}
