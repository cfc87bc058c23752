import * as vscode from 'vscode';
import { holdsXml, XML_LANGUAGES } from '../common/documents';
import { embeddedXml } from './embedded-xml';
import { codeLanguageOf, labelOf } from './languages';
import type { Suggestions } from './suggestions';

export const CONVERT_COMMAND = 'xen.convert';
export const CODE_ACTION_KIND = vscode.CodeActionKind.Refactor.append('xen.convert');

/** Offers conversions. No code is generated until one is chosen. */
export class ConvertActions implements vscode.CodeActionProvider {
  static readonly XML_SELECTOR = [...XML_LANGUAGES, 'plaintext', { pattern: '**/*.xhtml' }];

  constructor(private readonly suggestions: Suggestions) {}

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { triggerKind }: vscode.CodeActionContext,
  ): Promise<vscode.CodeAction[]> {
    const language = codeLanguageOf(document);
    if (language ? embeddedXml(document.getText(range)) === undefined : !holdsXml(document)) return [];
    // A light bulb at every cursor, or on all selected JSX, would be noise.
    const onlyOnRequest = range.isEmpty || document.languageId.endsWith('react');
    if (onlyOnRequest && triggerKind !== vscode.CodeActionTriggerKind.Invoke) return [];
    const targets = await this.suggestions.few(language);
    return [
      ...targets.map((target) => action(`Convert to ${labelOf(target)}`, target.id)),
      action('Convert to Builder Code: More…'),
    ];
  }
}

function action(title: string, target?: string): vscode.CodeAction {
  const made = new vscode.CodeAction(title, CODE_ACTION_KIND);
  made.command = { title, command: CONVERT_COMMAND, arguments: [{ target }] };
  return made;
}
