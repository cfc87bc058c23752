import { parseFragment } from '../builders/convert';
import { convertTask, refuseConversion } from '../tasks/convert';
import { requireStrings } from './params';
import { Server } from './server';

export function serveConversions(server: Server): void {
  server.handle(
    'xen/convert',
    (params, token) => {
      requireStrings(params, 'target');
      if ('text' in params) {
        requireStrings(params, 'text');
        return server.perform(convertTask, { uri: '', tree: parseFragment(params.text) }, params, token);
      }
      requireStrings(params, 'uri');
      return server.perform(convertTask, server.documents.get(params.uri), params, token);
    },
    refuseConversion,
  );
}
