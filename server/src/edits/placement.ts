// Inserting, removing and moving nodes, with the white space that comes and goes with them.
import type { Query } from '../query/engine';
import { runQuery } from '../query/run-query';
import { getOrInsert, lowerBound } from '../tree/collections';
import { checkMatchCount, LIMITS, XenError } from '../tree/errors';
import { elementMarkup } from '../tree/markup';
import { Kind, type NodeId, NONE, type Span } from '../tree/node';
import { declarationOf } from '../tree/parser/scope';
import { prefixesUsedIn } from '../tree/prefixes';
import { type Child, spacesOf } from '../tree/space';
import type { Tree } from '../tree/tree';
import { writeAttribute } from './escape';
import { Formatter } from './format';
import type { NewContent } from './fragment';
import type { Layout } from './layout';
import { type LineStyle, nextLineIn, styleAfter, styleBeside, takeTheirLines } from './line-rules';
import { lineOf, targetsOf } from './targets';
import { type Edit, editedSpan, insertion, listOf } from './text-edits';

const LANGUAGE = 'xml:lang';
/** Such a path finds nothing from the document, so it is meant to start at each match. */
const LEADS_OUTWARDS = /^[\s(]*(?:\.\/)?(?:\.\.|(?:parent|ancestor|preceding|following)[a-z-]*\s*::)/;

const usesLanguages = ({ names }: Tree): boolean => names.all.some(({ qualified }) => qualified === LANGUAGE);

export function insertBefore(layout: Layout, node: NodeId, content: NewContent): Edit {
  const { start } = layout.tree.span(node);
  const destination = layout.destinationIn(layout.tree.parent(node));
  const style = content.holdsText(destination) ? undefined : styleBeside(layout, node);
  if (!style) return insertion(start, content.inline(layout.eolAt(start)));
  return insertion(start, content.onLines(style, destination) + style.eol + style.indent);
}

export function insertAfter(layout: Layout, node: NodeId, content: NewContent): Edit {
  const last = trailingComment(layout, node) ?? node;
  const destination = layout.destinationIn(layout.tree.parent(node));
  const style = content.holdsText(destination) ? undefined : styleAfter(layout, node, last);
  if (style) return insertion(layout.endOf(last), style.eol + style.indent + content.onLines(style, destination));
  const { end } = layout.tree.span(node);
  return insertion(end, content.inline(layout.eolAt(end)));
}

export function replace(layout: Layout, node: NodeId, content: NewContent): Edit {
  const span = { start: layout.tree.span(node).start, end: layout.endOf(node) };
  const destination = layout.destinationIn(layout.tree.parent(node));
  const style = content.holdsText(destination) ? undefined : styleBeside(layout, node);
  return { ...span, text: style ? content.onLines(style, destination) : content.inline(layout.eolAt(span.start)) };
}

export function append(layout: Layout, element: NodeId, content: NewContent): Edit {
  const { tree } = layout;
  const destination = layout.destinationIn(element);
  const emptyParent = tree.firstChild(element) === NONE ? tree.name(element) : undefined;
  const line = content.holdsText(destination, emptyParent) ? undefined : nextLineIn(layout, element);
  if (!line) return atContentEnd(layout, element, content.inline(layout.eolAt(tree.span(element).end)));
  const { after, style, closing } = line;
  const text = style.eol + style.indent + content.onLines(style, destination) + closing;
  if (after === 'blank') return atContentEnd(layout, element, text);
  return insertion(after === 'start tag' ? elementMarkup(tree, element).startTag.end : layout.endOf(after), text);
}

/** Opens `<a/>` if it has to. */
export function atContentEnd({ tree }: Layout, element: NodeId, text: string): Edit {
  const { content, startTag, attributesEnd } = elementMarkup(tree, element);
  if (content) return insertion(content.end, text);
  const slash = startTag.end - '/>'.length;
  const start = tree.source.slice(attributesEnd, slash) === ' ' ? attributesEnd : slash;
  return { start, end: startTag.end, text: `>${text}</${tree.name(element).qualified}>` };
}

/** A comment that ends the node's line is about that node, so nothing comes between them. */
function trailingComment(layout: Layout, node: NodeId): NodeId | undefined {
  const next = layout.skipBlanks(layout.tree.span(node).end);
  if (layout.at(next, '<!--'.length) !== '<!--') return undefined;
  const comment = layout.tree.nodeAt(next);
  return layout.endsLine(comment) ? comment : undefined;
}

/** Takes nodes in document order, none inside another. */
export function remove(layout: Layout, nodes: NodeId[]): Edit[] {
  const { tree } = layout;
  const spans = nodes.filter((node) => tree.kind(node) === Kind.Text).map((node) => tree.span(node));
  const markup = nodes.filter((node) => tree.kind(node) !== Kind.Text);
  // Neighbours with only blanks between them go together.
  for (let first = 0, last = 0; last < markup.length; last++) {
    const run = { start: tree.span(markup[first]).start, end: layout.endOf(markup[last]) };
    if (last + 1 < markup.length && layout.skipBlanks(run.end) === tree.span(markup[last + 1]).start) continue;
    if (tree.kind(markup[first]) === Kind.Attribute) spans.push(withSeparator(layout, run));
    else if (takeTheirLines(layout, markup[first], markup[last])) spans.push(wholeLines(layout, run));
    else for (let at = first; at <= last; at++) spans.push(tree.span(markup[at]));
    first = last + 1;
  }
  return spans.map(({ start, end }) => ({ start, end, text: '' }));
}

function wholeLines(layout: Layout, run: Span): Span {
  const start = run.start - layout.indentBefore(run.start)!.length;
  const end = layout.nextLineAfter(run.end)!;
  // The last line has no line end of its own, so it takes the one before.
  const isUnended = end === layout.skipBlanks(run.end) && start > 0;
  return { start: isUnended ? start - layout.eolAt(start).length : start, end };
}

/** Removes the white space before attributes, or that after them if they start a line that holds more. */
function withSeparator(layout: Layout, run: Span): Span {
  const next = layout.skipBlanks(run.end);
  if (layout.indentBefore(run.start) !== undefined && !/[\r\n/>]/.test(layout.at(next))) {
    return { start: run.start, end: next };
  }
  const start = layout.startOfSpaceBefore(run.start);
  // In HTML, what comes next could become part of a value without quotes, or of a name.
  const wouldJoin = layout.tree.readAs === 'html' && /^[^"'][^\s>]$/.test(layout.at(start - 1) + layout.at(run.end));
  return { start: wouldJoin ? run.start : start, end: run.end };
}

/** To the end of another element. Takes nodes in document order, none inside another. They keep that order. */
export function move(layout: Layout, matches: NodeId[], to: Query): Edit[] {
  const { tree } = layout;
  if (tree.readAs === 'html') throw new XenError('Xen does not move nodes in HTML.');
  checkMatchCount(matches.length, LIMITS.movedMatches);
  const nodes = matches.filter((node) => !layout.isBlankText(node) || layout.spaceIn(tree.parent(node)) !== 'layout');
  const arrivals = new Map<NodeId, NodeId[]>();
  let target: NodeId | undefined;
  for (const node of nodes) {
    if (LEADS_OUTWARDS.test(to.expression)) target = targetOf(nodes, { ...to, context: node });
    getOrInsert(arrivals, (target ??= targetOf(nodes, to)), () => []).push(node);
  }
  const leaving = new Set(nodes);
  const edits: Edit[] = [];
  for (const [parent, arriving] of arrivals) {
    const children = tree.children(parent).filter((child) => leaving.has(child) || !layout.isBlankText(child));
    const [last, content] = [children.at(-1)!, contentOf(layout, arriving, parent)];
    const space = layout.spaceIn(parent);
    const areInPlace = arriving.every((node, at) => node === children.at(at - arriving.length));
    if (areInPlace && space === 'layout') {
      arriving.forEach((node) => leaving.delete(node));
    } else if (space !== 'content' && leaving.delete(last)) {
      // The line after which they would go is about to be removed.
      edits.push(replace(layout, last, content));
    } else {
      edits.push(append(layout, parent, content));
    }
  }
  return edits.concat(remove(layout, [...leaving]));
}

function targetOf(moved: NodeId[], query: Query): NodeId {
  const { tree, expression, context } = query;
  const { matches, error } = runQuery({ ...query, dialect: 'auto', explains: false, within: undefined });
  const refuse = (reason: string): never => {
    const from = context === undefined ? '' : `, from the match on line ${lineOf(tree, context)},`;
    throw new XenError(`The target ${expression}${from} ${reason}`);
  };
  if (error) refuse(`fails: ${error.message}`);
  if (matches.length !== 1) refuse(`must be one element, but it has ${matches.length || 'no'} matches.`);
  const target = matches[0];
  if (typeof target !== 'number' || tree.kind(target) !== Kind.Element)
    return refuse('is not an element of this file.');
  const around = moved[lowerBound(moved, target + 1) - 1];
  if (around !== undefined && target < tree.subtreeEnd(around))
    refuse(`is the match on line ${lineOf(tree, around)} or lies in it, and nothing can move into itself.`);
  return targetsOf(tree, [target], 'append')[0];
}

function contentOf(layout: Layout, nodes: NodeId[], parent: NodeId): NewContent {
  const { tree } = layout;
  const written = (node: NodeId, style?: LineStyle): string => {
    if (tree.kind(node) !== Kind.Element) return tree.sourceOf(node);
    const edits = listOf(tree.source, (sink) => {
      if (style) new Formatter(tree, 'reindent', style, sink, tree.derived(spacesOf)).element(node);
    });
    const xml = editedSpan(tree.source, tree.span(node), edits);
    const added = missingDeclarations(layout, node, parent) + missingLanguage(tree, node, parent);
    const nameEnd = '<'.length + tree.name(node).qualified.length;
    return xml.slice(0, nameEnd) + added + xml.slice(nameEnd);
  };
  const childOf = (node: NodeId): Child => (tree.kind(node) === Kind.Element ? tree.name(node) : null);
  return {
    holdsText: ({ heuristics }, emptyParent) =>
      nodes.some((node) => tree.kind(node) === Kind.Text) || heuristics.holdsText(emptyParent, nodes.map(childOf)),
    inline: () => nodes.map((node) => written(node)).join(''),
    onLines: (style) => nodes.map((node) => written(node, style)).join(style.eol + style.indent),
  };
}

/** What the element must declare so that its prefixes mean in `parent` what they mean now. */
function missingDeclarations(layout: Layout, element: NodeId, parent: NodeId): string {
  const { tree } = layout;
  const [from, to] = [layout.destinationIn(tree.parent(element)), layout.destinationIn(parent)];
  if (from === to) return '';
  const used = prefixesUsedIn(tree, element);
  const names = tree.columns.nameIds.subarray(element, tree.subtreeEnd(element));
  if (names.some((id) => tree.names.all[id].kind === Kind.Element && !tree.names.all[id].uri)) used.add('');
  // A prefix may also stand in the middle of a text, as in an XPath.
  const written = tree.sourceOf(element);
  for (const prefix of tree.namespacesInScope(element).keys())
    if (prefix && written.includes(`${prefix}:`)) used.add(prefix);
  for (const declaration of tree.declarations(element)) used.delete(tree.name(declaration).local);
  // Only the default namespace can be declared as none.
  return [...used]
    .filter((prefix) => from.namespaceOf(prefix) !== to.namespaceOf(prefix) && (!prefix || from.namespaceOf(prefix)))
    .map((prefix) => ` ${writeAttribute(declarationOf(prefix), from.namespaceOf(prefix))}`)
    .join('');
}

/** The language that the element inherits now, unless `parent` has the same. */
function missingLanguage(tree: Tree, element: NodeId, parent: NodeId): string {
  if (!tree.derived(usesLanguages) || tree.attribute(element, LANGUAGE) !== NONE) return '';
  const [now, there] = [element, parent].map((node) => {
    while (node !== NONE && tree.attribute(node, LANGUAGE) === NONE) node = tree.parent(node);
    return node === NONE ? '' : tree.value(tree.attribute(node, LANGUAGE));
  });
  return now && now !== there ? ` ${writeAttribute(LANGUAGE, now)}` : '';
}
