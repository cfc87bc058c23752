import { escapeSelection, unescapeSelection } from '../edits/escape';
import { checkOperation } from '../edits/plan';
import { xgenSnippet, xgenXml } from '../edits/xgen';
import { partAt } from '../files/archives';
import { checkDeclaration, compareWithFile, repertoireWhenSaved } from '../files/editor-text';
import { identityOf, readBytes, statsOf } from '../files/read';
import type { CheckFileParams, CheckFileResult, EscapeParams, EscapeResult, Failure } from '../protocol';
import { EDITS_ONE_BY_ONE } from '../shared/expressions';
import { PART_IS_READ_ONLY } from '../shared/file-names';
import { editTask } from '../tasks/edit';
import { XenError } from '../tree/errors';
import { pathOf } from './documents';
import { requireStrings } from './params';
import { ask } from './query';
import type { Server } from './server';

export function serveEdits(server: Server): void {
  server.handle(
    'xen/edit',
    (params, signal) => {
      if (partAt(pathOf(params.uri) ?? '')) throw new XenError(PART_IS_READ_ONLY);
      if (params.together) throw new XenError(EDITS_ONE_BY_ONE);
      return ask(server, editTask, params, signal);
    },
    (error, { uri }) => ({ edits: [], count: 0, version: server.documents.versionOf(uri), error }),
  );
  server.handleOrRefuse('xen/checkEdit', {}, ({ operation, html }) => (checkOperation(operation, html), {}));
  const refuseFile = (error: Failure, { uri }: CheckFileParams): CheckFileResult => ({ identity: uri, error });
  server.handle('xen/checkFile', (params) => checkFile(server, params), refuseFile);
  server.handleOrRefuse('xen/escape', { texts: [] }, (params) => escapeTexts(server, params));
  server.handleOrRefuse('xen/generate', { xml: '', snippet: '' }, (params) => {
    requireStrings(params, 'path');
    return { xml: xgenXml(params.path), snippet: xgenSnippet(params.path) };
  });
}

function escapeTexts({ documents }: Server, { texts, mode, uri, savesAs }: EscapeParams): EscapeResult {
  if (mode !== 'unescape') return { texts: texts.map((text) => escapeSelection(text, mode === 'ascii')) };
  const tree = uri && savesAs ? documents.get({ uri }).tree : undefined;
  const repertoire = tree && repertoireWhenSaved(tree.source.toString(), savesAs!, tree.readAs === 'html');
  let warning: string | undefined;
  const has = (character: string): boolean => {
    if (!repertoire || repertoire.has(character)) return true;
    warning ??= `${repertoire.name} lacks "${character}". References to such characters were kept.`;
    return false;
  };
  const unescaped = texts.map((text) => unescapeSelection(text, has));
  return { texts: unescaped, warning };
}

function checkFile({ documents }: Server, params: CheckFileParams): CheckFileResult {
  requireStrings(params, 'uri', 'encoding');
  const { uri } = params;
  const { source, readAs } = documents.get({ uri }).tree;
  const editor = { ...params, text: source.toString(), html: readAs === 'html' };
  const path = pathOf(uri);
  if (path && statsOf(path)?.size) return { identity: identityOf(path), ...compareWithFile(editor, readBytes(path)) };
  // Text that was never saved has no bytes to lose.
  if (!path && !uri.startsWith('untitled:')) checkDeclaration(editor);
  return { identity: uri };
}
