import * as vscode from 'vscode';
import { type ExportResult, type FilesQuestion, FORMAT_CHOICES, type Question } from '../../../server/src/protocol';
import { counted } from '../../../server/src/shared/text';
import { copyText, plainText, registerCommands } from '../common/commands';
import { activeEditor, editorOf, nodeAt, openDocument, showDocument } from '../common/documents';
import { fromPosition } from '../common/ranges';
import { askQuery } from '../query';
import { exportToFile, whileCollecting } from '../results/export';
import { client } from '../server/xen-client';
import { TablePanel } from './panel';

const DELIMITERS = [
  { label: 'Commas', delimiter: ',' },
  { label: 'Semicolons', description: 'for spreadsheets with a decimal comma', delimiter: ';' },
  { label: 'Tabs', delimiter: '\t' },
];

/** The query box passes `uris`, menus the document's URI, and the palette nothing. */
type Argument = Question | FilesQuestion | vscode.Uri | undefined;

export function registerTables(context: vscode.ExtensionContext): void {
  const tables = new Set<TablePanel>();
  const showAsTable = async (argument: Argument): Promise<void> => {
    const question = await questionFor(argument);
    if (!question.together && !editorOf(question.uri))
      await showDocument(vscode.Uri.parse(question.uri), { viewColumn: vscode.ViewColumn.One });
    const source = editorOf(question.uri)?.viewColumn;
    const column = [...tables].map(({ panel }) => panel.viewColumn).find((each) => each !== source);
    const panel = vscode.window.createWebviewPanel('xenTable', 'Table', column ?? vscode.ViewColumn.Beside, {
      enableScripts: true,
      enableForms: false,
      retainContextWhenHidden: true,
      localResourceRoots: [vscode.Uri.joinPath(context.extensionUri, 'dist')],
    });
    const table = new TablePanel(panel, question, context.extensionUri);
    tables.add(table);
    panel.onDidDispose(() => tables.delete(table));
  };
  const activeTable = (): TablePanel => {
    const all = [...tables];
    const table = all.find(({ panel }) => panel.active) ?? all.find(({ panel }) => panel.visible);
    if (!table) throw new Error('Show a table first.');
    return table;
  };
  registerCommands(context, {
    'xen.showAsTable': showAsTable,
    'xen.table.addColumn': () => addColumn(context, activeTable()),
    'xen.table.chooseColumns': () => chooseColumns(activeTable()),
    'xen.table.copy': () => copyTable(activeTable()),
    'xen.table.export': () => exportTable(activeTable()),
  });
}

async function questionFor(argument: Argument): Promise<Question> {
  if (argument && 'expression' in argument) {
    const { uris, ...question } = argument as Question & Partial<FilesQuestion>;
    return { ...question, uri: vscode.Uri.parse(question.uri ?? uris![0]).toString() };
  }
  const { document, selection } = activeEditor();
  const place = nodeAt(document, selection);
  const { expression } = await client.requestOrThrow('xen/records', place);
  return { uri: place.uri, expression, dialect: 'xpath' };
}

async function addColumn(context: vscode.ExtensionContext, table: TablePanel): Promise<void> {
  const { uri, html, namespaces, added = [] } = table.question;
  // The box completes names and shows matches from one of the rows.
  const place = table.page?.rows[0]?.place;
  const start = place && openDocument(uri)?.positionAt(place.start);
  const from = { uri, html, namespaces, context: start && fromPosition(start), within: undefined };
  const query = await askQuery(context, { ...from, purpose: 'Add Column', dialect: 'auto' });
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
async function chooseColumns(table: TablePanel): Promise<void> {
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
async function copyTable(table: TablePanel): Promise<void> {
  const { text, count } = await requestExport(table, '\t');
  await copyText(text, counted(count, 'row'));
}

async function exportTable(table: TablePanel): Promise<void> {
  const choice = await vscode.window.showQuickPick(DELIMITERS, { title: 'Export Table', placeHolder: 'Delimiter' });
  if (!choice) return;
  const exportTo = (file: vscode.Uri): Promise<ExportResult> => requestExport(table, choice.delimiter, file.toString());
  await exportToFile('Table', FORMAT_CHOICES.csv, exportTo, (count) => counted(count, 'row'));
}

async function requestExport(table: TablePanel, delimiter: string, target?: string): Promise<ExportResult> {
  await table.whenEdited();
  const params = { ...table.params, delimiter, target };
  return whileCollecting((token) => client.requestOrThrow('xen/exportTable', params, token));
}

function hiddenColumns({ page, view }: TablePanel): string[] {
  return page?.columns.map(({ name }) => name).filter((name) => view.columns?.includes(name) === false) ?? [];
}
