import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import { isBlank } from '../tree/characters';
import type { OpenDocument } from './documents';
import type { Server } from './server';
import { Violations } from './sheets/violations';

const MAX_DIAGNOSTICS = 100;
/** A tag that is being typed is not worth a squiggle. */
const QUIET_MS = 250;
/** The old marks stay this long while the rules of sheets run, so that they do not flicker. */
const RULES_MS = 1500;

export function serveDiagnostics(server: Server): void {
  const { documents, connection } = server;
  const violations = new Violations(server, () => documents.allOpen().forEach(schedule));
  const runs = new Map<OpenDocument, AbortController>();
  const publish = async (document: OpenDocument, signal: AbortSignal): Promise<void> => {
    const { uri, version } = document;
    const errors = diagnose(server, document);
    const send = (diagnostics: Diagnostic[]): void =>
      void (signal.aborted || connection.sendDiagnostics({ uri, version, diagnostics }));
    const interim = setTimeout(send, errors.length > 0 ? QUIET_MS : RULES_MS, errors);
    send([...errors, ...(await violations.in(document, signal))]);
    clearTimeout(interim);
  };
  const schedule = (document: OpenDocument): void => {
    if (document.isSheet) return;
    runs.get(document)?.abort();
    const run = new AbortController();
    runs.set(document, run);
    const fail = (error: Error): unknown => run.signal.aborted || connection.console.error(error.stack!);
    setTimeout(() => run.signal.aborted || publish(document, run.signal).catch(fail), QUIET_MS);
  };
  documents.onDidChange(schedule);
  documents.onDidClose((document) => {
    runs.get(document)?.abort();
    if (runs.delete(document)) void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
  });
}

function diagnose({ settings }: Server, document: OpenDocument): Diagnostic[] {
  if (settings.of(document.uri).diagnostics === 'off' || !document.claimsToBeXml) return [];
  const tree = document.xmlTree;
  if (tree.limitError !== undefined) {
    const range = tree.lines.rangeOf({ start: 0, end: 0 });
    return [{ source: 'Xen', severity: DiagnosticSeverity.Warning, range, message: tree.limitError }];
  }
  // A new, empty file has done nothing wrong yet.
  if (tree.size === 1 && isBlank(document.text)) return [];
  return tree.errors.slice(0, MAX_DIAGNOSTICS).map(({ code, message, ...span }) => {
    return { source: 'Xen', severity: DiagnosticSeverity.Error, code, range: tree.lines.rangeOf(span), message };
  });
}
