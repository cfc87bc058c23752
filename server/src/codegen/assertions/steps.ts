// Paths that find a node by its values, wherever it stands among its siblings, and how a test writes them.
import { isIdentifier, Names } from '../../languages/names';
import { xpathLiteral } from '../../languages/xpath';
import { Keys } from '../../paths/keys';
import { selected, Siblings, type StepTest } from '../../paths/siblings';
import { isBlank } from '../../tree/characters';
import { getOrInsert } from '../../tree/collections';
import type { Name } from '../../tree/names';
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from '../../tree/node';
import type { Tree } from '../../tree/tree';
import { asciiString } from '../query-code/program';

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
interface Holders {
  all: Set<NodeId>;
  byValue: Map<string, Set<NodeId>>;
  repeats: boolean;
}

const NAMED_KINDS: Kind[] = [Kind.Element, Kind.Attribute];
const MAX_KEY_LENGTH = 200;
const TIMESTAMP = /^(?:\d{4}-\d\d-\d\d[T ]|\w{3}, \d\d? \w{3} \d{4} )\d\d:\d\d[\d:.,]* ?(?:[A-Z]{1,4}|[+-][\d:]+)?$/;
const UUID = /^(?:urn:)?(?:uuid:)?\{?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\}?$/i;

/** What to call a value that is likely to differ from run to run. */
export function volatileKind(value: string): string | undefined {
  return TIMESTAMP.test(value.trim()) ? 'A timestamp' : UUID.test(value.trim()) ? 'A UUID' : undefined;
}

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
    return all.filter((node) => NAMED_KINDS.includes(tree.kind(node)) && !tree.has(node, Flag.Defaulted));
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

export const groovyString = (text: string): string => asciiString(text, { quote: "'" });
const word = (name: string): string => (isIdentifier(name) ? name : groovyString(name));

/** The steps as XPath and as GPath, with one map of prefixes. */
export class Notations {
  private readonly prefixes = new Map<string, string>();
  private readonly taken = new Names('camel', []);

  constructor(private readonly tree: Tree) {}

  /** The prefixes that have been written, with their URIs. */
  get bindings(): Map<string, string> {
    return new Map(Array.from(this.prefixes, ([uri, prefix]) => [prefix, uri]));
  }

  /** The steps after `from`, which by default is the document. */
  xpath(step: Step | undefined, from?: Step): string {
    if (!step || step === from) return '';
    const test = (name: Name): string => (name.kind === Kind.Attribute ? '@' : '') + this.qualified(name);
    const conditions = step.key.map(({ path, value, isAbsent }) => {
      const nodes = path.map(test).join('/') || '.';
      return value !== undefined ? `[${nodes}=${xpathLiteral(value)}]` : isAbsent ? `[not(${nodes})]` : `[${nodes}]`;
    });
    const position = step.position === undefined ? '' : `[${step.position + 1}]`;
    return `${this.xpath(step.parent, from)}/${test(step.name)}${conditions.join('')}${position}`;
  }

  /** The steps after `from`, which by default is the root element. */
  gpath(step: Step, from?: Step): string {
    const { parent, name, key, position } = step;
    if (!parent || step === from) return '';
    const conditions = key.map((each) => this.gpathCondition(each)).join(' && ');
    const filter = conditions && `.${position === undefined ? 'find' : 'findAll'} { ${conditions} }`;
    return this.gpath(parent, from) + this.gpathStep(name) + filter + (position === undefined ? '' : `[${position}]`);
  }

  private gpathCondition({ path, value, isAbsent, repeats }: Condition): string {
    const nodes = `it${path.map((name) => this.gpathStep(name)).join('')}`;
    if (value === undefined) return `${nodes}.size() ${isAbsent ? '==' : '>'} 0`;
    return repeats ? `${groovyString(value)} in ${nodes}*.text()` : `${nodes}.text() == ${groovyString(value)}`;
  }

  /** A bare name matches elements in any namespace, and `:a` those in none. */
  private gpathStep(name: Name): string {
    if (name.kind === Kind.Attribute) return `.@${word(this.qualified(name))}`;
    const isAmbiguous = this.tree.names.all.some(
      ({ kind, local, uri }) => kind === Kind.Element && local === name.local && uri !== name.uri,
    );
    const written = name.prefix || isAmbiguous ? (name.uri ? '' : ':') + this.qualified(name) : name.local;
    return `.${word(written)}`;
  }

  private qualified({ uri, prefix, local }: Name): string {
    return uri ? `${getOrInsert(this.prefixes, uri, () => this.taken.takeLike(prefix || 'ns'))}:${local}` : local;
  }
}
