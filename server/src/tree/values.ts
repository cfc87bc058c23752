// Values are not stored: they are cut from the source, and decoded, when asked for.
import { normaliseLineEnds, trimSpace } from './characters';
import { Columns } from './columns';
import { Dtd, normaliseForType } from './dtd/dtd';
import { NameTable } from './names';
import { Flag, Kind, type NodeId, readsAsWritten } from './node';
import { SourceText } from './source-text';

/** The parts of a tree that values are read from. */
interface Stored {
  source: SourceText;
  columns: Columns;
  names: NameTable;
  dtd: Dtd;
}

/** The value of any node but an element or the document. */
export function leafValue(tree: Stored, node: NodeId): string {
  const { kinds, flags, starts, ends, storedValues } = tree.columns;
  if (readsAsWritten(flags[node]) && kinds[node] === Kind.Text) return tree.source.slice(starts[node], ends[node]);
  const stored = flags[node] & (Flag.FromEntity | Flag.Stored) ? storedValues.get(node) : undefined;
  if (stored !== undefined) return stored;
  if (kinds[node] >= Kind.Attribute) return attributeValue(tree, node);
  const written = normaliseLineEnds(tree.source.slice(starts[node], ends[node]));
  if (kinds[node] === Kind.Text) return tree.dtd.entities.decodeText(written);
  return kinds[node] === Kind.Comment ? commentValue(written) : instructionValue(written, nameOf(tree, node));
}

function attributeValue(tree: Stored, node: NodeId): string {
  const { flags, parents, starts, ends } = tree.columns;
  const qualified = nameOf(tree, node);
  if (readsAsWritten(flags[node])) {
    const quoted = tree.source.slice(starts[node] + qualified.length + 1, ends[node]);
    return quoted.slice(quoted.indexOf(quoted[quoted.length - 1]) + 1, -1);
  }
  const definition = tree.dtd.attribute(nameOf(tree, parents[node]), qualified);
  if (flags[node] & Flag.Defaulted) return definition?.defaultValue ?? '';
  const written = tree.source.slice(starts[node], ends[node]);
  const value = tree.dtd.entities.decodeAttribute(normaliseLineEnds(betweenQuotes(written)));
  return normaliseForType(value, definition?.type);
}

function nameOf({ names, columns }: Stored, node: NodeId): string {
  return names.all[columns.nameIds[node]].qualified;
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
