import {
  type CancellationToken,
  type Connection,
  Emitter,
  ErrorCodes,
  type InitializeParams,
  type InitializeResult,
  type MessageType,
  type ProtocolRequestType,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
} from 'vscode-languageserver';
import type { DocumentParams, InitializationOptions, Method, ParamsOf, ResultOf } from '../protocol';
import { failureOf } from '../query/run-query';
import type { Task } from '../tasks/task';
import type { Tree } from '../tree/tree';
import { unlessAborted } from '../workers/abort';
import { perform } from '../workers/perform';
import { cancellation, signalOf } from './cancellation';
import { Documents, type XmlDocument } from './documents';
import { requireStrings } from './params';
import { Settings } from './settings';

const DEFAULT_TIME_LIMIT_SECONDS = 10;

type Handler<M extends Method> = (params: ParamsOf<M>, token: CancellationToken) => ResultOf<M> | Promise<ResultOf<M>>;

/** What the features share. */
export class Server {
  readonly documents: Documents;
  readonly settings: Settings;
  /** What the client said of itself. Like `options`, it is set only once the client has connected. */
  client!: InitializeParams;
  options: InitializationOptions = {};
  private phase: 'new' | 'running' | 'shut down' = 'new';
  private readonly initialized = new Emitter<void>();
  /** From then on the client may be sent requests. */
  readonly onDidInitialize = this.initialized.event;
  private readonly offers: (() => ServerCapabilities)[] = [];

  constructor(readonly connection: Connection) {
    this.documents = new Documents(connection);
    this.settings = new Settings(connection);
    connection.onInitialize((params) => this.initialize(params));
    connection.onShutdown(() => void (this.phase = 'shut down'));
    connection.onInitialized(() => {
      this.settings.follow(this.client);
      this.initialized.fire();
    });
  }

  /** In seconds; 0 means no limit. */
  timeLimitFor(uri: string): number {
    return this.settings.of(uri).query?.timeLimit ?? DEFAULT_TIME_LIMIT_SECONDS;
  }

  /** `capabilities` is asked once the client has said what it can do. */
  offer(capabilities: () => ServerCapabilities): void {
    this.offers.push(capabilities);
  }

  /** Answers one of Xen's requests. If the handler throws a XenError, `refuse` makes the result that carries it. */
  handle<M extends Method>(
    method: M,
    handler: Handler<M>,
    refuse?: (error: { message: string }, params: ParamsOf<M>) => ResultOf<M>,
  ): void {
    this.onRequest(method, async (params: ParamsOf<M>, token) => {
      try {
        const loading = isAboutDocument(params) && this.documents.prepare(params);
        if (loading) await unlessAborted(loading, signalOf(token));
        return await handler(params, token);
      } catch (error) {
        if (!refuse) throw error;
        return refuse(failureOf(error), params);
      }
    });
  }

  /** The usual refusal: an `empty` result with the error. */
  handleOrRefuse<M extends Method>(method: M, empty: ResultOf<M>, handler: Handler<M>): void {
    this.handle(method, handler, (error) => ({ ...empty, error }));
  }

  /** Answers a request of standard LSP. */
  answer<Params, Result>(
    { method }: ProtocolRequestType<Params, Result, unknown, unknown, unknown>,
    handler: (params: Params, token: CancellationToken) => NoInfer<Result> | Promise<NoInfer<Result>>,
  ): void {
    this.onRequest(method, (params: Params, token) => {
      if (method.startsWith('textDocument/'))
        requireStrings((params as TextDocumentPositionParams)?.textDocument, 'uri');
      return handler(params, token);
    });
  }

  /** Shows the user a message. */
  tell(type: MessageType, message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, { type, message });
  }

  /** Runs a task without holding up other requests. Rejects at the time limit, and when the token says so. */
  perform<P, Result>(
    task: Task<P, Result>,
    { uri, tree }: Pick<XmlDocument, 'uri' | 'tree'>,
    params: P,
    token: CancellationToken,
    others: Tree[] = [],
  ): Promise<Result> {
    return perform(task, [tree, ...others], params, task.alwaysEnds ? 0 : this.timeLimitFor(uri), signalOf(token));
  }

  private onRequest<Params>(method: string, handler: (params: Params, token: CancellationToken) => unknown): void {
    this.connection.onRequest(method, async (params: Params, token: CancellationToken): Promise<unknown> => {
      if (this.phase === 'new') throw new ResponseError(ErrorCodes.ServerNotInitialized, 'Send initialize first.');
      if (this.phase === 'shut down') throw new ResponseError(ErrorCodes.InvalidRequest, 'The server has shut down.');
      while (this.settings.pending) await this.settings.pending;
      if (token.isCancellationRequested) throw cancellation();
      return handler(params, token);
    });
  }

  private initialize(params: InitializeParams): InitializeResult {
    this.phase = 'running';
    this.client = params;
    this.options = (params.initializationOptions as InitializationOptions | null) ?? {};
    this.documents.readsHtmlLanguage = this.options.readsHtmlLanguage ?? false;
    this.settings.sent = this.options.settings ?? {};
    const capabilities: ServerCapabilities = {
      positionEncoding: 'utf-16',
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    };
    for (const offer of this.offers) Object.assign(capabilities, offer());
    return { capabilities, serverInfo: { name: 'Xen' } };
  }
}

function isAboutDocument(params: unknown): params is DocumentParams {
  return typeof (params as Partial<DocumentParams> | undefined)?.uri === 'string';
}
