// The one rule for which white space between an element's children is content, and which is layout.
import { isBlank } from './characters';
import type { Name } from './names';
import { DOCUMENT, Kind, NONE, type NodeId } from './node';
import type { Tree } from './tree';
import { HTML, TELLTALE_HTML, VOCABULARIES, type Vocabulary } from './vocabularies';

/**
 * `layout` may change freely, and `content` never. `separator` is in an element that has no text itself but stands in
 * running text. It may part words, so a line can come or go there only where a line break stays on either side.
 */
export type Space = 'layout' | 'separator' | 'content';

export type ElementName = Pick<Name, 'qualified' | 'local' | 'uri'>;

/** An element by its name, text as it is written, or null for a comment or an instruction. */
export type Child = ElementName | string | null;

/** What an element's white space is, and what it passes down. */
export interface Verdict {
  space: Space;
  /** By `xml:space`, or as preformatted text. */
  isPreserved: boolean;
}

export const TOP_LEVEL: Verdict = { space: 'layout', isPreserved: false };

/** What a whole document shows of its elements. */
export class Habits {
  private readonly mixed = new Set<string>();
  private readonly declaredMixed: Set<string>;
  private readonly byNamespace = new Map<string, Vocabulary[]>();

  constructor(tree?: Tree) {
    this.declaredMixed = tree?.dtd.mixedElements ?? new Set();
    if (!tree || tree.rootElement === NONE) return;
    const { local, uri } = tree.name(tree.rootElement);
    this.byNamespace.set('', uri ? [] : VOCABULARIES.filter(({ roots }) => roots.has(local)));
    for (const name of mixingNames(tree)) this.mixed.add(keyOf(name));
  }

  /** Whether the element itself makes its white space content. Without a name, the children stand on their own. */
  holdsText(name: ElementName | undefined, children: Child[]): boolean {
    const texts = children.filter((child) => typeof child === 'string');
    if (!texts.every(isBlank) || isSpacedLikeWords(children, texts)) return true;
    if (name && (this.mixed.has(keyOf(name)) || this.declaredMixed.has(name.qualified))) return true;
    if (name && this.lists(name, 'running')) return true;
    const elements = children.filter((child) => typeof child === 'object' && child !== null);
    const isEmbeddedHtml = name?.uri === '' && TELLTALE_HTML.has(name.local);
    const inline = elements.map(
      (child) => this.lists(child, 'inline') || (isEmbeddedHtml && !child.uri && HTML.inline.has(child.local)),
    );
    // A lone phrase among blocks has no neighbour to run into.
    return inline.some((isInline, at) => isInline && (inline[at + 1] || (name !== undefined && inline.length === 1)));
  }

  /** `xmlSpace` is the element's own attribute. */
  verdictOn(name: ElementName, holdsText: boolean, xmlSpace: string | undefined, outer: Verdict): Verdict {
    const isPreformatted = this.lists(name, 'preformatted') || (name.local === 'pre' && !name.uri);
    const isPreserved = isPreformatted || (xmlSpace === undefined ? outer.isPreserved : xmlSpace === 'preserve');
    if (isPreserved || holdsText) return { space: 'content', isPreserved };
    return outer.space === 'layout' || this.lists(name, 'structure') ? TOP_LEVEL : { space: 'separator', isPreserved };
  }

  private lists({ uri, local }: ElementName, list: 'running' | 'preformatted' | 'structure' | 'inline'): boolean {
    if (!this.byNamespace.has(uri)) {
      this.byNamespace.set(
        uri,
        VOCABULARIES.filter(({ namespace }) => namespace?.test(uri)),
      );
    }
    return this.byNamespace.get(uri)!.some((vocabulary) => vocabulary[list].has(local));
  }
}

/** Where a fragment is going to stand. */
export interface Host {
  habits: Habits;
  namespaceOf(prefix: string): string;
}

/** The rule, applied to a parsed tree. */
export class Spaces {
  private readonly verdicts = new Map<NodeId, Verdict>();

  constructor(
    private readonly tree: Tree,
    private readonly host?: Host,
  ) {}

  /** Takes an element or the document. */
  in(element: NodeId): Space {
    const { tree, verdicts } = this;
    const unknown: NodeId[] = [];
    let node = element;
    for (; node !== NONE && !verdicts.has(node); node = tree.parent(node)) unknown.push(node);
    let verdict = verdicts.get(node) ?? TOP_LEVEL;
    for (const inner of unknown.reverse()) verdicts.set(inner, (verdict = this.verdictOn(inner, verdict)));
    return verdict.space;
  }

  private verdictOn(node: NodeId, outer: Verdict): Verdict {
    const { tree, host } = this;
    const own = tree.derived(habitsOf);
    const children = tree.children(node).map((child) => this.childAt(child));
    const name = node === DOCUMENT ? undefined : this.nameOf(node);
    const holdsText = own.holdsText(name, children) || (host?.habits.holdsText(name, children) ?? false);
    if (!name) return holdsText ? { space: 'content', isPreserved: false } : TOP_LEVEL;
    const attribute = tree.attribute(node, 'xml:space');
    const xmlSpace = attribute === NONE ? undefined : tree.value(attribute);
    const verdict = own.verdictOn(name, holdsText, xmlSpace, outer);
    return host && !verdict.isPreserved ? host.habits.verdictOn(name, holdsText, xmlSpace, outer) : verdict;
  }

  private childAt(node: NodeId): Child {
    if (this.tree.kind(node) === Kind.Element) return this.nameOf(node);
    return this.tree.kind(node) === Kind.Text ? writtenText(this.tree, node) : null;
  }

  private nameOf(element: NodeId): ElementName {
    const name = this.tree.name(element);
    return name.uri || !this.host ? name : { ...name, uri: this.host.namespaceOf(name.prefix) };
  }
}

export function habitsOf(tree: Tree): Habits {
  return new Habits(tree);
}

export function spacesOf(tree: Tree): Spaces {
  return new Spaces(tree);
}

/** The names of the elements that have both text and elements as children. */
function mixingNames(tree: Tree): Set<Name> {
  const names = new Set<Name>();
  const hasElement = new Uint8Array(tree.size);
  for (let node = 1; node < tree.size; node++) if (tree.kind(node) === Kind.Element) hasElement[tree.parent(node)] = 1;
  for (let node = 1; node < tree.size; node++) {
    const parent = tree.parent(node);
    if (tree.kind(node) !== Kind.Text || !hasElement[parent] || isBlank(writtenText(tree, node))) continue;
    names.add(tree.name(parent));
  }
  return names;
}

/** An entity that holds indented markup brings layout, not text. */
function writtenText(tree: Tree, node: NodeId): string {
  return tree.isWritten(node) ? tree.sourceOf(node) : tree.value(node);
}

/** As in `<x><b>two</b> <i>words</i></x>`. */
function isSpacedLikeWords(children: Child[], blanks: string[]): boolean {
  const between = blanks.length - Number(typeof children.at(-1) === 'string');
  return typeof children[0] !== 'string' && between > 0 && !blanks.some((blank) => /[\r\n]/.test(blank));
}

function keyOf({ local, uri }: ElementName): string {
  return `${local} ${uri}`;
}
