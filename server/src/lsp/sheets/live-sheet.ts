import { stampOf, statsOf } from '../../files/read';
import type { Failure, FileAnswer } from '../../protocol';
import { errorInExpression } from '../../query/run-query';
import { SAMPLE_SIZE } from '../../sheets/summary';
import { type Piece, readSheet, type Scope, type Sheet, type SheetQuery } from '../../sheets/syntax';
import { type Answered, answerTask } from '../../tasks/files';
import type { Asked } from '../../tasks/questions';
import { getOrInsert } from '../../tree/collections';
import { type OpenDocument, pathOf } from '../documents';
import { accessFor } from '../query';
import { answerOf, runOnDocuments } from '../run-on-documents';
import type { Server } from '../server';
import { findSource, folderOf, type Source, type SourceFile } from './sources';

const QUIET_MS = 150;
/** Not every client can watch files, and none watches outside its workspace, so the server looks for itself. */
const POLL_MS = 1000;
/** Polling takes at most this share of the time. */
const POLL_SHARE = 0.02;
/** While a run lasts, what is known so far is shown this often. */
export const INTERIM_MS = 500;
/** Of a glob's files, only the first few get to show their values. */
const SAMPLE_SIZE_AMONG_MANY = 3;
const MANY_FILES = 100;

/** What one query has found, by the URI of each file. */
type Answers = Map<string, { stamp: string; answer: Answered & FileAnswer }>;

/** An open sheet, whose results follow its own text and that of its sources. Only what has changed is run again. */
export class LiveSheet {
  readonly folder: string | undefined;
  sheet!: Sheet;
  /** The version of the document that `sheet` was read from. */
  version!: number;
  private readonly faults = new WeakMap<SheetQuery, Failure | undefined>();
  private sources = new Map<string, Source>();
  private answers = new Map<string, Answers>();
  /** The stamps of the other files that the queries have read, by URI. */
  private readonly others = new Map<string, string>();
  private timer?: NodeJS.Timeout;
  private run?: AbortController;
  /** Absent while the results are up to date. */
  private waiting?: (() => void)[];

  constructor(
    readonly server: Server,
    readonly document: OpenDocument,
    private readonly onResults: (sheet: LiveSheet) => void,
  ) {
    this.folder = folderOf(server, document.uri);
  }

  /** Call when the sheet's text has changed. */
  read(): void {
    this.sheet = readSheet(this.document.text);
    this.version = this.document.version;
    this.invalidate();
  }

  forgetAnswers(): void {
    this.answers.clear();
    this.others.clear();
    this.invalidate();
  }

  /** Call when a source has changed. */
  invalidate(): void {
    this.waiting ??= [];
    this.schedule(QUIET_MS);
  }

  reads(uri: string): boolean {
    return [...this.sources.values()].some(({ files }) => files.some((file) => file.uri === uri));
  }

  upToDate(): Promise<void> {
    return new Promise((resolve) => (this.waiting ? this.waiting.push(resolve) : resolve()));
  }

  /** Undefined until it has been looked for. */
  sourceOf(piece: Piece | undefined): Source | undefined {
    return piece && this.sources.get(piece.text);
  }

  faultOf(query: SheetQuery): Failure | undefined {
    if (!this.faults.has(query)) this.faults.set(query, errorInExpression({ ...query, expression: query.text }));
    return this.faults.get(query);
  }

  /** Undefined for a query that cannot run, or has not finished. */
  answersOf(query: SheetQuery): (Answered & FileAnswer)[] | undefined {
    const files = this.filesOf(query);
    const known = this.answers.get(this.keyOf(query));
    const isComplete = files.length > 0 && files.every(({ uri, stamp }) => known?.get(uri)?.stamp === stamp);
    return isComplete ? files.map(({ uri }) => known!.get(uri)!.answer) : undefined;
  }

  filesOf(query: SheetQuery): SourceFile[] {
    return (!this.faultOf(query) && this.sourceOf(query.source)?.files) || [];
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.run?.abort();
    this.release();
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    this.run?.abort();
    const { signal } = (this.run = new AbortController());
    const fail = (error: unknown): void => {
      if (signal.aborted) return;
      this.server.connection.console.error(`${this.document.uri}: ${(error as Error).stack}`);
      this.release();
    };
    this.timer = setTimeout(() => this.update(signal).catch(fail), delay).unref();
  }

  private async update(signal: AbortSignal): Promise<void> {
    const start = performance.now();
    const sources = new Map<string, Source>();
    for (const { text } of this.sheet.sources) {
      if (!sources.has(text)) sources.set(text, await findSource(this, text, signal));
    }
    if (signal.aborted) return;
    const hasChanged =
      this.forgetOutdated() ||
      this.waiting !== undefined ||
      JSON.stringify([...sources]) !== JSON.stringify([...this.sources]);
    const pause = Math.max(POLL_MS, (performance.now() - start) / POLL_SHARE);
    if (hasChanged) {
      this.waiting ??= [];
      this.sources = sources;
      await this.answerAll(signal);
      if (signal.aborted) return;
      this.release();
      this.onResults(this);
    }
    this.schedule(pause);
  }

  private async answerAll(signal: AbortSignal): Promise<void> {
    const runnable = this.sheet.queries.filter((query) => this.filesOf(query).length > 0);
    const keys = runnable.map((query) => this.keyOf(query));
    this.answers = new Map(keys.map((key) => [key, this.answers.get(key) ?? new Map()]));
    const interim = setInterval(() => signal.aborted || this.onResults(this), INTERIM_MS);
    try {
      for (const [written, { files }] of this.sources) {
        const queries = runnable.filter(({ source }) => source?.text === written);
        // On one file each query is kept as soon as it is done, so that a slow one holds up only those below it.
        for (const group of files.length === 1 ? queries.map((query) => [query]) : [queries]) {
          await this.answer(group, files, signal);
        }
      }
    } finally {
      clearInterval(interim);
    }
  }

  /** For queries that share their files, each of which is parsed once for them all. */
  private async answer(queries: SheetQuery[], files: SourceFile[], signal: AbortSignal): Promise<void> {
    const limit = files.length > MANY_FILES ? SAMPLE_SIZE_AMONG_MANY : SAMPLE_SIZE;
    const explains = files.length === 1;
    const asked = queries.map((query) => ({
      known: getOrInsert(this.answers, this.keyOf(query), (): Answers => new Map()),
      params: { ...questionOf(this.server, this.document.uri, query), limit, explains, rule: query.rule?.kind },
    }));
    const visits = files.flatMap(({ uri, stamp }) => {
      const due = asked.filter(({ known }) => known.get(uri)?.stamp !== stamp);
      return due.length > 0 ? [{ uri, stamp, due, params: due.map(({ params }) => params) }] : [];
    });
    for await (const [{ uri, stamp, due }, reports] of runOnDocuments(this.server, answerTask, visits, signal)) {
      const answers = reports.map((report) => answerOf(uri, report));
      due.forEach(({ known }, at) => known.set(uri, { stamp, answer: answers[at] }));
      for (const other of answers.flatMap(({ reads = [] }) => reads))
        getOrInsert(this.others, other, () => this.stampOf(other));
    }
  }

  /** If one of the other files has changed, forgets the answers that have read any, and returns true. */
  private forgetOutdated(): boolean {
    if ([...this.others].every(([uri, stamp]) => stamp === this.stampOf(uri))) return false;
    this.others.clear();
    for (const known of this.answers.values())
      for (const [uri, { answer }] of known) if (answer.reads) known.delete(uri);
    return true;
  }

  private stampOf(uri: string): string {
    return `${this.server.documents.open(uri)?.changedAt} ${stampOf(statsOf(pathOf(uri)!))}`;
  }

  /** An empty result is explained only for a lone file, so the number of files is part of the key. */
  private keyOf(query: SheetQuery): string {
    const { text, dialect, namespaces, variables, rule } = query;
    return JSON.stringify([text, dialect, namespaces, variables, rule?.kind, this.filesOf(query).length === 1]);
  }

  private release(): void {
    this.waiting?.forEach((resolve) => resolve());
    this.waiting = undefined;
  }
}

/** It uses the sheet's settings, not those of each source, so that a prefix means the same in all of them. */
export function questionOf(server: Server, sheetUri: string, query: Omit<Scope, 'source'> & { text: string }): Asked {
  const { text: expression, dialect, namespaces, variables } = query;
  const access = accessFor(server, { expression, queryUri: sheetUri });
  return server.settings.applyTo({ expression, dialect, namespaces, variables, access }, sheetUri);
}
