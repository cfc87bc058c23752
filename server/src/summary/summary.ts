// The distinct paths of documents. Only this decides what repeats, what is optional, and what type a value has.
import { xpathLiteral } from '../languages/xpath';
import { isWellFormedName } from '../paths/xpath-steps';
import { type NamespaceOptions, NamespaceRules } from '../query/namespaces';
import { formatCount } from '../shared/text';
import { isBlank } from '../tree/characters';
import { getOrInsert } from '../tree/collections';
import { LIMITS, XenError } from '../tree/errors';
import { DOCUMENT, Flag, Kind, type Name, type NodeId, NONE } from '../tree/node';
import type { Tree } from '../tree/tree';
import { addValue, detached, mergeValues, noValues, type Values, widen } from './values';

const DECODED_AT_ONCE = 64 * 1024 * 1024;

/** Plain data without nesting, so that it can leave its thread however deep the document is. */
export interface Summary {
  /** Parents come first. The first path stands for what was summarised: the document, or the given elements. */
  paths: PathSummary[];
  /** Names count as one if they are written alike, and not if they have one namespace and one local name. */
  byWrittenName: boolean;
}

/** The elements or attributes that one path without positions leads to. */
export interface PathSummary {
  /** Its index in `Summary.paths`. */
  id: number;
  parent: number;
  /** Ids by `keyOf`, in order of appearance. */
  children: Map<string, number>;
  /** As it was first written. */
  name: Omit<Name, 'id'>;
  /** Each prefix that it is written with. */
  prefixes: Set<string>;
  /** In each document, the name as written there is an XPath step that finds it. */
  isFoundByName: boolean;
  count: number;
  /** How many of the parent's nodes have it. */
  parents: number;
  /** The fewest and the most under one parent. It is optional if `min` is 0, and repeats if `max` is above 1. */
  min: number;
  max: number;
  /** The sibling elements that come directly after it somewhere. */
  followers: Set<number>;
  /** Somewhere it has both text and child elements. */
  isMixed: boolean;
  /** Of attributes, and of elements that hold text alone. White space alone is no value of an element. */
  values: Values;
}

export interface SummaryOptions extends NamespaceOptions {
  byWrittenName?: boolean;
  /** Quicker, for a caller that needs only the structure. */
  withoutValues?: boolean;
  /** Only the attributes, the text and the children of the given elements, and nothing below those. */
  isShallow?: boolean;
}

export function emptySummary(byWrittenName = false): Summary {
  const summary: Summary = { paths: [], byWrittenName };
  addPath(summary, NONE, { kind: Kind.Document, qualified: '', prefix: '', local: '', uri: '' });
  return summary;
}

/** Of the document, or of elements as if they all had one path. */
export function summarize(tree: Tree, tops: Iterable<NodeId> = [DOCUMENT], options: SummaryOptions = {}): Summary {
  const summary = emptySummary(options.byWrittenName);
  const { paths } = summary;
  const { kinds, flags, nameIds, subtreeEnds } = tree.columns;
  const rules = new NamespaceRules(tree, options);
  /** By path id and name id, the path of a child. */
  const childPaths = [new Map<number, PathSummary>()];
  /** By element, the id of its path. Reading an element sets it for the children. */
  const pathIds = new Int32Array(tree.size);
  /** The paths of the present element's children and attributes, and by path id how often it has each. */
  const [seen, times] = [[] as PathSummary[], [0]];

  function addName(parent: PathSummary, name: Name): PathSummary {
    const path = childOrNew(summary, parent, name);
    path.prefixes.add(name.prefix);
    path.isFoundByName &&= isWellFormedName(name) && rules.matcher(name.prefix)?.(name) === true;
    childPaths[parent.id].set(name.id, path);
    childPaths[path.id] ??= new Map();
    times[path.id] ??= 0;
    return path;
  }

  /** Counts the attributes and children of one element, and takes its text. */
  function read(element: NodeId, path: PathSummary): void {
    let previous: PathSummary | undefined;
    let hasText = false;
    for (let node = element + 1, end = subtreeEnds[element]; node < end; node = subtreeEnds[node]) {
      const kind = kinds[node];
      if (kind === Kind.Text) hasText ||= !(flags[node] & Flag.Indent);
      if (kind !== Kind.Element && kind !== Kind.Attribute) continue;
      const child = childPaths[path.id].get(nameIds[node]) ?? addName(path, tree.name(node));
      if (times[child.id]++ === 0) seen.push(child);
      if (kind === Kind.Element) {
        pathIds[node] = child.id;
        if (previous !== child) previous?.followers.add(child.id);
        previous = child;
      } else if (!options.withoutValues) addValue(child.values, tree.value(node));
    }
    for (let child; (child = seen.pop()); times[child.id] = 0) {
      child.parents++;
      child.count += times[child.id];
      child.min = Math.min(child.min, times[child.id]);
      child.max = Math.max(child.max, times[child.id]);
    }
    if (hasText && previous && !path.isMixed) {
      path.isMixed = tree.children(element).some((node) => kinds[node] === Kind.Text && !isBlank(tree.value(node)));
      if (path.isMixed) widen(path.values, 'string');
    } else if (hasText && !previous && !options.withoutValues) {
      const value = tree.value(element);
      if (!isBlank(value)) addValue(path.values, value);
    }
  }

  for (const top of tops) {
    // Decoding all the text at once is quicker than value by value, but takes twice its size in memory.
    if (top === DOCUMENT && !options.withoutValues && tree.source.length < DECODED_AT_ONCE) tree.source.toString();
    paths[0].count++;
    read(top, paths[0]);
    for (let node = top + 1, end = options.isShallow ? top : subtreeEnds[top]; node < end; node++)
      if (kinds[node] === Kind.Element) read(node, paths[pathIds[node]]);
  }
  markOptional(summary, paths);
  return summary;
}

/** Adds `other` to `into`, which then holds nothing of the other's text. */
export function mergeSummary(into: Summary, other: Summary): void {
  const targets: PathSummary[] = [];
  for (const path of other.paths) {
    const target = path.id === 0 ? into.paths[0] : childOrNew(into, targets[path.parent], path.name);
    targets.push(target);
    target.min = Math.min(target.min, path.min);
    target.max = Math.max(target.max, path.max);
    target.count += path.count;
    target.parents += path.parents;
    target.isMixed ||= path.isMixed;
    target.isFoundByName &&= path.isFoundByName;
    for (const prefix of path.prefixes) target.prefixes.add(prefix);
    mergeValues(target.values, path.values);
  }
  for (const { id, followers } of other.paths)
    for (const each of followers) targets[id].followers.add(targets[each].id);
  markOptional(into, targets);
}

/** A child that some of its parents lack occurs 0 times there. */
function markOptional({ paths }: Summary, parents: PathSummary[]): void {
  for (const { children, count } of parents)
    for (const child of children.values()) if (paths[child].parents < count) paths[child].min = 0;
}

/** In a summary of the whole document, the paths of the document, of the element's ancestors, and of the element. */
export function pathsDownTo(summary: Summary, tree: Tree, element: NodeId): PathSummary[] {
  const names: Name[] = [];
  for (let node = element; node !== DOCUMENT; node = tree.parent(node)) names.push(tree.name(node));
  const paths = [summary.paths[0]];
  for (const name of names.reverse()) paths.push(childNamed(summary, paths.at(-1)!, name)!);
  return paths;
}

export function childNamed(summary: Summary, parent: PathSummary, name: PathSummary['name']): PathSummary | undefined {
  return summary.paths[parent.children.get(keyOf(summary, name)) ?? NONE];
}

/**
 * Attributes, then elements in an order that every parent keeps. If there is no such order, as with `a b` beside `b a`
 * or with `a b a`, then `orderVaries`, and they are in order of appearance.
 */
export function childrenOf({ paths }: Summary, parent: PathSummary): { children: PathSummary[]; orderVaries: boolean } {
  const all = Array.from(parent.children.values(), (id) => paths[id]);
  const elements = all.filter(({ name }) => name.kind === Kind.Element);
  const waitsFor = new Map(elements.map(({ id }) => [id, 0]));
  for (const { followers } of elements) for (const id of followers) waitsFor.set(id, waitsFor.get(id)! + 1);
  const ready = elements.filter(({ id }) => waitsFor.get(id) === 0).reverse();
  const ordered: PathSummary[] = [];
  for (let next; (next = ready.pop());) {
    ordered.push(next);
    for (const id of [...next.followers].reverse()) {
      waitsFor.set(id, waitsFor.get(id)! - 1);
      if (waitsFor.get(id) === 0) ready.push(paths[id]);
    }
  }
  const orderVaries = ordered.length < elements.length;
  const attributes = all.filter(({ name }) => name.kind === Kind.Attribute);
  return { children: attributes.concat(orderVaries ? elements : ordered), orderVaries };
}

/** A prefix that is not declared is part of the name. */
function keyOf({ byWrittenName }: Summary, { kind, qualified, local, uri }: PathSummary['name']): string {
  return byWrittenName || !uri ? `${kind}${qualified}` : `${kind}${local} ${uri}`;
}

function childOrNew(summary: Summary, parent: PathSummary, name: PathSummary['name']): PathSummary {
  const known = childNamed(summary, parent, name);
  if (known) return known;
  const [qualified, prefix, local, uri] = [name.qualified, name.prefix, name.local, name.uri].map(detached);
  const child = addPath(summary, parent.id, { kind: name.kind, qualified, prefix, local, uri });
  parent.children.set(keyOf(summary, child.name), child.id);
  return child;
}

function addPath({ paths }: Summary, parent: number, name: PathSummary['name']): PathSummary {
  if (paths.length > LIMITS.distinctPaths)
    throw new XenError(`There are more distinct paths than the limit of ${formatCount(LIMITS.distinctPaths)}.`);
  const path: PathSummary = {
    id: paths.length,
    parent,
    children: new Map(),
    name,
    prefixes: new Set(),
    isFoundByName: true,
    count: 0,
    parents: 0,
    min: Infinity,
    max: 0,
    followers: new Set(),
    isMixed: false,
    values: noValues(),
  };
  paths.push(path);
  return path;
}

/** By id, the XPath that selects exactly the path's nodes in each document. The summary must be by namespace. */
export function xpathsOf({ paths }: Summary): string[] {
  const areSeveral = paths[0].count > 1;
  const groupOf = ({ parent, name }: PathSummary): string => `${parent} ${name.kind} ${name.local}`;
  const byLocalName = new Map<string, PathSummary[]>();
  for (const path of paths) getOrInsert(byLocalName, groupOf(path), () => []).push(path);
  // Where the root has another name, `/a` is read as a Xen path, which starts below the root.
  const belowRoots = paths.filter(({ parent, name }) => paths[parent]?.parent === 0 && name.kind === Kind.Element);
  const isAlsoBelowRoot = ({ id, name }: PathSummary): boolean =>
    belowRoots.some((other) => other.parent !== id && other.name.qualified === name.qualified);

  const stepTo = (path: PathSummary): string => {
    const { kind, qualified, local, uri } = path.name;
    const others = byLocalName.get(groupOf(path))!.filter((other) => other !== path);
    const isPlain =
      path.isFoundByName &&
      path.prefixes.size === 1 &&
      !others.some((other) => mayAlsoSelect(path, other, areSeveral)) &&
      !(path.parent === 0 && areSeveral && isAlsoBelowRoot(path));
    const axis = kind === Kind.Attribute ? '@' : '';
    if (isPlain) return axis + qualified;
    const tests = [uri ? `local-name()=${xpathLiteral(local)}` : `name()=${xpathLiteral(qualified)}`];
    if (others.length > 0) tests.push(`namespace-uri()=${xpathLiteral(uri)}`);
    return `${axis}*[${tests.join(' and ')}]`;
  };
  const xpaths = [''];
  for (const path of paths.slice(1)) xpaths.push(`${xpaths[path.parent]}/${stepTo(path)}`);
  return xpaths;
}

/** Whether the written name of `path` may select a sibling that has its local name. */
function mayAlsoSelect({ name }: PathSummary, other: PathSummary, areSeveral: boolean): boolean {
  if (other.prefixes.has(name.prefix)) return true;
  // Another file may bind the prefix to the sibling's namespace.
  return name.prefix !== '' && other.name.uri !== '' && (areSeveral || name.uri === '');
}
