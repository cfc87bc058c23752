import * as vscode from 'vscode';
import type { LanguageClient, Middleware } from 'vscode-languageclient/node';
import * as protocol from '../../../server/src/protocol';
import { mayReadFiles } from '../../../server/src/shared/expressions';
import { showFailure } from '../common/commands';
import { hasHtmlHover, holdsXml, isHtml, openDocument } from '../common/documents';
import type { Connection } from './connection';

const MAX_CRASHES = 5;
const CRASH_MEMORY_MS = 3 * 60_000;
const GIVEN_UP = 'The Xen server keeps stopping; the Xen output says why. Run "Xen: Restart Server" to try again.';

type Expressions = { expression?: string; added?: string[]; operation?: { expression?: string } };

/** The way to the server, which it starts when there is XML to serve and again after a crash. */
class XenClient {
  /** Where features take over what the language client would do. It is read when the server starts. */
  readonly middleware: Middleware = {};
  private connection?: Promise<Connection>;
  private log?: vscode.LogOutputChannel;
  private crashTimes: number[] = [];
  private serverModule = '';
  private listeners?: vscode.Disposable;

  /** From now on it follows the editor's documents. */
  activate(context: vscode.ExtensionContext): void {
    this.serverModule = context.asAbsolutePath('dist/server.js');
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeVisibleTextEditors(() => this.serveAll()),
      vscode.workspace.onDidChangeConfiguration(() => this.serveAll()),
      vscode.workspace.onDidOpenTextDocument((document) => this.serve(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.serve(document)),
    );
    this.serveAll();
  }

  /**
   * Asks the server, which first gets the editor's text of `params.uri`, whatever its language or scheme. A file that is
   * not open is read from disk. Throws a `CancellationError` once the token is cancelled, so a late answer never arrives.
   */
  async request<M extends protocol.Method>(
    method: M,
    params: protocol.ParamsOf<M>,
    token?: vscode.CancellationToken,
  ): Promise<protocol.ResultOf<M>> {
    const document = 'uri' in params && typeof params.uri === 'string' ? await editorCopy(params.uri) : undefined;
    const left = 'leftUri' in params ? await editorCopy(params.leftUri) : undefined;
    if (left) void (await this.connect()).documents.share(left);
    return this.requestAbout(document, method, params, token);
  }

  /** The same, but a result with an `error` is thrown. */
  readonly requestOrThrow: XenClient['request'] = async (method, params, token) => {
    const result = await this.request(method, params, token);
    if (result && 'error' in result && result.error) throw new Error(result.error.message);
    return result;
  };

  /** How the server reads a document, and whether `within` limits it. Every answer says so, whatever the expression. */
  describe(
    { uri, html, within }: Pick<protocol.Question, 'uri' | 'html' | 'within'>,
    token?: vscode.CancellationToken,
  ): Promise<Pick<protocol.QueryResult, 'messages' | 'limitedTo'>> {
    return this.request('xen/query', { uri, html, within, expression: '/*', dialect: 'xpath', limit: 0 }, token);
  }

  /** Asks a request of standard LSP. */
  async requestAbout<Result>(
    document: vscode.TextDocument | undefined,
    method: string,
    params: object,
    token?: vscode.CancellationToken,
  ): Promise<Result> {
    const connection = await this.connect();
    if (document) void connection.documents.share(document);
    // A query may read any file, such as JSON or CSV.
    const { expression, operation, added } = params as Expressions;
    const readsFiles = mayReadFiles(`${expression} ${operation?.expression} ${added}`);
    for (const each of readsFiles ? vscode.workspace.textDocuments.filter(isUnsavedFile) : [])
      void connection.documents.share(each);
    return connection.request(method, params, token);
  }

  /** For what `request` does not cover, such as partial results. Do not keep it: a restart makes a new one. */
  async languageClient(): Promise<LanguageClient> {
    return (await this.connect()).languageClient;
  }

  async restart(): Promise<void> {
    this.crashTimes = [];
    await this.disconnect();
    await this.connect();
  }

  async dispose(): Promise<void> {
    this.listeners?.dispose();
    await this.disconnect();
    this.log?.dispose();
  }

  private connect(): Promise<Connection> {
    if (this.crashTimes.length >= MAX_CRASHES) return Promise.reject(new Error(GIVEN_UP));
    return (this.connection ??= this.start());
  }

  private async start(): Promise<Connection> {
    const { Connection } = await import('./connection');
    this.log ??= vscode.window.createOutputChannel('Xen', { log: true });
    const connection = await Connection.open(this.serverModule, this.log, this.middleware, () => void this.recover());
    for (const document of vscode.workspace.textDocuments.filter(isShared)) void connection.documents.share(document);
    return connection;
  }

  private async disconnect(): Promise<void> {
    const ending = this.connection;
    this.connection = undefined;
    await (await ending?.catch(() => undefined))?.close();
  }

  private async recover(): Promise<void> {
    const now = Date.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < CRASH_MEMORY_MS), now];
    await this.disconnect();
    if (this.crashTimes.length < MAX_CRASHES) this.serveAll();
    else showFailure(GIVEN_UP);
  }

  private serveAll(): void {
    for (const document of vscode.workspace.textDocuments) this.serve(document);
  }

  private serve(document: vscode.TextDocument): void {
    if (!(this.connection ? isShared(document) : needsServer(document))) return;
    // A failure to start has been reported already.
    this.connect().then(
      ({ documents }) => documents.share(document),
      () => {},
    );
  }
}

/** A window has one server, which all features share. */
export const client = new XenClient();

/** The server gets XML that is on show or differs from the disk, without being asked about it. */
function needsServer(document: vscode.TextDocument): boolean {
  const wanted = document.isDirty || vscode.window.visibleTextEditors.some((editor) => editor.document === document);
  return wanted && (document.languageId === protocol.SHEET_LANGUAGE || holdsXml(document) || hasHtmlHover(document));
}

/** Typing in a page does not start the server, but a query over many pages must see what is not saved. */
function isShared(document: vscode.TextDocument): boolean {
  if (needsServer(document) || (document.isDirty && isHtml(document))) return true;
  const readsFiles = (each: vscode.TextDocument): boolean =>
    each.languageId === protocol.SHEET_LANGUAGE && mayReadFiles(each.getText());
  return isUnsavedFile(document) && vscode.workspace.textDocuments.some(readsFiles);
}

function isUnsavedFile({ isDirty, uri }: vscode.TextDocument): boolean {
  return isDirty && uri.scheme === 'file';
}

async function editorCopy(uri: string): Promise<vscode.TextDocument | undefined> {
  const parsed = vscode.Uri.parse(uri);
  return openDocument(uri) ?? (parsed.scheme === 'file' ? undefined : await vscode.workspace.openTextDocument(parsed));
}
