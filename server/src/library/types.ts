export interface DialectOptions {
  /** Default: `auto`. */
  dialect?: 'auto' | 'xpath' | 'xpath31' | 'xquery' | 'xen' | 'gpath';
  /** Prefix to URI. The document's own prefixes work without it. */
  namespaces?: Record<string, string>;
  /** Makes a name without a prefix match only elements in no namespace. */
  strictNamespaces?: boolean;
  /** `$name` in XPath and in Xen paths, `name` in GPath. A value is untyped text, as a node's is. */
  variables?: Record<string, string>;
}

export interface XmlOptions {
  /** Spaces to a level, or the string for one. 0 minifies. Default: 2. */
  indent?: number | string;
  /** Writes every other character as a reference. */
  asciiOnly?: boolean;
}

export type Scalar = string | number | bigint | boolean;

export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

export interface XenJson {
  name: string;
  attributes: Record<string, string>;
  /** Text and elements, in order. White space that only lays out elements is left out. */
  children: (XenJson | string)[];
}

/** As much of a W3C DOM node as Xen reads. */
export interface DomNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly nodeValue: string | null;
  readonly firstChild: DomNode | null;
  readonly nextSibling: DomNode | null;
  readonly parentNode: DomNode | null;
}

/** As much of a W3C DOM document as Xen needs to make nodes. */
export interface DomDocument<Element> {
  createElementNS(namespace: string | null, name: string): Element;
  createTextNode(text: string): unknown;
  createComment(text: string): unknown;
  createProcessingInstruction(target: string, data: string): unknown;
}
