import { isBlank } from '../characters';
import { getOrInsert } from '../collections';
import { Dtd } from '../dtd/dtd';
import { readDoctype } from '../dtd/reader';
import { checkDepth } from '../errors';
import { DOCUMENT, Flag, Kind, NamelessId, type NodeId, type XmlErrorCode } from '../node';
import { commentValue, instructionValue } from '../values';
import { readXmlDeclaration } from '../xml-declaration';
import { UnpairedTags, type RecoveryPlan } from './end-tag-recovery';
import type { Expand, NodeWriter } from './node-writer';
import type { NamespaceScope } from './scope';
import { StartTagWriter } from './start-tag-writer';
import { Tokenizer } from './tokenizer';
import type { AttributeToken, TagEnd, TextForm, TokenSink } from './tokens';

const BYTE_ORDER_MARK = '\ufeff';
/** Each stray end tag is compared with all open elements. Past this many comparisons, the limit of depth holds at once. */
const MAX_SEARCH = 50_000_000;
/** The limit of depth also applies at once past this many open elements, which would fill the heap. */
const MAX_OPEN = 5_000_000;

/** Where a text stands: as a whole document, or as content inside `depth` elements. */
export interface ParseContext {
  scope: NamespaceScope;
  depth: number;
}

/** Nests tokens into a tree. An end tag matches the open element, or an ancestor, or nothing. */
export class TreeBuilder implements TokenSink {
  readonly unpairedTags = new UnpairedTags();
  /** For the caller to check, since missing end tags make a flat text deep until it is recovered. */
  deepest = 0;
  private readonly startTags: StartTagWriter;
  private readonly isWholeDocument: boolean;
  private readonly firstOffset: number;
  private readonly openNames: string[] = [];
  private readonly outerScopes: NamespaceScope[] = [];
  private scope: NamespaceScope;
  /** End tags in an entity's text cannot close elements that were open before it. */
  private floor = 0;
  private hasRoot = false;
  private searchesLeft = MAX_SEARCH;

  constructor(
    private readonly writer: NodeWriter,
    private readonly context: ParseContext,
    private readonly plan?: RecoveryPlan,
  ) {
    this.isWholeDocument = context.depth === 0;
    this.firstOffset = this.isWholeDocument && writer.input.startsWith(BYTE_ORDER_MARK) ? 1 : 0;
    this.scope = context.scope;
    this.startTags = new StartTagWriter(writer);
  }

  /** Throws a XenError if the text exceeds a limit. */
  build(): void {
    const { input, columns } = this.writer;
    new Tokenizer(input, this).run(this.firstOffset);
    this.unpairedTags.openAtEnd = this.isWholeDocument ? this.openNames.length : 0;
    while (this.openNames.length > 0) this.abandon(input.length);
    columns.subtreeEnds[DOCUMENT] = columns.size;
    if (this.isWholeDocument && !this.hasRoot) this.error('no-root', 'The document has no root element.', 0, 0);
  }

  text(start: number, end: number, form: TextForm): void {
    if (this.plan) this.applyCuts(start);
    // A document has no text nodes of its own, but a fragment may.
    if (this.openNames.length === 0 && this.isWholeDocument) this.writer.checkTextOutsideRoot(start, end);
    else this.writer.addText(start, end, form, this.expand);
  }

  comment(start: number, end: number): void {
    this.leaf(Kind.Comment, NamelessId.Comment, start, end, commentValue);
  }

  instruction(target: string, start: number, end: number): void {
    if (target.includes(':')) this.error('syntax', `The name ${target} cannot hold a colon.`, start, end);
    const { id } = this.writer.names.intern(Kind.ProcessingInstruction, target, '');
    this.leaf(Kind.ProcessingInstruction, id, start, end, (written) => instructionValue(written, target));
  }

  startTag(name: string, attributes: AttributeToken[], start: number, end: number, how: TagEnd, faulty: boolean): void {
    const { writer, openNames } = this;
    if (this.plan) this.applyCuts(start);
    if (openNames.length === 0 && this.isWholeDocument && this.hasRoot) writer.reportSecondRoot(name, start);
    this.hasRoot = true;
    this.deepest = Math.max(this.deepest, openNames.length + this.context.depth + 1);
    if (openNames.length > MAX_OPEN) checkDepth(openNames.length);
    openNames.push(name);
    this.outerScopes.push(this.scope);
    this.scope = this.startTags.write(name, attributes, start, end, this.scope);
    if (faulty) writer.columns.flags[writer.parent] |= Flag.Malformed;
    if (how === '/>') this.close(end);
    else if (how === '') this.unpairedTags.halfTyped.set(writer.parent, end);
  }

  endTag(name: string, start: number, end: number, faulty: boolean): void {
    const { writer, openNames } = this;
    if (this.plan) this.applyCuts(start);
    if (faulty && this.plan?.ignored.has(start) && !writer.reference) return;
    if (openNames.length === this.floor || openNames[openNames.length - 1] !== name) {
      // A half-typed name says too little to close more than the open element.
      const depth = faulty ? -1 : openNames.lastIndexOf(name);
      if (depth < this.floor && (this.searchesLeft -= openNames.length) < 0) checkDepth(openNames.length);
      if (depth < this.floor) return this.strayEndTag(name, start, end, faulty);
      while (openNames.length > depth + 1) this.abandon(start);
    }
    if (faulty) {
      writer.columns.flags[writer.parent] |= Flag.Malformed;
      if (!writer.reference) this.unpairedTags.halfTypedEnds.set(name, start);
    }
    this.close(end);
  }

  xmlDeclaration(start: number, end: number): void {
    const { input, dtd, reference } = this.writer;
    const declaration = readXmlDeclaration(input.slice(start, end));
    const isFirst = this.isWholeDocument && !reference && isBlank(input.slice(this.firstOffset, start));
    if (!isFirst || start > this.firstOffset) {
      const message = 'Nothing may come before the XML declaration, not even a blank line.';
      this.error(isFirst ? 'space-before-declaration' : 'syntax', message, start, end);
    }
    if (!isFirst) return;
    if (declaration) dtd.declare(declaration);
    else this.error('syntax', 'Expected a declaration such as <?xml version="1.0" encoding="UTF-8"?>.', start, end);
  }

  doctype(start: number): number {
    const { input, dtd } = this.writer;
    const report = (fault: string, at: number): void => this.error('syntax', fault, at, Math.min(at + 1, input.length));
    if (this.isWholeDocument && !this.hasRoot && !dtd.doctype) return readDoctype(input, start, dtd, report);
    const message = 'A document has one document type declaration, before its root element.';
    this.error('syntax', message, start, start + '<!DOCTYPE'.length);
    return readDoctype(input, start, new Dtd(input.length), () => {});
  }

  error(code: XmlErrorCode, message: string, start: number, end: number): void {
    this.writer.error(code, message, start, end);
  }

  private leaf(kind: Kind, nameId: number, start: number, end: number, valueOf: (written: string) => string): void {
    const { writer } = this;
    if (this.plan) this.applyCuts(start);
    const node = writer.add(kind, nameId, start, end, 0);
    if (writer.reference) writer.columns.storedValues.set(node, valueOf(writer.read(start, end)));
  }

  private close(end: number): void {
    const { writer } = this;
    const { columns, parent: element } = writer;
    columns.subtreeEnds[element] = columns.size;
    if (!writer.reference) columns.ends[element] = end;
    writer.parent = columns.parents[element];
    this.openNames.pop();
    this.scope = this.outerScopes.pop()!;
  }

  /** Closes the open element, which has no end tag. */
  private abandon(end: number): void {
    const { columns, parent: element, reference } = this.writer;
    const name = this.openNames[this.openNames.length - 1];
    const start = columns.starts[element];
    if (!this.unpairedTags.halfTyped.has(element)) {
      this.error('unclosed-element', `The element <${name}> has no end tag.`, start, start + 1 + name.length);
    }
    if (!reference) this.unpairedTags.unclosed.push(element);
    columns.flags[element] |= Flag.Malformed | Flag.Unended;
    this.close(end);
  }

  private strayEndTag(name: string, start: number, end: number, faulty: boolean): void {
    const open = this.openNames.at(-1);
    const message = open ? `Expected </${open}>, not </${name}>.` : `The end tag </${name}> has no start tag.`;
    if (!faulty) this.error('stray-end-tag', message, start, end);
    if (this.writer.reference) return;
    this.unpairedTags.strayNames.add(name);
    getOrInsert(this.unpairedTags.strayEnds, this.writer.parent, () => end);
  }

  private applyCuts(offset: number): void {
    const { writer } = this;
    const cutOf = (element: NodeId): number => this.plan?.cuts.get(writer.columns.starts[element]) ?? Infinity;
    while (!writer.reference && writer.parent !== DOCUMENT && cutOf(writer.parent) <= offset) this.abandon(offset);
  }

  private readonly expand: Expand = (markup, span) => {
    const { writer, floor } = this;
    const { input, reference } = writer;
    writer.input = markup;
    writer.reference ??= span;
    this.floor = this.openNames.length;
    new Tokenizer(markup, this).run(0);
    while (this.openNames.length > this.floor) this.abandon(span.end);
    writer.input = input;
    writer.reference = reference;
    this.floor = floor;
  };
}
