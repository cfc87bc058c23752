import * as vscode from 'vscode';
import type { Position } from '../../../server/src/protocol';
import { noteJump } from './jumps';
import { readableUri } from './packed';
import { fromPosition } from './ranges';

export const XML_LANGUAGES = ['xml', 'xsl'];

/** Of the document that Open Results shows. */
export const RESULTS_SCHEME = 'xen-results';

export const UNSEEN_CHANGES =
  'Unsaved changes are left out, since VS Code gives extensions no file over 50 MB. Save it first.';

const MAX_LEADING_BLANK_LINES = 20;
const USUAL_INDENT = 2;

/** A document to work on. It has no editor if it shows as a preview, or is too large for extensions. */
export interface Source {
  uri: vscode.Uri;
  editor?: vscode.TextEditor;
}

type Indentation = Pick<vscode.TextEditorOptions, 'insertSpaces' | 'indentSize' | 'tabSize'>;

/** Whether a document is XML by its language, its name or its first characters. */
export function holdsXml(document: vscode.TextDocument): boolean {
  const { languageId, uri } = document;
  if (XML_LANGUAGES.includes(languageId) || uri.path.endsWith('.xhtml')) return true;
  // HTML, PHP and Markdown start with a tag too.
  return (languageId === 'plaintext' ? /^<[?!\p{L}_]/u : /^<\?xml\s/).test(head(document));
}

/** The server reads these by HTML's rules. */
export function isHtml({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId === 'html' && !/\.xht(?:ml)?$/i.test(uri.path);
}

/** Such text may hold XML anywhere. */
export function isPlainText({ languageId }: vscode.TextDocument): boolean {
  return /^(?:plaintext|log)$/i.test(languageId);
}

/** XML whose attributes hold expressions about other XML. */
export function isStylesheet({ languageId, uri }: vscode.TextDocument): boolean {
  return languageId === 'xsl' || /\.(?:xslt?|sch|xpl)$/i.test(uri.path);
}

export function hasHtmlHover(document: vscode.TextDocument): boolean {
  return isHtml(document) && vscode.workspace.getConfiguration('xen', document.uri).get('hover.html', false);
}

function head(document: vscode.TextDocument): string {
  for (let line = 0; line < Math.min(document.lineCount, MAX_LEADING_BLANK_LINES); line++) {
    const { text, isEmptyOrWhitespace } = document.lineAt(line);
    if (!isEmptyOrWhitespace) return text.trimStart();
  }
  return '';
}

/** What the user is looking at. */
export function activeSource(): Source {
  const editor = vscode.window.activeTextEditor;
  if (editor) return { uri: editor.document.uri, editor };
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  if (input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom) return { uri: input.uri };
  throw new Error('Open an XML document first.');
}

export function activeEditor(): vscode.TextEditor {
  const { editor } = activeSource();
  if (editor) return editor;
  throw new Error('This command needs the file open as text, and under 50 MB. Query Path works on any XML file.');
}

/**
 * Where the node lies that a cursor or a selection stands for. White space belongs to the parent, but a cursor in a
 * line's indentation or at its end means the line's own element, and a selection means the first thing in it.
 */
export function nodePosition(document: vscode.TextDocument, { start, end }: vscode.Range): vscode.Position {
  const { text, firstNonWhitespaceCharacterIndex: indent } = document.lineAt(start);
  const content = text.trimEnd();
  if (start.character < content.length) return start.with({ character: Math.max(start.character, indent) });
  if (start.line < end.line)
    return nodePosition(document, new vscode.Range(start.line + 1, 0, end.line, end.character));
  return content.endsWith('>') ? start.with({ character: content.length - 1 }) : start;
}

/** The place of the node at a selection, as requests take it. */
export function nodeAt(document: vscode.TextDocument, selection: vscode.Range): { uri: string; position: Position } {
  return { uri: document.uri.toString(), position: fromPosition(nodePosition(document, selection)) };
}

export function nameOf(uri: vscode.Uri | string): string {
  return vscode.workspace.asRelativePath(typeof uri === 'string' ? vscode.Uri.parse(uri) : uri);
}

export function openDocument(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

export function shows({ document }: vscode.TextEditor, uri: string): boolean {
  return document.uri.toString() === readableUri(uri).toString();
}

export function editorOf(uri: string): vscode.TextEditor | undefined {
  return vscode.window.visibleTextEditors.find((editor) => shows(editor, uri));
}

export function tabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs);
}

/** Undefined unless the tab shows one document as text. */
export function textUriOf(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  return tab?.input instanceof vscode.TabInputText ? tab.input.uri : undefined;
}

/** The documents that the user has changed and that are too large for extensions, so that Xen reads their files. */
export function urisWithUnseenChanges(): string[] {
  const changed = tabs().filter(({ isDirty }) => isDirty);
  const uris = changed.flatMap((tab) => textUriOf(tab)?.toString() ?? []);
  return [...new Set(uris)].filter((uri) => !openDocument(uri));
}

/** Opens the text, also of an SVG, which has a preview, of gzip, and of a file too large for `showTextDocument`. */
export async function showDocument(uri: vscode.Uri, options: vscode.TextDocumentShowOptions): Promise<void> {
  noteJump(uri, options.selection);
  await vscode.commands.executeCommand('vscode.openWith', readableUri(uri), 'default', { preview: true, ...options });
}

/** Opens a result as a new document. It is UTF-8 whatever files.encoding is; VS Code takes that option from 1.100 on. */
export async function showUntitled(language: string, content: string): Promise<void> {
  const untitled = { language, content, encoding: 'utf8' };
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(untitled));
}

/** One level of indentation. */
export function indentUnit({ insertSpaces, indentSize, tabSize }: Indentation): string {
  return insertSpaces ? ' '.repeat(Number(indentSize) || Number(tabSize) || USUAL_INDENT) : '\t';
}

/** What the settings give for new XML that comes from this document. */
export function xmlIndentFor(uri: vscode.Uri | undefined): string {
  const settings = vscode.workspace.getConfiguration('editor', { uri, languageId: 'xml' });
  return indentUnit({ insertSpaces: settings.get('insertSpaces'), tabSize: settings.get('tabSize') });
}
