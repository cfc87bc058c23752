// The grid in a table's webview.
import {
  type AgEventType,
  type CellEvent,
  CellStyleModule,
  ColumnApiModule,
  createGrid,
  type IGetRowsParams,
  InfiniteRowModelModule,
  ScrollApiModule,
  TextEditorModule,
  TextFilterModule,
  themeQuartz,
  TooltipModule,
} from 'ag-grid-community';
import type { TablePage, TableView } from '../../../../server/src/protocol';
import { counted, formatCount } from '../../../../server/src/shared/text';
import type { FromGrid, SeenCell, ToGrid } from '../messages';
import { columnsOf, idOf, isEditable, nameOf, type Row } from './columns';

declare function acquireVsCodeApi(): { postMessage(message: FromGrid): void };

const TYPING_MS = 300;
const DOCUMENT_KEYS: Record<string, 'undo' | 'redo' | 'save'> = { z: 'undo', Z: 'redo', y: 'redo', s: 'save' };

const host = acquireVsCodeApi();
const search = document.getElementById('search') as HTMLInputElement;
const [count, problem] = ['count', 'problem'].map((id) => document.getElementById(id)!);
const requests = new Map<number, IGetRowsParams>();
/** Messages wait while a cell is being edited, so that no other row can take its place. */
const waiting: ToGrid[] = [];
let lastRequest = 0;
let rowCount = 0;
let shownColumns = '';
let columnToReveal: string | undefined;
let searchTimer: number | undefined;

const grid = createGrid<Row>(
  document.getElementById('grid')!,
  {
    theme: themeQuartz,
    styleNonce: document.currentScript!.nonce,
    columnDefs: [],
    defaultColDef: { cellDataType: false, wrapHeaderText: true, autoHeaderHeight: true },
    rowModelType: 'infinite',
    datasource: { getRows },
    maxBlocksInCache: 10,
    blockLoadDebounceMillis: 30,
    maintainColumnOrder: true,
    suppressDragLeaveHidesColumns: true,
    suppressOverlays: ['loading', 'noRows', 'noMatchingRows'],
    animateRows: false,
    tooltipShowMode: 'whenTruncated',
    tooltipShowDelay: 500,
    readOnlyEdit: true,
    stopEditingWhenCellsLoseFocus: true,
    onCellClicked: (event) => act('select', event),
    onCellDoubleClicked: (event) => isEditable(event.data, nameOf(event.column.getId())) || act('goTo', event),
    onCellKeyDown: (event) => 'column' in event && pressOnCell(event, event.event as KeyboardEvent),
    onCellEditRequest(event) {
      const [cell, value] = [cellOf(event), event.newValue ?? ''];
      if (!cell || value === cell.text) return;
      host.postMessage({ kind: 'set', cell, value });
      event.node.setData({ ...event.data, cells: new Map(event.data.cells).set(cell.column, value) });
    },
    onCellEditingStopped: () => setTimeout(takeMessages),
    onDisplayedColumnsChanged: () => host.postMessage({ kind: 'view', view: viewOf() }),
  },
  {
    modules: [
      CellStyleModule,
      ColumnApiModule,
      InfiniteRowModelModule,
      ScrollApiModule,
      TextEditorModule,
      TextFilterModule,
      TooltipModule,
    ],
  },
);

window.addEventListener('message', ({ data }: MessageEvent<ToGrid>) => {
  waiting.push(data);
  takeMessages();
});
search.addEventListener('input', () => {
  clearTimeout(searchTimer);
  searchTimer = setTimeout(() => grid.onFilterChanged(), TYPING_MS);
});
document.addEventListener('keydown', (event) => {
  const isInInput = event.target instanceof HTMLInputElement;
  const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : '';
  const command = DOCUMENT_KEYS[event.shiftKey ? key.toUpperCase() : key];
  if (key === 'f' && !event.shiftKey) search.select();
  else if (event.target === search && /^(?:Enter|ArrowDown)$/.test(event.key)) focusCorner();
  else if (command && !isInInput) host.postMessage({ kind: command });
  else return;
  // VS Code would run its own command for the key as well.
  event.preventDefault();
  event.stopPropagation();
});

function getRows(request: IGetRowsParams): void {
  const { startRow: offset, endRow } = request;
  requests.set(++lastRequest, request);
  document.body.classList.add('busy');
  host.postMessage({ kind: 'rows', id: lastRequest, offset, limit: endRow - offset, view: viewOf() });
}

function viewOf(): TableView {
  const state = grid.getColumnState();
  return {
    columns: shownColumns ? state.filter(({ hide }) => !hide).map(({ colId }) => nameOf(colId)) : undefined,
    sort: state
      .filter(({ sort }) => sort)
      .sort((a, b) => a.sortIndex! - b.sortIndex!)
      .map(({ colId, sort }) => ({ column: nameOf(colId), isDescending: sort === 'desc' })),
    filters: Object.entries(grid.getFilterModel()).map(([id, { filter }]) => ({ column: nameOf(id), text: filter })),
    search: search.value.trim(),
  };
}

function takeMessages(): void {
  for (let message; grid.getEditingCells().length === 0 && (message = waiting.shift());) {
    if (message.kind === 'page') {
      const request = requests.get(message.id)!;
      requests.delete(message.id);
      document.body.classList.toggle('busy', requests.size > 0);
      if (message.page) showPage(request, message.page, message.revision);
      else request.failCallback();
      continue;
    }
    if (message.kind === 'columns') {
      const state = message.hidden.map((name) => ({ colId: idOf(name), hide: true }));
      grid.applyColumnState({ state, defaultState: { hide: false } });
      columnToReveal = message.reveal;
    }
    grid.refreshInfiniteCache();
  }
}

function showPage(request: IGetRowsParams, page: TablePage, revision: number): void {
  const { columns, total, shown, error, warning } = page;
  const isFirst = !shownColumns;
  const rows = page.rows.map(({ cells, place }): Row => {
    return { cells: new Map(columns.map(({ name }, at) => [name, cells[at]])), place, revision };
  });
  rowCount = shown;
  request.successCallback(rows, shown);
  // While a tag is being typed, nothing may match. The widths, the filters and the sorting outlast that.
  if (total > 0 && shownColumns !== JSON.stringify(columns)) {
    shownColumns = JSON.stringify(columns);
    grid.setGridOption('columnDefs', columnsOf(page));
    // These rows were searched without a column that is new, and a copy would have other ones.
    if (search.value) grid.refreshInfiniteCache();
  }
  count.textContent = (shown < total ? `${formatCount(shown)} of ` : '') + counted(total, 'row');
  problem.textContent = error?.message ?? warning ?? '';
  problem.className = error ? 'error' : 'warning';
  if (isFirst && document.hasFocus() && document.activeElement === document.body) focusCorner();
  if (columnToReveal) grid.ensureColumnVisible(idOf(columnToReveal));
  columnToReveal = undefined;
}

function focusCorner(isLast = false): void {
  const column = grid.getAllDisplayedColumns().at(isLast ? -1 : 0);
  if (!column || rowCount === 0) return;
  const row = isLast ? rowCount - 1 : 0;
  grid.ensureIndexVisible(row);
  grid.ensureColumnVisible(column);
  grid.setFocusedCell(row, column);
}

function pressOnCell(event: CellEvent<AgEventType, Row>, { key, ctrlKey, metaKey, target }: KeyboardEvent): void {
  if (target instanceof HTMLInputElement) return;
  if (key === ' ') act('select', event);
  // The grid's own End and Home scroll to a row that is not loaded, but leave the focus behind.
  else if (key === 'End' || key === 'Home') focusCorner(key === 'End');
  else if (key === 'c' && (ctrlKey || metaKey)) act('copy', event);
  else if (key === 'Enter' && (ctrlKey || metaKey || !isEditable(event.data, nameOf(event.column.getId()))))
    act('goTo', event);
}

function act(kind: 'select' | 'goTo' | 'copy', event: CellEvent<AgEventType, Row>): void {
  const cell = cellOf(event);
  if (cell) host.postMessage({ kind, cell });
}

/** Undefined for a row that is still being loaded. */
function cellOf({ data, column }: CellEvent<AgEventType, Row>): SeenCell | undefined {
  const name = nameOf(column.getId());
  return data && { place: data.place, revision: data.revision, column: name, text: data.cells.get(name) ?? '' };
}
