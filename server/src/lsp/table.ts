import { BYTE_ORDER_MARK, csvHeadings, csvRow, headingsOf } from '../output/csv';
import { arrangementOf, cellAt, columnsOnShow } from '../output/table';
import { MAX_CELL_LENGTH, type TableParams } from '../protocol';
import { clipEnd } from '../shared/text';
import { arrangeTask, cellTask, recordsTask, type Table, tableTask } from '../tasks/table';
import { NONE } from '../tree/node';
import { noDocument } from './documents';
import { exportTo } from './files';
import { requirePosition, requireStrings } from './params';
import { ask } from './query';
import type { Server } from './server';

const MAX_KEPT = 3;
const ROWS_IN_A_WRITE = 500;

interface Kept {
  table: Table;
  /** The rows of the last view that was asked for. */
  arranged?: { key: string; rows: Int32Array };
}

/** It is kept with a tree, so an edit drops it. */
const keptTables = (): Map<string, Kept> => new Map();

export function serveTables(server: Server): void {
  server.handleOrRefuse('xen/records', { expression: '' }, async (params, signal) => {
    requirePosition(params?.position);
    return { expression: await server.performOn(recordsTask, params, signal) };
  });
  server.handleOrRefuse('xen/table', { columns: [], rows: [], total: 0, shown: 0 }, async (params, signal) => {
    const [{ columns, size, starts, ends, warning }, rows] = await rowsOnShow(server, params, signal);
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
  server.handleOrRefuse('xen/tableCell', { text: '', ranges: [], version: null }, (params, signal) =>
    ask(server, cellTask, params, signal),
  );
  server.handleOrRefuse('xen/exportTable', { text: '', count: 0 }, async (params, signal) => {
    requireStrings(params, 'delimiter');
    const { view = {}, delimiter, target } = params;
    const [table, rows] = await rowsOnShow(server, params, signal);
    const shown = columnsOnShow(table, view);
    const cellsOf = (row: number): string[] => shown.map(([, column]) => cellAt(column, row));
    return exportTo(target, async (sink) => {
      const headings = csvHeadings({ columns: shown.map(([name]) => name), delimiter });
      await sink.write((target ? BYTE_ORDER_MARK : '') + headings);
      for (let at = 0; at < rows.length; at += ROWS_IN_A_WRITE) {
        const lines = Array.from(rows.subarray(at, at + ROWS_IN_A_WRITE), (row) => csvRow(cellsOf(row), delimiter));
        await sink.write(lines.join(''));
        await new Promise(setImmediate);
        signal.throwIfAborted();
      }
      return rows.length;
    });
  });
}

async function rowsOnShow(server: Server, params: TableParams, signal: AbortSignal): Promise<[Table, Int32Array]> {
  requireStrings(params, 'uri', 'expression');
  const { uri, view = {} } = params;
  const unused = { view: undefined, offset: undefined, limit: undefined, delimiter: undefined, target: undefined };
  const key = JSON.stringify([{ ...params, ...unused }, server.settings.of(uri)]);
  const tables = server.documents.get(params).tree.derived(keptTables);
  const kept = tables.get(key) ?? { table: await ask(server, tableTask, params, signal) };
  // A map keeps the order of insertion, so the first is the one that was used least recently.
  tables.delete(key);
  if (tables.set(key, kept).size > MAX_KEPT) tables.delete(tables.keys().next().value!);
  const viewKey = JSON.stringify({ ...view, columns: view.search && view.columns });
  if (kept.arranged?.key !== viewKey) {
    // The work needs no document, and a worker would get a copy of it.
    const rows = await server.perform(arrangeTask, noDocument(uri), arrangementOf(kept.table, view), signal);
    kept.arranged = { key: viewKey, rows };
  }
  return [kept.table, kept.arranged.rows];
}
