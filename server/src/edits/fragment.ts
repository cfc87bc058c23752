import { normaliseLineEnds, trimSpace } from '../tree/characters';
import { getOrInsert } from '../tree/collections';
import { Dtd } from '../tree/dtd/dtd';
import { unlessRefused, XenError } from '../tree/errors';
import { VOID_ELEMENTS } from '../tree/html/elements';
import { elementMarkup } from '../tree/markup';
import { DOCUMENT, Kind, NameTable } from '../tree/node';
import { parseContent } from '../tree/parse';
import { NamespaceScope } from '../tree/parser/scope';
import { SourceText } from '../tree/source-text';
import { type ElementName, type Destination, Spaces } from '../tree/space';
import { Tree } from '../tree/tree';
import { withLineEnds } from './escape';
import { format } from './format';
import type { FormatMode, LineStyle } from './line-rules';
import { applyEdits, type Edit } from './text-edits';

/** New nodes, ready to be written in any place. */
export interface NewContent {
  /** Whether no white space may be added around the nodes: they include text, or a phrase for an empty parent. */
  holdsText(destination: Destination, emptyParent?: ElementName): boolean;
  inline(eol: string): string;
  /** The nodes on indented lines. The caller indents the first line. */
  onLines(style: LineStyle, destination: Destination): string;
}

/** Throws unless `xml` is balanced content. Its prefixes are not checked, nor its entities without a DTD. */
export function parseFragment(xml: string, dtd = lenientDtd()): Tree {
  const names = new NameTable();
  const { spent } = dtd.entities;
  const content = parseContent(xml, { scope: new NamespaceScope(names), depth: 1 }, names, () => dtd);
  dtd.entities.spent = spent;
  const error = content.errors.find(({ code }) => code !== 'undeclared-prefix');
  if (error) throw new XenError(`The new XML is not well-formed: ${error.message}`);
  return new Tree(new SourceText(xml), content);
}

/** XML as a user gave it. A pasted document loses its XML declaration. */
export function readFragment(given: string, mode: FormatMode = 'reindent'): NewContent {
  const xml = normaliseLineEnds(given.replace(/^\s*<\?xml\s[^>]*\?>\s*/, ''));
  if (xml === '') throw new XenError('The new XML is empty.');
  const tree = parseFragment(trimSpace(xml));
  // The content may be written in millions of places, which have few destinations and styles.
  const known = new WeakMap<Destination, { spaces: Spaces; written: Map<string, string> }>();
  const layoutAt = (destination: Destination): { spaces: Spaces; written: Map<string, string> } =>
    getOrInsert(known, destination, () => ({ spaces: new Spaces(tree, destination), written: new Map() }));
  return {
    holdsText(destination, emptyParent) {
      const { spaces } = layoutAt(destination);
      return tree.size === 1 || spaces.in(DOCUMENT) !== 'layout' || (!!emptyParent && spaces.fills(emptyParent));
    },
    inline: (eol) => withLineEnds(xml, eol),
    onLines(style, destination) {
      const { spaces, written } = layoutAt(destination);
      return getOrInsert(written, `${style.eol}|${style.indent}|${style.unit}`, () => {
        const edits = format(tree, mode, { ...style, eol: '\n' }, spaces);
        return withLineEnds(applyEdits(tree.source.toString(), edits), style.eol);
      });
    },
  };
}

/** For HTML, `<div/>` gets its end tag, and markup that is not XML goes in as it is given. */
export function readFragmentFor(isHtml: boolean, given: string, mode?: FormatMode): NewContent {
  if (!isHtml || given === '') return readFragment(given, mode);
  const tree = unlessRefused(() => parseFragment(given));
  if (!tree) {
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

function lenientDtd(): Dtd {
  const dtd = new Dtd(0);
  dtd.entities.mayBeIncomplete = true;
  return dtd;
}
