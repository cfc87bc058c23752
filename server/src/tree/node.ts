// What a tree is made of: nodes, their names, and the errors in its text.
import { Flag, Kind } from './kinds';

export { Flag, Kind, NamelessId } from './kinds';

/** A node is its index in the tree's columns, so document order is `<`. */
export type NodeId = number;

export const DOCUMENT: NodeId = 0;
export const NONE: NodeId = -1;

/** Whether a text or an attribute with these flags has the very value that the source shows. */
export function readsAsWritten(flags: number): boolean {
  return (flags & ~Flag.Indent) === 0;
}

/** The value inside a processing instruction as it is written, or inside a comment, which has no target. */
export function miscValue(written: string, target: string): string {
  if (!target) return written.slice('<!--'.length, -'-->'.length);
  return written.slice('<?'.length + target.length, -'?>'.length).replace(/^[ \t\r\n]+/, '');
}

/** Offsets into a text, in UTF-16 units; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Errors that leave no doubt about the meaning. */
const TOLERATED = ['mislabelled', 'space-before-declaration', 'html-entity', 'bytes-after-gzip'] as const;

export type XmlErrorCode =
  | (typeof TOLERATED)[number]
  /** Faults that a well-formed document's fragment has once it is cut out. */
  | 'undeclared-prefix'
  | 'several-roots'
  | 'text-outside-root'
  | 'no-root'
  /** Tags that do not pair. */
  | 'unclosed-element'
  | 'stray-end-tag'
  /** A comment, CDATA section or processing instruction without its end. */
  | 'unterminated'
  | 'syntax';

export const TOLERATED_ERRORS: readonly XmlErrorCode[] = TOLERATED;

/** A pasted fragment has these faults, and can be formatted or converted all the same. */
export const FRAGMENT_FAULTS: XmlErrorCode[] = ['undeclared-prefix', 'several-roots'];

export interface XmlError extends Span {
  code: XmlErrorCode;
  message: string;
}

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';
export const HTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';

/** One spelling with one meaning. Nodes of the same kind, written name and namespace share it. */
export interface Name {
  readonly id: number;
  readonly kind: Kind;
  /** As written, prefix included. */
  readonly qualified: string;
  readonly prefix: string;
  readonly local: string;
  /** Empty for no namespace, and for a prefix that is not declared. */
  readonly uri: string;
}

/** In the order of `NamelessId`. */
const NAMELESS_KINDS = [Kind.Document, Kind.Text, Kind.Comment];

/** Interns names. Ids stay valid across edits, so a name may outlive its last node. */
export class NameTable {
  readonly all: Name[] = [];
  private readonly byKey = new Map<string, Name>();

  constructor() {
    for (const kind of NAMELESS_KINDS) this.intern(kind, '', '');
  }

  /** In HTML a colon is mostly part of the local name, and then `mayHavePrefix` is false. */
  intern(kind: Kind, qualified: string, uri: string, mayHavePrefix = true): Name {
    const key = `${kind}${qualified} ${uri}`;
    let name = this.byKey.get(key);
    if (!name) {
      const prefix = mayHavePrefix && kind !== Kind.ProcessingInstruction ? prefixOf(qualified) : '';
      const isDefault = mayHavePrefix && kind === Kind.Declaration && qualified === 'xmlns';
      const local = isDefault ? '' : qualified.slice(prefix ? prefix.length + 1 : 0);
      name = { id: this.all.length, kind, qualified, prefix, local, uri };
      this.all.push(name);
      this.byKey.set(key, name);
    }
    return name;
  }
}

export function prefixOf(qualified: string): string {
  const colon = qualified.indexOf(':');
  return colon > 0 && colon < qualified.length - 1 ? qualified.slice(0, colon) : '';
}
