import {
  Emitter,
  ErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  type CancellationToken,
  type Connection,
  type InitializeParams,
  type InitializeResult,
} from 'vscode-languageserver';
import type { InitializationOptions, Method, ParamsOf, ResultOf, ServerSettings } from '../protocol';
import { failureOf } from '../query/run-query';
import type { Task } from '../tasks/task';
import type { Tree } from '../tree/tree';
import { perform } from '../workers/perform';
import { cancellation, signalOf } from './cancellation';
import { Documents } from './documents';
import type { Feature, Server } from './feature';

const DEFAULT_TIME_LIMIT_SECONDS = 10;

export class LanguageServer implements Server {
  readonly documents: Documents;
  client!: InitializeParams;
  options: InitializationOptions = {};
  settings: ServerSettings = {};
  private phase: 'new' | 'running' | 'shut down' = 'new';
  private readonly settingsChanged = new Emitter<void>();

  constructor(
    readonly connection: Connection,
    private readonly features: Feature[],
  ) {
    this.documents = new Documents(connection);
    connection.onInitialize((params) => this.initialize(params));
    connection.onShutdown(() => void (this.phase = 'shut down'));
    connection.onDidChangeConfiguration(({ settings }: { settings?: { xen?: ServerSettings } | null }) => {
      if (!settings?.xen) return;
      this.settings = settings.xen;
      this.settingsChanged.fire();
    });
    for (const feature of features) feature.register(this);
  }

  get timeLimit(): number {
    return this.settings.query?.timeLimit ?? DEFAULT_TIME_LIMIT_SECONDS;
  }

  onDidChangeSettings(listener: () => void): void {
    this.settingsChanged.event(listener);
  }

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

  perform<Params, Result>(
    task: Task<Params, Result>,
    tree: Tree,
    params: Params,
    token: CancellationToken,
  ): Promise<Result> {
    return perform(task, tree, params, task.alwaysEnds ? 0 : this.timeLimit, signalOf(token));
  }

  private initialize(params: InitializeParams): InitializeResult {
    this.phase = 'running';
    this.client = params;
    this.options = (params.initializationOptions as InitializationOptions | null) ?? {};
    this.settings = this.options.settings ?? {};
    const capabilities: InitializeResult['capabilities'] = {
      positionEncoding: 'utf-16',
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
    };
    for (const feature of this.features) Object.assign(capabilities, feature.capabilities);
    return { capabilities, serverInfo: { name: 'Xen' } };
  }
}
