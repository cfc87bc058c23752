// Query sheets, through standard LSP alone.
import { setTimeout as delay } from 'node:timers/promises';
import {
  type CancellationToken,
  type ClientCapabilities,
  CompletionRequest,
  DefinitionRequest,
  InlayHintRequest,
  type Location,
} from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { SHEET_LANGUAGE } from '../../protocol';
import { answerTask } from '../../tasks/files';
import { getOrInsert } from '../../tree/get-or-insert';
import type { OpenDocument } from '../documents';
import { requirePosition, requireRange } from '../params';
import { offerProviders, type Provider } from '../providers';
import { Server } from '../server';
import { answerOf, runOnDocuments } from '../run-on-documents';
import { questionOf } from './answers';
import { completionsAt } from './complete';
import { linesToAdd } from './lines';
import { INTERIM_MS, LiveSheet } from './live-sheet';
import { diagnosticsOf, inlayHintsOf, rangeIn } from './present';

const MAX_LOCATIONS = 1000;
const SHEETS = [{ language: SHEET_LANGUAGE }, { pattern: '**/*.xenq' }];
const PROVIDERS: Provider[] = [
  {
    ability: 'completion',
    capability: 'completionProvider',
    type: CompletionRequest.type,
    options: { triggerCharacters: [...`/.@[(:'"`] },
  },
  { ability: 'definition', capability: 'definitionProvider', type: DefinitionRequest.type, options: {} },
  { ability: 'inlayHint', capability: 'inlayHintProvider', type: InlayHintRequest.type, options: {} },
];

export function serveSheets(server: Server): void {
  offerProviders(server, PROVIDERS, { documentSelector: SHEETS });
  const { documents } = server;
  const sheets = followSheets(server);
  const sheetAt = (uri: string): LiveSheet | undefined => sheets.get(documents.open(uri)!);

  server.handleOrRefuse('xen/sheetLines', { text: '' }, async (params) => ({ text: await linesToAdd(server, params) }));
  server.answer(CompletionRequest.type, async ({ textDocument, position }, token) => {
    requirePosition(position);
    const live = sheetAt(textDocument.uri);
    return live ? { isIncomplete: true, items: await completionsAt(server, live, position, token) } : null;
  });
  server.answer(DefinitionRequest.type, ({ textDocument, position }, token) => {
    requirePosition(position);
    const live = sheetAt(textDocument.uri);
    return live ? locationsAt(server, live, position.line, token) : null;
  });
  server.answer(InlayHintRequest.type, async ({ textDocument, range }) => {
    requireRange(range);
    const live = sheetAt(textDocument.uri);
    if (!live) return null;
    // A client that supports a refresh of its inlay hints need not wait for a slow query.
    await Promise.race([live.upToDate(), ...(canRefresh(server) ? [delay(INTERIM_MS)] : [])]);
    return inlayHintsOf(live).filter(({ position: { line } }) => range.start.line <= line && line <= range.end.line);
  });
}

function followSheets(server: Server): Map<OpenDocument, LiveSheet> {
  const { connection, documents } = server;
  const sheets = new Map<OpenDocument, LiveSheet>();
  const publish = (live: LiveSheet): void => {
    const diagnostics = diagnosticsOf(live, !capabilitiesOf(server).textDocument?.inlayHint);
    void connection.sendDiagnostics({ uri: live.document.uri, version: live.version, diagnostics });
    if (canRefresh(server)) connection.languages.inlayHint.refresh().catch(() => {});
  };
  const sourceChanged = ({ uri }: OpenDocument): void => {
    if (sheets.size === 0 || !/^file:/i.test(uri)) return;
    const spelled = URI.parse(uri).toString();
    for (const live of sheets.values()) if (live.reads(spelled)) live.invalidate();
  };
  documents.onDidChange((document) => {
    if (!document.isSheet) return sourceChanged(document);
    getOrInsert(sheets, document, () => new LiveSheet(server, document, publish)).read();
  });
  documents.onDidClose((document) => {
    sheets.get(document)?.dispose();
    if (sheets.delete(document)) void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
    else sourceChanged(document);
  });
  server.settings.onDidChange(() => sheets.forEach((live) => live.forgetAnswers()));
  return sheets;
}

/** A source line leads to its files, and a query to its matches. */
async function locationsAt(
  server: Server,
  live: LiveSheet,
  line: number,
  token: CancellationToken,
): Promise<Location[]> {
  await live.upToDate();
  const query = live.sheet.queries.find((each) => each.line === line);
  if (!query) {
    const { files = [] } = live.sourceOf(live.sheet.sources.find((source) => source.line === line)) ?? {};
    return files.slice(0, MAX_LOCATIONS).map(({ uri }) => ({ uri, range: rangeIn({ line: 0, start: 0, text: '' }) }));
  }
  const params = [{ ...questionOf(server, live.document.uri, query), limit: MAX_LOCATIONS, explains: false }];
  const visits = (live.answersOf(query) ?? [])
    .filter(({ items }) => items[0]?.range)
    .map(({ uri }) => ({ uri, params }));
  const locations: Location[] = [];
  for await (const [{ uri }, [report]] of runOnDocuments(server, answerTask, visits, token)) {
    for (const { range, uri: other } of answerOf(uri, report).items)
      if (range) locations.push({ uri: other ?? uri, range });
    if (locations.length >= MAX_LOCATIONS) break;
  }
  return locations.slice(0, MAX_LOCATIONS);
}

function capabilitiesOf({ client }: Server): ClientCapabilities {
  return client.capabilities ?? {};
}

function canRefresh(server: Server): boolean {
  return capabilitiesOf(server).workspace?.inlayHint?.refreshSupport ?? false;
}
