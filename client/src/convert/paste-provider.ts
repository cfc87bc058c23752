import * as vscode from 'vscode';
import { codeLanguageOf } from '../../../server/src/languages';
import type { ConvertResult, TargetInfo } from '../../../server/src/protocol';
import { looksLikeXml } from '../../../server/src/shared/embedded-xml';
import { labelOf } from '../../../server/src/shared/targets';
import { messageOf, plainText } from '../common/commands';
import { setting, type Converter } from './converter';
import { insertionOf, optionsAt } from './insertion';
import type { Suggestions } from './suggestions';

export const PASTE_KIND = vscode.DocumentDropOrPasteEditKind.Empty.append('xen', 'builder');

interface Offer {
  target: TargetInfo;
  result: ConvertResult;
}

/** The entries in VS Code's Paste As menu. */
export class PasteProvider implements vscode.DocumentPasteEditProvider, vscode.Disposable {
  private watch?: vscode.Disposable;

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
  ): Promise<vscode.DocumentPasteEdit[]> {
    if (triggerKind !== vscode.DocumentPasteTriggerKind.PasteAs) return [];
    const editor = vscode.window.activeTextEditor;
    const text = (await data.get('text/plain')?.asString()) ?? '';
    if (editor?.document !== document || !looksLikeXml(text)) return [];
    const offers: Offer[] = [];
    try {
      for (const target of this.suggestions.all(codeLanguageOf(document))) {
        const conversion = { source: { text }, target, loops: setting('loops', document) };
        offers.push({ target, result: await this.converter.generate(conversion, optionsAt(editor, range), token) });
      }
    } catch (error) {
      // An entry without text changes nothing, and can say why.
      return [new vscode.DocumentPasteEdit('', plainText(`No builder code. ${messageOf(error)}`), PASTE_KIND)];
    }
    this.awaitChoice(document, offers);
    return offers.map(({ target, result }) => {
      const { snippet, above } = insertionOf(editor, range, result);
      const paste = new vscode.DocumentPasteEdit(
        snippet,
        `Insert XML as ${labelOf(target)}`,
        PASTE_KIND.append(target.id),
      );
      paste.additionalEdit = new vscode.WorkspaceEdit();
      paste.additionalEdit.set(document.uri, above);
      return paste;
    });
  }

  dispose(): void {
    this.watch?.dispose();
  }

  /** The menu does not tell which entry was chosen, not even by resolving it. The next change to the document does. */
  private awaitChoice(document: vscode.TextDocument, offers: Offer[]): void {
    const squeeze = (text: string): string => text.replace(/\s/g, '');
    this.dispose();
    this.watch = vscode.workspace.onDidChangeTextDocument((event) => {
      if (event.document !== document || event.contentChanges.length === 0) return;
      this.dispose();
      const inserted = squeeze(event.contentChanges.map(({ text }) => text).join(''));
      const chosen = offers.find(({ result }) => inserted.includes(squeeze(result.code)));
      if (chosen) void this.converter.delivered(chosen.target, chosen.result);
    });
  }
}
