import * as vscode from 'vscode';
import type { Range } from '../../../server/src/protocol';
import { CONVERT_COMMAND, registerCommands } from '../common/commands';
import { registerCodeActions } from './code-actions';
import { ConvertCommands } from './commands';
import { convertToJson, convertToXml } from './json';
import { Suggestions } from './suggestions';
import { Preview, PREVIEW_SCHEME } from './target-picker';

export function registerConvert(context: vscode.ExtensionContext): void {
  const suggestions = new Suggestions(context);
  const preview = new Preview();
  const commands = new ConvertCommands(suggestions, preview);
  registerCommands(context, {
    [CONVERT_COMMAND]: (argument?: { target?: string; range?: Range }) =>
      argument?.target === 'json' ? convertToJson(argument.range) : commands.convert(argument),
    'xen.pasteAsBuilderCode': (argument?: unknown) => commands.paste(argument),
    'xen.convertToJson': () => convertToJson(),
    'xen.convertToXml': convertToXml,
  });
  context.subscriptions.push(
    vscode.workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, preview),
    registerCodeActions(suggestions),
  );
}
