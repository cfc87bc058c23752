// What a test is to assert about some nodes, in no particular language.
import { LONGEST_LITERAL } from '../../languages/writing/strings';
import { Keys, selected, Siblings, type StepTest } from '../../paths/siblings';
import { isNamed } from '../../paths/xpath-steps';
import { formatCount } from '../../shared/text';
import { isBlank } from '../../tree/characters';
import { getOrInsert } from '../../tree/collections';
import { XenError } from '../../tree/errors';
import { DOCUMENT, Flag, Kind, type Name, type NodeId, NONE, type Span } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { select } from '../builders/markup/select';

/** The one node at a path has this text, or there are this many. */
export type Assertion = { path: Step; expected: string | number; comment?: string };

/** Finds a node by its values, wherever it stands among its siblings. */
export interface Step {
  parent?: Step;
  name: Name;
  /** What tells the node from its siblings of the same name. */
  key: Condition[];
  /** From 0, among the siblings that the key does not tell apart. */
  position?: number;
}

/** Some node at the path has the value. Without a value, it says only whether there is such a node. */
export interface Condition {
  path: Name[];
  value?: string;
  isAbsent?: boolean;
  /** A sibling has several nodes at the path. */
  repeats?: boolean;
}

/** Which of some siblings have nodes at one path. */
type Holders = { all: Set<NodeId>; byValue: Map<string, Set<NodeId>>; repeats: boolean };

const NO_SUBJECT = 'Select elements, attributes or text to write assertions for.';
const MAX_ASSERTIONS = 2000;
const MAX_KEY_LENGTH = 200;
const TIMESTAMP = /^(?:\d{4}-\d\d-\d\d[T ]|\w{3}, \d\d? \w{3} \d{4} )\d\d:\d\d[\d:.,]* ?(?:[A-Z]{1,4}|[+-][\d:]+)?$/;
const UUID = /^(?:urn:)?(?:uuid:)?\{?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\}?$/i;

/** The nodes that a selection in the editor stands for. */
export function nodesIn(tree: Tree, span: Span): NodeId[] {
  const node = tree.nodeAt(span.start);
  if (tree.kind(node) === Kind.Attribute && span.end <= tree.span(node).end) return [node];
  return select(tree, span).nodes.filter((each) => tree.kind(each) === Kind.Element || isWords(tree, each));
}

export function assertionsOn(nodes: NodeId[], steps: Steps): Assertion[] {
  const { tree, textOf } = steps;
  const assertions: Assertion[] = [];
  const add = (path: Step, expected: Assertion['expected'], comment?: string): void => {
    // Each of the elements that are counted gets an assertion too.
    const coming = typeof expected === 'number' ? expected - 1 : 0;
    if (assertions.push({ path, expected, comment }) + coming <= MAX_ASSERTIONS) return;
    throw new XenError(`The test would have more than ${formatCount(MAX_ASSERTIONS)} assertions. Select fewer nodes.`);
  };
  const visit = (node: NodeId, isSelected = false): void => {
    const [path, before] = [steps.to(node), assertions.length];
    const attributes = tree.attributes(node).filter((each) => !tree.has(each, Flag.Defaulted));
    const children = tree.childElements(node);
    const hasText = tree.children(node).some((child) => isWords(tree, child));
    if ((hasText || attributes.length + children.length === 0) && (isSelected || !steps.inKeys.has(node))) {
      const text = textOf(node);
      const kind = text.length > LONGEST_LITERAL ? 'A very long text' : volatileKind(text);
      if (kind) add(path, 1, `${kind}, so only its presence is checked.`);
      else add(path, text);
    }
    for (const inner of [...attributes, ...children]) {
      const siblings = steps.siblingsOf(inner);
      // Without the count, a test would pass with one more.
      if (siblings.length > 1 && siblings[0] === inner)
        add({ parent: path, name: tree.name(inner), key: [] }, siblings.length);
      visit(inner);
    }
    // Its key holds all that there is to say of it.
    if (assertions.length === before && (steps.siblingsOf(node).length > 1 || isSelected)) add(path, 1);
  };
  let end = 0;
  for (const node of nodes.map((each) => subjectOf(tree, each)).sort((a, b) => a - b)) {
    if (node < end) continue;
    visit(node, true);
    end = tree.subtreeEnd(node);
  }
  if (assertions.length === 0) throw new XenError(NO_SUBJECT);
  return assertions;
}

function subjectOf(tree: Tree, node: NodeId): NodeId {
  if (node === DOCUMENT) return tree.rootElement;
  if (tree.kind(node) === Kind.Text) return tree.parent(node);
  if (tree.has(node, Flag.Defaulted)) throw new XenError(`${tree.name(node).qualified} is only a default of the DTD.`);
  if (isNamed(tree.name(node))) return node;
  throw new XenError(NO_SUBJECT);
}

function isWords(tree: Tree, node: NodeId): boolean {
  return tree.kind(node) === Kind.Text && !isBlank(tree.value(node));
}

/** What to call a value that is likely to differ from run to run. */
function volatileKind(value: string): string | undefined {
  return TIMESTAMP.test(value.trim()) ? 'A timestamp' : UUID.test(value.trim()) ? 'A UUID' : undefined;
}

/** Finds the step to each node. A key is preferred to a position, so that a test survives another order. */
export class Steps {
  /** The nodes whose values are in a key. */
  readonly inKeys = new Set<NodeId>();
  /** Whether some step depends on the order of siblings that differ. */
  dependsOnOrder = false;
  private readonly known = new Map<NodeId, Step>();
  private readonly holders = new Map<NodeId[], Map<string, Holders>>();
  private readonly siblings: Siblings;
  private readonly keys: Keys;

  /** `textOf` gives a node's text as the test's library does. */
  constructor(
    readonly tree: Tree,
    readonly textOf: (node: NodeId) => string,
  ) {
    this.siblings = new Siblings(tree);
    this.keys = new Keys(tree, (node) => testFor(tree.name(node)));
  }

  to(node: NodeId): Step {
    return getOrInsert(this.known, node, () => {
      const [parent, siblings] = [this.tree.parent(node), this.siblingsOf(node)];
      const place = siblings.length > 1 ? this.placeAmong(siblings, node) : { key: [] };
      return { parent: parent === DOCUMENT ? undefined : this.to(parent), name: this.tree.name(node), ...place };
    });
  }

  /** Those of its name, itself included. */
  siblingsOf(node: NodeId): NodeId[] {
    return this.siblings.selectedBy(testFor(this.tree.name(node)), node, 'assertions');
  }

  private placeAmong(siblings: NodeId[], element: NodeId): Pick<Step, 'key' | 'position'> {
    const telling = this.keys.keyOf(element, siblings);
    const candidates = this.stableValuesIn(element)
      .map((node) => ({ node, path: this.pathTo(node, element), value: this.textOf(node) }))
      .filter(({ value }) => value.length <= MAX_KEY_LENGTH)
      .map((each) => ({ ...each, ...this.holdersOf(siblings, each.path) }))
      .sort((a, b) => Number(b.node === telling) - Number(a.node === telling) || a.path.length - b.path.length);
    const unique = candidates.find(({ byValue, value }) => byValue.get(value)!.size === 1);
    const key: Condition[] = [];
    let alike = siblings;
    const narrow = (condition: Condition, holders: Set<NodeId>): boolean => {
      const rest = alike.filter((each) => holders.has(each) === holders.has(element));
      if (rest.length === alike.length) return false;
      alike = rest;
      key.push(condition);
      return true;
    };
    for (const { node, path, value, byValue, repeats } of unique ? [unique] : candidates)
      if (narrow({ path, value, repeats }, byValue.get(value)!)) this.inKeys.add(node);
    // A sibling may have all the same values, and more.
    for (const sibling of alike.length > 1 ? alike : []) {
      for (const path of this.namedIn(sibling).map((node) => this.pathTo(node, sibling))) {
        const { all } = this.holdersOf(siblings, path);
        if (all.size < siblings.length) narrow({ path, isAbsent: !all.has(element) }, all);
      }
    }
    if (alike.length === 1) return { key };
    const contentOf = (node: NodeId): string => this.stableValuesIn(node).map(this.textOf).join('\0');
    this.dependsOnOrder ||= contentOf(alike[0]) !== contentOf(element);
    return { key, position: alike.indexOf(element) };
  }

  /** The element, and the elements and attributes in it. Not every library adds the defaults of a DTD. */
  private namedIn(element: NodeId): NodeId[] {
    const { tree } = this;
    const all = Array.from({ length: tree.subtreeEnd(element) - element }, (_, at) => element + at);
    return all.filter((node) => isNamed(tree.name(node)) && !tree.has(node, Flag.Defaulted));
  }

  private stableValuesIn(element: NodeId): NodeId[] {
    const leaves = this.namedIn(element).filter((node) => this.tree.firstChildElement(node) === NONE);
    return leaves.filter((node) => !isBlank(this.textOf(node)) && !volatileKind(this.textOf(node)));
  }

  private pathTo(node: NodeId, from: NodeId): Name[] {
    return node === from ? [] : [...this.pathTo(this.tree.parent(node), from), this.tree.name(node)];
  }

  private holdersOf(siblings: NodeId[], path: Name[]): Holders {
    const byPath = getOrInsert(this.holders, siblings, () => new Map<string, Holders>());
    return getOrInsert(byPath, path.map(({ id }) => id).join(), () => {
      const holders: Holders = { all: new Set(), byValue: new Map(), repeats: false };
      for (const sibling of siblings) {
        let nodes = [sibling];
        for (const test of path.map(testFor)) nodes = nodes.flatMap((node) => selected(this.tree, node, test));
        if (nodes.length > 0) holders.all.add(sibling);
        for (const node of nodes) getOrInsert(holders.byValue, this.textOf(node), () => new Set()).add(sibling);
        holders.repeats ||= nodes.length > 1;
      }
      return holders;
    });
  }
}

/** A test has prefixes of its own, so only the namespace counts. */
function testFor({ kind, uri, local }: Name): StepTest {
  const selects = (other: Name): boolean => other.kind === kind && other.uri === uri && other.local === local;
  return { text: `${kind} ${uri} ${local}`, selects };
}
