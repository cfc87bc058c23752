import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { ProgressType } from 'vscode-languageclient/node';
import type { Failure, FileAnswer, FilesQuestion, Item, QueryResult } from '../../../server/src/protocol';
import { messageOf } from '../common/commands';
import type { FindFiles } from '../query/search';
import { client } from '../server/xen-client';
import { PAGE_SIZE } from './paging';

/** It carries only a type, and the library that declares it is not loaded until the server starts. */
const ANSWERS = {} as ProgressType<FileAnswer[]>;

export type Query = Omit<FilesQuestion, 'uris'>;

/** Where a query looks. */
export interface Scope {
  /** Absent for a single document. */
  name?: string;
  find: FindFiles;
}

export interface Match {
  uri: string;
  index: number;
  item: Item;
  /** Of the text that `item.range` fits; null for a file on disk. */
  version: number | null;
}

/** One run of a query. It holds a count for each file, and only those matches that have been looked at. */
export class ResultSet {
  state: 'running' | 'done' | 'stopped' = 'running';
  error?: Failure;
  /** All the files in scope, once they have been found. If they are asked together, the first stands for all. */
  uris?: string[];
  /** Every file that has been in scope, and the folders above them. */
  readonly everListed = new Set<string>();
  /** In the order of `uris`. */
  answers = new Map<string, FileAnswer>();
  /** Edits have left no whole element in the selection that the query was limited to. */
  hasLostLimit = false;
  private messages: QueryResult['messages'];
  private readonly pages = new WeakMap<FileAnswer, Map<number, Promise<QueryResult>>>();
  private readonly run = new vscode.CancellationTokenSource();

  constructor(
    public query: Query,
    readonly scope: Scope,
    private readonly onChange: () => void,
  ) {}

  get matching(): FileAnswer[] {
    return [...this.answers.values()].filter(({ total }) => total > 0);
  }

  /** A file without the query's prefix is not among them, as it is another kind of document. */
  get unmatched(): FileAnswer[] {
    return [...this.answers.values()].filter(({ total, lacksPrefix }) => total === 0 && !lacksPrefix);
  }

  /** A file without the query's prefix is not in trouble: it is just not the kind that was meant. */
  get troubled(): FileAnswer[] {
    return [...this.answers.values()].filter(({ error, fault, lacksPrefix }) => fault ?? (error && !lacksPrefix));
  }

  get total(): number {
    return this.matching.reduce((sum, { total }) => sum + total, 0);
  }

  async start(): Promise<void> {
    const { token } = this.run;
    try {
      const uris = (this.uris = await this.list(token));
      await this.describe(token);
      const partialResultToken = randomUUID();
      const languageClient = await client.languageClient();
      const listener = languageClient.onProgress(ANSWERS, partialResultToken, (answers) => {
        if (token.isCancellationRequested) return;
        this.take(answers);
        this.onChange();
      });
      const asking = client.request('xen/queryFiles', { ...this.query, uris, partialResultToken }, token);
      this.error = (await asking.finally(() => listener.dispose())).error;
    } catch (error) {
      if (!token.isCancellationRequested) this.error = { message: messageOf(error) };
    }
    if (this.state === 'running') this.state = 'done';
    this.onChange();
  }

  stop(): void {
    if (this.state !== 'running') return;
    this.state = 'stopped';
    this.run.cancel();
    this.onChange();
  }

  /** Asks again about the files and folders that have changed, and about the files that a new listing adds. */
  async update(changed: Set<string>, listsAgain: boolean, token: vscode.CancellationToken): Promise<void> {
    const before = new Set(this.uris);
    const listed = listsAgain ? await this.list(token) : [...before];
    const uris = listed.filter(
      (uri) => this.query.together || !before.has(uri) || withFolders(uri).some((each) => changed.has(each)),
    );
    if (uris.length === 0 && !listsAgain) return;
    await this.describe(token);
    const { files } = await client.request('xen/queryFiles', { ...this.query, uris }, token);
    this.take(files);
    this.uris = listed;
    this.answers = new Map(listed.flatMap((uri) => this.answers.get(uri) ?? []).map((answer) => [answer.uri, answer]));
    this.onChange();
  }

  /** The matches from `start`, which is a multiple of the page size. */
  async page(uri: string, start: number): Promise<Match[]> {
    const answer = this.answers.get(uri)!;
    const pages = this.pages.get(answer) ?? new Map<number, Promise<QueryResult>>();
    this.pages.set(answer, pages);
    if (!pages.has(start)) pages.set(start, this.ask(uri, start, PAGE_SIZE));
    return matchesIn(uri, start, await pages.get(start)!);
  }

  /** As the file is now, whatever the view shows. */
  async around({ uri, index }: Match): Promise<Match[]> {
    const start = Math.max(index - PAGE_SIZE, 0);
    return matchesIn(uri, start, await this.ask(uri, start, 2 * PAGE_SIZE + 1));
  }

  private async list(token: vscode.CancellationToken): Promise<string[]> {
    const uris = await this.scope.find(token);
    for (const uri of uris.flatMap(withFolders)) this.everListed.add(uri);
    if (!this.query.together) return uris;
    this.query = { ...this.query, together: uris };
    return uris.slice(0, 1);
  }

  private ask(uri: string, offset: number, limit: number): Promise<QueryResult> {
    return client.request('xen/query', { ...this.query, uri, offset, limit, pathStyle: 'auto' });
  }

  /** A lone document may be a log. */
  private async describe(token: vscode.CancellationToken): Promise<void> {
    if (this.scope.name || !this.uris?.length) return;
    const { messages, limitedTo } = await client.describe({ ...this.query, uri: this.uris[0] }, token);
    this.messages = messages;
    if (!this.query.within || limitedTo) return;
    this.query = { ...this.query, within: undefined };
    this.hasLostLimit = true;
  }

  private take(answers: FileAnswer[]): void {
    const { messages } = this;
    for (const answer of answers)
      this.answers.set(answer.uri, messages ? { ...answer, fault: messages.fault } : answer);
  }
}

function withFolders(uri: string): string[] {
  return Array.from(uri.matchAll(/\/|$/g), ({ index }) => uri.slice(0, index));
}

function matchesIn(uri: string, start: number, { items, version, error }: QueryResult): Match[] {
  if (error) throw new Error(error.message);
  return items.map((item, at) => ({ uri, index: start + at, item, version }));
}
