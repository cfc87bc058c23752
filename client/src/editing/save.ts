// Saving what an edit has made, and nothing else. VS Code offers extensions no save without its formatting and trimming.
import * as vscode from 'vscode';
import { counted } from '../../../server/src/shared/text';
import { nameOf, tabs, textUriOf } from '../common/documents';

/** The manifest turns all that off for this language, so a document has it while it is being saved. */
const SAVING_LANGUAGE = 'xen-saving';
const SETTINGS_THAT_CHANGE_TEXT = [
  'editor.formatOnSave',
  'files.trimTrailingWhitespace',
  'files.insertFinalNewline',
  'files.trimFinalNewlines',
];
/** VS Code gives an extension little time to answer for each file that is being saved. */
const SAVES_AT_ONCE = 20;
/** An auto-save may get to a file before it has that language, and then the file is put right and saved again. */
const TRIES = 3;

/** Saves each document with this text. Throws if a file could not be saved, or was changed on the way. */
export async function saveAsMeant(texts: Map<vscode.TextDocument, string>): Promise<void> {
  const documents = [...texts.keys()];
  const tabsBefore = new Set(tabs());
  const meant = new Map([...texts].map(([{ uri, eol }, text]) => [uri.toString(), { text, eol }]));
  const repairs = (document: vscode.TextDocument): vscode.TextEdit[] => {
    const { text, eol } = meant.get(document.uri.toString()) ?? {};
    if (text === undefined || text === document.getText()) return [];
    return [replacementOf(document, text), vscode.TextEdit.setEndOfLine(eol!)];
  };
  const listeners = vscode.Disposable.from(
    // Other extensions, such as EditorConfig, trim in any language. This listener is the last, and takes that back.
    vscode.workspace.onWillSaveTextDocument((event) => event.waitUntil(Promise.resolve(repairs(event.document)))),
    // What the user types meanwhile must not be taken back.
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
      if (kind === vscode.TextEditorSelectionChangeKind.Keyboard) meant.delete(textEditor.document.uri.toString());
    }),
  );
  const languages = new Map<vscode.TextDocument, string>();
  const protect = async (document: vscode.TextDocument): Promise<void> => {
    if (!isChangedOnSave(document)) return;
    languages.set(document, document.languageId);
    await setLanguage(document, SAVING_LANGUAGE);
  };
  const failed: vscode.Uri[] = [];
  const save = async (document: vscode.TextDocument): Promise<void> => {
    const { uri } = document;
    const isDone = (): boolean => !document.isDirty && repairs(document).length === 0;
    for (let tries = 0; tries < TRIES && !isDone(); tries++) {
      if (document.isClosed) await protect((document = await vscode.workspace.openTextDocument(uri)));
      const edit = new vscode.WorkspaceEdit();
      edit.set(uri, repairs(document));
      if (edit.size > 0) await vscode.workspace.applyEdit(edit);
      await document.save().then(undefined, () => false);
    }
    if (!isDone()) failed.push(uri);
    meant.delete(uri.toString());
  };
  try {
    // All at once, since auto-save may get to some of them first.
    await Promise.all(documents.map(protect));
    for (let at = 0; at < documents.length; at += SAVES_AT_ONCE)
      await Promise.all(documents.slice(at, at + SAVES_AT_ONCE).map(save));
  } finally {
    listeners.dispose();
    await closeTabsOf(documents, tabsBefore);
    await Promise.all([...languages].map(([document, language]) => setLanguage(document, language)));
  }
  if (failed.length === 0) return;
  const files = counted(failed.length, 'file was', 'files were');
  throw new Error(`${files} not saved as meant, such as ${nameOf(failed[0])}.`);
}

function isChangedOnSave(document: vscode.TextDocument): boolean {
  const settings = vscode.workspace.getConfiguration(undefined, document);
  const codeActions = Object.keys(settings.get('editor.codeActionsOnSave') ?? {});
  return codeActions.length > 0 || SETTINGS_THAT_CHANGE_TEXT.some((name) => settings.get(name));
}

/** It fails for a document that VS Code has closed, which then needs no language. */
function setLanguage(document: vscode.TextDocument, language: string): Thenable<unknown> {
  return vscode.languages.setTextDocumentLanguage(document, language).then(undefined, () => {});
}

/** VS Code opens a tab for each file that stays unsaved for a moment. */
async function closeTabsOf(documents: vscode.TextDocument[], tabsBefore: Set<vscode.Tab>): Promise<void> {
  const uris = new Set<string | undefined>(documents.map(({ uri }) => uri.toString()));
  const opened = tabs().filter((tab) => !tabsBefore.has(tab) && !tab.isDirty && uris.has(textUriOf(tab)?.toString()));
  await vscode.window.tabGroups.close(opened, true).then(undefined, () => {});
}

/** Gives the document this text. It replaces only the lines from the first difference to the last, so that folds stay. */
export function replacementOf(document: vscode.TextDocument, text: string): vscode.TextEdit {
  const [old, lines] = [document.getText(), text].map((each) => each.split(/(?<=\n)/));
  const shorter = Math.min(old.length, lines.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === lines[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === lines.at(-1 - tail)) tail++;
  const range = document.validateRange(new vscode.Range(head, 0, old.length - tail, 0));
  return vscode.TextEdit.replace(range, lines.slice(head, lines.length - tail).join(''));
}
