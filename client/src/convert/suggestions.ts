import * as vscode from 'vscode';
import {
  allTargets,
  CODE_LANGUAGES,
  type CodeLanguage,
  FILE_EXTENSIONS,
  type Preferences,
  type TargetInfo,
  withRecent,
} from '../../../server/src/protocol';
import type { CodeEditors } from './code-editors';

const RECENT_KEY = 'xen.convert.recent';
const LANGUAGES = Object.keys(CODE_LANGUAGES) as CodeLanguage[];
const NOT_THE_USERS = '**/{node_modules,bower_components,.venv,venv,dist,build,target,.git}/**';
/** A search of a huge workspace must not hold up a menu. Its answer serves the next time. */
const SEARCH_PATIENCE_MS = 1000;
const SEARCH_LIFE_MS = 5 * 60_000;

/** What VS Code knows of the user's taste in targets. */
export class Suggestions {
  private search?: { started: number; languages: Promise<CodeLanguage[]> };

  constructor(
    private readonly state: vscode.Memento,
    private readonly editors: CodeEditors,
  ) {}

  async remember({ id }: TargetInfo): Promise<void> {
    await this.state.update(RECENT_KEY, withRecent(this.recentIds(), id));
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
    if (!this.search || Date.now() - this.search.started > SEARCH_LIFE_MS) {
      this.search = { started: Date.now(), languages: findLanguages().catch(() => []) };
    }
    const patience = new Promise<CodeLanguage[]>((resolve) => setTimeout(resolve, SEARCH_PATIENCE_MS, []));
    return Promise.race([this.search.languages, patience]);
  }
}

async function findLanguages(): Promise<CodeLanguage[]> {
  const files = await Promise.all(
    LANGUAGES.map((each) => vscode.workspace.findFiles(`**/*.{${FILE_EXTENSIONS[each].join(',')}}`, NOT_THE_USERS, 1)),
  );
  return LANGUAGES.filter((_, index) => files[index].length > 0);
}
