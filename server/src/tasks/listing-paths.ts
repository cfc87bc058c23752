// For `--paths` and `--json`. It is a file of its own, so that other queries start without this code.
import { nodeAsJson } from '../export/formats';
import { PathWriter, styleFor } from '../paths/path-writer';
import type { Dialect } from '../protocol';
import type { Query } from '../query/engine';
import type { NodeId } from '../tree/node';

export interface PathListing {
  pathOf(node: NodeId): string;
  jsonOf(node: NodeId, file: string, value: string): string;
}

export function pathsOf(query: Query, dialect: Dialect, style = styleFor(dialect, query.expression)): PathListing {
  const writer = new PathWriter(query.tree, query);
  const pathOf = (node: NodeId): string => writer.writeOrXPath(node, style);
  return { pathOf, jsonOf: (node, file, value) => nodeAsJson(query.tree, node, { file, value, path: pathOf(node) }) };
}
