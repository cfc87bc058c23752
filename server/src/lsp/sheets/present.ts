// A sheet's results, as LSP's diagnostics and inlay hints.
import { type Diagnostic, DiagnosticSeverity, type InlayHint, type Range } from 'vscode-languageserver';
import type { Failure, FileAnswer } from '../../protocol';
import { counted, listed } from '../../shared/text';
import { summarise, type Summary } from '../../sheets/summary';
import { NO_SOURCE, type Piece, type SheetQuery } from '../../sheets/syntax';
import type { LiveSheet } from './live-sheet';
import { nameIn } from './sources';

const MAX_FILE_FAULTS = 20;
const MAX_FILES_NAMED = 5;
export const START_OF_FILE = rangeIn({ line: 0, start: 0, text: '' });

export function rangeIn({ line, start, text }: Piece, from = 0, to = text.length): Range {
  return { start: { line, character: start + from }, end: { line, character: start + to } };
}

/** With `showsResults`, each result is a diagnostic too: every editor shows those, and needs no asking. */
export function diagnosticsOf(live: LiveSheet, showsResults: boolean): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const add = (severity: DiagnosticSeverity, range: Range, message: string, code?: string): void =>
    void diagnostics.push({ source: 'Xen', severity, range, message, code });

  for (const fault of live.sheet.faults) add(DiagnosticSeverity.Error, rangeIn(fault), fault.message);
  for (const source of live.sheet.sources) {
    const { fault, warnings = [] } = live.sourceOf(source) ?? {};
    if (fault) add(DiagnosticSeverity.Error, rangeIn(source), fault);
    for (const message of [...warnings.slice(0, MAX_FILE_FAULTS), ...fileFaults(live, source)])
      add(DiagnosticSeverity.Warning, rangeIn(source), message);
  }
  for (const query of live.sheet.queries) {
    const summary = summaryOf(live, query);
    const error = live.faultOf(query) ?? (query.source ? summary?.error : { message: NO_SOURCE });
    if (error) add(DiagnosticSeverity.Error, rangeOfFault(query, error), error.message);
    const violation = violationOf(live, query);
    if (violation) add(DiagnosticSeverity.Warning, rangeIn(query), violation, query.rule?.kind);
    if (showsResults && summary?.label) add(DiagnosticSeverity.Hint, rangeIn(query), `→ ${summary.label}`, 'result');
    // Advice on a query that does find something would be a squiggle that never goes away; its tooltip has it.
    // So would that on a `forbid:` that holds.
    for (const hint of summary?.isWanting && query.rule?.kind !== 'forbid' ? summary.hints : [])
      add(DiagnosticSeverity.Information, rangeIn(query), hint);
  }
  return diagnostics;
}

export function inlayHintsOf(live: LiveSheet): InlayHint[] {
  const after = (piece: Piece, label: string, tooltip?: string): InlayHint => {
    return { position: rangeIn(piece).end, label, tooltip: tooltip || undefined, paddingLeft: true };
  };
  const counts = live.sheet.sources.flatMap((source) => {
    const { length } = live.sourceOf(source)?.files ?? [];
    return length > 1 ? [after(source, counted(length, 'file', 'files'))] : [];
  });
  const results = live.sheet.queries.flatMap((query) => {
    const summary = summaryOf(live, query);
    if (!summary) return live.filesOf(query).length > 0 ? [after(query, '→ …', 'Running')] : [];
    const tooltip = [summary.details, ...summary.hints].filter(Boolean).join('\n\n');
    return summary.label ? [after(query, `→ ${summary.label}`, tooltip)] : [];
  });
  return [...counts, ...results].sort((a, b) => a.position.line - b.position.line);
}

function summaryOf(live: LiveSheet, query: SheetQuery): Summary | undefined {
  const answers = live.answersOf(query);
  return answers && summarise(answers, (uri) => nameIn(live.folder, uri));
}

function violationOf(live: LiveSheet, query: SheetQuery): string | undefined {
  const files = (query.rule && live.answersOf(query)?.filter(({ violatesRule }) => violatesRule)) ?? [];
  if (files.length === 0 || live.server.settings.of(live.document.uri).checks === false) return undefined;
  const names = files.map(({ uri }) => nameIn(live.folder, uri));
  return `Violated in ${counted(files.length, 'file')}: ${listed(names, MAX_FILES_NAMED)}.`;
}

/** What is wrong with the files themselves, which any query on them shows. */
function fileFaults(live: LiveSheet, source: Piece): string[] {
  const answered = live.sheet.queries.find((query) => query.source === source && live.answersOf(query));
  const answers = (answered && live.answersOf(answered)) ?? [];
  const describe = ({ uri, fault: first, messages, error, dialect }: FileAnswer): string[] => {
    const name = nameIn(live.folder, uri);
    const fault = messages ? messages.fault : first;
    const problem = messages ? 'has a message that is cut off or broken' : 'is not well-formed';
    if (fault) return [`${name} ${problem}. Line ${fault.range!.start.line + 1}: ${fault.message}`];
    return error && !dialect && answers.length > 1 ? [`${name}: ${error.message}`] : [];
  };
  const faults = answers.flatMap(describe);
  const rest = faults.splice(MAX_FILE_FAULTS).length;
  return rest > 0 ? [...faults, `${counted(rest, 'more file has', 'more files have')} faults.`] : faults;
}

/** A fault at the very end has no width, and would not be seen. */
function rangeOfFault(query: SheetQuery, { start, end = start }: Failure): Range {
  if (start === undefined || end === undefined) return rangeIn(query);
  const from = Math.min(start, query.text.length - 1);
  return rangeIn(query, from, Math.max(end, from + 1));
}
