// Writes new nodes and copies into the columns of the query's built tree, and declares the namespaces that they need.
import { formatCount } from '../../../shared/text';
import { BuiltTree } from '../../../tree/built-tree';
import { isName } from '../../../tree/characters';
import { LIMITS } from '../../../tree/errors';
import { htmlAsXml } from '../../../tree/html/as-xml';
import { DOCUMENT, Kind, type Name, type NodeId, NONE, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../../tree/node';
import { parse } from '../../../tree/parse';
import { declarationOf } from '../../../tree/parser/scope';
import type { Tree } from '../../../tree/tree';
import { QName, textOf } from '../../xpath31/model/atomics';
import type { DynamicContext } from '../../xpath31/model/dynamic-context';
import { fail, located } from '../../xpath31/model/errors';
import { describe, EMPTY, flatten, isAtomic, isNode } from '../../xpath31/model/items';
import type { Item, NodeItem, Sequence } from '../../xpath31/model/items';
import type { Syntax } from '../../xpath31/syntax/ast';
import type { Prolog } from '../syntax/prolog-parser';

/** Prefix to URI. The empty URI takes a binding away. */
type Bindings = ReadonlyMap<string, string>;

/** An element whose name and attributes are not written yet, since a namespace node may still claim their prefixes. */
interface StartTag {
  name: QName;
  bindings: Bindings;
  attributes: { name: QName; value: string }[];
}

/** With a number, for an attribute that has a namespace but no prefix. */
const NEW_PREFIX = 'ns';
const OUTERMOST: Bindings = new Map([['xml', XML_NAMESPACE]]);

/** What a constructor has evaluated. One that is written in place passes for an item on its way to its parent. */
export class NewNode {
  constructor(
    readonly syntax: Syntax<'node'>,
    readonly name: QName,
    /** For an element or a document, the items of each operand. */
    readonly content: Sequence[] | string,
  ) {}
}

export class NodeBuilder {
  private readonly tree = BuiltTree.empty();
  private parent = NONE;
  /** The bindings in each open node, the innermost last. */
  private readonly scopes: Bindings[] = [];
  private tag: StartTag | undefined;
  /** By local name. It spares most of the work of interning. */
  private readonly lastNames = new Map<string, Name>();
  /** Some built element declares a namespace. */
  private hasBound = false;

  constructor(
    private readonly run: DynamicContext,
    private readonly prolog: Prolog,
  ) {
    run.forest.built = this.tree;
  }

  build(node: NewNode): NodeItem {
    const root = this.tree.size;
    // An error may have ended the last node half way.
    this.parent = NONE;
    this.tag = undefined;
    this.scopes.length = 0;
    this.write(node);
    return this.run.forest.addBuilt(root);
  }

  private write({ syntax, name, content }: NewNode): void {
    if (typeof content === 'string') return this.leaf(syntax.kind, name, content);
    try {
      this.writeTag();
      if (syntax.kind === Kind.Element) this.tag = { name, bindings: syntax.declarations, attributes: [] };
      else this.enter(this.idOf(Kind.Document, name), OUTERMOST);
      for (const items of content) this.content(items);
      this.writeTag();
      this.leave();
    } catch (error) {
      throw located(error, syntax);
    }
  }

  private leaf(kind: Kind, name: QName, value: string): void {
    const isRoot = this.parent === NONE && !this.tag;
    if (kind >= Kind.Attribute && !isRoot) return this.addToTag(kind, name, value);
    this.writeTag();
    const lacksPrefix = name.uri && !name.prefix;
    this.add(this.idOf(kind, lacksPrefix ? new QName(name.uri, name.local, `${NEW_PREFIX}0`) : name), value);
  }

  /** Values are joined by spaces, but only within one enclosed expression. */
  private content(items: Sequence): void {
    let followsValue = false;
    for (const item of flatten(items) as readonly (Item | NewNode)[]) {
      if (item instanceof NewNode) this.write(item);
      else if (isAtomic(item)) this.text(followsValue ? ` ${textOf(item)}` : textOf(item));
      else if (!isNode(item)) fail('XQTY0105', `A node cannot hold ${describe([item])}.`);
      else {
        const { tree, node } = this.run.forest.read(item);
        this.copy(tree, node);
      }
      followsValue = !(item instanceof NewNode || isNode(item));
    }
  }

  private text(text: string): void {
    if (!text) return;
    this.writeTag();
    this.tree.addText(this.parent, text);
    this.run.spendOnText(text);
  }

  private add(nameId: number, value?: string): NodeId {
    this.run.spend(1);
    return this.tree.add(nameId, this.parent, value);
  }

  private enter(nameId: number, scope: Bindings): void {
    if (this.scopes.push(scope) > LIMITS.elementDepth) {
      fail('XPDY0130', `Elements are nested deeper than the limit of ${formatCount(LIMITS.elementDepth)}.`);
    }
    this.parent = this.add(nameId);
  }

  private leave(): void {
    this.tree.close(this.parent);
    this.parent = this.tree.parent(this.parent);
    this.scopes.pop();
  }

  private get scope(): Bindings {
    return this.scopes[this.scopes.length - 1] ?? OUTERMOST;
  }

  /** Declares a prefix in the open element, unless it has that meaning already. */
  private bind(prefix: string, uri: string): void {
    const { scope, scopes, tree } = this;
    if ((scope.get(prefix) ?? '') === uri) return;
    this.hasBound = true;
    scopes[scopes.length - 1] = new Map(scope).set(prefix, uri);
    this.add(tree.names.intern(Kind.Declaration, declarationOf(prefix), XMLNS_NAMESPACE).id, uri);
  }

  /** The prefixes of its parent that a new element must not have. */
  private notInherited(): readonly string[] {
    return this.prolog.inheritsNamespaces ? EMPTY : [...this.scope.keys()].filter((prefix) => prefix !== 'xml');
  }

  private addToTag(kind: Kind, name: QName, value: string): void {
    const { tag } = this;
    const what = kind === Kind.Attribute ? `The attribute ${name}` : 'A namespace';
    if (!tag && this.tree.kind(this.parent) === Kind.Document)
      fail('XPTY0004', `${what} cannot be part of a document.`);
    if (!tag) fail('XQTY0024', `${what} must come before the element's content. For its value, use string().`);
    if (kind === Kind.Attribute) return void tag.attributes.push({ name, value });
    const prefix = name.local;
    if ((tag.bindings.get(prefix) ?? value) !== value || (!prefix && !tag.name.uri)) {
      fail('XQDY0102', `${declarationOf(prefix)} has two meanings in the element ${tag.name}.`);
    }
    tag.bindings = new Map(tag.bindings).set(prefix, value);
  }

  private writeTag(): void {
    const { tag } = this;
    if (!tag) return;
    this.tag = undefined;
    if (tag.attributes.length > 1) refuseRepeats(tag);
    const name = this.withFreePrefix(tag, Kind.Element, tag.name);
    for (const attribute of tag.attributes) attribute.name = this.withFreePrefix(tag, Kind.Attribute, attribute.name);
    this.enter(this.idOf(Kind.Element, name), this.scope);
    if (!name.uri) this.bind('', '');
    for (const prefix of this.notInherited()) if (!tag.bindings.has(prefix)) this.bind(prefix, '');
    for (const [prefix, uri] of tag.bindings) if (prefix || name.uri) this.bind(prefix, uri);
    for (const attribute of tag.attributes) this.add(this.idOf(Kind.Attribute, attribute.name), attribute.value);
  }

  /** Binds the name's prefix in the tag, or another one if that is taken. */
  private withFreePrefix(tag: StartTag, kind: Kind, name: QName): QName {
    const { uri, local } = name;
    if (!uri) return name;
    let { prefix } = name;
    const isFree = (): boolean => (prefix !== '' || kind === Kind.Element) && (tag.bindings.get(prefix) ?? uri) === uri;
    for (let count = 0; !isFree(); count++) prefix = `${name.prefix || NEW_PREFIX}${count}`;
    if (!tag.bindings.has(prefix)) tag.bindings = new Map(tag.bindings).set(prefix, uri);
    return prefix === name.prefix ? name : new QName(uri, local, prefix);
  }

  private idOf(kind: Kind, { prefix, local, uri }: QName | Name): number {
    const last = this.lastNames.get(local);
    if (last?.kind === kind && last.uri === uri && last.prefix === prefix) return last.id;
    const name = this.tree.names.intern(kind, prefix ? `${prefix}:${local}` : local, uri, prefix !== '');
    this.lastNames.set(local, name);
    return name.id;
  }

  private copy(source: Tree, node: NodeId): void {
    const { kind, uri, local, prefix } = source.name(node);
    if (kind === Kind.Document) for (const child of source.children(node)) this.copy(source, child);
    else if (kind === Kind.Text) this.text(source.value(node));
    else if (source.readAs === 'html' && kind !== Kind.Attribute) {
      // HTML allows names and comments that XML does not.
      const xml = parse(htmlAsXml(source, node));
      this.copy(xml, xml.firstChild(DOCUMENT));
    } else if (source.readAs === 'html' && !isName(local.replace(/(?<!^xml):/, ' ')))
      fail('XQDY0074', `XML does not allow the attribute name ${local}.`);
    else if (kind === Kind.Element) this.copyElement(source, node);
    else this.leaf(kind, new QName(uri, local, prefix), source.value(node));
  }

  private copyElement(source: Tree, top: NodeId): void {
    this.writeTag();
    const { parent } = this;
    const ends: NodeId[] = [];
    for (let node = top, end = source.subtreeEnd(top); node < end; node++) {
      const name = source.name(node);
      if (name.kind === Kind.Element) {
        ends.push(source.subtreeEnd(node));
        this.enter(this.idOf(name.kind, name), this.scope);
        this.bindForCopy(source, node, node === top);
      } else if (name.kind !== Kind.Declaration) this.add(this.idOf(name.kind, name), source.value(node));
      while (this.parent !== parent && ends[ends.length - 1] === node + 1) {
        ends.pop();
        this.leave();
      }
    }
  }

  private bindForCopy(source: Tree, element: NodeId, isTop: boolean): void {
    const { preservesNamespaces } = this.prolog;
    if (this.scope === OUTERMOST && !(source.isBuilt ? this.hasBound : source.derived(hasNamespaces))) return;
    const bindings = new Map<string, string>();
    if (isTop) for (const prefix of this.notInherited()) bindings.set(prefix, '');
    if (preservesNamespaces && isTop)
      for (const [prefix, uri] of source.namespacesInScope(element)) bindings.set(prefix, uri);
    else if (preservesNamespaces)
      for (const node of source.declarations(element)) bindings.set(source.name(node).local, source.value(node));
    for (const node of [element, ...source.attributes(element)]) {
      const { prefix, uri } = source.name(node);
      if (uri || (node === element && !prefix)) bindings.set(prefix, uri);
    }
    for (const [prefix, uri] of bindings) this.bind(prefix, uri);
  }
}

/** A declaration's name has a namespace too. */
function hasNamespaces({ names }: Tree): boolean {
  return names.all.some(({ uri }) => uri !== '' && uri !== XML_NAMESPACE);
}

function refuseRepeats({ attributes }: StartTag): void {
  const seen = new Set<string>();
  for (const { name } of attributes) {
    if (seen.size === seen.add(name.uri ? name.expanded : name.local).size)
      fail('XQDY0025', `The attribute ${name} is given twice.`);
  }
}
