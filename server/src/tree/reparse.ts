// XML's grammar is compositional: balanced content can replace balanced content without touching the rest. So an
// edit reparses only the run of siblings around it, and widens when that run could pair with something outside.
import { lowerBound } from './collections';
import { unlessRefused } from './errors';
import type { LineIndex } from './line-index';
import { elementMarkup } from './markup';
import { DOCUMENT, Flag, Kind, type NameTable, type NodeId, NONE, type Span, type XmlError } from './node';
import { parse, parseContent, type ParsedContent, parseDocument } from './parse';
import { MAX_ERRORS } from './parser/node-writer';
import { NamespaceScope } from './parser/scope';
import { SECTIONS } from './parser/sections';
import { keepingSiblingIndex } from './sibling-index';
import type { SourceText } from './source-text';
import { type Rows, splice } from './splice';
import type { Tree } from './tree';

/** Adjacent siblings. The span is in the text before the edit, and reaches up to the siblings on both sides. */
type SiblingRun = Rows & Span;

/** Takes edits to a text, and brings its tree up to date only when that is asked for. */
export class TreeEditor {
  /** The text that the tree describes, and the span of it that has changed since. */
  private pending: { before: SourceText; changed: Span } | undefined;
  private readonly staleTree = parse('');
  readonly source: SourceText = this.staleTree.source;
  readonly lines: LineIndex = this.staleTree.lines;

  static ofText(text: string): TreeEditor {
    const editor = new TreeEditor();
    editor.replace(0, 0, text);
    return editor;
  }

  get tree(): Tree {
    const { pending, staleTree } = this;
    if (pending && !reparsePart(staleTree, pending.before, pending.changed)) {
      staleTree.reset(parseDocument(staleTree.source.toString()));
    }
    this.pending = undefined;
    return staleTree;
  }

  replace(start: number, end: number, text: string): void {
    const { source, lines } = this;
    const { before, changed } = (this.pending ??= { before: source.snapshot(), changed: { start, end } });
    changed.start = Math.min(changed.start, start);
    changed.end = Math.max(changed.end, end - (source.length - before.length));
    source.replace(start, end, text);
    lines.update(start, end, start + text.length);
  }
}

/** False if only a full parse will do. */
function reparsePart(tree: Tree, before: SourceText, changed: Span): boolean {
  if (tree.limitError !== undefined || tree.readAs !== 'xml' || tree.errors.length >= MAX_ERRORS) return false;
  const shift = tree.source.length - before.length;
  const unpaired = tree.errors.filter(isUnpaired);
  let region = unpaired.filter(({ code }) => code === 'unterminated').reduce(union, changed);
  // Each try covers more than the last, so stop before they add up to much more than a full parse.
  for (let budget = before.length + Math.max(shift, 0); budget > 0;) {
    const run = findSiblingRun(tree, before, region);
    const content = run && parseInside(tree, run.parent, tree.source.slice(run.start, run.end + shift), tree.names);
    if (!run || !content || runsPastItsEnd(tree, run, content, shift)) return false;
    const outside = unpaired.filter(({ start }) => start < run.start || start >= run.end);
    const changesBalance = outside.length < unpaired.length || content.errors.some(isUnpaired);
    // A stray end tag may close an element around the run.
    let closed = content.strayNames.size === 0 ? DOCUMENT : run.parent;
    while (closed !== DOCUMENT && !content.strayNames.has(tree.name(closed).qualified)) closed = tree.parent(closed);
    if (closed !== DOCUMENT) region = tree.span(closed);
    else if (changesBalance && outside.length > 0) region = outside.reduce(union, run);
    else return commit(tree, run, content, shift);
    budget -= run.end - run.start + 1;
  }
  return false;
}

/** Whether a comment, CDATA section or instruction that the run leaves open has its end further on. */
function runsPastItsEnd({ source }: Tree, run: SiblingRun, content: ParsedContent, shift: number): boolean {
  const unterminated = content.errors.filter(({ code }) => code === 'unterminated');
  const openers = new Set(unterminated.map(({ start, end }) => source.slice(run.start + start, run.start + end)));
  return SECTIONS.some(({ opener, terminator }) => {
    if (!openers.has(opener)) return false;
    // A comment ends at its first "--" or not at all.
    const at = source.indexOf(opener === '<!--' ? '--' : terminator, run.end + shift);
    return at >= 0 && source.slice(at, at + terminator.length) === terminator;
  });
}

function commit(tree: Tree, run: SiblingRun, content: ParsedContent, shift: number): true {
  const moved = (error: XmlError, by: number): XmlError => ({ ...error, start: error.start + by, end: error.end + by });
  const errors = [
    ...tree.errors.filter(({ start }) => start < run.start),
    ...content.errors.map((error) => moved(error, run.start)),
    ...tree.errors.filter(({ start }) => start >= run.end).map((error) => moved(error, shift)),
  ];
  keepingSiblingIndex(tree, run, () => {
    splice(tree.columns, run, content.columns, run.start, shift);
    tree.reset({ ...content, columns: tree.columns, errors });
  });
  return true;
}

function isUnpaired({ code }: XmlError): boolean {
  return code === 'unclosed-element' || code === 'stray-end-tag' || code === 'unterminated';
}

function union(a: Span, b: Span): Span {
  return { start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) };
}

/** `before` is the text that the tree describes. Undefined for a region that reaches the root's tags. */
export function findSiblingRun(tree: Tree, before: SourceText, region: Span): SiblingRun | undefined {
  for (let parent = tree.nodeAt(region.start); parent !== DOCUMENT; parent = tree.parent(parent)) {
    const isSound = tree.kind(parent) === Kind.Element && !tree.has(parent, Flag.Malformed);
    if (!isSound || tree.span(parent).end <= region.end) continue;
    const { content } = elementMarkup(tree, parent, before);
    if (content && content.start <= region.start && region.end <= content.end)
      return runWithin(tree, parent, content, region);
  }
  return undefined;
}

function runWithin(tree: Tree, parent: NodeId, content: Span, region: Span): SiblingRun {
  const { starts, ends, parents } = tree.columns;
  const limit = tree.subtreeEnd(parent);
  /** Text may merge with what is reparsed, and a malformed tag may be completed by it. */
  const mustJoin = (node: NodeId): boolean =>
    tree.kind(node) === Kind.Text || tree.has(node, Flag.Malformed | Flag.FromEntity);
  const lastChildBefore = (offset: number): NodeId => {
    let node = lowerBound(starts, offset, parent + 1, limit) - 1;
    while (node !== parent && parents[node] !== parent) node = parents[node];
    return node === parent || tree.kind(node) >= Kind.Attribute ? NONE : node;
  };
  const after = (child: NodeId): NodeId => (child === NONE ? tree.firstChild(parent) : tree.nextSibling(child));

  let previous = lastChildBefore(region.start);
  while (previous !== NONE && (ends[previous] > region.start || mustJoin(previous)))
    previous = tree.previousSibling(previous);
  let next = after(lastChildBefore(region.end));
  while (next !== NONE && mustJoin(next)) next = tree.nextSibling(next);

  const first = after(previous);
  return {
    parent,
    firstRow: first === NONE ? limit : first,
    endRow: next === NONE ? limit : next,
    start: previous === NONE ? content.start : ends[previous],
    end: next === NONE ? content.end : starts[next],
  };
}

/** Parses text as content of the element, and adds its names to `names`. Undefined if it exceeds a limit. */
export function parseInside(tree: Tree, element: NodeId, text: string, names: NameTable): ParsedContent | undefined {
  const scope = new NamespaceScope(names, tree.namespacesInScope(element));
  return unlessRefused(() => parseContent(text, { scope, depth: tree.depthOf(element) }, names, () => tree.dtd));
}
