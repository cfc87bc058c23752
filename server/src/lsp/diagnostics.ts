import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import { rangeOf } from '../tasks/positions';
import { isBlank } from '../tree/characters';
import type { OpenDocument } from './documents';
import { Server } from './server';

const MAX_DIAGNOSTICS = 100;
/** A tag that is being typed is not worth a squiggle. */
const QUIET_MS = 250;

export function serveDiagnostics(server: Server): void {
  const { documents, connection } = server;
  const timers = new Map<OpenDocument, NodeJS.Timeout>();
  const schedule = (document: OpenDocument): void => {
    if (document.isSheet) return;
    clearTimeout(timers.get(document));
    const { uri, version } = document;
    const publish = (): void =>
      void connection.sendDiagnostics({ uri, version, diagnostics: diagnose(server, document) });
    timers.set(document, setTimeout(publish, QUIET_MS));
  };
  documents.onDidChange(schedule);
  server.settings.onDidChange(() => documents.allOpen().forEach(schedule));
  documents.onDidClose((document) => {
    clearTimeout(timers.get(document));
    if (timers.delete(document)) void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
  });
}

function diagnose({ settings }: Server, document: OpenDocument): Diagnostic[] {
  if (settings.of(document.uri).diagnostics === 'off' || !document.claimsToBeXml) return [];
  const tree = document.xmlTree;
  if (tree.limitError !== undefined) {
    return [
      {
        source: 'Xen',
        severity: DiagnosticSeverity.Warning,
        range: rangeOf(tree, { start: 0, end: 0 }),
        message: tree.limitError,
      },
    ];
  }
  // A new, empty file has done nothing wrong yet.
  if (tree.size === 1 && isBlank(document.text)) return [];
  return tree.errors.slice(0, MAX_DIAGNOSTICS).map((error) => ({
    source: 'Xen',
    severity: DiagnosticSeverity.Error,
    code: error.code,
    range: rangeOf(tree, error),
    message: error.message,
  }));
}
