import * as vscode from 'vscode';
import type { CodeAction } from 'vscode-languageclient/node';
import { CODE_LANGUAGE_IDS, codeLanguageOf } from '../../../server/src/languages';
import { CONVERT_ACTION_KIND } from '../../../server/src/protocol';
import { embeddedXml } from '../../../server/src/shared/embedded-xml';
import { holdsXml, isHtml, XML_LANGUAGES } from '../common/documents';
import { isJump } from '../common/jumps';
import { fromRange } from '../common/ranges';
import { client } from '../server/xen-client';
import type { Suggestions } from './suggestions';

const KIND = vscode.CodeActionKind.Empty.append(CONVERT_ACTION_KIND);
const SELECTOR = [...XML_LANGUAGES, 'plaintext', 'html', { pattern: '**/*.xhtml' }, ...CODE_LANGUAGE_IDS];

/** Shows the server's conversions, also in documents for which the server is not running yet. */
export function registerCodeActions(suggestions: Suggestions): vscode.Disposable {
  const provideCodeActions: vscode.CodeActionProvider['provideCodeActions'] = async (document, range, why, token) => {
    const { triggerKind } = why;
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
      xen: await suggestions.preferences(),
    };
    const offered = await client.requestAbout<CodeAction[]>(document, 'textDocument/codeAction', params, token);
    return offered.map(({ title, command }) => Object.assign(new vscode.CodeAction(title, KIND), { command }));
  };
  const metadata = { providedCodeActionKinds: [KIND] };
  return vscode.languages.registerCodeActionsProvider(SELECTOR, { provideCodeActions }, metadata);
}
