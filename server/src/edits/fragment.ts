import { normaliseLineEnds, trimSpace } from '../tree/characters';
import { Dtd } from '../tree/dtd/dtd';
import { NameTable } from '../tree/names';
import { DOCUMENT } from '../tree/node';
import { parseContent } from '../tree/parse';
import { Scope } from '../tree/parser/scope';
import { SourceText } from '../tree/source-text';
import { type Host, Spaces } from '../tree/space';
import { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { withLineEnds } from './escape';
import { format, type FormatMode } from './format';
import type { LineStyle } from './line-rules';
import { applyEdits } from './text-edits';

/** New nodes, ready to be written in any place. */
export interface NewContent {
  /** Text among the outermost nodes rules out white space around them. */
  holdsText(host: Host): boolean;
  inline(eol: string): string;
  /** Without the indentation of the first line. */
  onLines(style: LineStyle, host: Host): string;
}

/** Throws unless `xml` is balanced content. Its prefixes are not checked, nor its entities without a DTD. */
export function parseFragment(xml: string, dtd = lenientDtd()): Tree {
  const names = new NameTable();
  const { spent } = dtd.entities;
  const content = parseContent(xml, { scope: new Scope(names), depth: 1 }, names, () => dtd);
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
  const prefixes = [...new Set(tree.names.all.map(({ prefix }) => prefix))];
  const written = new Map<string, string>();
  return {
    holdsText: (host) => tree.size === 1 || new Spaces(tree, host).in(DOCUMENT) !== 'layout',
    inline: (eol) => withLineEnds(xml, eol),
    onLines(style, host) {
      const key = [style.eol, style.indent, style.unit, ...prefixes.map(host.namespaceOf)].join('|');
      if (!written.has(key)) {
        const edits = format(tree, mode, { ...style, eol: '\n' }, new Spaces(tree, host));
        written.set(key, withLineEnds(applyEdits(tree.source.toString(), edits), style.eol));
      }
      return written.get(key)!;
    },
  };
}

function lenientDtd(): Dtd {
  const dtd = new Dtd(0);
  dtd.entities.mayBeIncomplete = true;
  return dtd;
}
