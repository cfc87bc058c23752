// Fills a tree's columns straight from UTF-8, and makes no string or object for a node. It takes only XML that is sound
// and ordinary. It words no fault: at the first doubt it gives up, and the parser reads the text instead.
import { isName, isSpace, normaliseLineEnds } from '../characters';
import { Columns } from '../columns';
import { Dtd } from '../dtd/dtd';
import { LIMITS } from '../limits';
import { COMMENT_NAME, NameTable, TEXT_NAME } from '../names';
import { DOCUMENT, Flag, Kind, NONE, type NodeId } from '../node';
import { bindingProblem, isDeclaration, type ResolvedName, Scope } from '../parser/scope';
import { remembered } from '../remembered';
import { Tree } from '../tree';
import { Utf8Text } from '../utf8-text';
import { betweenQuotes } from '../values';
import { XenError } from '../xen-error';
import { Byte, UNSURE } from './bytes';
import { ByteCursor } from './cursor';
import { scanDeclaration, scanDoctype } from './prolog';
import { type Claim, type Spelling, Spellings } from './spellings';

/** The scanner pauses this often. That lets V8 compile its loop early, and is where the text may later be cut. */
const PIECE_BYTES = 2 * 1024;

export interface ScanOptions {
  /** Columns that nobody needs any more, to fill in place of new ones. */
  spare?: Columns;
  pieceBytes?: number;
}

/** Takes valid UTF-8 without a byte-order mark. Yields after each piece, and gives no tree where it is unsure. */
export function* scan(
  bytes: Buffer,
  { spare, pieceBytes = PIECE_BYTES }: ScanOptions = {},
): Generator<void, Tree | undefined> {
  try {
    const scanner = new Scanner(bytes, Columns.forText(bytes.length, spare));
    const { cursor, columns, names, dtd } = scanner;
    const cuts = { bytes: [0], offsets: [0] };
    scanner.outsideRoot(false);
    do {
      scanner.content(cursor.at + pieceBytes);
      if (scanner.isPastRoot) scanner.outsideRoot(true);
      cuts.bytes.push(cursor.at);
      cuts.offsets.push(cursor.offset);
      yield;
    } while (!scanner.isPastRoot);
    columns.ends[DOCUMENT] = cursor.offset;
    columns.subtreeEnds[DOCUMENT] = columns.size;
    return new Tree(new Utf8Text(bytes, cuts), { columns, names, dtd, errors: [] });
  } catch (error) {
    if (error === UNSURE || error instanceof XenError) return undefined;
    throw error;
  }
}

class Scanner {
  readonly names = new NameTable();
  readonly dtd: Dtd;
  readonly cursor: ByteCursor;
  private parent: NodeId = DOCUMENT;
  private scope = new Scope(this.names);
  private readonly elements: Spellings;
  private readonly attributes: Spellings;
  /** By depth: the name of each open element, and the scope outside it. */
  private readonly openNames: Spelling[] = [];
  private readonly outerScopes: Scope[] = [];
  private depth = 0;
  /** Of the start tag that is being read: its attributes, and the byte at which each starts. */
  private readonly tagNames: Spelling[] = [];
  private readonly tagBytes: number[] = [];
  /** By local name and namespace. */
  private readonly claims = new Map<string, Claim>();

  constructor(
    private readonly bytes: Buffer,
    readonly columns: Columns,
  ) {
    // The text may have as few as a third as many characters, and what entities may add depends on that.
    this.dtd = new Dtd(Math.floor(bytes.length / 3));
    this.cursor = new ByteCursor(bytes, this.dtd.entities);
    this.elements = new Spellings(bytes, this.cursor.view);
    this.attributes = new Spellings(bytes, this.cursor.view);
    columns.add(Kind.Document, 0, NONE, 0, 0, 0);
  }

  get isPastRoot(): boolean {
    return this.depth === 0;
  }

  /** Reads up to and with the root's start tag, or else all that follows the root. */
  outsideRoot(isAfter: boolean): void {
    const { cursor, bytes, dtd } = this;
    if (!isAfter && cursor.sees('<?xml') && isSpace(bytes['<?xml'.length])) scanDeclaration(cursor, dtd);
    for (;;) {
      while (cursor.at < bytes.length && isSpace(bytes[cursor.at])) cursor.at++;
      if (isAfter && cursor.at === bytes.length) return;
      if (cursor.sees('<!--') || cursor.sees('<?')) this.section();
      else if (isAfter || bytes[cursor.at] !== Byte.LessThan) throw UNSURE;
      else if (cursor.sees('<!DOCTYPE') && !dtd.doctype) scanDoctype(cursor, dtd);
      else return this.startTag();
    }
  }

  /** Stops after the first tag that ends past `limit`, or after the root's end tag. */
  content(limit: number): void {
    const { cursor, bytes } = this;
    while (this.depth > 0 && cursor.at < limit) {
      if (bytes[cursor.at] !== Byte.LessThan) this.text();
      const second = bytes[cursor.at + 1];
      if (second === Byte.Slash) this.endTag();
      else if (second === Byte.Bang || second === Byte.QuestionMark) this.section();
      else this.startTag();
    }
  }

  private section(): void {
    if (this.cursor.sees('<!--')) this.comment();
    else if (this.cursor.sees('<?')) this.instruction();
    else this.cdata();
  }

  private text(): void {
    const { cursor, columns, bytes } = this;
    const start = cursor.offset;
    const first = bytes[cursor.at];
    const flags = first === Byte.LineFeed || first === Byte.Return ? cursor.passLines() : cursor.passText();
    columns.add(Kind.Text, TEXT_NAME, this.parent, start, cursor.offset, flags);
  }

  /** With the text that follows it. Both join the text before. */
  private cdata(): void {
    const { cursor, columns } = this;
    const last = columns.size - 1;
    const continues = columns.kinds[last] === Kind.Text && columns.ends[last] === cursor.offset;
    if (!cursor.sees('<![CDATA[')) throw UNSURE;
    const isEmpty = cursor.sees('<![CDATA[]]>');
    const start = continues ? columns.starts[--columns.size] : cursor.offset;
    cursor.passSection(']]>');
    if (isEmpty && !continues) return;
    cursor.passText();
    columns.add(Kind.Text, TEXT_NAME, this.parent, start, cursor.offset, Flag.Encoded);
  }

  private startTag(): void {
    const { cursor, columns, bytes, depth, scope } = this;
    if (depth >= LIMITS.elementDepth) throw UNSURE;
    const start = cursor.offset;
    const name = this.elements.at(++cursor.at);
    cursor.pass(name);
    const element = columns.add(Kind.Element, name.nameId, this.parent, start, start, 0);
    const areKnown = bytes[cursor.at] === Byte.GreaterThan || this.attributesOf(element);
    if (!areKnown || name.scope !== scope) this.resolveNames(element, name);
    this.openNames[depth] = name;
    this.outerScopes[depth] = scope;
    this.depth = depth + 1;
    this.parent = element;
    const isEmpty = bytes[cursor.at] === Byte.Slash;
    if (isEmpty) cursor.at++;
    cursor.expect(Byte.GreaterThan);
    if (isEmpty) this.close();
  }

  /** False if a name has yet to be resolved in this scope, or may be there twice. */
  private attributesOf(element: NodeId): boolean {
    const { cursor, columns, tagNames, tagBytes, scope } = this;
    let areKnown = true;
    for (let count = 0; ; count++) {
      const before = cursor.at;
      const next = cursor.skipSpace();
      if (next === Byte.GreaterThan || next === Byte.Slash) return areKnown;
      if (cursor.at === before) throw UNSURE;
      const start = cursor.offset;
      const name = (tagNames[count] = this.attributes.at((tagBytes[count] = cursor.at)));
      cursor.pass(name);
      cursor.expectAfterSpace(Byte.Equals);
      const flags = cursor.passValue();
      columns.add(Kind.Attribute, name.nameId, element, start, cursor.offset, flags);
      if (name.scope !== scope || name.claim.element === element) areKnown = false;
      name.claim.element = element;
    }
  }

  /** The slow way, for a tag with a name that is new in its scope or with a namespace declaration. */
  private resolveNames(element: NodeId, elementName: Spelling): void {
    const { columns } = this;
    const spellings = this.tagNames.slice(0, columns.size - element - 1);
    const bindings = this.bindingsOf(spellings);
    const scope = (this.scope = bindings.size > 0 ? this.scope.with(bindings) : this.scope);
    const take = (row: NodeId, spelling: Spelling, { name, problem }: ResolvedName): void => {
      if (problem) throw UNSURE;
      columns.kinds[row] = name.kind;
      columns.nameIds[row] = spelling.nameId = name.id;
      spelling.scope = name.kind === Kind.Declaration ? undefined : scope;
    };
    take(element, elementName, scope.element(elementName.text));
    const claimed = new Set<Claim>();
    spellings.forEach((spelling, at) => {
      const resolved = scope.attribute(spelling.text);
      take(element + 1 + at, spelling, resolved);
      spelling.claim = remembered(this.claims, `${resolved.name.local} ${resolved.name.uri}`, () => ({ element }));
      if (claimed.has(spelling.claim)) throw UNSURE;
      claimed.add(spelling.claim);
    });
  }

  private bindingsOf(spellings: Spelling[]): Map<string, string> {
    const { entities } = this.dtd;
    const bindings = new Map<string, string>();
    spellings.forEach(({ text }, at) => {
      if (!isDeclaration(text)) return;
      const end = at + 1 < spellings.length ? this.tagBytes[at + 1] : this.cursor.at;
      const written = normaliseLineEnds(this.bytes.toString('utf8', this.tagBytes[at], end));
      const [prefix, uri] = [text.slice('xmlns:'.length), entities.decodeAttribute(betweenQuotes(written))];
      if (bindingProblem(prefix, uri, entities.allowsControls)) throw UNSURE;
      bindings.set(prefix, uri);
    });
    return bindings;
  }

  private endTag(): void {
    const { cursor } = this;
    const name = this.openNames[this.depth - 1];
    if (!this.elements.standsAt(name, (cursor.at += '</'.length))) throw UNSURE;
    cursor.pass(name);
    cursor.expectAfterSpace(Byte.GreaterThan);
    this.close();
  }

  private close(): void {
    const { columns, parent: element } = this;
    columns.subtreeEnds[element] = columns.size;
    columns.ends[element] = this.cursor.offset;
    this.parent = columns.parents[element];
    this.scope = this.outerScopes[--this.depth];
  }

  private comment(): void {
    const { cursor } = this;
    const start = cursor.offset;
    cursor.at += '<!--'.length;
    cursor.passSection('--');
    cursor.expect(Byte.GreaterThan);
    this.columns.add(Kind.Comment, COMMENT_NAME, this.parent, start, cursor.offset, 0);
  }

  private instruction(): void {
    const { cursor } = this;
    const start = cursor.offset;
    const target = this.elements.at((cursor.at += '<?'.length));
    cursor.pass(target);
    const isEnded = cursor.sees('?>') || isSpace(this.bytes[cursor.at]);
    if (!isEnded || !isName(target.text) || /^xml$|:/i.test(target.text)) throw UNSURE;
    cursor.passSection('?>');
    const { id } = this.names.intern(Kind.ProcessingInstruction, target.text, '');
    this.columns.add(Kind.ProcessingInstruction, id, this.parent, start, cursor.offset, 0);
  }
}
