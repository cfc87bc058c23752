import { isBlank, normaliseLineEnds } from '../characters';
import { Columns } from '../columns';
import type { AttributeDefinition, Dtd } from '../dtd/dtd';
import { type Expansion, problemInAttribute } from '../dtd/entities';
import {
  DOCUMENT,
  Flag,
  Kind,
  type Name,
  NamelessId,
  type NameTable,
  type NodeId,
  NONE,
  type Span,
  TOLERATED_ERRORS,
  type XmlError,
  type XmlErrorCode,
} from '../node';
import type { TreeContent } from '../tree';
import { bindingProblem, isDeclaration, NamespaceScope } from './scope';
import type { AttributeToken } from './tokens';

/** Past this many errors, only the first of each code is kept. */
export const MAX_ERRORS = 10_000;

type Definitions = Map<string, AttributeDefinition>;

/** Collects the nodes and errors of one parse. What comes from an entity's text is placed at its reference. */
export class NodeWriter {
  readonly columns: Columns;
  private readonly errors: XmlError[] = [];
  /** The open element, which receives what is added. */
  protected parent: NodeId = DOCUMENT;
  /** The reference in the document whose entity is being read, if one is. */
  protected reference: Span | undefined;
  /** The text being read: the document's, or an entity's. */
  protected input: string;
  private readonly codes = new Set<XmlErrorCode>();
  /** By name id, the last element that had an attribute of that name. */
  private readonly lastOwner: NodeId[] = [];
  private nextCarriageReturn = -1;

  constructor(
    private readonly source: string,
    readonly names: NameTable,
    readonly dtd: Dtd,
    /** The namespaces inside the open element. */
    protected scope = new NamespaceScope(names),
  ) {
    this.input = source;
    this.columns = Columns.forText(source.length);
    this.columns.add(Kind.Document, 0, NONE, 0, source.length, 0);
  }

  /** Call it when all is written. */
  content(): TreeContent {
    const { columns, names, dtd, errors } = this;
    return { columns, names, dtd, errors: errors.sort((a, b) => a.start - b.start) };
  }

  /** Reports this part of the input, which lies outside the root element, unless it is white space. */
  checkTextOutsideRoot(start: number, end: number): void {
    const text = this.input.slice(start, end);
    if (isBlank(text)) return;
    const first = start + text.search(/[^ \t\r\n]/);
    const last = Math.max(first + 1, start + text.trimEnd().length);
    this.error('text-outside-root', 'Text cannot stand outside the root element.', first, last);
  }

  /** `start` is that of its start tag. */
  reportSecondRoot(name: string, start: number): void {
    const message = `A document has one root element, and <${name}> is a second.`;
    this.error('several-roots', message, start, start + 1 + name.length);
  }

  error(code: XmlErrorCode, message: string, start: number, end: number): void {
    if (this.errors.length >= MAX_ERRORS && this.codes.has(code)) return;
    this.codes.add(code);
    if (!this.reference) return void this.errors.push({ code, message, start, end });
    const outerCode = TOLERATED_ERRORS.includes(code) ? code : 'syntax';
    this.errors.push({ code: outerCode, message: `In this entity: ${message}`, ...this.reference });
  }

  protected add(kind: Kind, nameId: number, start: number, end: number, flags: number): NodeId {
    const { reference } = this;
    if (!reference) return this.columns.add(kind, nameId, this.parent, start, end, flags);
    return this.columns.add(kind, nameId, this.parent, reference.start, reference.end, flags | Flag.FromEntity);
  }

  /** The input with normalised line ends. An entity's text is normalised already, so a CR there stays. */
  protected read(start: number, end: number): string {
    const written = this.input.slice(start, end);
    return this.reference ? written : normaliseLineEnds(written);
  }

  protected checkReference(expansion: Expansion, problem: string | undefined, start: number, end: number): void {
    if (expansion.toleratedError) this.error('html-entity', expansion.toleratedError, start, end);
    if (problem) this.error('syntax', problem, start, end);
    // The cost of the outermost reference covers those inside it.
    else if (!this.reference) this.dtd.entities.spend(expansion.cost);
  }

  /** Adjacent text is joined. */
  protected addText(start: number, end: number, encoded: boolean, isEmpty: boolean): void {
    const { columns, reference } = this;
    const last = columns.size - 1;
    const continues =
      columns.kinds[last] === Kind.Text &&
      columns.parents[last] === this.parent &&
      (reference !== undefined || columns.ends[last] === start || (columns.flags[last] & Flag.FromEntity) !== 0);
    if (isEmpty && !continues) return;
    if (reference || (continues && columns.flags[last] & Flag.FromEntity)) return this.storeText(start, end, continues);
    const flags = encoded || this.holdsCarriageReturn(start, end) ? Flag.Encoded : 0;
    if (continues) {
      columns.ends[last] = end;
      columns.flags[last] |= flags;
    } else {
      columns.add(Kind.Text, NamelessId.Text, this.parent, start, end, flags);
    }
  }

  /** Text that touches an entity's markup cannot be decoded from the source later, so its value is kept. */
  private storeText(start: number, end: number, continues: boolean): void {
    const { columns } = this;
    const { entities } = this.dtd;
    const node = continues ? columns.size - 1 : this.add(Kind.Text, NamelessId.Text, start, end, 0);
    let before = continues ? columns.storedValues.get(node) : '';
    before ??= entities.decodeText(normaliseLineEnds(this.source.slice(columns.starts[node], columns.ends[node])));
    columns.storedValues.set(node, before + entities.decodeText(this.read(start, end)));
    columns.flags[node] |= Flag.FromEntity;
    columns.ends[node] = this.reference?.end ?? end;
  }

  private holdsCarriageReturn(start: number, end: number): boolean {
    if (this.nextCarriageReturn < start) {
      const next = this.source.indexOf('\r', start);
      this.nextCarriageReturn = next < 0 ? this.source.length : next;
    }
    return this.nextCarriageReturn < end;
  }

  /** Adds an element with its attributes, the DTD's defaults among them, and leaves it open. */
  protected addElement(name: string, attributes: AttributeToken[], start: number, end: number): void {
    const definitions = this.dtd.effectiveLists.get(name);
    for (const attribute of attributes) if (attribute.encoded) this.checkReferences(attribute);
    const bindings = this.bindingsOf(attributes, definitions);
    if (bindings) this.scope = this.scope.with(bindings);
    const { name: resolved, problem } = this.scope.element(name);
    const nameEnd = start + 1 + name.length;
    if (problem) this.error(problem.code, problem.message, start + 1, nameEnd);
    this.parent = this.add(Kind.Element, resolved.id, start, end, 0);
    let prefixed = 0;
    for (const attribute of attributes) if (this.addAttribute(attribute, definitions).prefix) prefixed++;
    if (definitions) this.addDefaults(definitions, attributes.at(-1)?.end ?? nameEnd);
    if (prefixed > 1) this.checkExpandedNames(attributes);
  }

  private checkReferences({ start, end }: AttributeToken): void {
    this.dtd.entities.scan(this.input.slice(start, end), (expansion, from, to) => {
      this.checkReference(expansion, problemInAttribute(expansion), start + from, start + to);
    });
  }

  private bindingsOf(attributes: AttributeToken[], definitions?: Definitions): Map<string, string> | undefined {
    let bindings: Map<string, string> | undefined;
    for (const { name, start, end } of attributes) {
      if (!isDeclaration(name)) continue;
      const prefix = name.slice('xmlns:'.length);
      const uri = this.dtd.attributeValue(this.read(start, end), definitions?.get(name)?.type);
      const problem = bindingProblem(prefix, uri, this.dtd.entities.allowsControls);
      if (problem) this.error('syntax', problem, start, end);
      if (!bindings?.has(prefix)) (bindings ??= new Map()).set(prefix, uri);
    }
    definitions?.forEach(({ defaultValue }, name) => {
      if (defaultValue === undefined || !isDeclaration(name)) return;
      const prefix = name.slice('xmlns:'.length);
      if (!bindings?.has(prefix)) (bindings ??= new Map()).set(prefix, defaultValue);
    });
    return bindings;
  }

  private addAttribute({ name: qualified, start, end, encoded }: AttributeToken, definitions?: Definitions): Name {
    const { name, problem } = this.scope.attribute(qualified);
    if (problem) this.error(problem.code, problem.message, start, start + qualified.length);
    if (!this.claim(name)) {
      this.error('syntax', `The attribute ${qualified} is given twice.`, start, end);
      this.columns.flags[this.parent] |= Flag.Malformed;
      return name;
    }
    const type = definitions?.get(qualified)?.type ?? 'CDATA';
    const node = this.add(name.kind, name.id, start, end, encoded || type !== 'CDATA' ? Flag.Encoded : 0);
    if (this.reference) this.columns.storedValues.set(node, this.dtd.attributeValue(this.read(start, end), type));
    return name;
  }

  private addDefaults(definitions: Definitions, offset: number): void {
    for (const [qualified, { defaultValue }] of definitions) {
      if (defaultValue === undefined) continue;
      const { name } = this.scope.attribute(qualified);
      if (!this.claim(name)) continue;
      this.dtd.entities.spend(qualified.length + defaultValue.length);
      this.add(name.kind, name.id, offset, offset, Flag.Defaulted);
    }
  }

  /** False if the open element has this attribute already. */
  private claim({ id }: Name): boolean {
    while (this.lastOwner.length <= id) this.lastOwner.push(0);
    if (this.lastOwner[id] === this.parent) return false;
    this.lastOwner[id] = this.parent;
    return true;
  }

  private checkExpandedNames(attributes: AttributeToken[]): void {
    const seen = new Map<string, Name>();
    for (const { name: qualified, start, end } of attributes) {
      const { name } = this.scope.attribute(qualified);
      if (!name.uri) continue;
      const other = seen.get(`${name.local} ${name.uri}`) ?? name;
      if (other !== name) this.error('syntax', `${qualified} and ${other.qualified} name one attribute.`, start, end);
      seen.set(`${name.local} ${name.uri}`, name);
    }
  }
}
