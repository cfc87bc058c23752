// Nodes as written XML, for libraries that have no call for them.
import type { Doctype, Leaf } from './model';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export function written(node: Leaf<string> | Doctype): string {
  switch (node.kind) {
    case 'doctype':
      return node.source;
    case 'text':
      return node.value.replace(/[&<>\r]/g, (character) => ESCAPES[character] ?? reference(character));
    case 'cdata':
      return `<![CDATA[${node.value}]]>`;
    case 'comment':
      return `<!--${node.value}-->`;
    case 'instruction':
      return `<?${node.target}${node.value && ' '}${node.value}?>`;
    default:
      return node.value;
  }
}

export function raw(node: Leaf<string> | Doctype): Leaf<string> {
  return { kind: 'raw', value: written(node) };
}

/** Splits text around the characters that a library loses, which become raw references. `lost` captures one. */
export function withReferences({ value }: Leaf<string>, lost: RegExp): Leaf<string>[] {
  return value
    .split(lost)
    .map((piece, index): Leaf<string> =>
      index % 2 ? { kind: 'raw', value: reference(piece) } : { kind: 'text', value: piece },
    )
    .filter((piece) => piece.value !== '');
}

function reference(character: string): string {
  return `&#${character.codePointAt(0)};`;
}
