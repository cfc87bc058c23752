import { extractTask } from '../tasks/extract';
import { requireRange, requireStrings } from './params';
import type { Server } from './server';

export function serveExtraction(server: Server): void {
  const { documents } = server;
  server.handle(
    'xen/extract',
    (params, token) => {
      requireStrings(params, 'uri');
      requireRange(params.range);
      const languageId = documents.open(params.uri)?.languageId ?? '';
      return server.perform(extractTask, documents.get(params), { ...params, languageId }, token);
    },
    (error) => ({ xml: '', warnings: [], error }),
  );
}
