import * as vscode from 'vscode';
import { codeLanguageOf } from '../../../server/src/languages';
import type { ConvertOptions, ConvertResult, ConvertSource, TargetInfo } from '../../../server/src/protocol';
import { looksLikeXml } from '../../../server/src/shared/embedded-xml';
import { fewTargets, labelOf, withImports } from '../../../server/src/shared/targets';
import { copyText, plainText } from '../common/commands';
import { activeEditor, nameOf, showUntitled } from '../common/documents';
import { fromRange } from '../common/ranges';
import { client } from '../server/xen-client';
import { applyInsertion, type Insertion, planInsertion, setting } from './insertion';
import type { Suggestions } from './suggestions';
import { type Choice, type Generate, pickTarget, type Preview } from './target-picker';

const MOST_WARNINGS_SHOWN = 3;

interface DestinationItem extends vscode.QuickPickItem {
  deliver(): Promise<void>;
}

/** Each command takes an optional `{ target, as }`, from a code action or a key binding, and asks for one otherwise. */
export class ConvertCommands {
  constructor(
    private readonly suggestions: Suggestions,
    private readonly preview: Preview,
  ) {}

  async convert(argument: unknown): Promise<void> {
    const editor = activeEditor();
    const { document, selection } = editor;
    if (codeLanguageOf(document)) return this.replaceSelection({ editor, range: selection }, argument);
    const source = { uri: document.uri.toString(), range: fromRange(selection) };
    const targets = [...new Set([...fewTargets(await this.suggestions.preferences()), ...this.suggestions.all()])];
    const choice = await this.choose(document, targets, argument, async (each, token) => {
      const result = await this.generate(source, each, {}, token);
      return { ...result, code: withImports(result) };
    });
    if (!choice) return;
    const title = `Where to Put the ${labelOf(choice.target)} Code`;
    await (await vscode.window.showQuickPick(await this.destinations(source, choice), { title }))?.deliver();
  }

  async paste(argument: unknown): Promise<void> {
    const editor = activeEditor();
    if (!codeLanguageOf(editor.document)) {
      throw new Error('Builder code can be pasted into Groovy, Java, TypeScript, JavaScript, Python and C#.');
    }
    const text = await vscode.env.clipboard.readText();
    if (!looksLikeXml(text)) throw new Error('The clipboard holds no XML.');
    await this.replaceSelection({ editor, range: editor.selection, source: { text } }, argument);
  }

  private async replaceSelection(insertion: Insertion, argument: unknown): Promise<void> {
    const { document } = insertion.editor;
    const { version } = document;
    const targets = this.suggestions.all(codeLanguageOf(document));
    const choice = await this.choose(document, targets, argument, async (each, token) => {
      const { code, warnings, error } = await planInsertion(insertion, each, token);
      return { code, warnings: error ? [error.message] : warnings };
    });
    if (!choice) return;
    const editor = await vscode.window.showTextDocument(document, insertion.editor.viewColumn);
    await this.insert({ ...insertion, editor }, choice, version);
  }

  private async choose(
    document: vscode.TextDocument,
    targets: TargetInfo[],
    argument: unknown,
    generate: Generate,
  ): Promise<Choice | undefined> {
    const { target: id, as } = (argument ?? {}) as { target?: unknown; as?: Choice['as'] };
    const loops = setting('loops', document);
    if (id === undefined) {
      const choice = await pickTarget(targets, { loops, as: as ?? this.suggestions.form }, generate, this.preview);
      if (choice) await this.suggestions.rememberForm(choice.as);
      return choice;
    }
    const target = targets.find((each) => each.id === id);
    if (!target) throw new Error(`Choose one of these targets here: ${targets.map((each) => each.id).join(', ')}.`);
    return { target, loops, as };
  }

  /** Generates first, so that broken XML is refused before the user is asked. */
  private async destinations(source: ConvertSource, choice: Choice): Promise<DestinationItem[]> {
    const { target } = choice;
    const snippet = await this.generate(source, choice);
    const open = async (form: 'snippet' | 'program'): Promise<void> => {
      const result = await this.generate(source, choice, { form, statement: true });
      const content = form === 'program' ? result.code : withImports(result);
      // Such a program has its types as JSDoc, so that Node can run it.
      const isJavaScript = choice.as && form === 'program' && result.language === 'typescript';
      const language = isJavaScript ? 'javascript' : result.language;
      const document = await vscode.workspace.openTextDocument({ language, content });
      await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
      await this.delivered(target, result);
    };
    const editor = this.suggestions.lastEditor(target.language);
    const intoEditor = editor && {
      label: `$(insert) Insert into ${plainText(nameOf(editor.document.uri))}`,
      description: `line ${editor.selection.active.line + 1}`,
      deliver: async () => {
        const shown = await vscode.window.showTextDocument(editor.document, editor.viewColumn);
        const range = new vscode.Range(shown.selection.active, shown.selection.active);
        await this.insert({ editor: shown, range, source }, choice, shown.document.version);
      },
    };
    return [
      ...(intoEditor ? [intoEditor] : []),
      { label: '$(new-file) Open in a New Editor', deliver: () => open('snippet') },
      {
        label: '$(play) Open as a Program',
        description: `a whole file that ${choice.as === 'classes' ? 'reads XML and prints it again' : 'prints the XML'}`,
        deliver: () => open('program'),
      },
      { label: '$(copy) Copy to the Clipboard', deliver: () => this.copy(withImports(snippet), target, snippet) },
    ];
  }

  /** `version` is that of the document in which the range was taken. */
  private async insert(insertion: Insertion, choice: Choice, version: number): Promise<void> {
    const { document } = insertion.editor;
    const result = await planInsertion(insertion, choice);
    if (document.version !== version) throw new Error('The file changed meanwhile, so nothing was inserted.');
    if (result.error) {
      const message = plainText(`Nothing was inserted. ${result.error.message}`);
      const offer = vscode.window.showWarningMessage(message, 'Copy the Code');
      return void offer.then((taken) => taken && this.copy(result.code, choice.target, result));
    }
    await applyInsertion(insertion, result);
    await this.delivered(choice.target, result);
  }

  /** Throws if the XML is refused. */
  private generate(
    source: ConvertSource,
    { target, ...choice }: Choice,
    options: Partial<ConvertOptions> = {},
    token?: vscode.CancellationToken,
  ): Promise<ConvertResult> {
    return client.requestOrThrow('xen/convert', { ...source, ...choice, target: target.id, ...options }, token);
  }

  /** Call once the user has the code. */
  private async delivered(target: TargetInfo, { warnings }: { warnings: string[] }): Promise<void> {
    if (warnings.length > 0) void showFirstWarnings(warnings);
    await this.suggestions.remember(target);
  }

  private async copy(code: string, target: TargetInfo, result: { warnings: string[] }): Promise<void> {
    await copyText(code, `${labelOf(target)} code`);
    await this.delivered(target, result);
  }
}

async function showFirstWarnings(warnings: string[]): Promise<void> {
  const shown = plainText(warnings.slice(0, MOST_WARNINGS_SHOWN).join(' '));
  const buttons = warnings.length > MOST_WARNINGS_SHOWN ? [`Show All ${warnings.length} Warnings`] : [];
  if (!(await vscode.window.showWarningMessage(shown, ...buttons))) return;
  await showUntitled('plaintext', warnings.join('\n'));
}
