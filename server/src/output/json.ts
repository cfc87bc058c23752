// XML as JSON, by the conventions of xmltodict. The summary decides what is an array.
import { entityHints } from '../query/document-hints';
import { counted } from '../shared/counts';
import { childNamed, type PathSummary, type Summary, summarize } from '../summary/summary';
import { isBlank, trimSpace } from '../tree/characters';
import { getOrInsert } from '../tree/get-or-insert';
import { checkNesting } from '../tree/limits';
import { DOCUMENT, Kind, type NodeId } from '../tree/node';
import { spacesOf } from '../tree/space';
import type { Tree } from '../tree/tree';

export type Content = string | null | Content[] | { [key: string]: Content };

const NAMES_IN_WARNING = 5;

/** The content of each node, which for the document is an object with its root. Elements named in `arrays` are always lists. */
export function toJson(
  tree: Tree,
  nodes: NodeId[],
  arrays: string[] = [],
): { contents: Content[]; warnings: string[] } {
  const summary = summarize(tree, withSamePaths(tree, nodes), { byWrittenName: true, withoutValues: true });
  const converter = new Converter(tree, summary, new Set(arrays));
  const contents = nodes.map((node) =>
    tree.kind(node) > Kind.Element ? tree.value(node) : converter.contentOf(node, summary.paths[0], 0),
  );
  return { contents, warnings: [...converter.warnings(nodes.includes(DOCUMENT)), ...entityHints(tree, nodes)] };
}

/** All nodes that share a path with one of these, so that a record has the same shape whichever others are chosen. */
function withSamePaths(tree: Tree, nodes: NodeId[]): NodeId[] {
  const pathOf = (node: NodeId): string[] => {
    const names: string[] = [];
    for (let each = node; each !== DOCUMENT; each = tree.parent(each)) names.push(tree.name(each).qualified);
    return names.reverse();
  };
  const paths = nodes.filter((node) => tree.kind(node) <= Kind.Element).map(pathOf);
  const down = (parents: NodeId[], name: string): NodeId[] =>
    parents.flatMap((parent) => tree.childElements(parent).filter((child) => tree.name(child).qualified === name));
  const distinct = new Map(paths.map((names) => [names.join('/'), names]));
  return [...distinct.values()].flatMap((names) => names.reduce(down, [DOCUMENT]));
}

class Converter {
  /** The names of the elements that lose something. */
  private readonly mixed = new Set<string>();
  private readonly reordered = new Set<string>();
  private comments = 0;
  private instructions = 0;

  constructor(
    private readonly tree: Tree,
    private readonly summary: Summary,
    private readonly arrays: Set<string>,
  ) {}

  contentOf(element: NodeId, path: PathSummary, depth: number): Content {
    checkNesting(depth, 'The JSON');
    const { tree } = this;
    const entries = new Map<string, Content>();
    let text = '';
    let previous: string | undefined;
    for (let node = element + 1; node < tree.subtreeEnd(element); node = tree.subtreeEnd(node)) {
      const name = tree.name(node);
      const { kind, qualified } = name;
      if (kind >= Kind.Attribute) entries.set(`@${qualified}`, tree.value(node));
      else if (kind === Kind.Text) text += tree.value(node);
      else if (kind === Kind.Comment) this.comments++;
      else if (kind === Kind.ProcessingInstruction) this.instructions++;
      else {
        if (qualified !== previous && entries.has(qualified)) this.reordered.add(tree.name(element).qualified);
        previous = qualified;
        const childPath = childNamed(this.summary, path, name)!;
        const content = this.contentOf(node, childPath, depth + 1);
        const isList = childPath.max > 1 || this.arrays.has(qualified);
        if (isList) (getOrInsert(entries, qualified, () => []) as Content[]).push(content);
        else entries.set(qualified, content);
      }
    }
    text = previous === undefined ? this.loneText(element, text) : this.textAmongChildren(element, text);
    if (entries.size === 0) return text || null;
    return Object.fromEntries(text ? entries.set('#text', text) : entries);
  }

  warnings(isWholeDocument: boolean): string[] {
    const { mixed, reordered, comments, instructions } = this;
    const leftOut = [
      comments > 0 && counted(comments, 'comment'),
      instructions > 0 && counted(instructions, 'processing instruction'),
      isWholeDocument && this.tree.dtd.doctype && 'the document type declaration',
    ].filter(Boolean);
    return [
      mixed.size > 0 && `JSON does not keep the place of text in mixed content, in ${tagsOf(mixed)}.`,
      reordered.size > 0 && `JSON groups children by name, which changes their order in ${tagsOf(reordered)}.`,
      leftOut.length > 0 && `JSON has no place for ${leftOut.join(', or for ')}.`,
    ].filter((warning) => warning !== false);
  }

  /** It stays as it is, unless it only puts the end tag in line with the start tag. */
  private loneText(element: NodeId, text: string): string {
    if (!isBlank(text) || !text.includes('\n') || this.holdsText(element)) return text;
    const { tree } = this;
    const [before, parent] = [element - 1, tree.parent(element)];
    const indent = tree.kind(before) === Kind.Text && tree.parent(before) === parent ? tree.value(before) : '';
    return parent === DOCUMENT || indent.endsWith(text.slice(text.lastIndexOf('\n'))) ? '' : text;
  }

  private textAmongChildren(element: NodeId, text: string): string {
    if (!text || element === DOCUMENT) return '';
    if (!isBlank(text) || this.holdsText(element)) this.mixed.add(this.tree.name(element).qualified);
    return trimSpace(text);
  }

  private holdsText(element: NodeId): boolean {
    return this.tree.derived(spacesOf).in(element) === 'content';
  }
}

function tagsOf(names: Set<string>): string {
  const tags = [...names].slice(0, NAMES_IN_WARNING).map((name) => `<${name}>`);
  return tags.join(', ') + (names.size > tags.length ? ` and ${counted(names.size - tags.length, 'other')}` : '');
}
