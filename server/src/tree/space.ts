// The one rule for which white space between an element's children is content, and which is layout.
import { words } from '../languages/names';
import { isBlank, isSpace } from './characters';
import { getOrInsert } from './collections';
import { elementsWrittenAs } from './name-index';
import { DOCUMENT, Flag, Kind, type Name, type NodeId, NONE } from './node';
import { Byte } from './scanner/byte';
import type { Tree } from './tree';
import { ALSO_DATA, HTML, isListed, TYPICAL_HTML, VOCABULARIES, type Vocabulary } from './vocabularies';

/**
 * `layout` may change freely, and `content` never. `separator` is in an element that has no text itself but stands in
 * running text. It may part words, so a line can come or go there only where a line break stays on either side.
 */
export type Space = 'layout' | 'separator' | 'content';

export type ElementName = Pick<Name, 'qualified' | 'local' | 'uri'>;

/** An element by its name, text as it is written, or null for a comment or an instruction. */
export type Child = ElementName | string | null;

/** What an element's white space is, and what it passes down. */
export interface WhiteSpaceMode {
  space: Space;
  /** By `xml:space`, or as preformatted text. */
  isPreserved: boolean;
}

export const TOP_LEVEL: WhiteSpaceMode = { space: 'layout', isPreserved: false };
const SEPARATOR: WhiteSpaceMode = { space: 'separator', isPreserved: false };
const CONTENT: WhiteSpaceMode = { space: 'content', isPreserved: false };
const PRESERVED: WhiteSpaceMode = { space: 'content', isPreserved: true };
const MODES = [TOP_LEVEL, SEPARATOR, CONTENT, PRESERVED];

/** The rule treats all indentation alike, so this stands in for it, and it need not be read. */
const INDENT = '\n';

/** What the vocabularies and the document say of all elements with one name. */
interface Traits {
  /** Undefined until the document has been searched for one that mixes text with children. */
  holdsText: boolean | undefined;
  isPreformatted: boolean;
  isStructure: boolean;
  isInline: boolean;
  isPhraseParent: boolean;
  isInvisible: boolean;
  /** It looks like HTML without its namespace: an element round phrases, or a phrase. */
  isEmbeddedHtml: boolean;
  isEmbeddedPhrase: boolean;
}

/** Decides which elements hold text, from the known vocabularies and from how the document uses each name. */
export class WhiteSpaceHeuristics {
  private readonly withoutNamespace: Vocabulary[];
  /** By namespace and local name. */
  private readonly traits = new Map<string, Map<string, Traits>>();

  constructor(private readonly tree?: Tree) {
    const hasPlainRoot = tree && tree.rootElement !== NONE && !tree.name(tree.rootElement).uri;
    this.withoutNamespace = hasPlainRoot ? VOCABULARIES.filter((each) => isUsedWithoutNamespace(each, tree)) : [];
  }

  /** Whether the element itself makes its white space content. Without a name, the children stand on their own. */
  holdsText(name: ElementName | undefined, children: Child[]): boolean {
    const traits = name && this.traitsOf(name);
    if (traits) traits.holdsText ??= this.tree?.derived(mixedNames).has(`${name.local} ${name.uri}`) ?? false;
    if (traits?.holdsText || (name && this.tree?.dtd.mixedElements.has(name.qualified))) return true;
    return showsText(children) || (!traits?.isStructure && this.holdsPhrases(traits, children));
  }

  /** `xmlSpace` is the element's own attribute. */
  modeOf(name: ElementName, holdsText: boolean, xmlSpace: string | undefined, outer: WhiteSpaceMode): WhiteSpaceMode {
    const { isPreformatted, isStructure } = this.traitsOf(name);
    if (isPreformatted || (xmlSpace === undefined ? outer.isPreserved : xmlSpace === 'preserve')) return PRESERVED;
    if (holdsText) return CONTENT;
    return outer.space === 'layout' || isStructure ? TOP_LEVEL : SEPARATOR;
  }

  isInline(name: ElementName): boolean {
    return this.traitsOf(name).isInline;
  }

  /** Whether the name alone says that an element without text, inline children or `xml:space` keeps the layout. */
  keepsLayout(name: ElementName): boolean {
    if (this.traitsOf(name).isEmbeddedHtml || this.traitsOf(name).isPhraseParent) return false;
    return this.modeOf(name, this.holdsText(name, []), undefined, TOP_LEVEL) === TOP_LEVEL;
  }

  /** True for two adjacent inline elements, or one that is the only child element. One among blocks joins no words. */
  private holdsPhrases(parent: Traits | undefined, children: Child[]): boolean {
    let elements = 0;
    let afterPhrase = false;
    for (const child of children) {
      if (child === null || typeof child === 'string') continue;
      const { isInline, isInvisible, isEmbeddedPhrase } = this.traitsOf(child);
      if (isInvisible) continue;
      const isPhrase = isInline || parent?.isPhraseParent || (isEmbeddedPhrase && !!parent?.isEmbeddedHtml);
      if (isPhrase && afterPhrase) return true;
      afterPhrase = isPhrase;
      elements++;
    }
    return afterPhrase && elements === 1 && parent !== undefined;
  }

  private traitsOf({ uri, local }: ElementName): Traits {
    const byLocal = getOrInsert(this.traits, uri, () => new Map<string, Traits>());
    return getOrInsert(byLocal, local, () => this.lookUp(uri, local));
  }

  private lookUp(uri: string, written: string): Traits {
    const vocabularies = uri ? VOCABULARIES.filter(({ namespace }) => namespace?.test(uri)) : this.withoutNamespace;
    const isHtml = vocabularies.includes(HTML);
    // Outside its namespace, HTML ignores case.
    const local = isHtml && !uri ? written.toLowerCase() : written;
    return {
      holdsText: vocabularies.some(({ running }) => isListed(local, running)) || undefined,
      isPreformatted:
        vocabularies.some(({ preformatted }) => isListed(local, preformatted)) || (!uri && local === 'pre'),
      isStructure: vocabularies.some(({ structure }) => isListed(local, structure)),
      isInline: vocabularies.some(({ inline }) => isListed(local, inline)),
      isPhraseParent: vocabularies.some(({ phraseParents }) => isListed(local, phraseParents)),
      isInvisible: vocabularies.some(({ invisible }) => invisible?.test(local)),
      isEmbeddedHtml: !uri && isListed(written, TYPICAL_HTML),
      isEmbeddedPhrase: !uri && isListed(written, HTML.inline) && !isListed(written, ALSO_DATA),
    };
  }
}

/** Where a fragment is going to stand. */
export interface Destination {
  heuristics: WhiteSpaceHeuristics;
  namespaceOf(prefix: string): string;
}

/** The rule, applied to a parsed tree. */
export class Spaces {
  private readonly heuristics: WhiteSpaceHeuristics;
  /** For each node, 1 more than the index of its mode in MODES, or 0 if that is not known yet. */
  private readonly modes: Uint8Array;
  /** By name id, whether a plain element of that name keeps the layout of its parent. */
  private readonly keepsLayout: (boolean | undefined)[];
  private hasInline: boolean | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly destination?: Destination,
  ) {
    this.heuristics = tree.derived(heuristicsOf);
    this.modes = new Uint8Array(tree.size);
    this.keepsLayout = tree.names.all.map(() => undefined);
  }

  /** Takes an element, the document, or its parent `NONE`. */
  in(element: NodeId): Space {
    const { tree, modes } = this;
    if (element === NONE) return TOP_LEVEL.space;
    if (!modes[element]) {
      const unknown = [element];
      for (let node = tree.parent(element); node !== NONE && !modes[node]; node = tree.parent(node)) unknown.push(node);
      while (unknown.length > 0) this.workOut(unknown.pop()!);
    }
    return MODES[modes[element] - 1].space;
  }

  /** The parent's mode must be known. */
  private workOut(node: NodeId): void {
    const { tree, modes } = this;
    const outer = node === DOCUMENT ? TOP_LEVEL : MODES[modes[tree.parent(node)] - 1];
    // In data, the name alone decides, so the rule is asked once for each name.
    const isData =
      node !== DOCUMENT &&
      outer === TOP_LEVEL &&
      this.isPlain(node) &&
      (this.keepsLayout[tree.columns.nameIds[node]] ??= this.nameKeepsLayout(node));
    modes[node] = isData ? 1 : MODES.indexOf(this.modeOf(node, outer)) + 1;
  }

  private nameKeepsLayout(element: NodeId): boolean {
    const all = this.destination ? [this.heuristics, this.destination.heuristics] : [this.heuristics];
    const isInline = (name: Name): boolean => all.some((each) => each.isInline(this.inDestination(name)));
    this.hasInline ??= this.tree.names.all.some((name) => name.kind === Kind.Element && isInline(name));
    return !this.hasInline && all.every((each) => each.keepsLayout(this.inDestination(this.tree.name(element))));
  }

  /** It has no `xml:space`, and no text but indentation. */
  private isPlain(element: NodeId): boolean {
    const { tree } = this;
    const { kinds, subtreeEnds } = tree.columns;
    for (let child = element + 1; child < subtreeEnds[element]; child = subtreeEnds[child]) {
      if (kinds[child] === Kind.Text && !isIndent(tree, child)) return false;
      if (kinds[child] === Kind.Attribute && tree.name(child).qualified === 'xml:space') return false;
    }
    return true;
  }

  /** Whether a fragment would make the white space of this element content, as its only children. */
  fills(name: ElementName): boolean {
    return this.destination!.heuristics.holdsText(name, this.childrenOf(DOCUMENT));
  }

  private modeOf(node: NodeId, outer: WhiteSpaceMode): WhiteSpaceMode {
    const { tree, heuristics, destination } = this;
    const children = this.childrenOf(node);
    const name = tree.kind(node) === Kind.Document ? undefined : this.inDestination(this.tree.name(node));
    const holdsText = heuristics.holdsText(name, children) || !!destination?.heuristics.holdsText(name, children);
    if (!name) return holdsText ? CONTENT : TOP_LEVEL;
    const attribute = tree.attribute(node, 'xml:space');
    const xmlSpace = attribute === NONE ? undefined : tree.value(attribute);
    const mode = heuristics.modeOf(name, holdsText, xmlSpace, outer);
    return destination && !mode.isPreserved ? destination.heuristics.modeOf(name, holdsText, xmlSpace, outer) : mode;
  }

  private childrenOf(node: NodeId): Child[] {
    const { tree } = this;
    return tree.children(node).map((child) => {
      if (tree.kind(child) === Kind.Element) return this.inDestination(tree.name(child));
      return tree.kind(child) === Kind.Text ? writtenText(tree, child) : null;
    });
  }

  private inDestination(name: Name): ElementName {
    return name.uri || !this.destination ? name : { ...name, uri: this.destination.namespaceOf(name.prefix) };
  }
}

export const heuristicsOf = (tree: Tree): WhiteSpaceHeuristics => new WhiteSpaceHeuristics(tree);

export const spacesOf = (tree: Tree): Spaces => new Spaces(tree);

/** Whether the document's elements without a namespace belong to the vocabulary. */
function isUsedWithoutNamespace({ publicId, roots, marks }: Vocabulary, tree: Tree): boolean {
  if (publicId?.test(tree.dtd.doctype?.publicId ?? '')) return true;
  if (!isListed(tree.name(tree.rootElement).local, roots)) return false;
  return !marks || words(marks).some((mark) => elementsWrittenAs(tree, mark).length > 0);
}

/** The local names and namespaces of the elements that have both text and elements as children. */
function mixedNames(tree: Tree): Set<string> {
  const { kinds, nameIds, parents, subtreeEnds, size } = tree.columns;
  const mixed = new Set<Name>();
  for (let node = 1, searched = NONE; node < size; node++) {
    if (kinds[node] !== Kind.Text) continue;
    const parent = parents[node];
    const isFirst = node - 1 === parent || (kinds[node - 1] >= Kind.Attribute && parents[node - 1] === parent);
    if ((isFirst && subtreeEnds[parent] === node + 1) || parent === searched || parent === DOCUMENT) continue;
    const name = tree.names.all[nameIds[parent]];
    if (isIndent(tree, node) || mixed.has(name) || !isText(writtenText(tree, node))) continue;
    if (tree.firstChildElement(parent) !== NONE) mixed.add(name);
    searched = parent;
  }
  return new Set(Array.from(mixed, ({ local, uri }) => `${local} ${uri}`));
}

/** Written white space that starts with a line break. */
function isIndent(tree: Tree, text: NodeId): boolean {
  if (tree.has(text, Flag.Indent)) return true;
  const { source, columns } = tree;
  let at = columns.starts[text];
  if (source.asciiAt(at) !== Byte.LineFeed && source.asciiAt(at) !== Byte.Return) return false;
  while (at < columns.ends[text] && isSpace(source.asciiAt(at))) at++;
  return at === columns.ends[text] && tree.isWritten(text);
}

/** An entity that holds indented markup brings layout, not text. */
function writtenText(tree: Tree, node: NodeId): string {
  if (tree.has(node, Flag.Indent)) return INDENT;
  return tree.isWritten(node) ? tree.sourceOf(node) : tree.value(node);
}

function isText(written: string): boolean {
  return written !== INDENT && !isBlank(written);
}

/** Text among the children, or spaces as between words: `<x><b>two</b> <i>words</i></x>`. */
function showsText(children: Child[]): boolean {
  let mayBeWords = typeof children[0] !== 'string';
  let blanks = 0;
  for (const child of children) {
    if (typeof child !== 'string') continue;
    if (isText(child)) return true;
    mayBeWords &&= !/[\r\n]/.test(child);
    blanks++;
  }
  return mayBeWords && blanks > Number(typeof children.at(-1) === 'string');
}
