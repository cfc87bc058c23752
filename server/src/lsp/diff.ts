import { basename } from 'node:path';
import { URI } from 'vscode-uri';
import { PlacedError } from '../files/file-errors';
import { placeIn } from '../output/lines';
import { failureOf } from '../query/run-query';
import { ifWellFormed } from '../tasks/command-line';
import { diffTask } from '../tasks/diff';
import { withSettings } from '../tasks/questions';
import { XenError } from '../tree/xen-error';
import type { XmlDocument } from './documents';
import { requireStrings } from './params';
import type { Server } from './server';

export function serveDiff(server: Server): void {
  server.handleOrRefuse('xen/diff', { items: [], total: 0, warnings: [] }, async (params, token) => {
    requireStrings(params, 'uri', 'leftUri');
    await server.documents.prepare({ uri: params.leftUri });
    const [left, right] = [params.leftUri, params.uri].map((uri) => wellFormed(server, uri));
    // Only the user's expressions can run for ever.
    const task = { ...diffTask, alwaysEnds: !params.ignore?.length && !params.keys };
    return server.perform(task, right, withSettings(params, server.settings.of(params.uri)), token, [left.tree]);
  });
}

/** Any error names the document, since there are two. */
function wellFormed(server: Server, uri: string): XmlDocument {
  const name = basename(URI.parse(uri).path);
  try {
    const document = server.documents.get({ uri });
    return ifWellFormed(document.tree, { name }, () => document).result;
  } catch (error) {
    throw new XenError(
      `${error instanceof PlacedError ? placeIn(name, error.place) : name}: ${failureOf(error).message}`,
    );
  }
}
