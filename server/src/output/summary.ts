// A summary as rows, and the rows as an aligned tree.
import type { SummaryRow } from '../protocol';
import { occurrenceOf, rangeOf, typeNameOf, valueCountOf } from '../shared/summary';
import { clipEnd, formatCount } from '../shared/text';
import { childrenOf, type PathSummary, type Summary, xpathsOf } from '../summary/summary';
import { commonest } from '../summary/values';
import { checkNesting } from '../tree/errors';
import { Kind } from '../tree/node';

export const VALUES_IN_ROW = 10;
const VALUES_IN_LINE = 3;
const VALUE_WIDTH = 36;
/** These take two columns of a terminal. */
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;

export function rowsOf(summary: Summary): SummaryRow[] {
  const xpaths = xpathsOf(summary);
  const rows: SummaryRow[] = [];
  const addChildren = (parent: PathSummary, depth: number): void => {
    checkNesting(depth, 'The summary');
    const { children } = childrenOf(summary, parent);
    const uses = new Map<string, number>();
    for (const child of children) uses.set(labelOf(child), (uses.get(labelOf(child)) ?? 0) + 1);
    for (const child of children) {
      const { count, min, max, isMixed, values } = child;
      const name = labelOf(child) + (uses.get(labelOf(child))! > 1 && child.name.uri ? ` {${child.name.uri}}` : '');
      rows.push({
        ...{ path: xpaths[child.id], name, depth, count, min, max },
        ...(values.type && { type: values.type }),
        ...(values.range && { range: values.range }),
        distinct: values.distinct,
        ...(values.isCapped && { capped: true }),
        ...(isMixed && { mixed: true }),
        values: commonest(values, VALUES_IN_ROW).map(([value, times]) => ({ value, count: times })),
      });
      addChildren(child, depth + 1);
    }
  };
  addChildren(summary.paths[0], 0);
  return rows;
}

export function alignedTree(rows: SummaryRow[]): string[] {
  const table = [['Path', 'Count', 'Occurs', 'Type', 'Distinct', 'Values'], ...rows.map(cellsOf)];
  const widths = table[0].map((_, at) => table.reduce((widest, cells) => Math.max(widest, widthOf(cells[at])), 0));
  const padded = (cell: string, at: number): string => {
    const padding = ' '.repeat(widths[at] - widthOf(cell));
    return ['Count', 'Distinct'].includes(table[0][at]) ? padding + cell : cell + padding;
  };
  return table.map((cells) => cells.map(padded).join('  ').trimEnd());
}

function cellsOf(row: SummaryRow): string[] {
  const values = row.values.slice(0, VALUES_IN_LINE).map(({ value, count }) => {
    const quoted = JSON.stringify(clipEnd(value, VALUE_WIDTH));
    return count > 1 ? `${quoted} (${valueCountOf(row, count)})` : quoted;
  });
  return [
    '  '.repeat(row.depth) + row.name,
    formatCount(row.count),
    occurrenceOf(row),
    typeNameOf(row),
    row.distinct > 0 ? valueCountOf(row, row.distinct) : '',
    // A range of dates is wide, and in a column of its own would push the values of all rows off the screen.
    [rangeOf(row), values.join(', ')].filter(Boolean).join(': '),
  ];
}

function labelOf({ name }: PathSummary): string {
  return name.kind === Kind.Attribute ? `@${name.qualified}` : name.qualified;
}

function widthOf(text: string): number {
  return [...text].length + (text.match(WIDE)?.length ?? 0);
}
