import { checkName } from '../edits/escape';
import { fromJson, readJson } from '../edits/from-json';
import { toJsonObject } from '../output/json';
import { rowsOf } from '../output/summary';
import type { SummaryRow } from '../protocol/summary';
import { summarize } from '../summary/summary';
import { XenError } from '../tree/errors';
import { DOCUMENT, Kind } from '../tree/node';
import { appendAll, appendXml } from './append';
import { putAttributes, remove, setText } from './change';
import { freshSourceTree, parseAlone, parseRoot, surround, toBytes, toJson, toXml } from './documents';
import { domToXml, toDom } from './dom';
import { absolutePath } from './element-index';
import { findAll, hintsFor, nodeOf, runAnyQuery } from './find';
import { GivenFiles } from './given-files';
import { emptyElement, LiveElement } from './live-tree';
import { Markup, textFrom } from './markup';
import { readDouble, readInteger } from './numbers';
import { attributeSource, documentSource } from './source';
import type { DialectOptions, DomDocument, DomNode, JsonValue, Scalar, XenJson, XmlOptions } from './types';
import { attributesOf, breadthFirst, depthFirst, rootOf, textOf, type NamedNode } from './walk';

export interface ObjectOptions {
  /** The names of elements that are lists even if they never repeat. */
  arrays?: string[];
  /** Is told of each thing that is lost, such as the place of text in mixed content. */
  onWarning?(message: string): void;
}

/** Strings and numbers are text. Lists are flattened; `null`, `undefined` and `false` add nothing. */
export type Content = Xen | Markup | string | number | bigint | false | null | undefined | Iterable<Content>;

export interface QueryOptions extends DialectOptions {
  /** What `doc()`, `collection()`, `json-doc()` and `unparsed-text()` may read, by name: a text, or a root element. */
  files?: Record<string, string | Xen>;
}

/** An element, or an attribute that a path has found. The same node is always the same object. */
export class Xen {
  readonly #target: NamedNode;
  #properties: Map<string, unknown> | undefined;

  private constructor(target: unknown) {
    this.#target = target as NamedNode;
  }

  static #of = (target: NamedNode): Xen => (target.handle ??= new Xen(target)) as Xen;

  /** The root element of a document. Throws a XenError that says where, unless the XML is well-formed. */
  static parse(xml: string | Uint8Array | ArrayBuffer): Xen {
    return Xen.#of(parseRoot(xml));
  }

  /** A copy of a W3C DOM document or element. */
  static fromDom(node: DomNode): Xen {
    return Xen.parse(domToXml(node));
  }

  /** The way back from `toObject`. Takes an object, or JSON as text. With `root`, that element holds it all. */
  static fromObject(json: object | string, options: { root?: string } = {}): Xen {
    const withDigits = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);
    const text = typeof json === 'string' ? json : JSON.stringify(json, withDigits);
    return Xen.parse(fromJson(readJson(text), options.root).source.toString());
  }

  /** The same as `elem`. */
  static element(name: string, ...content: Content[]): Xen {
    return Xen.#of(emptyElement(checkName(name))).append(content);
  }

  /** The same as `doc`. */
  static document(...content: Content[]): Xen {
    const items = flatten(content);
    const root = items.find((item) => item instanceof Xen);
    if (!root) throw new XenError('A document needs a root element.');
    const at = items.indexOf(root);
    surround(root.#element, items.slice(0, at), items.slice(at + 1));
    return root;
  }

  get #element(): LiveElement {
    if (this.#target.kind === Kind.Element) return this.#target;
    throw new XenError(`@${this.name()} is an attribute, and this needs an element.`);
  }

  /** As written, prefix included. */
  name(): string {
    return this.#target.name;
  }

  isAttribute(): boolean {
    return this.#target.kind === Kind.Attribute;
  }

  /** An element's own text pieces, joined and trimmed, without its descendants'. An attribute's value. */
  text(): string {
    return textOf(this.#target);
  }

  /** Null if there is none of this name. */
  attribute(name: string): string | null {
    return this.isAttribute() ? null : (this.#element.parts.attributes.get(name)?.value ?? null);
  }

  /** A copy, without namespace declarations. */
  attributes(): Record<string, string> {
    const all = this.isAttribute() ? [] : attributesOf(this.#element);
    return Object.fromEntries(all.map(({ name, value }) => [name, value]));
  }

  /** The child elements, or those of one name. */
  children(name = '*'): Xen[] {
    return this.isAttribute() ? [] : this.#element.childElements(name === '*' ? undefined : name).map(Xen.#of);
  }

  /** Null for a root element and for a removed node. */
  parent(): Xen | null {
    return this.#target.parent ? Xen.#of(this.#target.parent) : null;
  }

  rootElement(): Xen {
    return Xen.#of(rootOf(this.#target));
  }

  /** This element and all inside it, in document order. */
  depthFirst(): Xen[] {
    return this.isAttribute() ? [this] : depthFirst(this.#element).map(Xen.#of);
  }

  /** This element and all inside it, level by level. */
  breadthFirst(): Xen[] {
    return this.isAttribute() ? [this] : breadthFirst(this.#element).map(Xen.#of);
  }

  /** A Xen path that finds exactly this node, from any node of its document. */
  absolutePath(): string {
    return absolutePath(this.#target);
  }

  /** The matches of a Xen path, in document order. */
  all(path: string): Xen[] {
    return findAll(this.#target, path).map(Xen.#of);
  }

  /** Null for no match. Throws for several. */
  get(path: string): Xen | null {
    const matches = this.all(path);
    if (matches.length > 1) throw new XenError(`The path ${path} has ${matches.length} matches, not one.`);
    return matches[0] ?? null;
  }

  /** Throws for no match and for several. */
  one(path: string): Xen {
    const match = this.get(path);
    if (match) return match;
    throw new XenError([`The path ${path} has no match.`, ...hintsFor(this.#target, path)].join(' '));
  }

  allText(path: string): string[] {
    return findAll(this.#target, path).map(textOf);
  }

  getText(path: string): string | null {
    return this.get(path)?.text() ?? null;
  }

  oneText(path: string): string {
    return this.one(path).text();
  }

  /** The text of this node, or of the path's one match. Throws unless it is a number. */
  toDouble(path?: string): number {
    return readDouble((path === undefined ? this : this.one(path)).#target);
  }

  /** Like `toDouble`, for a whole number that JavaScript holds exactly. */
  toInt(path?: string): number {
    return readInteger((path === undefined ? this : this.one(path)).#target);
  }

  /** Runs an expression of any dialect. Elements and attributes come as Xen, other nodes as their text. A built attribute is text too. */
  query(expression: string, options: QueryOptions = {}): (Xen | JsonValue)[] {
    const files = new Map<string, string | LiveElement>();
    for (const [name, file] of Object.entries(options.files ?? {})) {
      const content = file instanceof Xen ? file.#target : file;
      const isUsable = typeof content === 'string' || (content instanceof LiveElement && !content.parent);
      if (!isUsable) throw new XenError(`The file ${name} must be a text or a root element.`);
      files.set(name, content);
    }
    return runAnyQuery(this.#target, { ...options, expression, loader: new GivenFiles(files) }, Xen.#of);
  }

  /** Replaces an element's own text, and keeps its children; or sets an attribute's value. */
  setText(text: Scalar): this {
    setText(this.#target, textFrom(text));
    return this;
  }

  /** Sets attributes, and removes those given as null. */
  putAttributes(attributes: Record<string, Scalar | null>): this {
    if (typeof attributes !== 'object') throw new TypeError('putAttributes takes an object, such as { id: 1 }.');
    const given = new Map<string, string | null>();
    for (const [name, value] of Object.entries(attributes)) given.set(name, value === null ? null : textFrom(value));
    putAttributes(this.#element, given);
    return this;
  }

  /** Adds content after the last child. An element that has a place already is moved. */
  append(...content: Content[]): this {
    const items = flatten(content).map((item) => (item instanceof Xen ? item.#element : item));
    appendAll(this.#element, items);
    return this;
  }

  /** Like `append`, for a string of XML. */
  appendXml(xml: string): this {
    appendXml(this.#element, xml);
    return this;
  }

  /** Removes this node from its parent; or, given children, removes those from this element. */
  remove(children?: Xen | Iterable<Xen>, ...more: Xen[]): this {
    if (arguments.length === 0) remove(this.#target);
    const given = flatten([children, more]) as Xen[];
    const stranger = given.find((child) => child.parent() !== this);
    if (stranger) throw new XenError(`${stranger.name()} is not a child of ${this.name()}.`);
    for (const child of given) remove(child.#target);
    return this;
  }

  /** The property of this node, or else of its nearest ancestor that has one. */
  getProperty(name: string): unknown {
    for (let target: NamedNode | undefined = this.#target; target; target = target.parent) {
      const properties = target.handle && (target.handle as Xen).#properties;
      if (properties?.has(name)) return properties.get(name);
    }
    return undefined;
  }

  /** Properties are the caller's own, and are never written to the XML. */
  setProperty(name: string, value: unknown): this {
    (this.#properties ??= new Map()).set(name, value);
    return this;
  }

  /** The source as written, with the changes made since. A root element gives its whole document. */
  toString(): string {
    const target = this.#target;
    if (target.kind === Kind.Attribute) return attributeSource(target);
    return (target.document?.mark ?? '') + documentSource(target);
  }

  /** Formatted anew. An inner element brings the namespaces and entity text that it needs. */
  toXml(options: XmlOptions = {}): string {
    return toXml(this.#element, options);
  }

  /** The source in the document's encoding, with its byte-order mark. */
  toBytes(): Uint8Array {
    return toBytes(this.#element);
  }

  /** An attribute gives its value. */
  toJSON(): XenJson | string {
    return this.isAttribute() ? this.text() : toJson(this.#element);
  }

  /** This element as `xen convert json` writes it. What repeats anywhere in its document is a list. */
  toObject({ arrays, onWarning }: ObjectOptions = {}): Record<string, JsonValue> {
    const { tree } = freshSourceTree(rootOf(this.#element));
    const { object, warnings } = toJsonObject(tree, [this.parent() ? nodeOf(this.#element) : DOCUMENT], arrays);
    for (const warning of warnings) onWarning?.(warning);
    return object;
  }

  /** The distinct paths of this node's whole document, as `xen summary --json` gives them. */
  summary(): SummaryRow[] {
    return rowsOf(summarize(freshSourceTree(this.rootElement().#element).tree));
  }

  /** A copy that belongs to `document`, and that is not yet attached to it. */
  toDom<Element>(document: DomDocument<Element>): Element {
    return toDom(parseAlone(this.#element), document);
  }

  /** What `console.log` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Xen(${this.name()} at ${this.absolutePath()})`;
  }
}

function flatten(content: Iterable<Content>, items: (Xen | Markup | string)[] = []): (Xen | Markup | string)[] {
  for (const item of content) {
    if (item === null || item === undefined || item === false) continue;
    if (item instanceof Xen || item instanceof Markup) items.push(item);
    else if (typeof item === 'object' && Symbol.iterator in item) flatten(item, items);
    else items.push(textFrom(item));
  }
  return items;
}
