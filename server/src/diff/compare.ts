// Walks two documents from the top, into the nodes that are not the same.
import type { Change, DiffOptions } from '../protocol';
import { isBlank } from '../tree/characters';
import { getOrInsert } from '../tree/collections';
import { DOCUMENT, Kind, type NodeId, NONE } from '../tree/node';
import type { Tree } from '../tree/tree';
import { findCopies } from './copies';
import { Interner } from './interner';
import { Child, pair } from './pairing';
import { type Content, MARK, Side, spaceInAnyOrder } from './side';

/** Left and right. */
export type Both<T> = [T, T];

export interface Finding {
  change: Change;
  /** A side that lacks the node has the sibling before its place, or else the parent. */
  nodes: Both<NodeId>;
  /** Set for what has changed. */
  values?: Both<string>;
}

/** A finding, or two nodes that are yet to be compared. */
type Entry = Finding | Pick<Finding, 'nodes'>;

/** In document order. Both trees must be well-formed. */
export function compare(trees: Both<Tree>, options: DiffOptions, copies = findCopies(trees)): Finding[] {
  // A new value or word comes about every 32 characters.
  const interner = new Interner((trees[0].source.length + trees[1].source.length) / 32);
  const [left, right] = trees.map((tree, at) => new Side(tree, trees[1 - at], interner, options));
  const compared = copies.filter(([l, r]) => !left.isIgnored(l) && !right.isIgnored(r));
  // Any other list starts with a name's id or a text's length, so with another number than 0.
  compared.forEach(([l, r], at) => (left.ids[l] = right.ids[r] = interner.idOf([0, at])));
  for (const side of [left, right]) side.assignIds();
  const findings = new Comparison(left, right).run();
  if (compared.length === 0 || !findings.some(({ change }) => change === 'moved')) return findings;
  // If equal records swap their spellings, they seem to have moved, and the text between them to have changed.
  const parent = left.tree.parent(compared[0][0]);
  const isInDoubt = findings.every(({ change, nodes }) => change === 'moved' || nodes[0] === parent);
  return isInDoubt ? compare(trees, options, []) : findings;
}

class Comparison {
  constructor(
    private readonly left: Side,
    private readonly right: Side,
  ) {}

  run(): Finding[] {
    const findings: Finding[] = [];
    const stack: Entry[] = [{ nodes: [DOCUMENT, DOCUMENT] }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      if ('change' in next) findings.push(next);
      else for (const inner of this.inside(next.nodes).reverse()) stack.push(inner);
    }
    return this.left.options.ignoreOrder ? findings : this.withMovesBetweenParents(findings);
  }

  private inside(nodes: Both<NodeId>): Entry[] {
    const { left, right } = this;
    const [l, r] = nodes;
    if (left.ids[l] === right.ids[r] || left.isIgnored(l) || right.isIgnored(r)) return [];
    if (left.tree.kind(l) > Kind.Element) return this.inValue(nodes);
    const dropsSpace = (left.hasMarkup(l) || right.hasMarkup(r)) && left.hasLayout(l) && right.hasLayout(r);
    const contents: Both<Content> = [left.contentOf(l, dropsSpace), right.contentOf(r, dropsSpace)];
    const isOrdered = left.isOrdered(l, contents[0]) || right.isOrdered(r, contents[1]);
    const childrenOf = (side: Side, all: NodeId[]): Child[] => all.map((node, index) => new Child(side, node, index));
    const children: Both<Child[]> = [childrenOf(left, contents[0].children), childrenOf(right, contents[1].children)];
    if (children.some(({ length }) => length > 0)) pair(children, isOrdered);
    const inText = dropsSpace ? [] : this.inText(nodes, contents, children, isOrdered);
    const inTag = this.inNamespace(nodes).concat(this.inAttributes(nodes, contents));
    return inTag.concat(inText, inChildren(nodes, children, isOrdered));
  }

  /** A new namespace is reported where it begins, and not again for each element inside. */
  private inNamespace(nodes: Both<NodeId>): Entry[] {
    const trees = [this.left.tree, this.right.tree];
    const names = trees.map((tree, at) => tree.name(nodes[at]));
    if (names[0].uri === names[1].uri) return [];
    if (trees.every((tree, at) => tree.name(tree.parent(nodes[at])).uri === names[at].uri)) return [];
    return [{ change: 'changed', nodes, values: names.map(({ uri, local }) => `{${uri}}${local}`) as Both<string> }];
  }

  private inAttributes([l, r]: Both<NodeId>, contents: Both<Content>): Entry[] {
    const { left, right } = this;
    const rights = new Map(contents[1].attributes.map((node) => [right.fullName(node), node]));
    const found: Entry[] = [];
    for (const node of contents[0].attributes) {
      const partner = rights.get(left.fullName(node));
      rights.delete(left.fullName(node));
      if (partner !== undefined) found.push({ nodes: [node, partner] });
      else if (!left.isIgnored(node)) found.push({ change: 'removed', nodes: [node, r] });
    }
    for (const node of rights.values()) if (!right.isIgnored(node)) found.push({ change: 'added', nodes: [l, node] });
    return found;
  }

  private inValue(nodes: Both<NodeId>): Finding[] {
    const { left, right } = this;
    const [l, r] = nodes;
    const parents: Both<NodeId> = [left.tree.parent(l), right.tree.parent(r)];
    const meanings = this.ifDifferent([left.meaningOf(l), right.meaningOf(r)], parents);
    return meanings ? [changed(nodes, [left.tree.value(l), right.tree.value(r)], meanings)] : [];
  }

  /** Compares the text between the children that are in order. All that differs makes one finding. */
  private inText(nodes: Both<NodeId>, contents: Both<Content>, children: Both<Child[]>, isOrdered: boolean): Finding[] {
    const [lefts, rights] = contents.map((content, at) => {
      if (!isOrdered)
        return [{ text: spaceInAnyOrder(content), hasOthers: children[at].some((each) => !each.partner) }];
      const pieces = [{ text: content.texts[0], hasOthers: false }];
      for (const { isInOrder, index } of children[at]) {
        if (isInOrder) pieces.push({ text: '', hasOthers: false });
        else pieces.at(-1)!.hasOthers = true;
        pieces.at(-1)!.text += content.texts[index + 1];
      }
      return pieces;
    });
    for (const [at, l] of lefts.entries()) {
      const r = rights[at];
      // An element that comes or goes takes its line with it.
      if ((l.hasOthers || r.hasOthers) && isBlank(l.text + r.text)) continue;
      const meanings = this.ifDifferent([l.text, r.text], nodes);
      if (meanings)
        return [changed(nodes, [ownText(this.left, contents[0]), ownText(this.right, contents[1])], meanings)];
    }
    return [];
  }

  /** The same text differs too if a prefix in it is bound to another URI, or on one side only. */
  private ifDifferent(texts: Both<string>, [l, r]: Both<NodeId>): Both<string> | undefined {
    if (texts[0] !== texts[1]) return texts;
    const withUris: Both<string> = [this.left.withUris(texts[0], l), this.right.withUris(texts[1], r)];
    return withUris[0] === withUris[1] ? undefined : withUris;
  }

  /** A record that is removed here and added there has moved. A lone value may well be there by chance. */
  private withMovesBetweenParents(findings: Finding[]): Finding[] {
    const { left, right } = this;
    const removed = new Map<number, Finding[]>();
    for (const finding of findings.toReversed()) {
      const [node] = finding.nodes;
      const isRecord = (): boolean => left.hasMarkup(node) || left.tree.attributes(node).length > 0;
      if (finding.change === 'removed' && isRecord()) getOrInsert(removed, left.ids[node], () => []).push(finding);
    }
    const merged = new Set<Finding>();
    for (const finding of findings) {
      const origin = finding.change === 'added' ? removed.get(right.ids[finding.nodes[1]])?.pop() : undefined;
      if (!origin) continue;
      merged.add(origin);
      Object.assign(finding, { change: 'moved', nodes: [origin.nodes[0], finding.nodes[1]] });
    }
    return findings.filter((finding) => !merged.has(finding));
  }
}

/** In the order of the right side, with each removed child after the one that it followed. */
function inChildren([l, r]: Both<NodeId>, [lefts, rights]: Both<Child[]>, isOrdered: boolean): Entry[] {
  const found: (Entry & { place: number })[] = [];
  for (const { id, node, partner, gap } of lefts) {
    if (id !== 0 && !partner)
      found.push({ change: 'removed', nodes: [node, rights[gap]?.node ?? r], place: gap + 0.5 });
  }
  for (const { id, node, partner, gap, index: place, isInOrder } of rights) {
    if (id === 0 || partner?.id === 0) continue;
    const nodes: Both<NodeId> = [partner?.node ?? rights[gap]?.partner!.node ?? l, node];
    if (!partner) found.push({ change: 'added', nodes, place });
    if (partner && isOrdered && !isInOrder) found.push({ change: 'moved', nodes, place });
    if (partner && partner.id !== id) found.push({ nodes, place });
  }
  return found.sort((a, b) => a.place - b.place);
}

/** Values that read alike are shown by what they mean. */
function changed(nodes: Both<NodeId>, values: Both<string>, meanings: Both<string>): Finding {
  const shown = (values[0] === values[1] ? meanings : values).map((value) => value.replaceAll(MARK, ''));
  return { change: 'changed', nodes, values: shown as Both<string> };
}

/** Each child element stands as its name alone, since what differs inside it is a finding of its own. */
function ownText({ tree }: Side, { children, texts }: Content): string {
  const tagOf = (node: NodeId): string => {
    const { kind, qualified } = tree.name(node);
    if (kind !== Kind.Element) return kind === Kind.Comment ? '<!--…-->' : `<?${qualified}?>`;
    return tree.firstChild(node) === NONE ? `<${qualified}/>` : `<${qualified}>…</${qualified}>`;
  };
  return texts[0] + children.map((node, at) => tagOf(node) + texts[at + 1]).join('');
}
