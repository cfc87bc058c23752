// Constructors of nodes and strings, and the references in literals. Inside these, spaces and comments are text.
import { isChar } from 'xmlchars/xml/1.0/ed5';
import { isBlank, NC_NAME, normaliseLineEnds, sticky } from '../../../tree/characters';
import { Kind, type Span } from '../../../tree/node';
import { bindingProblem, isDeclaration } from '../../../tree/parser/scope';
import { attempt, QueryError } from '../../engine';
import { PREDEFINED } from '../../escaped-expression';
import { unexpected } from '../../expression-reader';
import type { NameTest } from '../../xpath/ast';
import { normalizeSpace } from '../../xpath/strings';
import { QName, UNKNOWN_NAMESPACE } from '../../xpath31/model/atomics';
import { errorAt } from '../../xpath31/model/errors';
import type { Expr, Syntax } from '../../xpath31/syntax/ast';
import { Parser } from '../../xpath31/syntax/parser';
import { LOCAL_NAME, NAME, type WrittenName } from '../../xpath31/syntax/reader';

export const LOCAL_FUNCTIONS = 'http://www.w3.org/2005/xquery-local-functions';

const TAG_NAME = sticky(`(?:${NC_NAME}:)?${NC_NAME}`);
const SPACE = /[ \t\r\n]*/y;
const REFERENCE = /&(?:(lt|gt|amp|quot|apos);|#(\d+);|#x([\da-fA-F]+);)?/g;
const ELEMENT_TEXT = /(?:[^{}<]+|\{\{|\}\}|<!\[CDATA\[[^]*?\]\]>)*/y;
const VALUE_TEXT: Record<string, RegExp> = { '"': /(?:[^{}<"]+|\{\{|\}\}|"")*/y, "'": /(?:[^{}<']+|\{\{|\}\}|'')*/y };
const LONE_AMPERSAND = 'In XQuery, & starts a reference such as &#160;. Write &amp; for the sign itself.';

const COMPUTED = new Map([
  ['document', Kind.Document],
  ['text', Kind.Text],
  ['comment', Kind.Comment],
  ['element', Kind.Element],
  ['attribute', Kind.Attribute],
  ['processing-instruction', Kind.ProcessingInstruction],
  ['namespace', Kind.Namespace],
]);
const NAMELESS = [Kind.Document, Kind.Text, Kind.Comment];

interface Attribute {
  name: WrittenName;
  value: Expr[];
  end: number;
}

export abstract class ConstructorParser extends Parser {
  /** What has been read as part of a constructor, and not as an expression. */
  readonly textSpans: Span[] = [];
  protected keepsBoundarySpace = false;
  /** A copy of an element is the same as one that is constructed in its place. */
  protected copiesAsItIs = true;
  /** A start tag is being read only to find its `xmlns` attributes, so names cannot be resolved yet. */
  protected isSkimming = false;
  /** Of the start tags round the present place. */
  private declarations = new Map<string, string>();

  protected override string(): string {
    const start = this.next;
    super.string();
    const quote = this.text[start];
    return this.decoded(start + 1, this.at - 1, (text) => text.replaceAll(quote + quote, quote));
  }

  protected override name(expected: string, pattern?: RegExp): WrittenName {
    const name = super.name(expected, pattern);
    if (!name.uri) return name;
    return { ...name, uri: normalizeSpace(this.decoded(name.start + 'Q{'.length, this.text.indexOf('}', name.start))) };
  }

  protected override resolved(name: WrittenName, defaultUri?: string): QName {
    if (this.isSkimming) return new QName(UNKNOWN_NAMESPACE, name.local);
    this.refuseUndeclared(name);
    const isLocal = name.prefix === 'local' && !this.namespaces.has('local');
    return isLocal ? new QName(LOCAL_FUNCTIONS, name.local, name.prefix) : super.resolved(name, defaultUri);
  }

  protected override nameTest(name: WrittenName, kind: Kind): NameTest {
    if (!this.isSkimming) this.refuseUndeclared(name);
    const takesDefault = kind === Kind.Element && !name.prefix && name.uri === undefined;
    const test = { ...super.nameTest(name, kind), isOfConstructor: takesDefault && this.declarations.has('') };
    if (name.prefix !== 'local' || test.uri) return test;
    // The document's own prefix comes first, as it does with the other standard ones.
    const isUnbound = attempt(() => this.resolvePrefix('local', name.start)) instanceof QueryError;
    return isUnbound ? { ...test, uri: LOCAL_FUNCTIONS } : test;
  }

  /** Takes a token that comes at once, without a space before it. */
  protected takeHere(token: string | RegExp): string | undefined {
    const found = this.peek(token, this.at);
    if (found) this.textSpans.push({ start: this.at, end: (this.at += found.length) });
    return found;
  }

  protected failHere(expected: string): never {
    throw unexpected(expected, this.peek(/[^]/uy, this.at) ?? '', this.at);
  }

  /** Takes the text up to `closer`, and that too. `start` is where the construct opens. */
  protected upTo(closer: string, start: number): string {
    const [from, to] = [this.at, this.text.indexOf(closer, this.at)];
    if (to < 0) throw new QueryError(`This lacks its closing ${closer}.`, start, this.text.length);
    this.at = to + closer.length;
    this.textSpans.push({ start: from, end: to });
    return normaliseLineEnds(this.text.slice(from, to));
  }

  private refuseUndeclared(name: WrittenName): void {
    if (!name.prefix || this.namespaces.get(name.prefix) !== '') return;
    throw errorAt(name, 'XPST0081', `The query has bound the prefix ${name.prefix} to nothing.`);
  }

  /** Expands the references in a part of the query. `written` converts the text between them. */
  private decoded(start: number, end: number, written = (text: string) => text): string {
    const source = this.text.slice(start, end);
    let [text, from] = ['', 0];
    for (const { 0: reference, 1: name, 2: decimal, 3: hex, index } of source.matchAll(REFERENCE)) {
      const place = { start: start + index, end: start + index + reference.length };
      if (reference === '&') throw errorAt(place, 'XPST0003', LONE_AMPERSAND);
      const code = name ? PREDEFINED[name].charCodeAt(0) : decimal ? Number(decimal) : parseInt(hex, 16);
      if (!isChar(code)) throw errorAt(place, 'XQST0090', 'XML has no such character.');
      text += written(normaliseLineEnds(source.slice(from, index))) + String.fromCodePoint(code);
      from = index + reference.length;
    }
    return text + written(normaliseLineEnds(source.slice(from)));
  }

  private node(kind: Kind, name: QName | Expr | undefined, operands: Expr[], span: Span): Expr {
    const { namespaces, declarations } = this;
    if (kind <= Kind.Element) for (const operand of operands) this.markInPlace(operand);
    return { type: 'node', kind, name, operands, namespaces, declarations, ...span };
  }

  /** Takes an expression whose value becomes the content of a node. */
  private markInPlace(expr: Expr): void {
    if (expr.type === 'node') expr.isInPlace = expr.kind !== Kind.Text && expr.kind !== Kind.Document;
    else if (expr.type === 'flwor' && this.copiesAsItIs) this.markInPlace(expr.result);
    else if (expr.type === 'sequence' && this.copiesAsItIs) for (const each of expr.operands) this.markInPlace(each);
  }

  private nodeName(name: WrittenName, kind: Kind): QName {
    return this.resolved(name, kind === Kind.Element ? this.namespaces.get('') : '');
  }

  protected computedKind(): Kind | undefined {
    const word = this.peek(NAME) ?? '';
    const kind = COMPUTED.get(word);
    if (kind === undefined) return undefined;
    return this.sees(word, '{') || (!NAMELESS.includes(kind) && this.sees(word, NAME, '{')) ? kind : undefined;
  }

  protected computedConstructor(kind: Kind): Expr {
    const start = this.next;
    this.take(NAME);
    let name: QName | Expr | undefined;
    if (NAMELESS.includes(kind)) name = undefined;
    else if (this.peek('{')) name = this.enclosed('{', '}');
    else if (kind === Kind.Element || kind === Kind.Attribute) name = this.nodeName(this.name('a name'), kind);
    else name = new QName('', this.expect(LOCAL_NAME, 'a name'));
    return this.node(kind, name, [this.enclosed('{', '}')], this.spanFrom(start));
  }

  protected directConstructor(): Expr {
    const start = this.at;
    if (this.takeHere('<!--')) {
      const text = this.upTo('--', start);
      if (!this.takeHere('>')) throw new QueryError('A comment cannot hold --.', this.at - '--'.length, this.at);
      return this.node(Kind.Comment, undefined, [this.literal(text, start)], this.spanFrom(start));
    }
    if (!this.takeHere('<?')) return this.nested(() => this.directElement());
    const target = this.takeHere(LOCAL_NAME) ?? this.failHere('a name');
    if (/^xml$/i.test(target))
      throw new QueryError('A query cannot hold an XML declaration. Remove it.', start, this.at);
    if (!this.takeHere(SPACE) && !this.peek('?>', this.at)) this.failHere("a space or '?>'");
    const text = this.literal(this.upTo('?>', start), start);
    return this.node(Kind.ProcessingInstruction, new QName('', target), [text], this.spanFrom(start));
  }

  private directElement(): Expr {
    const { at: start, namespaces, declarations } = this;
    this.takeHere('<');
    const written = this.tagName();
    this.declareNamespacesOfTag();
    const name = this.nodeName(written, Kind.Element);
    const attributes = this.attributeList().filter((each) => !isDeclaration(this.written(each.name)));
    const operands = this.attributeNodes(attributes);
    if (!this.takeHere('/>') && !this.endsEarly()) {
      if (!this.takeHere('>')) this.failHere("an attribute, '>' or '/>'");
      operands.push(...this.elementContent(written));
    }
    const element = this.node(Kind.Element, name, operands, this.spanFrom(start));
    Object.assign(this, { namespaces, declarations });
    return element;
  }

  /** While the query is being typed, its end tags are missing. Only the brackets have been closed. */
  private endsEarly(): boolean {
    return this.isUnfinished && this.peek(/[)\]}]*$/y, this.at) !== undefined;
  }

  private tagName(): WrittenName {
    if (!this.peek(TAG_NAME, this.at)) this.failHere('a name');
    return this.name('a name', TAG_NAME);
  }

  /** An `xmlns` attribute also counts in the attributes before it, so the tag is read twice. */
  private declareNamespacesOfTag(): void {
    const { at } = this;
    if (this.isSkimming || !this.text.includes('xmlns', at)) return;
    this.isSkimming = true;
    const attributes = this.attributeList().filter(({ name }) => isDeclaration(this.written(name)));
    Object.assign(this, { at, isSkimming: false });
    const own = new Map<string, string>();
    for (const { name, value } of attributes) {
      const prefix = name.prefix && name.local;
      if (value.some(({ type }) => type !== 'literal'))
        throw errorAt(name, 'XQST0022', 'A namespace must be literal text.');
      const uri = normalizeSpace(value.map((part) => (part as Syntax<'literal'>).value).join(''));
      const problem = bindingProblem(prefix, uri, false);
      if (problem) throw errorAt(name, uri || prefix.startsWith('xml') ? 'XQST0070' : 'XQST0085', problem);
      if (own.has(prefix)) throw errorAt(name, 'XQST0071', 'The tag declares this prefix twice.');
      own.set(prefix, uri);
    }
    if (own.size === 0) return;
    this.namespaces = new Map([...this.namespaces, ...own]);
    this.declarations = new Map([...this.declarations, ...own]);
  }

  private attributeList(): Attribute[] {
    const attributes: Attribute[] = [];
    while (this.takeHere(SPACE) && this.peek(TAG_NAME, this.at)) {
      const name = this.tagName();
      if (!this.takeHere(/[ \t\r\n]*=[ \t\r\n]*/y)) this.failHere("'='");
      attributes.push({ name, value: this.attributeValue(), end: this.at });
    }
    return attributes;
  }

  private attributeValue(): Expr[] {
    const quote = this.takeHere(/["']/y) ?? this.failHere('a value in quotes, such as "{ $a }"');
    const written = (text: string): string =>
      singleBraces(text.replaceAll(quote + quote, quote)).replace(/[\t\n]/g, ' ');
    for (const parts: Expr[] = []; ; parts.push(this.enclosed('{', '}'))) {
      const start = this.at;
      if (this.takeHere(VALUE_TEXT[quote])) parts.push(this.literal(this.decoded(start, this.at, written), start));
      if (this.takeHere(quote) || this.endsEarly()) return parts;
      if (this.text[this.at] !== '{') this.failInText(`the closing ${quote}`);
    }
  }

  private attributeNodes(attributes: Attribute[]): Expr[] {
    const seen = new Set<string>();
    return attributes.map(({ name: written, value, end }) => {
      const name = this.nodeName(written, Kind.Attribute);
      if (seen.has(name.expanded) && !this.isSkimming)
        throw errorAt(written, 'XQST0040', 'The tag has this attribute twice.');
      seen.add(name.expanded);
      return this.node(Kind.Attribute, name, value, { start: written.start, end });
    });
  }

  /** Takes the end tag too. */
  private elementContent(opening: WrittenName): Expr[] {
    const [parts, name]: [Expr[], string] = [[], this.written(opening)];
    for (;;) {
      const start = this.at;
      const text = this.takeHere(ELEMENT_TEXT)!;
      if (this.keepsBoundarySpace || !isBlank(text)) parts.push(this.literal(this.contentText(start, text), start));
      if (this.endsEarly()) return parts;
      if (this.takeHere('</')) break;
      if (this.text[this.at] === '{') parts.push(this.enclosed('{', '}'));
      else if (this.text[this.at] === '<') parts.push(this.directConstructor());
      else this.failInText(`</${name}>`);
    }
    const closing = this.tagName();
    if (this.written(closing) !== name)
      throw errorAt(closing, 'XQST0118', `Expected </${name}>, not </${this.written(closing)}>.`);
    if (!this.takeHere(/[ \t\r\n]*>/y)) this.failHere("'>'");
    return parts;
  }

  private contentText(start: number, text: string): string {
    let end = start;
    const pieces = text.split(/(<!\[CDATA\[[^]*?\]\]>)/).map((piece, at) => {
      end += piece.length;
      if (at % 2 === 0) return this.decoded(end - piece.length, end, singleBraces);
      return normaliseLineEnds(piece.slice('<![CDATA['.length, -']]>'.length));
    });
    return pieces.join('');
  }

  private failInText(expected: string): never {
    const found = this.text[this.at];
    const escaped = { '}': '}}', '<': '&lt;' }[found] ?? this.failHere(expected);
    throw new QueryError(`Expected ${expected}. As text, ${found} is written ${escaped}.`, this.at, this.at + 1);
  }

  /** Becomes calls of `string-join`. */
  protected stringConstructor(): Expr {
    const start = this.next;
    const joined = (operand: Expr, separator: string): Expr =>
      this.callOf('string-join', [operand, this.literal(separator, start)], this.spanFrom(start));
    this.at = start;
    this.takeHere('``[');
    const operands: Expr[] = [];
    for (;;) {
      operands.push(this.literal(normaliseLineEnds(this.takeHere(/[^]*?(?=`\{|\]``|$)/y)!), start));
      if (this.takeHere(']``') || this.endsEarly())
        return joined({ type: 'sequence', operands, ...this.spanFrom(start) }, '');
      if (this.at === this.text.length) this.failHere("']``'");
      operands.push(joined(this.enclosed('`{', '}`'), ' '));
    }
  }
}

function singleBraces(text: string): string {
  return text.replace(/([{}])\1/g, '$1');
}
