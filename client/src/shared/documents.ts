import * as vscode from 'vscode';

export const XML_LANGUAGES = ['xml', 'xsl'];
export const SHEET_LANGUAGE = 'xen-sheet';

/** Languages whose files start with a tag without being XML. */
const LOOKALIKE_LANGUAGES = new Set(
  'html markdown mdx php vue svelte astro razor handlebars javascriptreact typescriptreact'.split(' '),
);
const HEAD = new vscode.Range(0, 0, 20, 200);

/** A document to work on. A file too large for VS Code to hand to extensions has no editor. */
export interface Source {
  uri: vscode.Uri;
  editor?: vscode.TextEditor;
}

/** Whether a document is XML by its language, its name or its first characters. */
export function holdsXml(document: vscode.TextDocument): boolean {
  if (XML_LANGUAGES.includes(document.languageId) || document.uri.path.endsWith('.xhtml')) return true;
  const head = document.getText(HEAD).trimStart();
  return LOOKALIKE_LANGUAGES.has(document.languageId) ? /^<\?xml\s/.test(head) : /^<[?!\p{L}_]/u.test(head);
}

/** What the user is looking at. */
export function activeSource(): Source {
  const editor = vscode.window.activeTextEditor;
  if (editor) return { uri: editor.document.uri, editor };
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  if (input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom) return { uri: input.uri };
  throw new Error('Open an XML document first.');
}

export function openDocument(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

/** Unlike `showTextDocument`, this also opens a file that is too large for extensions. */
export async function showDocument(uri: vscode.Uri, options: vscode.TextDocumentShowOptions): Promise<void> {
  await vscode.commands.executeCommand('vscode.open', uri, options);
}
