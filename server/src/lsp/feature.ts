// What a feature of the server is, and what the server offers it.
import type { CancellationToken, Connection, InitializeParams, ServerCapabilities } from 'vscode-languageserver';
import type { InitializationOptions, Method, ParamsOf, ResultOf, ServerSettings } from '../protocol';
import type { Task } from '../tasks/task';
import type { Tree } from '../tree/tree';
import type { Documents } from './documents';

export interface Feature {
  capabilities?: ServerCapabilities;
  register(server: Server): void;
}

export interface Server {
  readonly connection: Connection;
  readonly documents: Documents;
  /** What the client said of itself. Like `options`, it is set only once the client has connected. */
  readonly client: InitializeParams;
  readonly options: InitializationOptions;
  readonly settings: ServerSettings;
  /** Of a query, in seconds; 0 means none. */
  readonly timeLimit: number;
  onDidChangeSettings(listener: () => void): void;
  /** Answers one of Xen's requests. If the handler throws a XenError, `refuse` makes the result that carries it. */
  handle<M extends Method>(
    method: M,
    handler: (params: ParamsOf<M>, token: CancellationToken) => ResultOf<M> | Promise<ResultOf<M>>,
    refuse?: (error: { message: string }, params: ParamsOf<M>) => ResultOf<M>,
  ): void;
  /**
   * Runs a task on the tree as it is now, without holding up other requests. Rejects with a XenError at the time
   * limit, and with LSP's RequestCancelled when the token says so.
   */
  perform<Params, Result>(
    task: Task<Params, Result>,
    tree: Tree,
    params: Params,
    token: CancellationToken,
  ): Promise<Result>;
}
