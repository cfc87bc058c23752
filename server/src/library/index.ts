// What `import … from 'xen-xml'` gives.
import { type Both, compare } from '../diff/compare';
import { Describer } from '../diff/describe';
import type { Difference, DiffOptions } from '../protocol/diff';
import { withLead } from '../tree/errors';
import type { Tree } from '../tree/tree';
import { parseRoot } from './documents';
import { Xen, type Content } from './xen';

export type { SummaryRow, ValueType } from '../protocol/summary';
export { XenError } from '../tree/errors';
export type { Difference, DifferenceSide, DiffOptions } from '../protocol/diff';
export { attr, cdata, comment, pi, type Markup } from './markup';
export type { DomDocument, DomNode, JsonValue, Scalar, XenJson, XmlOptions } from './types';
export type { ObjectOptions, QueryOptions } from './xen';
export { Xen, type Content };

/** A new element with attributes, text and children, in any order. No white space is added. */
export function elem(name: string, ...content: Content[]): Xen {
  return Xen.element(name, content);
}

/** Puts comments and processing instructions around a root element, and returns that element. */
export function doc(...content: Content[]): Xen {
  return Xen.document(content);
}

type Xml = Xen | string | Uint8Array | ArrayBuffer;

/** How `right` differs from `left`. Empty if they are the same XML, however it is spelled. */
export function diff(left: Xml, right: Xml, options: DiffOptions = {}): Difference[] {
  const treeOf = (xml: Xml, side: string): Tree =>
    withLead(`The ${side} document: `, () => parseRoot(xml instanceof Xen ? xml.toBytes() : xml).document!.parsed!);
  const trees: Both<Tree> = [treeOf(left, 'left'), treeOf(right, 'right')];
  const describer = new Describer(trees, options);
  return compare(trees, options).map((finding) => describer.difference(finding));
}
