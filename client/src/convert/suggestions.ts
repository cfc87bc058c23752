import * as vscode from 'vscode';
import { CODE_LANGUAGES, LANGUAGES } from '../../../server/src/languages';
import type { CodeLanguage, ConvertOptions, Preferences, TargetInfo } from '../../../server/src/protocol';
import { allTargets, withRecent } from '../../../server/src/shared/targets';
import type { CodeEditors } from './code-editors';

const RECENT_KEY = 'xen.convert.recent';
const FORM_KEY = 'xen.convert.form';
const GENERATED_FOLDERS = '**/{node_modules,bower_components,.venv,venv,dist,build,target,.git}/**';
/** A search of a huge workspace must not hold up a menu. Its answer serves the next time. */
const SEARCH_TIMEOUT_MS = 1000;
const SEARCH_MAX_AGE_MS = 5 * 60_000;

/** Orders the targets by what the user has used, and by the languages of the workspace. */
export class Suggestions {
  private search?: { started: number; languages: Promise<CodeLanguage[]> };

  constructor(
    private readonly state: vscode.Memento,
    private readonly editors: CodeEditors,
  ) {}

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
    const languages = [...new Set([...this.editors.languages(), ...(await this.workspaceLanguages())])];
    return { recent: this.recentIds(), languages };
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
