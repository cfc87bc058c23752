import * as vscode from 'vscode';
import { LANGUAGES } from '../../../server/src/languages';
import type { CodeLanguage, ConvertOptions, TargetInfo } from '../../../server/src/protocol';
import { labelOf } from '../../../server/src/shared/targets';
import { messageOf, plainText } from '../common/commands';
import { tabs, textUriOf } from '../common/documents';
import { Latest, Queue } from '../common/scheduling';

export const PREVIEW_SCHEME = 'xen-builder';
const TITLE = 'Convert to Builder Code';
const IMPORTS = /^(?:(?:import|from|using) .*\s+)+/;

const FORMS: { as: Choice['as']; name: string; description: string }[] = [
  { as: undefined, name: 'As a Snippet', description: 'builds just this XML' },
  { as: 'function', name: 'As a Function', description: 'takes the values as data' },
  { as: 'classes', name: 'As Classes', description: 'types that build and read such XML' },
];

/** What the user has chosen. */
export interface Choice {
  target: TargetInfo;
  loops: boolean;
  /** Undefined for a snippet. */
  as?: ConvertOptions['as'];
}

/** A form, or else a target. */
interface Item extends vscode.QuickPickItem {
  form?: (typeof FORMS)[number];
  target?: TargetInfo;
}

/** Gives the code for a choice, and what to say of it. */
export type Generate = (
  choice: Choice,
  token: vscode.CancellationToken,
) => Promise<{ code: string; warnings: string[] }>;

/** Lets the user choose a form and a target while the code is on show. Throws if the XML is refused. */
export async function pickTarget(
  targets: TargetInfo[],
  { loops, as }: Omit<Choice, 'target'>,
  generate: Generate,
  preview: Preview,
): Promise<Choice | undefined> {
  const pick = vscode.window.createQuickPick<Item>();
  const latest = new Latest();
  const targetsFor = (form: Choice['as']): TargetInfo[] =>
    targets.filter((target) => form !== 'classes' || 'hasClasses' in target);
  pick.title = TITLE;
  pick.placeholder = 'Choose the library to write code for, or another form';
  pick.matchOnDescription = true;
  // So that the preview can be scrolled.
  pick.ignoreFocusOut = true;

  const list = (): void => {
    const libraries = targetsFor(as).map((target) => ({ label: labelOf(target), description: target.id, target }));
    pick.value = '';
    pick.items = [
      ...FORMS.map((form) => ({ ...form, label: `$(${form.as === as ? 'check' : 'blank'}) ${form.name}`, form })),
      { label: 'library', kind: vscode.QuickPickItemKind.Separator },
      ...libraries,
    ];
    pick.activeItems = libraries.slice(0, 1);
  };

  const refresh = async (): Promise<void> => {
    const tooltip = loops ? 'Write Every Element Out' : 'Fold Like Siblings into Loops';
    pick.buttons = as ? [] : [{ iconPath: new vscode.ThemeIcon(loops ? 'unfold' : 'fold'), tooltip }];
    const [active] = pick.activeItems;
    if (!active) return;
    const form = active.form ? active.form.as : as;
    const target = active.target ?? targetsFor(form)[0];
    pick.busy = true;
    const result = await generate({ target, loops, as: form }, latest.next()).catch((error) => {
      // XML that one form refuses may suit another.
      if (!form || error instanceof vscode.CancellationError) throw error;
      return { code: '', warnings: [messageOf(error)] };
    });
    pick.busy = false;
    pick.title = result.warnings.length > 0 ? plainText(`${TITLE}: ${result.warnings[0]}`) : TITLE;
    // The imports of classes alone would fill the preview.
    await preview.show(form ? result.code.replace(IMPORTS, '') : result.code, target.language);
  };

  try {
    await preview.open();
    return await new Promise((resolve, reject) => {
      const update = (): void =>
        void refresh().catch((error) => error instanceof vscode.CancellationError || reject(error));
      pick.onDidChangeActive(update);
      pick.onDidTriggerButton(() => {
        loops = !loops;
        update();
      });
      pick.onDidAccept(() => {
        const { target, form } = pick.selectedItems.at(0) ?? {};
        if (target) resolve({ target, loops, as });
        if (!form) return;
        as = form.as;
        list();
      });
      pick.onDidHide(() => resolve(undefined));
      list();
      pick.show();
    });
  } finally {
    latest.dispose();
    pick.dispose();
    await preview.close();
  }
}

/** Shows code while the user chooses a target: read-only, and below the active editor, where the list does not cover it. */
export class Preview implements vscode.TextDocumentContentProvider {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private code = '';
  private group?: vscode.TabGroup;
  /** Steps run in turn, so that no editor opens after the preview has closed. */
  private readonly steps = new Queue();

  provideTextDocumentContent(): string {
    return this.code;
  }

  /** Opens an editor group for the preview. That moves the focus, so call it before showing the quick pick. */
  open(): Promise<void> {
    return this.steps.run(async () => {
      await vscode.commands.executeCommand('workbench.action.newGroupBelow');
      this.group = vscode.window.tabGroups.activeTabGroup;
      await vscode.commands.executeCommand('workbench.action.focusAboveGroup');
    });
  }

  show(code: string, language: CodeLanguage): Promise<void> {
    return this.steps.run(async () => {
      const uri = vscode.Uri.from({ scheme: PREVIEW_SCHEME, path: `/Preview.${LANGUAGES[language].extensions[0]}` });
      this.code = code;
      this.changes.fire(uri);
      // Not a preview tab, which would replace one of the user's.
      const viewColumn = this.group?.viewColumn ?? vscode.ViewColumn.Beside;
      await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: true, preview: false });
      await closePreviews(uri);
    });
  }

  close(): Promise<void> {
    return this.steps.run(async () => {
      await closePreviews();
      const { tabGroups } = vscode.window;
      await tabGroups.close(tabGroups.all.filter((group) => group === this.group && group.tabs.length === 0));
      this.group = undefined;
      this.code = '';
    });
  }
}

async function closePreviews(except?: vscode.Uri): Promise<void> {
  const isOther = (uri?: vscode.Uri): boolean => uri?.scheme === PREVIEW_SCHEME && uri.path !== except?.path;
  const previews = tabs().filter((tab) => isOther(textUriOf(tab)));
  await vscode.window.tabGroups.close(previews, true);
}
