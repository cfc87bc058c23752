import type { CancellationToken } from 'vscode-languageserver';
import { parseFragment } from '../../codegen/builders/convert';
import type { ConvertParams, ConvertResult } from '../../protocol';
import { convertTask } from '../../tasks/convert';
import { requireStrings } from '../params';
import type { Server } from '../server';

/** Throws a XenError if the XML or an option is refused. */
export function generate(server: Server, params: ConvertParams, token: CancellationToken): Promise<ConvertResult> {
  requireStrings(params, 'target');
  if (params.destination) requireStrings(params.destination, 'text');
  if ('text' in params) {
    requireStrings(params, 'text');
    return server.perform(
      convertTask,
      { uri: 'untitled:', tree: parseFragment(params.text, params.html) },
      params,
      token,
    );
  }
  requireStrings(params, 'uri');
  return server.perform(convertTask, server.documents.get(params), params, token);
}
