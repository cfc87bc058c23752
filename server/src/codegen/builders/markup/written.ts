// Nodes as written XML, for libraries that have no call for them.
import { PLACEHOLDER } from '../../../languages/reading/templates';
import { decimalReference, xmlText } from '../../../languages/xml';
import type { Doctype, Leaf, Node, Warn } from './model';

export function written(node: Leaf<string> | Doctype): string {
  if (node.kind === 'doctype') return node.source;
  const { kind, target, value } = node;
  if (kind === 'cdata') return `<![CDATA[${value}]]>`;
  if (kind === 'comment') return `<!--${value}-->`;
  if (kind === 'instruction') return `<?${target}${value && ' '}${value}?>`;
  return kind === 'text' ? xmlText(value) : value;
}

export function raw(node: Leaf<string> | Doctype): Leaf<string> {
  return { kind: 'raw', value: written(node) };
}

/** Splits text around the characters that a library loses, which become raw references. `lost` captures one. */
export function withReferences({ value }: Leaf<string>, lost: RegExp, warn: Warn): Leaf<string>[] {
  if (value.includes(PLACEHOLDER)) {
    if (lost.test(value)) warn('The library loses carriage returns and the like in a text that is made at run time.');
    return [{ kind: 'text', value }];
  }
  return value.split(lost).flatMap((piece, index): Leaf<string>[] => {
    if (index % 2 === 1) return [{ kind: 'raw', value: decimalReference(piece) }];
    return piece === '' ? [] : [{ kind: 'text', value: piece }];
  });
}

/** Escapes a node's own values for a library that would otherwise interpret them. */
export function withValues(node: Node<string>, inText: (value: string) => string, inAttribute = inText): Node<string> {
  // A value that is made at run time is escaped then.
  const isFixed = ({ value }: { value: string }): boolean => !value.includes(PLACEHOLDER);
  if (node.kind === 'text' && isFixed(node)) return { ...node, value: inText(node.value) };
  if (node.kind === 'element') for (const each of node.attributes.filter(isFixed)) each.value = inAttribute(each.value);
  return node;
}
