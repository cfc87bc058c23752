import { Kind } from './node';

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
