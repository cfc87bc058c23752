import type { CancellationToken } from 'vscode-languageserver';
import { stampOf, statsOf } from '../../files/read';
import type { FileAnswer } from '../../protocol';
import { SAMPLE_SIZE } from '../../sheets/summary';
import type { Scope, SheetQuery } from '../../sheets/syntax';
import { answerTask } from '../../tasks/files';
import { type Asked, withSettings } from '../../tasks/questions';
import { getOrInsert } from '../../tree/get-or-insert';
import { pathOf } from '../documents';
import { accessFor } from '../file-access';
import { Server } from '../server';
import { answerOf, runOnDocuments } from '../run-on-documents';
import type { SourceFile } from './sources';

/** Of a glob's files, only the first few get to show their values. */
const SAMPLE_SIZE_AMONG_MANY = 3;
const MANY_FILES = 100;

type Known = Map<string, { stamp: string; answer: FileAnswer }>;

/** What each query of a sheet has found in each file. Only a query or a file that has changed is run again. */
export class Answers {
  private byQuery = new Map<string, Known>();
  /** The stamps of the other files that the queries have read, by URI. */
  private readonly others = new Map<string, string>();

  constructor(
    private readonly server: Server,
    private readonly sheetUri: string,
  ) {}

  /** Undefined until every file has answered as it is now. */
  of(query: SheetQuery, files: SourceFile[]): FileAnswer[] | undefined {
    const known = this.knownOf(query, files);
    const isComplete = files.every(({ uri, stamp }) => known.get(uri)?.stamp === stamp);
    return isComplete ? files.map(({ uri }) => known.get(uri)!.answer) : undefined;
  }

  /** For queries that share their files, each of which is parsed once for them all. */
  async complete(queries: SheetQuery[], files: SourceFile[], token: CancellationToken): Promise<void> {
    const limit = files.length > MANY_FILES ? SAMPLE_SIZE_AMONG_MANY : SAMPLE_SIZE;
    const asked = queries.map((query) => ({
      known: this.knownOf(query, files),
      params: { ...questionOf(this.server, this.sheetUri, query), limit, explains: files.length === 1 },
    }));
    const visits = files.flatMap(({ uri, stamp }) => {
      const open = asked.filter(({ known }) => known.get(uri)?.stamp !== stamp);
      return open.length > 0 ? [{ uri, stamp, open, params: open.map(({ params }) => params) }] : [];
    });
    let at = 0;
    for await (const [, reports] of runOnDocuments(this.server, answerTask, visits, token)) {
      const { uri, stamp, open } = visits[at++];
      open.forEach(({ known }, index) => known.set(uri, { stamp, answer: answerOf(uri, reports[index]) }));
      for (const other of reports.flatMap((report) => ('result' in report && report.result.reads) || []))
        getOrInsert(this.others, other, () => this.stampOf(other));
    }
  }

  /** If one of the other files has changed, forgets the answers that have read any, and returns true. */
  forgetOutdated(): boolean {
    if ([...this.others].every(([uri, stamp]) => stamp === this.stampOf(uri))) return false;
    this.others.clear();
    for (const known of this.byQuery.values())
      for (const [uri, { answer }] of known) if (answer.reads) known.delete(uri);
    return true;
  }

  keepOnly(queries: [SheetQuery, SourceFile[]][]): void {
    this.byQuery = new Map(queries.map((each) => [keyOf(...each), this.knownOf(...each)]));
  }

  private stampOf(uri: string): string {
    return `${this.server.documents.open(uri)?.version} ${stampOf(statsOf(pathOf(uri)!))}`;
  }

  private knownOf(query: SheetQuery, files: SourceFile[]): Known {
    return getOrInsert(this.byQuery, keyOf(query, files), () => new Map());
  }
}

/** It uses the sheet's settings, not those of each source, so that a prefix means the same in all of them. */
export function questionOf(server: Server, sheetUri: string, query: Omit<Scope, 'source'> & { text: string }): Asked {
  const { text: expression, dialect, namespaces, variables } = query;
  const access = accessFor(server, { expression, queryUri: sheetUri });
  return withSettings({ expression, dialect, namespaces, variables, access }, server.settings.of(sheetUri));
}

/** An empty result is explained only for a lone file, so the number of files is part of the key. */
function keyOf({ text, dialect, namespaces, variables }: SheetQuery, files: SourceFile[]): string {
  return JSON.stringify([text, dialect, namespaces, variables, files.length === 1]);
}
