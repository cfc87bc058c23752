import { XML_NAMESPACE, XSI_NAMESPACE } from '../../../tree/names';
import { XS } from './types';

/** The prefixes that need no declaration. */
export const NAMESPACES = {
  fn: 'http://www.w3.org/2005/xpath-functions',
  math: 'http://www.w3.org/2005/xpath-functions/math',
  map: 'http://www.w3.org/2005/xpath-functions/map',
  array: 'http://www.w3.org/2005/xpath-functions/array',
  xs: 'http://www.w3.org/2001/XMLSchema',
  xsi: XSI_NAMESPACE,
  err: 'http://www.w3.org/2005/xqt-errors',
  xml: XML_NAMESPACE,
};

/** Stands in for a prefix's URI while only the syntax is read. Any function and any type pass in it. */
export const UNKNOWN_NAMESPACE = '\0';

export const STANDARD_PREFIXES = new Map(Object.entries(NAMESPACES));

/** Undefined for a prefix that is not bound. The empty prefix gives the default namespace of elements. */
export type Resolver = (prefix: string) => string | undefined;

export class QName {
  readonly type = XS.QName;

  constructor(
    readonly uri: string,
    readonly local: string,
    readonly prefix = '',
  ) {}

  /** Equal for equal names. */
  get expanded(): string {
    return `Q{${this.uri}}${this.local}`;
  }

  toString(): string {
    return this.prefix ? `${this.prefix}:${this.local}` : this.local;
  }
}
