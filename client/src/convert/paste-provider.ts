import * as vscode from 'vscode';
import { showFailure } from '../shared/commands';
import { setting, type Converter } from './converter';
import { looksLikeXml } from './embedded-xml';
import { insertionOf, optionsAt } from './insertion';
import { codeLanguageOf, labelOf } from './languages';
import type { Suggestions } from './suggestions';

export const PASTE_KIND = vscode.DocumentDropOrPasteEditKind.Empty.append('xen', 'builder');

class BuilderPaste extends vscode.DocumentPasteEdit {
  whenChosen?: () => unknown;
}

/** The entries in VS Code's Paste As menu. */
export class PasteProvider implements vscode.DocumentPasteEditProvider<BuilderPaste> {
  constructor(
    private readonly converter: Converter,
    private readonly suggestions: Suggestions,
  ) {}

  async provideDocumentPasteEdits(
    document: vscode.TextDocument,
    [range]: readonly vscode.Range[],
    data: vscode.DataTransfer,
    { triggerKind }: vscode.DocumentPasteEditContext,
    token: vscode.CancellationToken,
  ): Promise<BuilderPaste[]> {
    if (triggerKind !== vscode.DocumentPasteTriggerKind.PasteAs) return [];
    const editor = vscode.window.activeTextEditor;
    const text = (await data.get('text/plain')?.asString()) ?? '';
    if (editor?.document !== document || !looksLikeXml(text)) return [];
    const pastes = this.suggestions.all(codeLanguageOf(document)).map(async (target) => {
      const conversion = { source: { text }, target, loops: setting('loops') };
      const result = await this.converter.generate(conversion, optionsAt(editor, range), token);
      const { snippet, imports } = insertionOf(editor, range, result);
      const paste = new BuilderPaste(snippet, `Insert XML as ${labelOf(target)}`, PASTE_KIND.append(target.id));
      paste.additionalEdit = new vscode.WorkspaceEdit();
      paste.additionalEdit.set(document.uri, imports ? [imports] : []);
      paste.whenChosen = () => this.converter.delivered(target, result);
      return paste;
    });
    return Promise.all(pastes).catch((error) => {
      // The entry changes nothing, and says why.
      const refusal = new BuilderPaste(document.getText(range), 'Insert XML as Builder Code', PASTE_KIND);
      refusal.whenChosen = () => showFailure(error);
      return [refusal];
    });
  }

  resolveDocumentPasteEdit(paste: BuilderPaste): BuilderPaste {
    paste.whenChosen?.();
    return paste;
  }
}
