// One of the two documents, without its spelling.
import { Keys, selected, type StepTest } from '../paths/siblings';
import { nameTest } from '../paths/xpath-steps';
import type { DiffOptions } from '../protocol';
import { isNode } from '../query/engine';
import { declaredPrefixes } from '../query/namespaces';
import { type DialectQuery, type Outcome, runQuery, textOf } from '../query/run-query';
import { isBlank, trimSpace } from '../tree/characters';
import { getOrInsert } from '../tree/collections';
import { XenError } from '../tree/errors';
import { DOCUMENT, Flag, Kind, type NodeId, NONE, prefixOf, XSI_NAMESPACE } from '../tree/node';
import { heuristicsOf, Spaces } from '../tree/space';
import type { Tree } from '../tree/tree';
import { type Interner, withText } from './interner';

/** No XML holds it, so it sets a meaning apart from text that only looks the same. */
export const MARK = '\0';
/** A URN is no qualified name, though tools such as SoapUI declare the prefix `urn`. */
const PREFIX = /(?<![\p{L}\p{N}_.-])(?!urn:[\w-]+:)([\p{L}\p{N}_.-]+):(?=[\p{L}_*])/gu;
const TEXT_STYLE = /^(?:b|i|u|em|strong|span|sub|sup)$/;

/** What an element or the document holds. Ignored attributes and children are listed too. */
export interface Content {
  attributes: NodeId[];
  /** Elements, processing instructions, and comments if they count. */
  children: NodeId[];
  /** The text before each child, and that after the last. */
  texts: string[];
  /** Some text is more than white space. */
  hasText: boolean;
}

export interface Key {
  /** Of the attribute or child that holds it. Undefined for a key that the user has defined. */
  name?: string;
  value: string;
}

export class Side {
  readonly selections: Selections;
  /** By node. Nodes with the same id are the same XML, in this document or the other. An ignored node has 0. */
  readonly ids: Int32Array;
  /** By name id, what stands for the kind and the local name in both documents. */
  private readonly localNames: number[];
  /** The same, with the namespace. */
  private readonly fullNames: number[];
  private readonly spaces: Spaces;
  private readonly prefixes: Map<string, string[]>;
  /** By prefix, its URI at each element that has been asked about. */
  private readonly bindings = new Map<string, Map<NodeId, string>>();

  constructor(
    readonly tree: Tree,
    private readonly other: Tree,
    readonly interner: Interner,
    readonly options: DiffOptions,
  ) {
    this.prefixes = tree.derived(declaredPrefixes);
    this.selections = new Selections(tree, other, options);
    const idOf = (name: string): number => interner.idOf(withText([], name));
    this.localNames = tree.names.all.map(({ kind, local }) => idOf(`${kind} ${local}`));
    this.fullNames = tree.names.all.map(({ kind, local, uri }) => idOf(`${kind} ${local} ${uri}`));
    // An element that holds text in one of the documents does so in both.
    this.spaces = new Spaces(tree, { heuristics: other.derived(heuristicsOf), namespaceOf: () => '' });
    this.ids = new Int32Array(tree.size);
  }

  /** It passes over a node that has its id already. */
  assignIds(): void {
    const { tree, interner } = this;
    if (this.isIgnored(DOCUMENT)) return;
    const open = [DOCUMENT];
    for (let node = DOCUMENT + 1; open.length > 0; node++) {
      // A node gets its id where it ends, after its content.
      while (open.length > 0 && tree.subtreeEnd(open[open.length - 1]) <= node) {
        const ended = open.pop()!;
        this.ids[ended] = interner.idOf(this.partsOf(ended));
      }
      if (node >= tree.size || tree.kind(node) === Kind.Text) continue;
      if (this.ids[node] !== 0 || this.isIgnored(node)) node = tree.subtreeEnd(node) - 1;
      else if (this.isCompared(tree.kind(node))) open.push(node);
    }
  }

  localName(node: NodeId): number {
    return this.localNames[this.tree.columns.nameIds[node]];
  }

  fullName(node: NodeId): number {
    return this.fullNames[this.tree.columns.nameIds[node]];
  }

  isIgnored(node: NodeId): boolean {
    return this.selections.ignored[node] === 1;
  }

  /** Without a child element, only lines can be layout, as around a comment. */
  hasLayout(element: NodeId): boolean {
    const { tree } = this;
    const isSpaceInLine = (node: NodeId): boolean => tree.kind(node) === Kind.Text && !tree.value(node).includes('\n');
    if (tree.firstChildElement(element) === NONE && tree.children(element).some(isSpaceInLine)) return false;
    return this.spaces.in(element) === 'layout';
  }

  /** White space that is all of an element's content lays nothing out. */
  hasMarkup(element: NodeId): boolean {
    const first = this.tree.firstChild(element);
    return first !== NONE && (this.tree.kind(first) !== Kind.Text || this.tree.nextSibling(first) !== NONE);
  }

  contentOf(element: NodeId, dropsSpace: boolean): Content {
    const { kinds, subtreeEnds } = this.tree.columns;
    const content: Content = { attributes: [], children: [], texts: [], hasText: false };
    let text = '';
    for (let node = element + 1; node < subtreeEnds[element]; node = subtreeEnds[node]) {
      const kind = kinds[node];
      if (kind === Kind.Text) {
        if (dropsSpace || this.isIgnored(node)) continue;
        const value = this.meaningOf(node);
        content.hasText ||= !this.tree.has(node, Flag.Indent) && !isBlank(value);
        text += value;
      } else if (kind === Kind.Attribute) content.attributes.push(node);
      else if (this.isCompared(kind)) {
        content.children.push(node);
        content.texts.push(text);
        text = '';
      }
    }
    content.texts.push(text);
    return content;
  }

  /** The order of running text always counts, even if all its words are inside the children. */
  isOrdered(element: NodeId, { hasText, children, texts }: Content): boolean {
    const { tree } = this;
    if (hasText || !this.options.ignoreOrder) return true;
    if (children.length < 2 || element === DOCUMENT || this.spaces.in(element) !== 'content') return false;
    // Records too may have spaces between them, or stand under `xml:space`, so the names have to tell.
    const names = tree.childElements(element).map((child) => tree.name(child));
    const areStyles = new Set(names).size > 1 && names.every(({ local }) => TEXT_STYLE.test(local));
    if (areStyles && texts.includes(' ')) return true;
    return [tree, this.other].some((each) => each.derived(heuristicsOf).holdsText(tree.name(element), names));
  }

  isCompared(kind: Kind): boolean {
    return kind === Kind.Comment ? this.options.comments === true : kind !== Kind.Declaration;
  }

  /** What the value of any node but an element means, where that takes more than its characters. */
  meaningOf(node: NodeId): string {
    const { tree } = this;
    const { kind, uri, local } = tree.name(node);
    let value = tree.value(node);
    if (uri === XSI_NAMESPACE && kind === Kind.Attribute && local === 'type') {
      const name = trimSpace(value);
      const prefix = prefixOf(name);
      const bound = this.uriOf(prefix, tree.parent(node));
      if (bound || !prefix) return `${MARK}{${bound}}${prefix ? name.slice(prefix.length + 1) : name}`;
    }
    if (!tree.dtd.entities.mayHaveUnknown || !value.includes('&')) return value;
    // A reference that no DTD here resolves stays in the value, where it reads like `&amp;name;`.
    for (const { reference } of tree.dtd.entities.unknownIn(tree.sourceOf(node)))
      value = value.replaceAll(reference, MARK + reference);
    return value;
  }

  /** Writes `{uri}` for each prefix in the text that is bound at the element, as in `type="tns:Order"`. */
  withUris(text: string, element: NodeId): string {
    if (this.prefixes.size === 0 || !text.includes(':') || text.startsWith(MARK + '{')) return text;
    return text.replace(PREFIX, (written, prefix: string) => {
      const uri = this.prefixes.has(prefix) && this.uriOf(prefix, element);
      return uri ? `{${uri}}` : written;
    });
  }

  private uriOf(prefix: string, element: NodeId): string {
    const { tree } = this;
    const known = getOrInsert(this.bindings, prefix, () => new Map([[NONE, '']]));
    const unknown: NodeId[] = [];
    for (let node = element; !known.has(node); node = tree.parent(node)) unknown.push(node);
    for (const node of unknown.reverse()) {
      const declaration = tree.declarations(node).find((each) => tree.name(each).local === prefix);
      known.set(node, declaration === undefined ? known.get(tree.parent(node))! : tree.value(declaration));
    }
    return known.get(element)!;
  }

  private partsOf(node: NodeId): number[] {
    const { tree, ids } = this;
    const parts = [this.fullName(node)];
    if (tree.kind(node) > Kind.Element) return this.addText(parts, this.meaningOf(node), tree.parent(node));
    const content = this.contentOf(node, this.hasMarkup(node) && this.hasLayout(node));
    const { attributes, children, texts } = content;
    this.addInAnyOrder(parts, attributes);
    if (!this.isOrdered(node, content)) {
      // No id is 0, so this never equals a list of children whose order counts.
      parts.push(0);
      this.addInAnyOrder(parts, children);
      return this.addText(parts, spaceInAnyOrder(content), node);
    }
    let text = texts[0];
    for (let at = 0; at < children.length; at++) {
      if (ids[children[at]] !== 0) {
        this.addText(parts, text, node).push(ids[children[at]]);
        text = '';
      }
      text += texts[at + 1];
    }
    return this.addText(parts, text, node);
  }

  private addInAnyOrder(parts: number[], nodes: NodeId[]): void {
    const { ids } = this;
    if (nodes.length > 1) nodes.sort((a, b) => ids[a] - ids[b]);
    for (const node of nodes) if (ids[node] !== 0) parts.push(ids[node]);
  }

  private addText(parts: number[], text: string, element: NodeId): number[] {
    if (text === '') return parts;
    const withUris = this.withUris(text, element);
    return withUris === text ? withText(parts, text) : withText(withText(parts, text), withUris);
  }
}

/** Where the children may come in any order, so may the white space between them. */
export function spaceInAnyOrder({ children, texts }: Content): string {
  return children.length === 0 ? texts[0] : [...texts.join('')].sort().join('');
}

/** What the user's expressions select in one document: the nodes to ignore, and the keys of records. */
class Selections {
  /** By node, 1 if it is left out. */
  readonly ignored: Uint8Array;
  private readonly query: Omit<DialectQuery, 'expression'>;
  private readonly expressions: Map<string, string>;
  private readonly keys: Keys;

  constructor(
    private readonly tree: Tree,
    other: Tree,
    { ignore = [], keys = {}, namespaces, strictNamespaces }: DiffOptions,
  ) {
    // One expression serves both documents, though only one of them may declare its prefixes.
    const declared = [...other.derived(declaredPrefixes), ...tree.derived(declaredPrefixes)];
    const bindings = { ...Object.fromEntries(declared.map(([prefix, [uri]]) => [prefix, uri])), ...namespaces };
    this.query = { tree, namespaces: bindings, strictNamespaces, explains: false };
    this.ignored = new Uint8Array(tree.size);
    for (const expression of ignore) {
      const matches = Array.from(this.run(expression).matches);
      if (!matches.every(isNode)) throw new XenError(`Only nodes can be ignored, and ${expression} gives a value.`);
      for (const node of matches) this.ignored[node] = 1;
    }
    this.expressions = new Map(Object.entries(keys));
    // A mistake must show even if no element comes to need its key.
    for (const expression of this.expressions.values()) this.run(expression, Math.max(tree.rootElement, DOCUMENT));
    this.keys = new Keys(tree, (node) => this.testForKey(node));
  }

  /** By the user's expression for elements of this name. */
  definedKey(element: NodeId): Key | undefined {
    const { qualified, local } = this.tree.name(element);
    const expression = this.expressions.get(qualified) ?? this.expressions.get(local);
    if (expression === undefined) return undefined;
    const { matches, dialect } = this.run(expression, element);
    const values = Array.from(matches, (match) => textOf(this.tree, dialect, match));
    return values.length > 0 ? { value: values.join('\0') } : undefined;
  }

  /** By the rule of the keyed paths. */
  usualKey(element: NodeId, siblings: NodeId[]): Key | undefined {
    const node = this.keys.keyOf(element, siblings);
    return node === undefined ? undefined : { name: this.tree.name(node).local, value: this.tree.value(node) };
  }

  /** What is ignored identifies no record, and nor does one of several like children. */
  private testForKey(node: NodeId): StepTest {
    const name = this.tree.name(node);
    const test = nameTest(name, name.local, ({ local }) => local === name.local);
    const isUsable = !this.ignored[node] && selected(this.tree, this.tree.parent(node), test).length === 1;
    return isUsable ? test : { text: '', selects: () => false };
  }

  private run(expression: string, context?: NodeId): Outcome {
    const outcome = runQuery({ ...this.query, expression, context });
    if (outcome.error) throw new XenError(`In ${expression}: ${outcome.error.message}`);
    return outcome;
  }
}
