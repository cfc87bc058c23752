import * as vscode from 'vscode';
import { CODE_LANGUAGES, codeLanguageOf, LANGUAGES } from '../../../server/src/languages';
import type { CodeLanguage, ConvertOptions, Preferences, TargetInfo } from '../../../server/src/protocol';
import { allTargets, withRecent } from '../../../server/src/shared/targets';
import { tabs, textUriOf } from '../common/documents';
import { watchActiveEditor } from '../common/watch';

const RECENT_KEY = 'xen.convert.recent';
const FORM_KEY = 'xen.convert.form';
const GENERATED_FOLDERS = '**/{node_modules,bower_components,.venv,venv,dist,build,target,.git}/**';
/** A search of a huge workspace must not hold up a menu. Its answer serves the next time. */
const SEARCH_TIMEOUT_MS = 1000;
const SEARCH_MAX_AGE_MS = 5 * 60_000;

/** Orders the targets by what the user has used, and by the languages of the open editors and the workspace. */
export class Suggestions {
  private readonly state: vscode.Memento;
  private search?: { started: number; languages: Promise<CodeLanguage[]> };
  /** The last used first. A hidden editor keeps its last selection. */
  private editors: vscode.TextEditor[] = [];

  constructor({ globalState, subscriptions }: vscode.ExtensionContext) {
    this.state = globalState;
    subscriptions.push(watchActiveEditor((editor) => this.noteEditor(editor)));
  }

  async remember({ id }: TargetInfo): Promise<void> {
    await this.state.update(RECENT_KEY, withRecent(this.recentIds(), id));
  }

  /** The form that was last chosen in the list of targets. */
  get form(): ConvertOptions['as'] {
    return this.state.get(FORM_KEY);
  }

  async rememberForm(form: ConvertOptions['as']): Promise<void> {
    await this.state.update(FORM_KEY, form);
  }

  /** The targets of one language or of all, the last used first. */
  all(language?: CodeLanguage): TargetInfo[] {
    return allTargets(this.recentIds(), language);
  }

  async preferences(): Promise<Preferences> {
    const inEditors = this.openEditors().flatMap(({ document }) => codeLanguageOf(document) ?? []);
    return { recent: this.recentIds(), languages: [...new Set([...inEditors, ...(await this.workspaceLanguages())])] };
  }

  lastEditor(language: CodeLanguage): vscode.TextEditor | undefined {
    return this.openEditors().find(({ document }) => codeLanguageOf(document) === language);
  }

  private noteEditor(editor: vscode.TextEditor): void {
    const { scheme } = editor.document.uri;
    if (scheme !== 'untitled' && !vscode.workspace.fs.isWritableFileSystem(scheme)) return;
    const others = this.editors.filter(({ document }) => document !== editor.document && !document.isClosed);
    this.editors = [editor, ...others];
  }

  /** A document can outlive its tab. */
  private openEditors(): vscode.TextEditor[] {
    const uris = tabs().map((tab) => textUriOf(tab)?.toString());
    return this.editors.filter(({ document }) => uris.includes(document.uri.toString()));
  }

  private recentIds(): string[] {
    return this.state.get<string[]>(RECENT_KEY, []);
  }

  private workspaceLanguages(): Promise<CodeLanguage[]> {
    if (!this.search || Date.now() - this.search.started > SEARCH_MAX_AGE_MS) {
      this.search = { started: Date.now(), languages: findLanguages().catch(() => []) };
    }
    const timeout = new Promise<CodeLanguage[]>((resolve) => setTimeout(resolve, SEARCH_TIMEOUT_MS, []));
    return Promise.race([this.search.languages, timeout]);
  }
}

async function findLanguages(): Promise<CodeLanguage[]> {
  const globs = CODE_LANGUAGES.map((each) => `**/*.{${LANGUAGES[each].extensions.join(',')}}`);
  const files = await Promise.all(globs.map((glob) => vscode.workspace.findFiles(glob, GENERATED_FOLDERS, 1)));
  return CODE_LANGUAGES.filter((_, index) => files[index].length > 0);
}
