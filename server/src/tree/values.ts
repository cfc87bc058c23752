// Values are not stored: they are cut from the source, and decoded, when asked for.
import { normaliseLineEnds, trimSpace } from './characters';
import { normaliseForType } from './dtd/dtd';
import { Flag, Kind, type NodeId } from './node';
import type { Tree } from './tree';

/** The value of any node but an element or the document. */
export function leafValue(tree: Tree, node: NodeId): string {
  const { kinds, flags, starts, ends, entityValues } = tree.columns;
  if (flags[node] === 0 && kinds[node] === Kind.Text) return tree.source.slice(starts[node], ends[node]);
  const stored = flags[node] & Flag.FromEntity ? entityValues.get(node) : undefined;
  if (stored !== undefined) return stored;
  if (kinds[node] >= Kind.Attribute) return attributeValue(tree, node);
  const written = normaliseLineEnds(tree.sourceOf(node));
  if (kinds[node] === Kind.Text) return tree.dtd.entities.decodeText(written);
  return kinds[node] === Kind.Comment ? commentValue(written) : instructionValue(written, tree.name(node).qualified);
}

function attributeValue(tree: Tree, node: NodeId): string {
  const { qualified } = tree.name(node);
  if (tree.columns.flags[node] === 0) {
    const { starts, ends } = tree.columns;
    const quoted = tree.source.slice(starts[node] + qualified.length + 1, ends[node]);
    return quoted.slice(quoted.indexOf(quoted[quoted.length - 1]) + 1, -1);
  }
  const definition = tree.dtd.attribute(tree.name(tree.parent(node)).qualified, qualified);
  if (tree.has(node, Flag.Defaulted)) return definition?.defaultValue ?? '';
  const value = tree.dtd.entities.decodeAttribute(normaliseLineEnds(betweenQuotes(tree.sourceOf(node))));
  return normaliseForType(value, definition?.type);
}

/** The value in `name="value"`, also when a quote is missing. */
export function betweenQuotes(attribute: string): string {
  const value = trimSpace(attribute.slice(attribute.indexOf('=') + 1));
  if (value[0] !== '"' && value[0] !== "'") return value;
  return value.length > 1 && value.endsWith(value[0]) ? value.slice(1, -1) : value.slice(1);
}

export function commentValue(written: string): string {
  return written.slice('<!--'.length, -'-->'.length);
}

export function instructionValue(written: string, target: string): string {
  return written.slice('<?'.length + target.length, -'?>'.length).replace(/^[ \t\r\n]+/, '');
}
