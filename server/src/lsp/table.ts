import type { CancellationToken } from 'vscode-languageserver';
import { BYTE_ORDER_MARK, csvHeadings, csvRow, headingsOf } from '../output/csv';
import { cellAt, type Table } from '../output/table';
import { arrangementOf, columnsOnShow } from '../output/table-view';
import { MAX_CELL_LENGTH, type TableParams } from '../protocol';
import { clipEnd } from '../shared/text';
import { withSettings } from '../tasks/questions';
import { arrangeTask, cellTask, recordsTask, tableTask } from '../tasks/table';
import { NONE } from '../tree/node';
import { parse } from '../tree/parse';
import { NO_DOCUMENT } from '../workers/job';
import { cancellation } from './cancellation';
import { sinkFor } from './export';
import { requirePosition, requireStrings } from './params';
import { ask } from './query';
import type { Server } from './server';

const MAX_KEPT = 3;
const ROWS_IN_A_WRITE = 500;

interface Kept {
  table: Table & { warning?: string };
  /** The rows of the last view that was asked for. */
  arranged?: { key: string; rows: Int32Array };
}

/** It is kept with a tree, so an edit drops it. */
const keptTables = (): Map<string, Kept> => new Map();

export function serveTables(server: Server): void {
  server.handleOrRefuse('xen/records', { expression: '' }, async (params, token) => {
    requireStrings(params, 'uri');
    requirePosition(params.position);
    const question = withSettings(params, server.settings.of(params.uri));
    return { expression: await server.perform(recordsTask, server.documents.get(params), question, token) };
  });
  server.handleOrRefuse('xen/table', { columns: [], rows: [], total: 0, shown: 0 }, async (params, token) => {
    const [{ columns, size, starts, ends, warning }, rows] = await rowsOnShow(server, params, token);
    const headings = headingsOf([...columns.keys()]);
    return {
      columns: Array.from(columns, ([name, { type }], at) => ({ name, heading: headings[at], type })),
      rows: Array.from(rows.subarray(params.offset, params.offset + params.limit), (row) => ({
        cells: Array.from(columns.values(), (column) => clipEnd(cellAt(column, row), MAX_CELL_LENGTH)),
        ...(starts[row] !== NONE && { place: { start: starts[row], end: ends[row], position: row + 1, size } }),
      })),
      total: size,
      shown: rows.length,
      warning,
    };
  });
  server.handleOrRefuse('xen/tableCell', { text: '', ranges: [], version: null }, (params, token) =>
    ask(server, cellTask, params, token),
  );
  server.handleOrRefuse('xen/exportTable', { text: '', count: 0 }, async (params, token) => {
    requireStrings(params, 'delimiter');
    const { view = {}, delimiter, target } = params;
    const [table, rows] = await rowsOnShow(server, params, token);
    const shown = columnsOnShow(table, view);
    const cellsOf = (row: number): string[] => shown.map(([, column]) => cellAt(column, row));
    const sink = sinkFor(target);
    try {
      await sink.write(
        (target ? BYTE_ORDER_MARK : '') + csvHeadings({ columns: shown.map(([name]) => name), delimiter }),
      );
      for (let at = 0; at < rows.length; at += ROWS_IN_A_WRITE) {
        const lines = Array.from(rows.subarray(at, at + ROWS_IN_A_WRITE), (row) => csvRow(cellsOf(row), delimiter));
        await sink.write(lines.join(''));
        await new Promise(setImmediate);
        if (token.isCancellationRequested) throw cancellation();
      }
      return { text: sink.finish(), count: rows.length };
    } finally {
      sink.close();
    }
  });
}

async function rowsOnShow(
  server: Server,
  params: TableParams,
  token: CancellationToken,
): Promise<[Kept['table'], Int32Array]> {
  requireStrings(params, 'uri', 'expression');
  const { uri, view = {} } = params;
  const unused = { view: undefined, offset: undefined, limit: undefined, delimiter: undefined, target: undefined };
  const key = JSON.stringify([{ ...params, ...unused }, server.settings.of(uri)]);
  const tables = server.documents.get(params).tree.derived(keptTables);
  const kept = tables.get(key) ?? { table: await ask(server, tableTask, params, token) };
  // A map keeps the order of insertion, so the first is the one that was used least recently.
  tables.delete(key);
  if (tables.set(key, kept).size > MAX_KEPT) tables.delete(tables.keys().next().value!);
  const viewKey = JSON.stringify({ ...view, columns: view.search && view.columns });
  if (kept.arranged?.key !== viewKey) {
    // The work needs no document, and a worker would get a copy of it.
    const none = { uri, tree: parse(NO_DOCUMENT.text) };
    const rows = await server.perform(arrangeTask, none, arrangementOf(kept.table, view), token);
    kept.arranged = { key: viewKey, rows };
  }
  return [kept.table, kept.arranged.rows];
}
