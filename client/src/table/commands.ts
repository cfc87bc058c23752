// What the buttons above a table do.
import * as vscode from 'vscode';
import { type ExportResult, FORMAT_CHOICES } from '../../../server/src/protocol';
import { counted } from '../../../server/src/shared/text';
import { copyText, plainText } from '../common/commands';
import { openDocument } from '../common/documents';
import { fromPosition } from '../common/ranges';
import { askQuery } from '../query';
import { exportToFile, whileCollecting } from '../results/export';
import type { XenClient } from '../server/xen-client';
import type { TablePanel } from './panel';

const DELIMITERS = [
  { label: 'Commas', delimiter: ',' },
  { label: 'Semicolons', description: 'for spreadsheets with a decimal comma', delimiter: ';' },
  { label: 'Tabs', delimiter: '\t' },
];

export async function addColumn(context: vscode.ExtensionContext, client: XenClient, table: TablePanel): Promise<void> {
  const { uri, html, namespaces, added = [] } = table.question;
  // The box completes names and shows matches from one of the rows.
  const place = table.page?.rows[0]?.place;
  const start = place && openDocument(uri)?.positionAt(place.start);
  const from = { uri, html, namespaces, context: start && fromPosition(start), within: undefined };
  const query = await askQuery(context, client, { ...from, purpose: 'Add Column', dialect: 'auto' });
  const name = query?.expression.trim();
  if (!name) return;
  if (!table.page?.columns.some((column) => column.name === name)) {
    // A column that fails would take the whole table with it.
    const params = { ...table.params, added: [...added, name], offset: 0, limit: 0 };
    await whileCollecting((token) => client.requestOrThrow('xen/table', params, token));
    table.question = { ...table.question, added: params.added };
  }
  table.panel.reveal();
  table.post({ kind: 'columns', hidden: hiddenColumns(table).filter((other) => other !== name), reveal: name });
}

/** An added column that is unticked is removed. */
export async function chooseColumns(table: TablePanel): Promise<void> {
  const { page, view, question } = table;
  const hiddenBefore = hiddenColumns(table);
  const items = (page?.columns ?? []).map(({ name, heading, type }) => ({
    name,
    label: plainText(heading),
    description: view.filters?.some(({ column }) => column === name) ? 'filtered' : type,
    picked: !hiddenBefore.includes(name),
  }));
  const picked = await vscode.window.showQuickPick(items, { title: 'Columns to Show', canPickMany: true });
  if (!picked) return;
  const unticked = items.filter((item) => !picked.includes(item)).map(({ name }) => name);
  table.question = { ...table.question, added: question.added?.filter((name) => !unticked.includes(name)) };
  table.post({ kind: 'columns', hidden: unticked });
}

/** With tabs, which every spreadsheet splits on pasting. */
export async function copyTable(client: XenClient, table: TablePanel): Promise<void> {
  const { text, count } = await requestExport(client, table, '\t');
  await copyText(text, counted(count, 'row'));
}

export async function exportTable(client: XenClient, table: TablePanel): Promise<void> {
  const choice = await vscode.window.showQuickPick(DELIMITERS, { title: 'Export Table', placeHolder: 'Delimiter' });
  if (!choice) return;
  const exportTo = (file: vscode.Uri): Promise<ExportResult> =>
    requestExport(client, table, choice.delimiter, file.toString());
  await exportToFile('Table', FORMAT_CHOICES.csv, exportTo, (count) => counted(count, 'row'));
}

async function requestExport(
  client: XenClient,
  table: TablePanel,
  delimiter: string,
  target?: string,
): Promise<ExportResult> {
  await table.whenEdited();
  const params = { ...table.params, delimiter, target };
  return whileCollecting((token) => client.requestOrThrow('xen/exportTable', params, token));
}

function hiddenColumns({ page, view }: TablePanel): string[] {
  return page?.columns.map(({ name }) => name).filter((name) => view.columns?.includes(name) === false) ?? [];
}
