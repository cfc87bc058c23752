// Query sheets, through standard LSP alone.
import { setTimeout as delay } from 'node:timers/promises';
import { CompletionRequest, DefinitionRequest, InlayHintRequest, type Location } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { SHEET_LANGUAGE } from '../../protocol';
import { answerTask } from '../../tasks/files';
import { getOrInsert } from '../../tree/collections';
import type { OpenDocument } from '../documents';
import { requirePosition, requireRange } from '../params';
import { answerOf, runOnDocuments } from '../run-on-documents';
import type { Server } from '../server';
import { INTERIM_MS, LiveSheet, questionOf } from './live-sheet';
import { diagnosticsOf, inlayHintsOf, START_OF_FILE } from './present';
import { completionsAt, linesToAdd } from './writing';

const MAX_LOCATIONS = 1000;
const FOR_SHEETS = { documentSelector: [{ language: SHEET_LANGUAGE }, { pattern: '**/*.xenq' }], options: {} };
const FOR_COMPLETION = { ...FOR_SHEETS, options: { triggerCharacters: [...`/.@[(:'"`] } };

export function serveSheets(server: Server): void {
  const { documents } = server;
  const sheets = followSheets(server);
  const sheetAt = (uri: string): LiveSheet | undefined => sheets.get(documents.open(uri)!);

  server.handleOrRefuse('xen/sheetLines', { text: '' }, async (params) => ({ text: await linesToAdd(server, params) }));
  server.provide(CompletionRequest.type, FOR_COMPLETION, async ({ textDocument, position }, signal) => {
    requirePosition(position);
    const live = sheetAt(textDocument.uri);
    return live ? { isIncomplete: true, items: await completionsAt(live, position, signal) } : null;
  });
  server.provide(DefinitionRequest.type, FOR_SHEETS, ({ textDocument, position }, signal) => {
    requirePosition(position);
    const live = sheetAt(textDocument.uri);
    return live ? locationsAt(live, position.line, signal) : null;
  });
  server.provide(InlayHintRequest.type, FOR_SHEETS, async ({ textDocument, range }) => {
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
    const diagnostics = diagnosticsOf(live, !server.clientCapabilities.textDocument?.inlayHint);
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
async function locationsAt(live: LiveSheet, line: number, signal: AbortSignal): Promise<Location[]> {
  await live.upToDate();
  const query = live.sheet.queries.find((each) => each.line === line);
  if (!query) {
    const { files = [] } = live.sourceOf(live.sheet.sources.find((source) => source.line === line)) ?? {};
    return files.slice(0, MAX_LOCATIONS).map(({ uri }) => ({ uri, range: START_OF_FILE }));
  }
  const params = [{ ...questionOf(live.server, live.document.uri, query), limit: MAX_LOCATIONS, explains: false }];
  const visits = (live.answersOf(query) ?? []).flatMap(({ uri, items }) => (items[0]?.range ? { uri, params } : []));
  const locations: Location[] = [];
  for await (const [{ uri }, [report]] of runOnDocuments(live.server, answerTask, visits, signal)) {
    for (const { range, uri: other } of answerOf(uri, report).items)
      if (range) locations.push({ uri: other ?? uri, range });
    if (locations.length >= MAX_LOCATIONS) break;
  }
  return locations.slice(0, MAX_LOCATIONS);
}

function canRefresh(server: Server): boolean {
  return server.clientCapabilities.workspace?.inlayHint?.refreshSupport ?? false;
}
