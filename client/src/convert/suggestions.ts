import * as vscode from 'vscode';
import { CODE_LANGUAGES, TARGETS, type CodeLanguage, type TargetInfo } from '../../../server/src/protocol';
import type { CodeEditors } from './code-editors';
import { FILE_EXTENSIONS } from './languages';

const RECENT_KEY = 'xen.convert.recent';
const MOST_SUGGESTIONS = 4;
const LANGUAGES = Object.keys(CODE_LANGUAGES) as CodeLanguage[];
const NOT_THE_USERS = '**/{node_modules,bower_components,.venv,venv,dist,build,target,.git}/**';
/** A search of a huge workspace must not hold up a menu. Its answer serves the next time. */
const SEARCH_PATIENCE_MS = 1000;
const SEARCH_LIFE_MS = 5 * 60_000;

/** Which targets to offer, and in what order. */
export class Suggestions {
  private search?: { started: number; languages: Promise<CodeLanguage[]> };

  constructor(
    private readonly state: vscode.Memento,
    private readonly editors: CodeEditors,
  ) {}

  async remember({ id }: TargetInfo): Promise<void> {
    await this.state.update(RECENT_KEY, [id, ...this.recentIds().filter((other) => other !== id)]);
  }

  /** The targets of one language or of all, the last used first. */
  all(language?: CodeLanguage): TargetInfo[] {
    const suitable = TARGETS.filter((target) => !language || target.language === language);
    const recent = this.recentIds().flatMap((id) => suitable.filter((target) => target.id === id));
    return [...new Set([...recent, ...suitable])];
  }

  /** The last used target, and the first of each language in the workspace, or else those of the given language. */
  async few(language?: CodeLanguage): Promise<TargetInfo[]> {
    if (language) return this.all(language).slice(0, MOST_SUGGESTIONS);
    const found = [...new Set([...this.editors.languages(), ...(await this.workspaceLanguages())])];
    const byLanguage = (found.length > 0 ? found : LANGUAGES).map((each) => this.all(each));
    const last = this.recentIds().length > 0 ? [this.all()[0]] : [];
    const ranked = [0, 1, 2].flatMap((rank) => byLanguage.flatMap((targets) => targets.slice(rank, rank + 1)));
    return [...new Set([...last, ...ranked])].slice(0, MOST_SUGGESTIONS);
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
