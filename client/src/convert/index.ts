import * as vscode from 'vscode';
import type { XenClient } from '../server/xen-client';
import type { Range } from '../../../server/src/protocol';
import { CONVERT_COMMAND, registerCommand } from '../common/commands';
import { CODE_ACTION_KIND, ConvertActions } from './code-actions';
import { CodeEditors } from './code-editors';
import { ConvertCommands } from './commands';
import { Converter } from './converter';
import { convertToJson, convertToXml } from './json';
import { Preview, PREVIEW_SCHEME } from './preview';
import { Suggestions } from './suggestions';

export function registerConvert(context: vscode.ExtensionContext, client: XenClient): void {
  const editors = new CodeEditors();
  const suggestions = new Suggestions(context.globalState, editors);
  const converter = new Converter(client, suggestions);
  const preview = new Preview();
  const commands = new ConvertCommands(converter, suggestions, editors, preview);
  registerCommand(context, CONVERT_COMMAND, (argument?: { target?: string; range?: Range }) =>
    argument?.target === 'json' ? convertToJson(client, argument.range) : commands.convert(argument),
  );
  registerCommand(context, 'xen.pasteAsBuilderCode', (argument?: unknown) => commands.paste(argument));
  registerCommand(context, 'xen.convertToJson', () => convertToJson(client));
  registerCommand(context, 'xen.convertToXml', () => convertToXml(client));
  context.subscriptions.push(
    editors,
    preview,
    vscode.workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, preview),
    vscode.languages.registerCodeActionsProvider(ConvertActions.SELECTOR, new ConvertActions(client, suggestions), {
      providedCodeActionKinds: [CODE_ACTION_KIND],
    }),
  );
}
