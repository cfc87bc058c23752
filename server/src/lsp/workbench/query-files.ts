import { ErrorCodes, ProgressType, ResponseError, type CancellationToken } from 'vscode-languageserver';
import type { FileAnswer, FilesQuestion, QueryFilesParams, QueryFilesResult } from '../../protocol';
import { faultInExpression } from '../../workbench/faults';
import { needlesOf } from '../../workbench/screen/needles';
import type { Feature, Server } from '../feature';
import { requireStrings } from '../params';
import { withSettings } from '../questions';
import { answerTask, type Asked } from './file-tasks';
import { answerOf, sweep } from './sweep';

const BATCH_MS = 100;
const ANSWERS = new ProgressType<FileAnswer[]>();

export const queryFilesFeature: Feature = {
  tasks: [answerTask],
  register(server) {
    server.handle(
      'xen/queryFiles',
      (params, token) => queryFiles(server, params, token),
      (error) => ({ files: [], error }),
    );
  },
};

async function queryFiles(
  server: Server,
  params: QueryFilesParams,
  token: CancellationToken,
): Promise<QueryFilesResult> {
  const { uris, partialResultToken } = params;
  const question = questionOf(server, params);
  const error = faultInExpression(question);
  if (error) return { files: [], error };

  const files: FileAnswer[] = [];
  const send = (): void => {
    if (partialResultToken === undefined || files.length === 0) return;
    void server.connection.sendProgress(ANSWERS, partialResultToken, files.splice(0));
  };
  const timer = setInterval(send, BATCH_MS);
  const asked = [{ ...question, limit: 1, explains: uris.length === 1 }];
  try {
    const visits = uris.map((uri) => ({ uri, params: asked }));
    for await (const [{ uri }, [report]] of sweep(server, answerTask, visits, token, { needles: needlesOf(question) }))
      files.push(answerOf(uri, report));
  } finally {
    clearInterval(timer);
    send();
  }
  return { files };
}

/** Without the list of files, which each job would otherwise carry. */
export function questionOf({ settings }: Server, params: FilesQuestion): Asked {
  requireStrings(params, 'expression');
  const { uris, expression, dialect, context, namespaces, strictNamespaces } = params;
  if (!Array.isArray(uris) || uris.some((uri) => typeof uri !== 'string')) {
    throw new ResponseError(ErrorCodes.InvalidParams, 'The parameter uris must be a list of strings.');
  }
  return withSettings({ expression, dialect, context, namespaces, strictNamespaces }, settings);
}
