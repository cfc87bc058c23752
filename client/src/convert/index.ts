import * as vscode from 'vscode';
import type { XenClient } from '../server/xen-client';
import type { Range } from '../../../server/src/protocol';
import { CONVERT_COMMAND, registerCommands } from '../common/commands';
import { CODE_ACTION_KIND, ConvertActions } from './code-actions';
import { CodeEditors } from './code-editors';
import { ConvertCommands } from './commands';
import { convertToJson, convertToXml } from './json';
import { Preview, PREVIEW_SCHEME } from './preview';
import { Suggestions } from './suggestions';

export function registerConvert(context: vscode.ExtensionContext, client: XenClient): void {
  const editors = new CodeEditors(context);
  const suggestions = new Suggestions(context.globalState, editors);
  const preview = new Preview();
  const commands = new ConvertCommands(client, suggestions, editors, preview);
  registerCommands(context, {
    [CONVERT_COMMAND]: (argument?: { target?: string; range?: Range }) =>
      argument?.target === 'json' ? convertToJson(client, argument.range) : commands.convert(argument),
    'xen.pasteAsBuilderCode': (argument?: unknown) => commands.paste(argument),
    'xen.convertToJson': () => convertToJson(client),
    'xen.convertToXml': () => convertToXml(client),
  });
  context.subscriptions.push(
    vscode.workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, preview),
    vscode.languages.registerCodeActionsProvider(ConvertActions.SELECTOR, new ConvertActions(client, suggestions), {
      providedCodeActionKinds: [CODE_ACTION_KIND],
    }),
  );
}
