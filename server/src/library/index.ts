// What `import … from 'xen-xml'` gives.
import { Xen, type Content } from './xen';

export type { SummaryRow, ValueType } from '../protocol/summary';
export { XenError } from '../tree/errors';
export type { Difference, DifferenceSide, DiffOptions } from '../protocol/diff';
export { diff } from './diff';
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
