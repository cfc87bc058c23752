import { type ComputedColumn, computedFields } from '../output/computed-columns';
import { fieldsOfNode } from '../output/fields';
import { recordsAt } from '../output/records';
import { arrange, type Arrangement, type Table as Cells, tableOf } from '../output/table';
import { PathWriter, subjectAt } from '../paths/path-writer';
import type { CellParams, CellResult, PositionParams, TableQuestion } from '../protocol';
import { isNode, type Query } from '../query/engine';
import type { NamespaceOptions } from '../query/namespaces';
import { runWithRounding, withoutRoundingError } from '../query/rounding';
import { runQuery } from '../query/run-query';
import { ROW_HAS_CHANGED } from '../shared/expressions';
import { XenError } from '../tree/errors';
import { Kind, type NodeId, NONE } from '../tree/node';
import { queryOf } from './questions';
import { linearTask, newTask, type Task } from './task';

/** Work on fewer nodes or rows than this is over before a hover would notice. */
const LARGE = 5000;

export const recordsTask = linearTask<PositionParams & NamespaceOptions, string>('records', (tree, params) =>
  recordsAt(tree, subjectAt(tree, tree.lines.offsetAt(params.position)), params),
);

export type Table = Cells & { warning?: string };

export const tableTask: Task<TableQuestion, Table> = {
  name: 'table',
  startsInWorker: (tree) => tree.size > LARGE,
  run(tree, params) {
    const query = queryOf(tree, params);
    const { matches, hints, error } = runWithRounding(query);
    if (error) throw new XenError(error.message);
    const table = tableOf(inDecimal(query), Array.from(matches, withoutRoundingError), computed(params.added));
    return { ...table, warning: hints.find(({ code }) => code !== 'default-namespace')?.text };
  },
};

export const arrangeTask: Task<Arrangement, Int32Array> = {
  name: 'arrange',
  alwaysEnds: true,
  startsInWorker: (_, { size, filters, sort }) => size > LARGE && filters.length + sort.length > 0,
  run: (_, arrangement) => arrange(arrangement),
};

export const cellTask = newTask<CellParams, Omit<CellResult, 'version'>>('cell', (tree, params) => {
  const { place, column } = params;
  const row = tree.nodeAt(place.start);
  const { start, end } = tree.span(row);
  if (start !== place.start || end !== place.end) throw new XenError(ROW_HAS_CHANGED);
  const query = queryOf(tree, params);
  const fields = params.added?.includes(column)
    ? computedFields(inDecimal(query), computed([column]))(row, place.position, place.size)
    : fieldsOfNode(tree, row);
  const lenient = { tree, namespaces: query.namespaces, strictNamespaces: false };
  const pathOf = (node: NodeId): string => new PathWriter(tree, lenient).writeOrXPath(node, 'xpath');
  // Set Value would remove what the cell does not show, such as child elements.
  const isShownWhole = (node: NodeId, text: string): boolean =>
    tree.firstChildElement(node) === NONE && tree.value(node).trim() === text.trim();
  const answer = (text: string, nodes: NodeId[]): Omit<CellResult, 'version'> => ({
    text,
    ranges: (nodes.length > 0 ? nodes : [row]).map((node) => tree.lines.rangeOf(tree.span(node))),
    path: nodes.length === 1 && isShownWhole(nodes[0], text) ? pathOf(nodes[0]) : undefined,
  });
  const field = fields.get(column);
  if (field) return answer(field.text, field.nodes);
  if (tree.kind(row) !== Kind.Element) return answer('', []);
  if (column === tree.name(row).qualified) return answer('', [row]);
  // An element that has attributes and no text is there, though it has no cell.
  const path = `${pathOf(row)}/${column}`;
  const { matches, error } = runQuery({ ...lenient, expression: path, dialect: 'xpath', explains: false });
  if (error || matches.length > 0) return answer('', Array.from(matches).filter(isNode));
  return { ...answer('', []), path, isMissing: true };
});

function computed(added: string[] = []): ComputedColumn[] {
  return added.map((expression) => ({ name: expression, expression }));
}

/** A person is shown numbers without the rounding errors of doubles. */
function inDecimal(query: Query): Query {
  return { ...query, rounding: { isAvoided: true, hasOccurred: false } };
}
