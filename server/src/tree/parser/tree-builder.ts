import { isBlank } from '../characters';
import { getOrInsert } from '../collections';
import { Dtd } from '../dtd/dtd';
import { readDoctype } from '../dtd/reader';
import { checkDepth } from '../errors';
import { DOCUMENT, Flag, Kind, miscValue, type NameTable, type NodeId, type Span } from '../node';
import type { TreeContent } from '../tree';
import { readXmlDeclaration } from '../xml-declaration';
import { UnpairedTags, type RecoveryPlan } from './end-tag-recovery';
import { NodeWriter } from './node-writer';
import type { NamespaceScope } from './scope';
import { Tokenizer } from './tokenizer';
import type { AttributeToken, TagEnd, TextForm, TokenSink } from './tokens';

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
export class TreeBuilder extends NodeWriter implements TokenSink {
  readonly unpairedTags = new UnpairedTags();
  /** For the caller to check, since missing end tags make a flat text deep until it is recovered. */
  deepest = 0;
  private readonly isWholeDocument: boolean;
  private readonly firstOffset: number;
  private readonly openNames: string[] = [];
  private readonly outerScopes: NamespaceScope[] = [];
  /** End tags in an entity's text cannot close elements that were open before it. */
  private floor = 0;
  private hasRoot = false;
  private searchesLeft = MAX_SEARCH;

  constructor(
    source: string,
    names: NameTable,
    dtd: Dtd,
    private readonly context: ParseContext,
    private readonly plan?: RecoveryPlan,
  ) {
    super(source, names, dtd, context.scope);
    this.isWholeDocument = context.depth === 0;
    this.firstOffset = this.isWholeDocument && source.startsWith('\uFEFF') ? 1 : 0;
  }

  /** Throws a XenError if the text exceeds a limit. */
  build(): TreeContent {
    const { input, columns } = this;
    new Tokenizer(input, this).run(this.firstOffset);
    this.unpairedTags.openAtEnd = this.isWholeDocument ? this.openNames.length : 0;
    while (this.openNames.length > 0) this.abandon(input.length);
    columns.subtreeEnds[DOCUMENT] = columns.size;
    if (this.isWholeDocument && !this.hasRoot) this.error('no-root', 'The document has no root element.', 0, 0);
    return this.content();
  }

  text(start: number, end: number, form: TextForm): void {
    if (this.plan) this.applyCuts(start);
    // A document has no text nodes of its own, but a fragment may.
    if (this.openNames.length === 0 && this.isWholeDocument) this.checkTextOutsideRoot(start, end);
    else if (form === 'references') this.addTextWithReferences(start, end);
    else this.addText(start, end, form === 'cdata', form === 'cdata' && end - start === '<![CDATA[]]>'.length);
  }

  misc(target: string, start: number, end: number): void {
    if (target.includes(':')) this.error('syntax', `The name ${target} cannot hold a colon.`, start, end);
    if (this.plan) this.applyCuts(start);
    const { kind, id } = this.names.intern(target ? Kind.ProcessingInstruction : Kind.Comment, target, '');
    const node = this.add(kind, id, start, end, 0);
    if (this.reference) this.columns.storedValues.set(node, miscValue(this.read(start, end), target));
  }

  startTag(name: string, attributes: AttributeToken[], start: number, end: number, how: TagEnd, faulty: boolean): void {
    const { openNames } = this;
    if (this.plan) this.applyCuts(start);
    if (openNames.length === 0 && this.isWholeDocument && this.hasRoot) this.reportSecondRoot(name, start);
    this.hasRoot = true;
    this.deepest = Math.max(this.deepest, openNames.length + this.context.depth + 1);
    if (openNames.length > MAX_OPEN) checkDepth(openNames.length);
    openNames.push(name);
    this.outerScopes.push(this.scope);
    this.addElement(name, attributes, start, end);
    if (faulty) this.columns.flags[this.parent] |= Flag.Malformed;
    if (how === '/>') this.close(end);
    else if (how === '') this.unpairedTags.halfTyped.set(this.parent, end);
  }

  endTag(name: string, start: number, end: number, faulty: boolean): void {
    const { openNames } = this;
    if (this.plan) this.applyCuts(start);
    if (faulty && this.plan?.ignored.has(start) && !this.reference) return;
    if (openNames.length === this.floor || openNames[openNames.length - 1] !== name) {
      // A half-typed name says too little to close more than the open element.
      const depth = faulty ? -1 : openNames.lastIndexOf(name);
      if (depth < this.floor && (this.searchesLeft -= openNames.length) < 0) checkDepth(openNames.length);
      if (depth < this.floor) return this.strayEndTag(name, start, end, faulty);
      while (openNames.length > depth + 1) this.abandon(start);
    }
    if (faulty) {
      this.columns.flags[this.parent] |= Flag.Malformed;
      if (!this.reference) this.unpairedTags.halfTypedEnds.set(name, start);
    }
    this.close(end);
  }

  xmlDeclaration(start: number, end: number): void {
    const { input, dtd, reference } = this;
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
    const { input, dtd } = this;
    const report = (fault: string, at: number): void => this.error('syntax', fault, at, Math.min(at + 1, input.length));
    if (this.isWholeDocument && !this.hasRoot && !dtd.doctype) return readDoctype(input, start, dtd, report);
    const message = 'A document has one document type declaration, before its root element.';
    this.error('syntax', message, start, start + '<!DOCTYPE'.length);
    return readDoctype(input, start, new Dtd(input.length), () => {});
  }

  private close(end: number): void {
    const { columns, parent: element } = this;
    columns.subtreeEnds[element] = columns.size;
    if (!this.reference) columns.ends[element] = end;
    this.parent = columns.parents[element];
    this.openNames.pop();
    this.scope = this.outerScopes.pop()!;
  }

  /** Closes the open element, which has no end tag. */
  private abandon(end: number): void {
    const { columns, parent: element, reference } = this;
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
    if (this.reference) return;
    this.unpairedTags.strayNames.add(name);
    getOrInsert(this.unpairedTags.strayEnds, this.parent, () => end);
  }

  private applyCuts(offset: number): void {
    const cutOf = (element: NodeId): number => this.plan?.cuts.get(this.columns.starts[element]) ?? Infinity;
    while (!this.reference && this.parent !== DOCUMENT && cutOf(this.parent) <= offset) this.abandon(offset);
  }

  private addTextWithReferences(start: number, end: number): void {
    let [pieceStart, emptyLength] = [start, 0];
    const flush = (pieceEnd: number): void => {
      if (pieceEnd > pieceStart) this.addText(pieceStart, pieceEnd, true, emptyLength === pieceEnd - pieceStart);
    };
    this.dtd.entities.scan(this.input.slice(start, end), (expansion, from, to) => {
      this.checkReference(expansion, expansion.problem, start + from, start + to);
      if (expansion.isEmpty) emptyLength += to - from;
      if (expansion.markup === undefined) return;
      flush(start + from);
      this.expand(expansion.markup, { start: start + from, end: start + to });
      [pieceStart, emptyLength] = [start + to, 0];
    });
    flush(end);
  }

  /** Parses the text of an entity that holds markup. */
  private expand(markup: string, span: Span): void {
    const { input, reference, floor } = this;
    this.input = markup;
    this.reference ??= span;
    this.floor = this.openNames.length;
    new Tokenizer(markup, this).run(0);
    while (this.openNames.length > this.floor) this.abandon(span.end);
    Object.assign(this, { input, reference, floor });
  }
}
