import * as vscode from 'vscode';

export interface Button extends vscode.QuickInputButton {
  /** Is run with the query. */
  command?: string;
}

export const SHOW_RESULTS = 'xen.showResults';

export const PIN_DIALECT = button('pin', 'Choose the Dialect');
export const CHANGE_DIALECT = button('pinned', 'Choose the Dialect (Pinned)');
export const FROM_CURSOR = button('location', 'Start at the Node at the Cursor');
export const FROM_DOCUMENT = button('file-code', 'Start at the Document');
export const TOGETHER = button('combine', 'Ask All Files Together');
export const ONE_BY_ONE = button('files', 'Ask Each File on Its Own');

export const TO_RESULTS = button('list-tree', 'Show in the Results View (Ctrl+Enter)', SHOW_RESULTS);

/** The buttons that hand the query to another feature. */
export const HAND_OVER = [
  TO_RESULTS,
  button('table', 'Show as Table', 'xen.showAsTable'),
  button('replace-all', 'Edit Matches', 'xen.editMatches'),
  button('code', 'Copy as Code', 'xen.copyAsCode'),
  button('save', 'Save to Sheet', 'xen.saveToSheet'),
];

export const COPY_VALUE = button('copy', 'Copy Value (Shift+Enter)');
export const COPY_PATH = button('link', 'Copy Path');
export const SHOW_MESSAGE = button('unfold', 'Show the Whole Message');

function button(icon: string, tooltip: string, command?: string): Button {
  return { iconPath: new vscode.ThemeIcon(icon), tooltip, command };
}
