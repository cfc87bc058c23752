// The columns of a table that an expression works out from each row.
import type { Dialect } from '../protocol';
import { fileOf, isNode, type Match, nodeIn, type Query } from '../query/engine';
import { withoutRoundingError } from '../query/rounding';
import { runQuery, textOf } from '../query/run-query';
import { XenError } from '../tree/xen-error';
import type { Field } from './fields';

export interface ComputedColumn {
  name: string;
  expression: string;
}

/** `query` is the one that found the rows, and gives the namespaces and variables. Several values get a line each. */
export function computedFields(
  query: Query,
  columns: ComputedColumn[],
  run = runQuery,
): (row: Match, focus: Query['focus']) => Map<string, Field> {
  const { namespaces, strictNamespaces, variables, loader } = query;
  const dialects: Dialect[] = [];
  const fieldOf = ({ name, expression }: ComputedColumn, at: number, row: Match, focus: Query['focus']): Field => {
    const found = nodeIn(query.tree, row);
    if (!found) throw new XenError(`The column ${name} needs a node to start from, but the query gives values.`);
    const { tree, node: context } = found;
    const uri = fileOf(row)?.uri ?? query.uri;
    const asked = { tree, uri, expression, context, focus, namespaces, strictNamespaces, variables, loader };
    // The first row settles the dialect, so that a column means the same in all.
    const { matches, error, dialect } = run({ ...asked, dialect: dialects[at], explains: false });
    dialects[at] = dialect;
    if (error) throw new XenError(`The column ${name} fails for match ${focus?.position}: ${error.message}`);
    const all = Array.from(matches, withoutRoundingError);
    return { text: all.map((match) => textOf(tree, dialect, match)).join('\n'), nodes: all.filter(isNode) };
  };
  return (row, focus) => new Map(columns.map((column, at) => [column.name, fieldOf(column, at, row, focus)]));
}
