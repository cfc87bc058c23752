import * as lsp from 'vscode-languageserver';
import type { DocumentParams, InitializationOptions, Method, ParamsOf, ResultOf } from '../protocol';
import { failureOf } from '../query/run-query';
import type { Task } from '../tasks/task';
import type { Tree } from '../tree/tree';
import { perform, unlessAborted } from '../workers/run';
import { Documents, type XmlDocument } from './documents';
import { requireStrings } from './params';
import { Settings } from './settings';

const DEFAULT_TIME_LIMIT_SECONDS = 10;

/** In the server's capabilities, the key is followed by `Provider`. These two have another there. */
const PROVIDER_NAMES: Record<string, string> = {
  formatting: 'documentFormatting',
  rangeFormatting: 'documentRangeFormatting',
};

/** The signal aborts, with LSP's RequestCancelled, when the client cancels the request. */
type Handler<Params, Result> = (params: Params, signal: AbortSignal) => Result | Promise<Result>;
type RequestType<Params, Result> = lsp.ProtocolRequestType<Params, Result, unknown, unknown, unknown>;

/** The end of a provider's method, and its key in the client's capabilities. */
type ProviderKey = Exclude<keyof lsp.TextDocumentClientCapabilities, 'filters' | 'publishDiagnostics'>;

interface Offering {
  options?: object;
  /** Default: the documents that the client started the server for. */
  documentSelector?: lsp.DocumentSelector;
  isWanted?(): boolean;
}

/** What the features share. */
export class Server {
  readonly documents: Documents;
  readonly settings: Settings;
  /** What the client said of itself. Like `options`, it is set only once the client has connected. */
  client!: lsp.InitializeParams;
  options: InitializationOptions = {};
  private phase: 'new' | 'running' | 'shut down' = 'new';
  private readonly initialized = new lsp.Emitter<void>();
  /** From then on the client may be sent requests. */
  readonly onDidInitialize = this.initialized.event;
  private readonly offers: (() => lsp.ServerCapabilities)[] = [];

  constructor(readonly connection: lsp.Connection) {
    this.documents = new Documents(connection);
    this.settings = new Settings(connection);
    connection.onInitialize((params) => this.initialize(params));
    connection.onShutdown(() => void (this.phase = 'shut down'));
    connection.onInitialized(() => {
      this.settings.follow(this.client);
      this.initialized.fire();
    });
  }

  get clientCapabilities(): lsp.ClientCapabilities {
    return this.client.capabilities ?? {};
  }

  /** In seconds; 0 means no limit. */
  timeLimitFor(uri: string): number {
    return this.settings.of(uri).query?.timeLimit ?? DEFAULT_TIME_LIMIT_SECONDS;
  }

  /** `capabilities` is asked once the client has said what it can do. */
  offer(capabilities: () => lsp.ServerCapabilities): void {
    this.offers.push(capabilities);
  }

  /** Answers one of Xen's requests. If the handler throws a XenError, `refuse` makes the result that carries it. */
  handle<M extends Method>(
    method: M,
    handler: Handler<ParamsOf<M>, ResultOf<M>>,
    refuse?: (error: { message: string }, params: ParamsOf<M>) => ResultOf<M>,
  ): void {
    this.onRequest(method, async (params: ParamsOf<M>, signal) => {
      try {
        const wanted = params as DocumentParams | undefined;
        const loading = typeof wanted?.uri === 'string' && this.documents.prepare(wanted);
        if (loading) await unlessAborted(loading, signal);
        return await handler(params, signal);
      } catch (error) {
        if (!refuse) throw error;
        return refuse(failureOf(error), params);
      }
    });
  }

  /** The usual refusal: an `empty` result with the error. */
  handleOrRefuse<M extends Method>(method: M, empty: ResultOf<M>, handler: Handler<ParamsOf<M>, ResultOf<M>>): void {
    this.handle(method, handler, (error) => ({ ...empty, error }));
  }

  /** Answers a request of standard LSP. */
  answer<Params, Result>({ method }: RequestType<Params, Result>, handler: Handler<Params, NoInfer<Result>>): void {
    this.onRequest(method, (params: Params, signal) => {
      if (method.startsWith('textDocument/'))
        requireStrings((params as lsp.TextDocumentPositionParams)?.textDocument, 'uri');
      return handler(params, signal);
    });
  }

  /** With dynamic registration, a client gets the provider only for its documents and while it is wanted. */
  provide<Params, Result>(
    type: RequestType<Params, Result>,
    { options, documentSelector, isWanted = () => true }: Offering,
    handler: Handler<Params, NoInfer<Result>>,
  ): void {
    const key = type.method.replace('textDocument/', '') as ProviderKey;
    const isDynamic = (): boolean => this.clientCapabilities.textDocument?.[key]?.dynamicRegistration ?? false;
    this.answer(type, handler);
    this.offer(() => (isDynamic() ? {} : { [`${PROVIDER_NAMES[key] ?? key}Provider`]: options ?? true }));

    const scope = { ...options, documentSelector: documentSelector ?? null };
    let registration: Promise<lsp.Disposable | undefined> | undefined;
    const update = (): void => {
      if (isWanted())
        return void (registration ??= this.connection.client.register(type, scope).catch(() => undefined));
      void registration?.then((made) => made?.dispose());
      registration = undefined;
    };
    this.onDidInitialize(() => {
      if (!isDynamic()) return;
      update();
      this.settings.onDidChange(update);
    });
  }

  /** Shows the user a message. */
  tell(type: lsp.MessageType, message: string): void {
    void this.connection.sendNotification(lsp.ShowMessageNotification.type, { type, message });
  }

  /** Runs a task without holding up other requests. Rejects at the time limit, and when the signal aborts. */
  perform<P, R>(task: Task<P, R>, on: XmlDocument & { others?: Tree[] }, params: P, signal: AbortSignal): Promise<R> {
    const { uri, tree, others = [] } = on;
    return perform(task, [tree, ...others], params, task.alwaysEnds ? 0 : this.timeLimitFor(uri), signal);
  }

  /** Performs a task on the document that the parameters name, with that document's namespace settings. */
  performOn<P, R>(task: Task<P, R>, params: P & DocumentParams, signal: AbortSignal): Promise<R> {
    return this.perform(task, this.documents.get(params), this.settings.applyTo(params, params.uri), signal);
  }

  private onRequest<Params>(method: string, handler: Handler<Params, unknown>): void {
    this.connection.onRequest(method, async (params: Params, token: lsp.CancellationToken): Promise<unknown> => {
      if (this.phase === 'new')
        throw new lsp.ResponseError(lsp.ErrorCodes.ServerNotInitialized, 'Send initialize first.');
      if (this.phase === 'shut down')
        throw new lsp.ResponseError(lsp.ErrorCodes.InvalidRequest, 'The server has shut down.');
      while (this.settings.pending) await this.settings.pending;
      if (token.isCancellationRequested) throw cancellation();
      const request = new AbortController();
      token.onCancellationRequested(() => request.abort(cancellation()));
      return handler(params, request.signal);
    });
  }

  private initialize(params: lsp.InitializeParams): lsp.InitializeResult {
    this.phase = 'running';
    this.client = params;
    this.options = (params.initializationOptions as InitializationOptions | null) ?? {};
    this.documents.readsHtmlLanguage = this.options.readsHtmlLanguage ?? false;
    this.settings.sent = this.options.settings ?? {};
    const capabilities: lsp.ServerCapabilities = {
      positionEncoding: 'utf-16',
      textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    };
    for (const offer of this.offers) Object.assign(capabilities, offer());
    return { capabilities, serverInfo: { name: 'Xen' } };
  }
}

function cancellation(): Error {
  return new lsp.ResponseError(lsp.LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
}
