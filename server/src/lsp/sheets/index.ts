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
import { remembered } from '../../tree/remembered';
import type { OpenDocument } from '../documents';
import { Server } from '../server';
import { answerOf, sweepDocuments } from '../sweep';
import { questionOf } from './answers';
import { completionsAt } from './complete';
import { INTERIM_MS, LiveSheet } from './live-sheet';
import { diagnosticsOf, inlayHintsOf, rangeIn } from './present';

const MAX_LOCATIONS = 1000;
const SHEETS = [{ language: SHEET_LANGUAGE }, { pattern: '**/*.xenq' }];
const PROVIDERS = [
  { name: 'completion', type: CompletionRequest.type, options: { triggerCharacters: [...`/.@[(:'"`] } },
  { name: 'definition', type: DefinitionRequest.type, options: {} },
  { name: 'inlayHint', type: InlayHintRequest.type, options: {} },
] as const;

export function serveSheets(server: Server): void {
  // A client that can be told later which documents these are for should not offer them in XML.
  server.offer(() => {
    const fixed = PROVIDERS.filter(({ name }) => !capabilitiesOf(server).textDocument?.[name]?.dynamicRegistration);
    return Object.fromEntries(fixed.map(({ name, options }) => [`${name}Provider`, options]));
  });
  const { connection, documents } = server;
  const sheets = followSheets(server);
  const sheetAt = (uri: string): LiveSheet | undefined => sheets.get(documents.open(uri)!);

  connection.onInitialized(() => {
    for (const { name, type, options } of PROVIDERS) {
      if (!capabilitiesOf(server).textDocument?.[name]?.dynamicRegistration) continue;
      connection.client.register(type as never, { ...options, documentSelector: SHEETS } as never).catch(() => {});
    }
  });
  connection.onCompletion(async ({ textDocument, position }, token) => {
    const live = sheetAt(textDocument.uri);
    return live ? { isIncomplete: true, items: await completionsAt(server, live, position, token) } : null;
  });
  connection.onDefinition(({ textDocument, position }, token) => {
    const live = sheetAt(textDocument.uri);
    return live ? locationsAt(server, live, position.line, token) : null;
  });
  connection.languages.inlayHint.on(async ({ textDocument, range }) => {
    const live = sheetAt(textDocument.uri);
    if (!live) return null;
    // A client that can be asked to look again need not wait for a slow query.
    await Promise.race([live.settled(), ...(canRefresh(server) ? [delay(INTERIM_MS)] : [])]);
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
    remembered(sheets, document, () => new LiveSheet(server, document, publish)).read();
  });
  documents.onDidClose((document) => {
    sheets.get(document)?.dispose();
    if (sheets.delete(document)) void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
    else sourceChanged(document);
  });
  server.onDidChangeSettings(() => sheets.forEach((live) => live.forgetAnswers()));
  return sheets;
}

/** A source line leads to its files, and a query to its matches. */
async function locationsAt(
  server: Server,
  live: LiveSheet,
  line: number,
  token: CancellationToken,
): Promise<Location[]> {
  await live.settled();
  const query = live.sheet.queries.find((each) => each.line === line);
  if (!query) {
    const { files = [] } = live.sourceOf(live.sheet.sources.find((source) => source.line === line)) ?? {};
    return files.slice(0, MAX_LOCATIONS).map(({ uri }) => ({ uri, range: rangeIn({ line: 0, start: 0, text: '' }) }));
  }
  const params = [{ ...questionOf(server, query), limit: MAX_LOCATIONS, explains: false }];
  const visits = (live.answersOf(query) ?? [])
    .filter(({ items }) => items[0]?.range)
    .map(({ uri }) => ({ uri, params }));
  const locations: Location[] = [];
  for await (const [{ uri }, [report]] of sweepDocuments(server, answerTask, visits, token)) {
    for (const { range } of answerOf(uri, report).items) if (range) locations.push({ uri, range });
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
