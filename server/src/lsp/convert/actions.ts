// The code actions that convert XML. No code is generated until one is chosen.
import { type CodeAction, type CodeActionParams, CodeActionTriggerKind, type Command } from 'vscode-languageserver';
import { codeLanguageOf } from '../../languages';
import { CONVERT_ACTION_KIND, type ConvertSource, type Preferences, type Range } from '../../protocol';
import { embeddedXml } from '../../shared/embedded-xml';
import { fewTargets, labelOf } from '../../shared/targets';
import { holdsWholeElement } from '../../structure/selection';
import { spanOf } from '../../tasks/positions';
import { NONE } from '../../tree/node';
import type { OpenDocument } from '../documents';
import type { Server } from '../server';

export const GENERATE_COMMAND = 'xen.generateCode';

/** The argument of an action's command. Without a target, the user is asked for one. */
export type Choice = ConvertSource & {
  target?: string;
  version?: number;
  /** Where the XML stands, if that is in a file of code. */
  into?: { uri: string; range: Range };
};

export function actionsFor(
  { documents, client, options }: Server,
  params: CodeActionParams,
  preferences: Preferences,
): (CodeAction | Command)[] {
  const { only } = params.context ?? {};
  const isWanted = only?.some((kind) => kind === '' || `${CONVERT_ACTION_KIND}.`.startsWith(`${kind}.`)) ?? true;
  const document = documents.open(params.textDocument.uri);
  const source = isWanted && document && sourceIn(document, params);
  if (!source) return [];

  const commandFor = (title: string, target?: string): Command => ({
    title,
    command: options.convertCommand ?? GENERATE_COMMAND,
    arguments: [{ ...source, target } satisfies Choice],
  });
  const targets = fewTargets(preferences, codeLanguageOf(document));
  const commands = targets.map((target) => commandFor(`Convert to ${labelOf(target)}`, target.id));
  const { window, textDocument } = client.capabilities ?? {};
  if (options.convertCommand || window?.showMessage) commands.push(commandFor('Convert to Builder Code: More…'));
  if (!source.into) commands.push(commandFor('Convert to JSON', 'json'));
  if (!textDocument?.codeAction?.codeActionLiteralSupport) return commands;
  return commands.map((command) => ({ title: command.title, kind: CONVERT_ACTION_KIND, command }));
}

/** Undefined where nothing can be converted, or where a light bulb would be noise. */
function sourceIn(document: OpenDocument, { range, context }: CodeActionParams): Choice | undefined {
  const trigger = context?.triggerKind;
  const { uri, version } = document;
  if (codeLanguageOf(document)) {
    // All JSX looks like XML.
    if (document.languageId.endsWith('react') && trigger === CodeActionTriggerKind.Automatic) return undefined;
    const text = embeddedXml(document.textIn(range), document.languageId);
    return text === undefined ? undefined : { text, version, into: { uri, range } };
  }
  if (!document.isXml || document.tree.rootElement === NONE) return undefined;
  const { tree } = document;
  const span = spanOf(tree, range);
  // A client that does not say why it asks has only a bare cursor to mean "the element here".
  const isAskedFor = trigger ? trigger === CodeActionTriggerKind.Invoked : span.start === span.end;
  return isAskedFor || holdsWholeElement(tree, span) ? { uri, range, version } : undefined;
}
