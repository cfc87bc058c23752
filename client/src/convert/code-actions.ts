import * as vscode from 'vscode';
import type { CodeAction } from 'vscode-languageclient/node';
import { CODE_LANGUAGE_IDS, codeLanguageOf } from '../../../server/src/languages';
import { CONVERT_ACTION_KIND } from '../../../server/src/protocol';
import { embeddedXml } from '../../../server/src/shared/embedded-xml';
import { holdsXml, isHtml, XML_LANGUAGES } from '../common/documents';
import { isJump } from '../common/jumps';
import { fromRange } from '../common/ranges';
import type { XenClient } from '../server/xen-client';
import type { Suggestions } from './suggestions';

export const CODE_ACTION_KIND = vscode.CodeActionKind.Empty.append(CONVERT_ACTION_KIND);

/** Shows the server's conversions, also in documents for which the server is not running yet. */
export class ConvertActions implements vscode.CodeActionProvider {
  static readonly SELECTOR = [...XML_LANGUAGES, 'plaintext', 'html', { pattern: '**/*.xhtml' }, ...CODE_LANGUAGE_IDS];

  constructor(
    private readonly client: XenClient,
    private readonly suggestions: Suggestions,
  ) {}

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { triggerKind }: vscode.CodeActionContext,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    const isCode = codeLanguageOf(document) !== undefined;
    const isAutomatic = triggerKind === vscode.CodeActionTriggerKind.Automatic;
    // Working on code or on a page must not start the server.
    const isMarkup = holdsXml(document) || (isHtml(document) && !isAutomatic);
    if (isCode ? embeddedXml(document.getText(range), document.languageId) === undefined : !isMarkup) return [];
    if (isAutomatic && (range.isEmpty || isJump(document, range))) return [];
    const params = {
      textDocument: { uri: document.uri.toString() },
      range: fromRange(range),
      context: { diagnostics: [], triggerKind },
      xen: await this.suggestions.preferences(),
    };
    const offered = await this.client.requestAbout<CodeAction[]>(document, 'textDocument/codeAction', params, token);
    return offered.map(({ title, command }) =>
      Object.assign(new vscode.CodeAction(title, CODE_ACTION_KIND), { command }),
    );
  }
}
