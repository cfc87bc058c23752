// What an outline calls an element.
import { Keys } from '../paths/keys';
import { nameTest } from '../paths/xpath-steps';
import { normalizeSpace } from '../query/xpath/strings';
import { clipEnd } from '../shared/text';
import { type NodeId, NONE } from '../tree/node';
import { getOrInsert } from '../tree/get-or-insert';
import { lowerBound } from '../tree/sorted';
import type { Tree } from '../tree/tree';
import { withVisibleControls } from '../output/controls';

const MAX_MARK_LENGTH = 60;
/** Indentation takes up room in a value before it is collapsed. */
const READ_LENGTH = 4 * MAX_MARK_LENGTH;

type Marker = (tree: Tree, element: NodeId) => NodeId;

/** Where to look for a text that tells an element without a key from its siblings, best first. */
const MARKERS: Marker[] = [
  (tree, element) => (isLeaf(tree, element) ? element : NONE),
  (tree, element) => tree.attributes(element)[0] ?? NONE,
  (tree, element) => tree.firstChildElement(element),
];

export interface Label {
  /** Such as `dependency junit-jupiter`, or `row[3]` if nothing tells the element from its siblings. */
  name: string;
  /** The text of an element without children, unless the name has it. */
  detail?: string;
}

export class Labels {
  private readonly keys: Keys;
  /** For each list of siblings and each marker, how many siblings have each text. */
  private readonly counts = new Map<NodeId[], Map<Marker, Map<string, number>>>();

  constructor(private readonly tree: Tree) {
    this.keys = new Keys(tree, (node) => {
      const name = tree.name(node);
      return nameTest(name, name.qualified, (other) => other.qualified === name.qualified);
    });
  }

  /** `sameNamed` holds the element and its siblings of the same name, in order. Pass the same array for each. */
  of(element: NodeId, sameNamed: NodeId[]): Label {
    const { tree } = this;
    const { qualified } = tree.name(element);
    const key = this.keys.keyOf(element, sameNamed);
    const mark = key === undefined ? this.markOf(element, sameNamed) : normalizeSpace(tree.value(key));
    const text = isLeaf(tree, element) ? this.shortText(element) : '';
    const position = sameNamed.length > 1 ? `[${lowerBound(sameNamed, element) + 1}]` : '';
    return {
      name: withVisibleControls(mark ? `${qualified} ${mark}` : qualified + position),
      ...(text && text !== mark && { detail: withVisibleControls(text) }),
    };
  }

  private markOf(element: NodeId, sameNamed: NodeId[]): string | undefined {
    if (sameNamed.length === 1) return undefined;
    const byMarker = getOrInsert(this.counts, sameNamed, () => new Map<Marker, Map<string, number>>());
    for (const marker of MARKERS) {
      const markAt = (each: NodeId): string => this.shortText(marker(this.tree, each));
      const mark = markAt(element);
      if (mark && getOrInsert(byMarker, marker, () => tally(sameNamed.map(markAt))).get(mark) === 1) return mark;
    }
    return undefined;
  }

  private shortText(node: NodeId): string {
    if (node === NONE) return '';
    return clipEnd(normalizeSpace(this.tree.value(node, READ_LENGTH).slice(0, READ_LENGTH)), MAX_MARK_LENGTH);
  }
}

function isLeaf(tree: Tree, element: NodeId): boolean {
  return tree.firstChildElement(element) === NONE;
}

function tally(marks: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const mark of marks) counts.set(mark, (counts.get(mark) ?? 0) + 1);
  return counts;
}
