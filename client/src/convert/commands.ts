import * as vscode from 'vscode';
import { codeLanguageOf } from '../../../server/src/languages';
import type { ConvertSource, TargetInfo } from '../../../server/src/protocol';
import { embeddedXml, looksLikeXml } from '../../../server/src/shared/embedded-xml';
import { fewTargets, labelOf, withImports } from '../../../server/src/shared/targets';
import { copyText } from '../common/clipboard';
import { plainText } from '../common/commands';
import { activeEditor } from '../common/documents';
import { fromRange } from '../common/ranges';
import type { CodeEditors } from './code-editors';
import { setting, type Conversion, type Converter } from './converter';
import { insert, optionsAt } from './insertion';
import type { Preview } from './preview';
import type { Suggestions } from './suggestions';
import { pickTarget } from './target-picker';

interface DestinationItem extends vscode.QuickPickItem {
  deliver(): Promise<void>;
}

/** Each command takes an optional `{ target }`, from a code action or a key binding, and asks for one otherwise. */
export class ConvertCommands {
  constructor(
    private readonly converter: Converter,
    private readonly suggestions: Suggestions,
    private readonly editors: CodeEditors,
    private readonly preview: Preview,
  ) {}

  async convert(argument: unknown): Promise<void> {
    const editor = activeEditor();
    const { document, selection } = editor;
    if (codeLanguageOf(document)) {
      const text = embeddedXml(document.getText(selection), document.languageId);
      if (text === undefined) throw new Error('Select the XML to convert.');
      return this.replaceSelection(editor, text, argument);
    }
    const source = { uri: document.uri.toString(), range: fromRange(selection) };
    const targets = [...new Set([...fewTargets(await this.suggestions.preferences()), ...this.suggestions.all()])];
    const conversion = await this.choose(document, source, targets, argument);
    if (!conversion) return;
    const title = `Where to Put the ${labelOf(conversion.target)} Code`;
    await (await vscode.window.showQuickPick(await this.destinations(conversion), { title }))?.deliver();
  }

  async paste(argument: unknown): Promise<void> {
    const editor = activeEditor();
    if (!codeLanguageOf(editor.document)) {
      throw new Error('Builder code can be pasted into Groovy, Java, TypeScript, JavaScript, Python and C#.');
    }
    const text = await vscode.env.clipboard.readText();
    if (!looksLikeXml(text)) throw new Error('The clipboard holds no XML.');
    await this.replaceSelection(editor, text, argument);
  }

  private async replaceSelection(editor: vscode.TextEditor, text: string, argument: unknown): Promise<void> {
    const { document, selection } = editor;
    const { version } = document;
    const conversion = await this.choose(document, { text }, this.suggestions.all(codeLanguageOf(document)), argument);
    if (conversion) await this.insertInto(editor, conversion, { range: selection, version });
  }

  private async choose(
    document: vscode.TextDocument,
    source: ConvertSource,
    targets: TargetInfo[],
    argument: unknown,
  ): Promise<Conversion | undefined> {
    const id = (argument as { target?: unknown } | undefined)?.target;
    const loops = setting('loops', document);
    if (id === undefined) return pickTarget({ source, loops }, targets, this.converter, this.preview);
    const target = targets.find((each) => each.id === id);
    if (!target) throw new Error(`Choose one of these targets here: ${targets.map((each) => each.id).join(', ')}.`);
    return { source, target, loops };
  }

  /** Generates first, so that broken XML is refused before the user is asked. */
  private async destinations(conversion: Conversion): Promise<DestinationItem[]> {
    const { converter } = this;
    const { target } = conversion;
    const snippet = await converter.generate(conversion);
    const open = async (form: 'snippet' | 'program'): Promise<void> => {
      const result = await converter.generate(conversion, { form, statement: true });
      const content = form === 'program' ? result.code : withImports(result);
      const document = await vscode.workspace.openTextDocument({ language: result.language, content });
      await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
      await converter.delivered(target, result);
    };
    const copy = async (): Promise<void> => {
      await copyText(withImports(snippet), `${labelOf(target)} code`);
      await converter.delivered(target, snippet);
    };
    const editor = this.editors.last(target.language);
    const intoEditor = editor && {
      label: `$(insert) Insert into ${plainText(vscode.workspace.asRelativePath(editor.document.uri))}`,
      description: `line ${editor.selection.active.line + 1}`,
      deliver: () => this.insertInto(editor, conversion),
    };
    return [
      ...(intoEditor ? [intoEditor] : []),
      { label: '$(new-file) Open in a New Editor', deliver: () => open('snippet') },
      {
        label: '$(play) Open as a Program',
        description: 'a whole file that prints the XML',
        deliver: () => open('program'),
      },
      { label: '$(copy) Copy to the Clipboard', deliver: copy },
    ];
  }

  /** Without a place, the code goes in at the cursor and replaces nothing. */
  private async insertInto(
    { document, viewColumn }: vscode.TextEditor,
    conversion: Conversion,
    place?: { range: vscode.Range; version: number },
  ): Promise<void> {
    const editor = await vscode.window.showTextDocument(document, viewColumn);
    const { active } = editor.selection;
    const { range, version } = place ?? { range: new vscode.Range(active, active), version: document.version };
    const result = await this.converter.generate(conversion, optionsAt(editor, range));
    if (document.version !== version) throw new Error('The file changed meanwhile, so nothing was inserted.');
    await insert(editor, range, result);
    await this.converter.delivered(conversion.target, result);
  }
}
