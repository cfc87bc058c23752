import { type Both, compare } from '../diff/compare';
import { Describer } from '../diff/describe';
import type { Difference, DiffOptions } from '../protocol/diff';
import type { Tree } from '../tree/tree';
import { parseNamed, parseRoot } from './documents';
import { Xen } from './xen';

type Xml = Xen | string | Uint8Array | ArrayBuffer;

/** How `right` differs from `left`. Empty if they are the same XML, however it is spelled. */
export function diff(left: Xml, right: Xml, options: DiffOptions = {}): Difference[] {
  const treeOf = (xml: Xml, side: string): Tree =>
    parseNamed(`The ${side} document`, () => parseRoot(xml instanceof Xen ? xml.toBytes() : xml)).tree;
  const trees: Both<Tree> = [treeOf(left, 'left'), treeOf(right, 'right')];
  const describer = new Describer(trees, options);
  return compare(trees, options).map((finding) => describer.difference(finding));
}
