import * as vscode from 'vscode';
import type { ConvertOptions, TargetInfo } from '../../../server/src/protocol';
import { labelOf } from '../../../server/src/shared/targets';
import { messageOf, plainText } from '../common/commands';
import { Latest } from '../common/scheduling';
import type { Preview } from './preview';

const TITLE = 'Convert to Builder Code';
const IMPORTS = /^(?:(?:import|from|using) .*\s+)+/;

/** What the user has chosen. */
export interface Choice {
  target: TargetInfo;
  loops: boolean;
  /** Undefined for a snippet. */
  as?: ConvertOptions['as'];
}

const FORMS: { as: Choice['as']; name: string; description: string }[] = [
  { as: undefined, name: 'As a Snippet', description: 'builds just this XML' },
  { as: 'function', name: 'As a Function', description: 'takes the values as data' },
  { as: 'classes', name: 'As Classes', description: 'types that build and read such XML' },
];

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
