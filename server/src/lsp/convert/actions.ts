// The code actions that convert XML, and their command. No code is generated until one is chosen.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as lsp from 'vscode-languageserver';
import { targetInfo } from '../../codegen/builders/set-up';
import { codeLanguageOf, LANGUAGES } from '../../languages';
import { type CodeLanguage, CONVERT_ACTION_KIND, type Preferences, type Range } from '../../protocol';
import type { ConvertResult, ConvertSource, InsertParams, InsertResult } from '../../protocol';
import { failureOf } from '../../query/run-query';
import { embeddedXml } from '../../shared/embedded-xml';
import { allTargets, fewTargets, labelOf, withImports, withRecent } from '../../shared/targets';
import { holdsWholeElement } from '../../structure/selection';
import { uriOf } from '../../tasks/file-loader';
import { unlessThrown, XenError } from '../../tree/errors';
import { NONE } from '../../tree/node';
import type { OpenDocument } from '../documents';
import { invalidParams, requireOneOf, requireRange } from '../params';
import type { Server } from '../server';
import { generate, insert, refuseConversion, refuseInsertion } from './requests';

const GENERATE_COMMAND = 'xen.generateCode';

/** The argument of an action's command. Without a target, the user is asked for one. */
type Choice = ConvertSource & {
  target?: string;
  version?: number;
  /** Where the XML stands, if that is in a file of code. */
  into?: { uri: string; range: Range };
};

type Chosen = Choice & { target: string };
type Action = lsp.CodeAction | lsp.Command;

let scratchFolder: string | undefined;
let scratchFiles = 0;

export function serveCodeActions(server: Server): void {
  server.offer(() => ({
    codeActionProvider: { codeActionKinds: [CONVERT_ACTION_KIND] },
    executeCommandProvider: { commands: [GENERATE_COMMAND] },
  }));

  let recent: string[] = [];
  server.answer(lsp.CodeActionRequest.type, (params: lsp.CodeActionParams & { xen?: Partial<Preferences> }) => {
    requireRange(params.range);
    const languages = server.documents.allOpen().flatMap((document) => codeLanguageOf(document) ?? []);
    return actionsFor(server, params, { recent, languages, ...params.xen });
  });
  server.answer(lsp.ExecuteCommandRequest.type, async ({ command, arguments: given }, signal) => {
    requireOneOf(command, 'command', [GENERATE_COMMAND]);
    const choice = given?.[0] as Choice | undefined;
    if (typeof choice !== 'object' || !choice) {
      throw invalidParams('The command takes the argument that its code action carries.');
    }
    const target = choice.target ?? (await askForTarget(server, recent));
    if (target === undefined) return null;
    const refuse = (error: unknown): ConvertResult => refuseConversion(failureOf(error), { target });
    const result = await generateChosen(server, { ...choice, target }, signal).catch(refuse);
    if (!result.error && target !== 'json') recent = withRecent(recent, target);
    if (server.options.convertCommand) return result;
    if (result.error) server.tell(lsp.MessageType.Error, result.error.message);
    else if (choice.into) await insertChosen(server, { ...choice.into, target }, signal);
    else void showCode(server, withImports(result), result.language, result.warnings);
    return result;
  });
}

function actionsFor(server: Server, params: lsp.CodeActionParams, preferences: Preferences): Action[] {
  const { documents, options } = server;
  const { only } = params.context ?? {};
  const isWanted = only?.some((kind) => kind === '' || `${CONVERT_ACTION_KIND}.`.startsWith(`${kind}.`)) ?? true;
  const document = documents.open(params.textDocument.uri);
  const source = isWanted && document && sourceIn(document, params);
  if (!source) return [];

  const commandFor = (title: string, target?: string): lsp.Command => ({
    title,
    command: options.convertCommand ?? GENERATE_COMMAND,
    arguments: [{ ...source, target } satisfies Choice],
  });
  const targets = fewTargets(preferences, codeLanguageOf(document));
  const commands = targets.map((target) => commandFor(`Convert to ${labelOf(target)}`, target.id));
  const { window, textDocument } = server.clientCapabilities;
  if (options.convertCommand || window?.showMessage) commands.push(commandFor('Convert to Builder Code: More…'));
  if (!source.into) commands.push(commandFor('Convert to JSON', 'json'));
  if (!textDocument?.codeAction?.codeActionLiteralSupport) return commands;
  return commands.map((command) => ({ title: command.title, kind: CONVERT_ACTION_KIND, command }));
}

/** Undefined where nothing can be converted, or where a light bulb would be noise. */
function sourceIn(document: OpenDocument, { range, context }: lsp.CodeActionParams): Choice | undefined {
  const trigger = context?.triggerKind;
  const { uri, version } = document;
  if (codeLanguageOf(document)) {
    // All JSX looks like XML.
    if (document.languageId.endsWith('react') && trigger === lsp.CodeActionTriggerKind.Automatic) return undefined;
    const text = embeddedXml(document.textIn(range), document.languageId);
    return text === undefined ? undefined : { text, version, into: { uri, range } };
  }
  if (!document.isXml || document.tree.rootElement === NONE) return undefined;
  const { tree } = document;
  const span = tree.lines.spanOf(range);
  // A client that does not say why it asks has only a bare cursor to mean "the element here".
  const isAskedFor = trigger ? trigger === lsp.CodeActionTriggerKind.Invoked : span.start === span.end;
  return isAskedFor || holdsWholeElement(tree, span) ? { uri, range, version } : undefined;
}

async function askForTarget({ connection }: Server, recent: string[]): Promise<string | undefined> {
  const targets = allTargets(recent);
  const items = targets.map((target) => ({ title: labelOf(target) }));
  const answer = await connection.window.showInformationMessage('Choose the library to write code for.', ...items);
  return targets.find((target) => labelOf(target) === answer?.title)?.id;
}

async function generateChosen(server: Server, choice: Chosen, signal: AbortSignal): Promise<ConvertResult> {
  const uri = 'uri' in choice ? choice.uri : choice.into?.uri;
  if (uri && choice.version !== undefined && choice.version !== server.documents.open(uri)?.version) {
    throw new XenError('The document has changed since this action was offered. Select the XML again.');
  }
  const { convert } = uri ? server.settings.of(uri) : server.settings.general;
  return generate(server, { loops: convert?.loops, statement: true, ...choice }, signal);
}

/** Has the client change the file. Where it cannot, or the code has no right place, the code is shown. */
async function insertChosen(server: Server, params: InsertParams, signal: AbortSignal): Promise<void> {
  const { uri, target } = params;
  const loops = server.settings.of(uri).convert?.loops;
  const refuse = (error: unknown): InsertResult => refuseInsertion(failureOf(error));
  const { edits, warnings, code, version, error } = await insert(server, { ...params, loops }, signal).catch(refuse);
  if (error) server.tell(lsp.MessageType.Error, `Nothing was inserted. ${error.message}`);
  const { applyEdit, workspaceEdit } = server.clientCapabilities.workspace ?? {};
  const edit = workspaceEdit?.documentChanges
    ? { documentChanges: [{ textDocument: { uri, version: version! }, edits }] }
    : { changes: { [uri]: edits } };
  const mayApply = applyEdit && !error && version === server.documents.open(uri)?.version;
  if (mayApply && (await server.connection.workspace.applyEdit({ label: 'Convert to Builder Code', edit })).applied) {
    for (const warning of warnings) server.tell(lsp.MessageType.Warning, warning);
  } else if (code) void showCode(server, code, targetInfo(target).language, warnings);
}

/** For an editor that has no command of its own: the code goes to a temporary file, which the client opens if it can. */
async function showCode(server: Server, code: string, language: string, warnings: string[]): Promise<void> {
  const extension = language === 'json' ? language : LANGUAGES[language as CodeLanguage].extensions[0];
  const file = writeScratchFile(code, extension);
  const canOpen = file && server.clientCapabilities.window?.showDocument?.support;
  const opening = canOpen ? server.connection.window.showDocument({ uri: uriOf(file), takeFocus: true }) : undefined;
  const isOpen = (await opening?.catch(() => undefined))?.success;
  // Some editors have only one line for a message, so the file is named first.
  if (!isOpen) server.tell(lsp.MessageType.Info, file ? `The code is in ${file}\n\n${code}` : code);
  for (const warning of warnings) server.tell(lsp.MessageType.Warning, warning);
}

/** In a folder that only this user can read, and that is removed when the server exits. Undefined if there is no room. */
function writeScratchFile(code: string, extension: string): string | undefined {
  return unlessThrown(() => {
    if (!scratchFolder) {
      const made = (scratchFolder = mkdtempSync(join(tmpdir(), 'xen-code-')));
      process.on('exit', () => rmSync(made, { recursive: true, force: true }));
    }
    const file = join(scratchFolder, `Builder${++scratchFiles}.${extension}`);
    writeFileSync(file, code);
    return file;
  });
}
