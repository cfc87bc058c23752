// XML as JSON, by the conventions of xmltodict. The summary of the whole document decides what is an array.
import { entityHints } from '../query/document-hints';
import { counted, listed } from '../shared/text';
import { childNamed, pathsDownTo, type PathSummary, type Summary, summarize } from '../summary/summary';
import { isBlank, trimSpace } from '../tree/characters';
import { checkNesting } from '../tree/errors';
import { DOCUMENT, Kind, type NodeId } from '../tree/node';
import { declarationOf } from '../tree/parser/scope';
import { spacesOf } from '../tree/space';
import type { Tree } from '../tree/tree';
import { inheritedNamespaces } from './xml';

export type Content = string | null | Content[] | JsonObject;
type JsonObject = { [key: string]: Content };
type Entries = Map<string, Content>;
type Converted<Result> = Result & { warnings: string[] };

/** The content of each node, which for the document is an object with its root. Elements named in `arrays` are always lists. */
export function toJson(tree: Tree, nodes: NodeId[], arrays: string[] = []): Converted<{ contents: Content[] }> {
  const converter = new Converter(tree, arrays);
  const contents = nodes.map((node) => {
    if (node === DOCUMENT) return converter.objectOf([node]);
    return tree.kind(node) === Kind.Element ? converter.contentOf(node, converter.pathOf(node)) : tree.value(node);
  });
  return { contents, warnings: converter.warnings(nodes) };
}

/** The document, or siblings under their names and with the namespaces that they inherit, so that there is a way back. */
export function toJsonObject(tree: Tree, nodes: NodeId[], arrays: string[] = []): Converted<{ object: JsonObject }> {
  const converter = new Converter(tree, arrays);
  return { object: converter.objectOf(nodes), warnings: converter.warnings(nodes) };
}

function structureOf(tree: Tree): Summary {
  return summarize(tree, [DOCUMENT], { byWrittenName: true, withoutValues: true });
}

class Converter {
  /** The tags of the elements that lose something. */
  private readonly mixed = new Set<string>();
  private readonly reordered = new Set<string>();
  private comments = 0;
  private instructions = 0;

  constructor(
    private readonly tree: Tree,
    private readonly arrays: string[],
    private readonly summary = tree.derived(structureOf),
  ) {}

  pathOf(node: NodeId): PathSummary {
    return pathsDownTo(this.summary, this.tree, node).at(-1)!;
  }

  objectOf(nodes: NodeId[]): JsonObject {
    const siblings = nodes[0] === DOCUMENT ? this.tree.children(DOCUMENT) : nodes;
    const parent = nodes[0] === DOCUMENT ? DOCUMENT : this.tree.parent(nodes[0]);
    const entries: Entries = new Map();
    this.addNodes(entries, parent, siblings, this.pathOf(parent), 0);
    return Object.fromEntries(entries);
  }

  contentOf(element: NodeId, path: PathSummary, depth = 1, entries: Entries = new Map()): Content {
    checkNesting(depth, 'The JSON');
    const { tree } = this;
    const nodes: NodeId[] = [];
    for (let node = element + 1; node < tree.subtreeEnd(element); node = tree.subtreeEnd(node)) nodes.push(node);
    this.addNodes(entries, element, nodes, path, depth);
    return entries.size > Number(entries.has('#text')) ? Object.fromEntries(entries) : (entries.get('#text') ?? null);
  }

  warnings(converted: NodeId[]): string[] {
    const { tree, mixed, reordered, comments, instructions } = this;
    const leftOut = [
      comments > 0 && counted(comments, 'comment'),
      instructions > 0 && counted(instructions, 'processing instruction'),
      converted.includes(DOCUMENT) && tree.dtd.doctype && 'the document type declaration',
    ].filter(Boolean);
    return [
      mixed.size > 0 && `JSON does not keep the place of text in mixed content, in ${listed([...mixed])}.`,
      reordered.size > 0 && `JSON groups children by name, which changes their order in ${listed([...reordered])}.`,
      leftOut.length > 0 && `JSON has no place for ${leftOut.join(', or for ')}.`,
      ...entityHints(tree, converted),
    ].filter((warning) => warning !== false);
  }

  /** At depth 0 the elements stand on their own, so their siblings in the document do not make them a list. */
  private addNodes(entries: Entries, parent: NodeId, nodes: NodeId[], path: PathSummary, depth: number): void {
    const { tree } = this;
    let text = '';
    let previous: string | undefined;
    for (const node of nodes) {
      const name = tree.name(node);
      const { kind, qualified } = name;
      if (kind >= Kind.Attribute) entries.set(`@${qualified}`, tree.value(node));
      else if (kind === Kind.Text) text += tree.value(node);
      else if (kind === Kind.Comment) this.comments++;
      else if (kind === Kind.ProcessingInstruction) this.instructions++;
      else {
        const earlier = entries.get(qualified);
        if (earlier !== undefined && qualified !== previous) this.reordered.add(this.tagOf(parent));
        previous = qualified;
        const childPath = childNamed(this.summary, path, name)!;
        const content = this.contentOf(node, childPath, depth + 1, depth === 0 ? this.inherited(node) : undefined);
        const isList = (depth > 0 && childPath.max > 1) || this.arrays.includes(qualified);
        if (Array.isArray(earlier)) earlier.push(content);
        else if (earlier !== undefined) entries.set(qualified, [earlier, content]);
        else entries.set(qualified, isList ? [content] : content);
      }
    }
    if (previous && text && (!isBlank(text) || this.holdsText(parent))) this.mixed.add(this.tagOf(parent));
    const kept = previous === undefined ? this.loneText(parent, text) : trimSpace(text);
    if (kept) entries.set('#text', kept);
  }

  private inherited(element: NodeId): Entries {
    if (this.tree.parent(element) === DOCUMENT) return new Map();
    return new Map(inheritedNamespaces(this.tree, element).map(([prefix, uri]) => [`@${declarationOf(prefix)}`, uri]));
  }

  /** It stays as it is, unless it only puts the end tag in line with the start tag. */
  private loneText(element: NodeId, text: string): string {
    if (!isBlank(text) || !text.includes('\n') || this.holdsText(element)) return text;
    const { tree } = this;
    const [before, parent] = [element - 1, tree.parent(element)];
    const indent = tree.kind(before) === Kind.Text && tree.parent(before) === parent ? tree.value(before) : '';
    return parent === DOCUMENT || indent.endsWith(text.slice(text.lastIndexOf('\n'))) ? '' : text;
  }

  private holdsText(element: NodeId): boolean {
    return this.tree.derived(spacesOf).in(element) === 'content';
  }

  private tagOf(parent: NodeId): string {
    return parent === DOCUMENT ? 'the document' : `<${this.tree.name(parent).qualified}>`;
  }
}
