// Saving what an edit has made, and nothing else. VS Code offers extensions no save without its formatting and trimming.
import * as vscode from 'vscode';
import { counted } from '../../../server/src/shared/counts';
import { tabs } from '../common/documents';
import { nameOf } from './file-edit';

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

/** Throws if a file could not be saved, or was changed on the way. */
export async function saveAsTheyAre(documents: vscode.TextDocument[]): Promise<void> {
  const tabsBefore = new Set(tabs());
  const meant = new Map(documents.map((document) => [document, { text: document.getText(), eol: document.eol }]));
  const listeners = vscode.Disposable.from(
    // Other extensions, such as EditorConfig, trim in any language. This listener is the last, and takes that back.
    vscode.workspace.onWillSaveTextDocument((event) => {
      const { text, eol } = meant.get(event.document) ?? {};
      if (text === undefined || text === event.document.getText()) return;
      event.waitUntil(Promise.resolve([replacementOf(event.document, text), vscode.TextEdit.setEndOfLine(eol!)]));
    }),
    // What the user types meanwhile must not be taken back.
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
      if (kind === vscode.TextEditorSelectionChangeKind.Keyboard) meant.delete(textEditor.document);
    }),
  );
  const languages = new Map(documents.filter(isChangedOnSave).map((document) => [document, document.languageId]));
  const failed: vscode.TextDocument[] = [];
  const save = async (document: vscode.TextDocument): Promise<void> => {
    const isSaved = !document.isDirty || (await document.save().then(undefined, () => false));
    if (!isSaved || (meant.has(document) && meant.get(document)!.text !== document.getText())) failed.push(document);
    meant.delete(document);
  };
  try {
    // All at once, since auto-save may get to some of them first.
    await Promise.all([...languages.keys()].map((document) => setLanguage(document, SAVING_LANGUAGE)));
    for (let at = 0; at < documents.length; at += SAVES_AT_ONCE)
      await Promise.all(documents.slice(at, at + SAVES_AT_ONCE).map(save));
  } finally {
    listeners.dispose();
    await closeTabsOf(documents, tabsBefore);
    await Promise.all([...languages].map(([document, language]) => setLanguage(document, language)));
  }
  if (failed.length === 0) return;
  throw new Error(
    `${counted(failed.length, 'file was', 'files were')} not saved as meant, such as ${nameOf(failed[0].uri)}.`,
  );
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
  const uris = new Set(documents.map(({ uri }) => uri.toString()));
  const isOfDocument = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && uris.has(input.uri.toString());
  const opened = tabs().filter((tab) => !tabsBefore.has(tab) && !tab.isDirty && isOfDocument(tab));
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
