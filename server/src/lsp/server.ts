import {
  type CancellationToken,
  type Connection,
  Emitter,
  ErrorCodes,
  type InitializeParams,
  type InitializeResult,
  ResponseError,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from 'vscode-languageserver';
import type { InitializationOptions, Method, ParamsOf, ResultOf, ServerSettings } from '../protocol';
import { failureOf } from '../query/run-query';
import type { Task } from '../tasks/task';
import type { Tree } from '../tree/tree';
import { perform } from '../workers/perform';
import { cancellation, signalOf } from './cancellation';
import { Documents } from './documents';

const DEFAULT_TIME_LIMIT_SECONDS = 10;

/** What the features share. */
export class Server {
  readonly documents: Documents;
  /** What the client said of itself. Like `options`, it is set only once the client has connected. */
  client!: InitializeParams;
  options: InitializationOptions = {};
  settings: ServerSettings = {};
  private phase: 'new' | 'running' | 'shut down' = 'new';
  private readonly settingsChanged = new Emitter<void>();
  readonly onDidChangeSettings = this.settingsChanged.event;
  private readonly offers: (() => ServerCapabilities)[] = [];

  constructor(readonly connection: Connection) {
    this.documents = new Documents(connection);
    connection.onInitialize((params) => this.initialize(params));
    connection.onShutdown(() => void (this.phase = 'shut down'));
    connection.onDidChangeConfiguration(({ settings }: { settings?: { xen?: ServerSettings } | null }) => {
      if (!settings?.xen) return;
      this.settings = settings.xen;
      this.settingsChanged.fire();
    });
  }

  /** Of a query, in seconds; 0 means none. */
  get timeLimit(): number {
    return this.settings.query?.timeLimit ?? DEFAULT_TIME_LIMIT_SECONDS;
  }

  /** `capabilities` is asked once the client has said what it can do. */
  offer(capabilities: () => ServerCapabilities): void {
    this.offers.push(capabilities);
  }

  /** Answers one of Xen's requests. If the handler throws a XenError, `refuse` makes the result that carries it. */
  handle<M extends Method>(
    method: M,
    handler: (params: ParamsOf<M>, token: CancellationToken) => ResultOf<M> | Promise<ResultOf<M>>,
    refuse?: (error: { message: string }, params: ParamsOf<M>) => ResultOf<M>,
  ): void {
    this.connection.onRequest(method, async (params: ParamsOf<M>, token: CancellationToken): Promise<unknown> => {
      if (this.phase === 'new') throw new ResponseError(ErrorCodes.ServerNotInitialized, 'Send initialize first.');
      if (this.phase === 'shut down') throw new ResponseError(ErrorCodes.InvalidRequest, 'The server has shut down.');
      if (token.isCancellationRequested) throw cancellation();
      try {
        return await handler(params, token);
      } catch (error) {
        if (!refuse) throw error;
        return refuse(failureOf(error), params);
      }
    });
  }

  /** Runs a task without holding up other requests. Rejects at the time limit, and when the token says so. */
  perform<P, Result>(task: Task<P, Result>, tree: Tree, params: P, token: CancellationToken): Promise<Result> {
    return perform(task, tree, params, task.alwaysEnds ? 0 : this.timeLimit, signalOf(token));
  }

  private initialize(params: InitializeParams): InitializeResult {
    this.phase = 'running';
    this.client = params;
    this.options = (params.initializationOptions as InitializationOptions | null) ?? {};
    this.settings = this.options.settings ?? {};
    const capabilities: ServerCapabilities = {
      positionEncoding: 'utf-16',
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    };
    for (const offer of this.offers) Object.assign(capabilities, offer());
    return { capabilities, serverInfo: { name: 'Xen' } };
  }
}
