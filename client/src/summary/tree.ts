// The rows of the Summary view, and how each looks.
import * as vscode from 'vscode';
import { xpathLiteral } from '../../../server/src/languages/xpath';
import type { SummaryRow } from '../../../server/src/protocol';
import { occurrenceOf, rangeOf, typeNameOf, valueCountOf } from '../../../server/src/shared/summary';
import { clipEnd, counted, formatCount, oneLine } from '../../../server/src/shared/text';
import { plainText } from '../common/commands';
import { ICONS } from '../query/rows';

export const RUN_QUERY = 'xen.summary.query';

const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const LABEL_WIDTH = 100;
/** A summary with more paths than this opens only its roots. */
const MAX_OPEN_ROWS = 200;

/** A path, or one of its values. */
export interface Row {
  /** Selects just what the row counts. */
  expression: string;
  summary: SummaryRow;
  value?: SummaryRow['values'][number];
  children: Row[];
}

export class SummaryTree implements vscode.TreeDataProvider<Row> {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private roots: Row[] = [];
  private isLarge = false;

  show(summaries: SummaryRow[]): void {
    const open: Row[][] = [(this.roots = [])];
    for (const summary of summaries) {
      const row: Row = { expression: summary.path, summary, children: [] };
      open[summary.depth].push(row);
      open[summary.depth + 1] = row.children;
    }
    this.isLarge = summaries.length > MAX_OPEN_ROWS;
    this.changed.fire();
  }

  getChildren(parent?: Row): Row[] {
    if (!parent || parent.value) return parent ? [] : this.roots;
    const { summary, children } = parent;
    // An element with children has no value here, though XPath would find its text equal.
    const leaves = children.every(isAttribute) ? summary.path : `${summary.path}[not(*)]`;
    const pathTo = (text: string): string => `${leaves}[.=${xpathLiteral(text)}]`;
    const values = summary.values.map((value) => ({ expression: pathTo(value.value), summary, value, children: [] }));
    return [...children, ...values];
  }

  getTreeItem(row: Row): vscode.TreeItem {
    const { expression, summary, value, children } = row;
    // The id lets a row stay open or closed while the document changes.
    const item = { id: expression, command: { command: RUN_QUERY, title: 'Show Matches', arguments: [row] } };
    if (value) {
      const description = `${valueCountOf(summary, value.count)}×`;
      const tooltip = clipEnd(value.value, 10 * LABEL_WIDTH);
      return { ...item, label: shown(value.value) || '(empty)', description, tooltip, contextValue: 'value' };
    }
    const { name, count, distinct, values, depth } = summary;
    const isOpen = !children.every(isAttribute) && (depth === 0 || !this.isLarge);
    const opens = children.length > 0 || (values.length > 0 && count > 1);
    const kind = isAttribute(row) ? 'attribute' : 'element';
    const distinctValues = distinct > 1 && `${valueCountOf(summary, distinct)} distinct values`;
    const facts = [expression, counted(count, kind), occurrenceOf(summary), typeAndRangeOf(summary), distinctValues];
    return {
      ...item,
      label: name.replace(/^@/, ''),
      description: descriptionOf(summary),
      tooltip: facts.filter(Boolean).join('\n'),
      iconPath: new vscode.ThemeIcon(ICONS[kind]),
      contextValue: kind,
      collapsibleState: isOpen ? Expanded : opens ? Collapsed : None,
    };
  }
}

/** Short enough for a side bar, such as `146× · 0..3 · integer 1 to 9`. */
function descriptionOf(summary: SummaryRow): string {
  const { count, min, max, values, distinct, mixed } = summary;
  const content = distinct === 1 && values.length > 0 && !mixed ? shown(values[0].value) : typeAndRangeOf(summary);
  const occurrence = min === max ? occurrenceOf(summary) : `${min}..${max}`;
  return [count > 1 && `${formatCount(count)}×`, occurrence, content].filter(Boolean).join(' · ');
}

function typeAndRangeOf(summary: SummaryRow): string {
  return `${typeNameOf(summary)} ${rangeOf(summary)}`.trimEnd();
}

function isAttribute({ summary }: Row): boolean {
  return summary.name.startsWith('@');
}

function shown(value: string): string {
  return plainText(clipEnd(oneLine(value), LABEL_WIDTH));
}
