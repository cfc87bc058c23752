// The columns of a table that an expression works out from each row.
import type { Dialect } from '../protocol';
import { fileOf, isNode, type Match, nodeIn, type Query } from '../query/engine';
import { type DialectQuery, runQuery, textOf } from '../query/run-query';
import { XenError } from '../tree/errors';
import type { Field } from './fields';

export interface ComputedColumn {
  name: string;
  expression: string;
}

/** Takes a row, its position from 1, and the number of rows. */
type FromRow<Result> = (row: Match, position: number, size: number) => Result;

/** `query` is the one that found the rows, and gives the namespaces and variables. Several values get a line each. */
export function computedFields(query: Query, columns: ComputedColumn[]): FromRow<Map<string, Field>> {
  const readers = columns.map((column) => fieldReader(query, column));
  return (...row) => new Map(columns.map(({ name }, at) => [name, readers[at](...row)]));
}

function fieldReader(query: Query, { name, expression }: ComputedColumn): FromRow<Field> {
  const { namespaces, strictNamespaces, variables, loader, rounding } = query;
  /** The first row settles the dialect, so that the column means the same in all. */
  let dialect: Dialect | undefined;
  let asked: DialectQuery | undefined;
  return (row, position, size) => {
    const refuse = (reason: string): never => {
      throw new XenError(`The column ${name} fails for match ${position}: ${reason}`);
    };
    const { tree, node } = nodeIn(query.tree, row) ?? refuse('It is a value, and an expression starts from a node.');
    if (asked?.tree !== tree) {
      const uri = fileOf(row)?.uri ?? query.uri;
      asked = { tree, uri, expression, namespaces, strictNamespaces, variables, loader, rounding, reuse: new Map() };
    }
    // A copy of the query for each row would take longer than most expressions do.
    Object.assign(asked, { dialect, context: node, focus: { position, size }, explains: false });
    const outcome = runQuery(asked);
    if (outcome.error) refuse(outcome.error.message);
    dialect = outcome.dialect;
    const all = Array.from(outcome.matches);
    return { text: all.map((match) => textOf(tree, dialect!, match)).join('\n'), nodes: all.filter(isNode) };
  };
}
