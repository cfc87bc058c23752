import { type CancellationToken, CancellationTokenSource } from 'vscode-languageserver';
import type { Failure, FileAnswer } from '../../protocol';
import { errorInExpression } from '../../query/check-expression';
import { type Piece, readSheet, type Sheet, type SheetQuery } from '../../sheets/syntax';
import { signalOf } from '../cancellation';
import type { OpenDocument } from '../documents';
import { Server } from '../server';
import { Answers } from './answers';
import { findSource, folderOf, type Source, type SourceFile } from './sources';

const QUIET_MS = 150;
/** Not every client can watch files, and none watches outside its workspace, so the server looks for itself. */
const POLL_MS = 1000;
/** Polling takes at most this share of the time. */
const POLL_SHARE = 0.02;
/** While a run lasts, what is known so far is shown this often. */
export const INTERIM_MS = 500;

/** An open sheet, whose results follow its own text and that of its sources. */
export class LiveSheet {
  readonly folder: string | undefined;
  sheet!: Sheet;
  /** The version of the document that `sheet` was read from. */
  version!: number;
  private faults = new Map<SheetQuery, Failure | undefined>();
  private sources = new Map<string, Source>();
  private answers: Answers;
  private timer?: NodeJS.Timeout;
  private run?: CancellationTokenSource;
  /** Absent while the results are up to date. */
  private waiting?: (() => void)[];

  constructor(
    private readonly server: Server,
    readonly document: OpenDocument,
    private readonly onResults: (sheet: LiveSheet) => void,
  ) {
    this.folder = folderOf(server, document.uri);
    this.answers = new Answers(server, document.uri);
  }

  /** Call when the sheet's text has changed. */
  read(): void {
    this.sheet = readSheet(this.document.text);
    this.version = this.document.version;
    this.faults = new Map();
    this.invalidate();
  }

  forgetAnswers(): void {
    this.answers = new Answers(this.server, this.document.uri);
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
  answersOf(query: SheetQuery): FileAnswer[] | undefined {
    const files = this.filesOf(query);
    return files.length > 0 ? this.answers.of(query, files) : undefined;
  }

  filesOf(query: SheetQuery): SourceFile[] {
    return (!this.faultOf(query) && this.sourceOf(query.source)?.files) || [];
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.run?.cancel();
    this.release();
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    this.run?.cancel();
    const { token } = (this.run = new CancellationTokenSource());
    const fail = (error: unknown): void => {
      if (token.isCancellationRequested) return;
      this.server.connection.console.error(`${this.document.uri}: ${(error as Error).stack}`);
      this.release();
    };
    this.timer = setTimeout(() => this.update(token).catch(fail), delay).unref();
  }

  private async update(token: CancellationToken): Promise<void> {
    const start = performance.now();
    const sources = new Map<string, Source>();
    for (const { text } of this.sheet.sources) {
      if (!sources.has(text)) sources.set(text, await findSource(this.server, this.folder, text, signalOf(token)));
    }
    if (token.isCancellationRequested) return;
    const hasChanged =
      this.answers.forgetOutdated() ||
      this.waiting !== undefined ||
      JSON.stringify([...sources]) !== JSON.stringify([...this.sources]);
    const pause = Math.max(POLL_MS, (performance.now() - start) / POLL_SHARE);
    if (hasChanged) {
      this.waiting ??= [];
      this.sources = sources;
      await this.answerAll(token);
      if (token.isCancellationRequested) return;
      this.release();
      this.onResults(this);
    }
    this.schedule(pause);
  }

  private async answerAll(token: CancellationToken): Promise<void> {
    const { answers } = this;
    const runnable = this.sheet.queries.filter((query) => this.filesOf(query).length > 0);
    answers.keepOnly(runnable.map((query) => [query, this.filesOf(query)]));
    const interim = setInterval(() => token.isCancellationRequested || this.onResults(this), INTERIM_MS);
    try {
      for (const [written, { files }] of this.sources) {
        const queries = runnable.filter(({ source }) => source?.text === written);
        // On one file each query is kept as soon as it is done, so that a slow one holds up only those below it.
        for (const group of files.length === 1 ? queries.map((query) => [query]) : [queries]) {
          await answers.complete(group, files, token);
        }
      }
    } finally {
      clearInterval(interim);
    }
  }

  private release(): void {
    this.waiting?.forEach((resolve) => resolve());
    this.waiting = undefined;
  }
}
