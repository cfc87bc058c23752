// Makes one loop of similar siblings: what they share is its body, and what differs is its data.
import { plural } from '../../../languages/names';
import { groupAdjacent } from './groups';
import type { Attribute, Cell, Element, Field, Leaf, Loop, Node, Value } from './model';
import { declarationsOf, soleText } from './model';
import { ownSize } from './split';

/** A condition costs as much as an element with its text. */
const CONDITION_SIZE = 3;

/** One part of the body in each row, or undefined in a row that lacks it. */
type Instances<Item> = (Item | undefined)[];

/** How large a loop's body may be and still read well. */
interface Budget {
  size: number;
  /** Conditions and inner loops. */
  branches: number;
}

/** Ends the search at once, since each further part takes a pass over all rows. */
const NO_BODY = new Error('No body within the budget builds all the items.');

/** An item is an element, after its comments. Undefined if no body within the budget builds them all. */
export function loopOver(items: Node[][], budget: Budget): Loop | undefined {
  try {
    return new BodyBuilder({ ...budget }, false).loop(items);
  } catch (error) {
    if (error === NO_BODY) return undefined;
    throw error;
  }
}

/** Nodes with the same key can be one part of a body. */
export function keyOf(node: Node): string {
  if (node.kind !== 'element') return `${node.kind} ${(node as Leaf).target}`;
  return JSON.stringify([node.name, node.uri, node.afterText, declarationsOf(node)]);
}

/** A target may write a comment as raw XML. */
export function isComment({ kind }: Node): boolean {
  return kind === 'comment' || kind === 'raw';
}

class BodyBuilder {
  private readonly columns = new Map<Field, Cell[]>();

  constructor(
    /** What is left of the budget, which an inner loop shares. */
    private readonly left: Budget,
    private readonly isInner: boolean,
  ) {}

  loop(items: Node[][]): Loop {
    const name = (items[0].at(-1) as Element).local;
    const body = this.siblings(items, 'comment');
    if (this.isInner && this.columns.size === 0) this.flag(name, items);
    const cells = [...this.columns.values()];
    const rows = items.map((_, row) => cells.map((column) => column[row]));
    return { kind: 'loop', name, body, fields: [...this.columns.keys()], rows };
  }

  private element(instances: Instances<Element>): Element {
    const first = instances.find(Boolean)!;
    this.spend(ownSize(first));
    const attributes: Attribute[] = [];
    const optional: Node[] = [];
    const all = instances.flatMap((element) => element?.attributes ?? []);
    for (const [name, attribute] of new Map(all.map((one) => [one.name, one]))) {
      const values = each(instances, (element) => element.attributes.find((other) => other.name === name)?.value);
      const { declares, local } = attribute;
      const filled = (): Attribute =>
        declares === undefined ? { ...attribute, value: this.value(local, values) } : attribute;
      if (areInSameRows(values, instances)) attributes.push(filled());
      else optional.push(this.part(local, values, instances, () => ({ ...filled(), kind: 'attribute' })));
    }
    return { ...first, attributes, children: [...optional, ...this.content(instances, first.local)] };
  }

  private content(instances: Instances<Element>, owner: string): Node[] {
    const lists = each(instances, ({ children }) => children);
    const present = lists.filter((list) => list !== undefined);
    if (present.flat().every((node) => node.kind === 'element' || isComment(node))) return this.siblings(lists, owner);
    const texts = each(instances, (element) => (element.children.length === 0 ? '' : soleText(element)));
    if (areInSameRows(texts, instances)) return [{ kind: 'text', value: this.value(owner, texts) }];
    // Some libraries place text by what stands before it, so nothing beside text may be optional.
    if (new Set(present.map((list) => list.map(keyOf).join())).size === 1) return this.byPlace(lists, lists, owner);
    throw NO_BODY;
  }

  private siblings(lists: Instances<Node[]>, owner: string): Node[] {
    const groups = lists.map((list) => groupAdjacent(list ?? [], keyOf));
    return align(groups, this.left.size).flatMap((column) => this.neighbours(column, lists, owner));
  }

  /** Neighbours of one kind. Elements whose number varies get an inner loop. */
  private neighbours(groups: Instances<Node[]>, parents: Instances<unknown>, owner: string): Node[] {
    const [first] = groups.find(Boolean)!;
    const lengths = new Set(groups.flatMap((group) => group?.length ?? []));
    if (first.kind !== 'element' || lengths.size === 1 || this.isInner) return this.byPlace(groups, parents, owner);
    return [this.part(first.local, groups, parents, () => this.innerLoop(groups))];
  }

  /** The first nodes of all groups become one part, and so on. `parents` says which rows have their parent. */
  private byPlace(groups: Instances<Node[]>, parents: Instances<unknown>, owner: string): Node[] {
    const longest = groups.reduce((most: Node[], group = []) => (group.length > most.length ? group : most), []);
    return longest.map((sample, place) => {
      const instances = each(groups, (group) => group[place]);
      if (sample.kind === 'element') {
        return this.part(sample.local, instances, parents, () => this.element(instances as Instances<Element>));
      }
      const name = sample.kind === 'comment' ? 'comment' : owner;
      return this.part(name, instances, parents, () => this.leaf(instances as Instances<Leaf>, name));
    });
  }

  private leaf(instances: Instances<Leaf>, name: string): Leaf {
    this.spend(1);
    const values = each(instances, ({ value }) => value);
    return { ...instances.find(Boolean)!, value: this.value(name, values) };
  }

  private innerLoop(groups: Instances<Node[]>): Loop {
    this.spend(0, 1);
    const loop = new BodyBuilder(this.left, true).loop(groups.flatMap((group = []) => group.map((node) => [node])));
    let end = 0;
    const cells = each(groups, ({ length }) => {
      end += length;
      return loop.rows.slice(end - length, end);
    });
    const source = { name: plural(loop.name), inner: loop.fields };
    this.columns.set(source, cells);
    return { ...loop, source };
  }

  /** What `build` gives, under a condition unless every row that has the parent has it. */
  private part(name: string, instances: Instances<unknown>, parents: Instances<unknown>, build: () => Node): Node {
    const before = this.columns.size;
    const node = build();
    if (areInSameRows(instances, parents)) return node;
    this.spend(CONDITION_SIZE, 1);
    const [field] = [...this.columns].slice(before).find(([, cells]) => areInSameRows(cells, instances)) ?? [];
    return { kind: 'optional', field: field ?? this.flag(name, instances), node };
  }

  private value(name: string, values: Instances<Value>): Value {
    if (!this.isInner && values.every((value) => value === values[0])) return values[0]!;
    const field = { name };
    this.columns.set(field, values as Instances<string>);
    return field;
  }

  /** A field that says which rows have a part, for a part without a value of its own. */
  private flag(name: string, instances: Instances<unknown>): Field {
    const field = { name: `has ${name}` };
    const cells = each(instances, () => 'yes');
    this.columns.set(field, cells);
    return field;
  }

  private spend(size: number, branches = 0): void {
    this.left.size -= size;
    this.left.branches -= branches;
    if (this.left.size < 0 || this.left.branches < 0) throw NO_BODY;
  }
}

function each<Item, Result>(instances: Instances<Item>, read: (part: Item) => Result | undefined): Instances<Result> {
  return instances.map((part) => (part === undefined ? undefined : read(part)));
}

function areInSameRows(some: Instances<unknown>, others: Instances<unknown>): boolean {
  return some.every((part, row) => (part === undefined) === (others[row] === undefined));
}

/** Lines the rows' groups of like nodes up in columns, as a diff does for two, so that few columns keep every order. */
function align(rows: Node[][][], most: number): Instances<Node[]>[] {
  const sequences = rows.map((groups) => groups.map(([node]) => keyOf(node)));
  const distinct = new Map(sequences.map((keys) => [JSON.stringify(keys), keys]));
  const places = new Map<string, Column[]>();
  let columns: Column[] = [];
  // The longest sequences go first, since they say most about the order.
  for (const [signature, keys] of [...distinct].sort(([, a], [, b]) => b.length - a.length)) {
    const { all, own } = merge(columns, keys);
    if (all.length > most) throw NO_BODY;
    columns = all;
    places.set(signature, own);
  }
  const inRows = sequences.map((keys) => places.get(JSON.stringify(keys))!);
  return columns.map((column) => rows.map((groups, row) => groups[inRows[row].indexOf(column)]));
}

type Column = { key: string };

function merge(columns: Column[], keys: string[]): { all: Column[]; own: Column[] } {
  const shared = commonLengths(columns, keys);
  const all: Column[] = [];
  const own: Column[] = [];
  for (let next = 0; own.length < keys.length || next < columns.length;) {
    const at = own.length;
    const isSame = next < columns.length && columns[next].key === keys[at];
    const skips = !isSame && next < columns.length && shared[next + 1][at] === shared[next][at];
    const column = isSame || skips ? columns[next++] : { key: keys[at] };
    all.push(column);
    if (!skips) own.push(column);
  }
  return { all, own };
}

/** For each pair of places, the length of the longest common subsequence from there on. */
function commonLengths(columns: Column[], keys: string[]): number[][] {
  const lengths = Array.from({ length: columns.length + 1 }, () => new Array<number>(keys.length + 1).fill(0));
  for (let column = columns.length - 1; column >= 0; column--) {
    for (let at = keys.length - 1; at >= 0; at--) {
      const [here, next] = [lengths[column], lengths[column + 1]];
      here[at] = columns[column].key === keys[at] ? next[at + 1] + 1 : Math.max(next[at], here[at + 1]);
    }
  }
  return lengths;
}
