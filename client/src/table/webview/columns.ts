// How the grid shows each column. It sets every heading and value as text.
import type { ColDef } from 'ag-grid-community';
import { MAX_CELL_LENGTH, type RowPlace, type TablePage } from '../../../../server/src/protocol';

export interface Row {
  cells: Map<string, string>;
  place?: RowPlace;
  revision: number;
}

/** In characters. */
const [MIN_WIDTH, MAX_WIDTH] = [6, 40];
const CHARACTER_PIXELS = 8.2;
const PADDING_PIXELS = 24;

/** The grid uses ids as keys of objects, and an element may be called `__proto__`. */
export const idOf = (name: string): string => `:${name}`;
export const nameOf = (id: string): string => id.slice(1);

/** An input would drop line breaks, and it has only the start of a long text. */
export function isEditable(row: Row | undefined, name: string): boolean {
  const text = row?.cells.get(name) ?? '';
  return row?.place !== undefined && !/[\r\n]/.test(text) && text.length < MAX_CELL_LENGTH - 1;
}

export function columnsOf({ columns, rows }: TablePage): ColDef<Row, string>[] {
  return columns.map(({ name, heading, type }, at) => {
    const lengths = rows.map(({ cells }) => shown(cells[at]).length);
    // A heading has two lines, and room for the arrow and the rank of the sorting.
    const steps = heading.split('/').map(({ length }) => length + 5);
    const width = Math.min(Math.max(MIN_WIDTH, heading.length * 0.7, ...steps, ...lengths), MAX_WIDTH);
    const isNumber = type === 'integer' || type === 'decimal';
    return {
      colId: idOf(name),
      headerName: heading.replaceAll('/', '/\u200b'),
      headerTooltip: `${name}${type ? ` (${type})` : ''}`,
      initialWidth: width * CHARACTER_PIXELS + PADDING_PIXELS,
      type: isNumber ? 'rightAligned' : undefined,
      valueGetter: ({ data }) => data?.cells.get(name) ?? '',
      valueFormatter: ({ value }) => shown(value ?? ''),
      tooltipValueGetter: ({ value }) => value,
      editable: ({ data }) => isEditable(data, name),
      filter: 'agTextColumnFilter',
      floatingFilter: true,
      suppressFloatingFilterButton: true,
      suppressHeaderFilterButton: true,
      filterParams: { filterOptions: ['contains'], maxNumConditions: 1, debounceMs: 300 },
    };
  });
}

/** Repeated children have a line each, and a row has room for one. */
function shown(text: string): string {
  return text.trimEnd().replace(/[ \t]*\n[ \t]*/g, ' ⏎ ');
}
