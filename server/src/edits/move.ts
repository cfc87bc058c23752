// Moving nodes to the end of another element.
import type { Query } from '../query/engine';
import { runQuery } from '../query/run-query';
import { getOrInsert, lowerBound } from '../tree/collections';
import { checkMatchCount, LIMITS, XenError } from '../tree/errors';
import { Kind, type NodeId, NONE } from '../tree/node';
import { declarationOf } from '../tree/parser/scope';
import { prefixesUsedIn } from '../tree/prefixes';
import { type Child, spacesOf } from '../tree/space';
import type { Tree } from '../tree/tree';
import { writeAttribute } from './escape';
import { Formatter } from './format';
import type { NewContent } from './fragment';
import { append, replace } from './insert';
import type { Layout } from './layout';
import type { LineStyle } from './line-rules';
import { remove } from './remove';
import { lineOf, targetsOf } from './targets';
import { type Edit, editedSpan, listOf } from './text-edits';

const LANGUAGE = 'xml:lang';
/** Such a path finds nothing from the document, so it is meant to start at each match. */
const LEADS_OUTWARDS = /^[\s(]*(?:\.\/)?(?:\.\.|(?:parent|ancestor|preceding|following)[a-z-]*\s*::)/;

/** Takes nodes in document order, none inside another. They keep that order. */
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

function usesLanguages({ names }: Tree): boolean {
  return names.all.some(({ qualified }) => qualified === LANGUAGE);
}
