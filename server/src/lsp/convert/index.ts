// XML to builder code or JSON, as a request of Xen's and as code actions.
import {
  type CancellationToken,
  type CodeActionParams,
  CodeActionRequest,
  ErrorCodes,
  ExecuteCommandRequest,
  MessageType,
  ResponseError,
} from 'vscode-languageserver';
import { codeLanguageOf } from '../../languages';
import { CONVERT_ACTION_KIND, type ConvertParams, type ConvertResult, type Preferences } from '../../protocol';
import { allTargets, labelOf, withImports, withRecent } from '../../shared/targets';
import { failureOf } from '../../query/run-query';
import { convertTask, refuseConversion } from '../../tasks/convert';
import { toJsonTask } from '../../tasks/json';
import { XenError } from '../../tree/xen-error';
import { requireOneOf, requireRange, requireStrings } from '../params';
import type { Server } from '../server';
import { actionsFor, type Choice, GENERATE_COMMAND } from './actions';
import { insertChosen, showCode } from './deliver';
import { documentOf, insert } from './insert';

export function serveConversions(server: Server): void {
  server.handle('xen/convert', (params, token) => generate(server, params, token), refuseConversion);
  server.handleOrRefuse('xen/insert', { edits: [], warnings: [] }, (params, token) => insert(server, params, token));
  server.offer(() => ({
    codeActionProvider: { codeActionKinds: [CONVERT_ACTION_KIND] },
    executeCommandProvider: { commands: [GENERATE_COMMAND] },
  }));

  let recent: string[] = [];
  server.answer(CodeActionRequest.type, (params: CodeActionParams & { xen?: Partial<Preferences> }) => {
    requireRange(params.range);
    const languages = server.documents.allOpen().flatMap((document) => codeLanguageOf(document) ?? []);
    return actionsFor(server, params, { recent, languages, ...params.xen });
  });
  server.answer(ExecuteCommandRequest.type, async ({ command, arguments: given }, token) => {
    requireOneOf(command, 'command', [GENERATE_COMMAND]);
    const choice = given?.[0] as Choice | undefined;
    if (typeof choice !== 'object' || !choice) {
      throw new ResponseError(ErrorCodes.InvalidParams, 'The command takes the argument that its code action carries.');
    }
    const target = choice.target ?? (await askForTarget(server, recent));
    if (target === undefined) return null;
    const result = await generateChosen(server, { ...choice, target }, token);
    if (!result.error && target !== 'json') recent = withRecent(recent, target);
    if (server.options.convertCommand) return result;
    if (result.error) server.tell(MessageType.Error, result.error.message);
    else if (choice.into) await insertChosen(server, { ...choice.into, target }, token);
    else void showCode(server, withImports(result), result);
    return result;
  });
}

/** Throws a XenError if the XML or an option is refused. */
function generate(server: Server, params: ConvertParams, token: CancellationToken): Promise<ConvertResult> {
  requireStrings(params, 'target');
  if (params.destination) requireStrings(params.destination, 'text');
  const task = params.target === 'json' ? toJsonTask : convertTask;
  return server.perform(task, documentOf(server, params), params, token);
}

async function askForTarget({ connection }: Server, recent: string[]): Promise<string | undefined> {
  const targets = allTargets(recent);
  const answer = await connection.window.showInformationMessage(
    'Choose the library to write code for.',
    ...targets.map((target) => ({ title: labelOf(target) })),
  );
  return targets.find((target) => labelOf(target) === answer?.title)?.id;
}

async function generateChosen(
  server: Server,
  choice: Choice & ConvertParams,
  token: CancellationToken,
): Promise<ConvertResult> {
  try {
    const uri = 'uri' in choice ? choice.uri : choice.into?.uri;
    if (uri && choice.version !== undefined && choice.version !== server.documents.open(uri)?.version) {
      throw new XenError('The document has changed since this action was offered. Select the XML again.');
    }
    const { convert } = uri ? server.settings.of(uri) : server.settings.general;
    return await generate(server, { loops: convert?.loops, statement: true, ...choice }, token);
  } catch (error) {
    return refuseConversion(failureOf(error), choice);
  }
}
