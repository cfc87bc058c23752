import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import type { InitializationOptions, ServerSettings } from '../../../server/src/protocol';
import { CONVERT_COMMAND, COPY_COMMAND } from '../common/commands';
import { hasHtmlHover, holdsXml, openDocument, XML_LANGUAGES } from '../common/documents';
import { DocumentSync } from './document-sync';

const RED_HAT_XML = 'redhat.vscode-xml';
const RED_HAT_OFFERS = ['diagnostics', 'formatting', 'structure'] as const;
const LOST_CONNECTION: number[] = [lsp.ErrorCodes.PendingResponseRejected, lsp.ErrorCodes.ConnectionInactive];

/** One run of the server, from its start to its end. */
export class Connection {
  readonly documents = new DocumentSync((method, params) => this.notify(method, params));
  private readonly listeners = vscode.Disposable.from(
    this.documents,
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('xen') && this.sendSettings()),
    vscode.extensions.onDidChange(() => this.sendSettings()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => this.sendSettings()),
    vscode.languages.registerHoverProvider('*', { provideHover: (...args) => this.hoverInOtherLanguage(...args) }),
  );

  private constructor(readonly languageClient: lsp.LanguageClient) {}

  static async open(
    module: string,
    log: vscode.LogOutputChannel,
    middleware: lsp.Middleware,
    onCrash: () => void,
  ): Promise<Connection> {
    const server = { module, transport: lsp.TransportKind.ipc };
    const debug = { ...server, options: { execArgv: ['--nolazy', '--inspect=6009'] } };
    const sharing: lsp.Middleware = {
      ...middleware,
      // VS Code may ask for a document's outline before it shows the document.
      async sendRequest(type, params, token, next) {
        const uri = (params as { textDocument?: { uri: string } } | undefined)?.textDocument?.uri;
        const document = uri === undefined ? undefined : openDocument(uri);
        if (document) await connection.documents.share(document);
        return next(type, params, token);
      },
    };
    const client = new lsp.LanguageClient('xen', 'Xen', { run: server, debug }, clientOptions(log, sharing, onCrash));
    const connection = new Connection(client);
    try {
      await client.start();
    } catch (error) {
      connection.listeners.dispose();
      throw error;
    }
    return connection;
  }

  async request<Result>(method: string, params: object, token?: vscode.CancellationToken): Promise<Result> {
    try {
      // An undefined token would be sent as a second parameter.
      const result = await this.languageClient.sendRequest<Result>(method, params, ...(token ? [token] : []));
      if (!token?.isCancellationRequested) return result;
    } catch (error) {
      const isLost = error instanceof lsp.ResponseError && LOST_CONNECTION.includes(error.code);
      if (!token?.isCancellationRequested)
        throw isLost ? new Error('The Xen server stopped before it answered.') : error;
    }
    throw new vscode.CancellationError();
  }

  async close(): Promise<void> {
    this.listeners.dispose();
    // It fails only when the server is gone already.
    await this.languageClient.dispose().catch(() => {});
  }

  private sendSettings(): Promise<void> {
    return this.notify('workspace/didChangeConfiguration', { settings: { xen: serverSettings() } });
  }

  /** A notification lost in a crash does no harm: the next run is told everything afresh. */
  private notify(method: string, params: object): Promise<void> {
    return this.languageClient.sendNotification(method, params).catch(() => {});
  }

  private async hoverInOtherLanguage(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.Hover | undefined> {
    const isServed = hasHtmlHover(document) || (this.documents.has(document) && holdsXml(document));
    if (XML_LANGUAGES.includes(document.languageId) || !isServed) return undefined;
    const client = this.languageClient;
    const params = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
    return client.protocol2CodeConverter.asHover(await client.sendRequest(lsp.HoverRequest.type, params, token));
  }
}

function clientOptions(
  log: vscode.LogOutputChannel,
  middleware: lsp.Middleware,
  onCrash: () => void,
): lsp.LanguageClientOptions {
  const leaveToDocumentSync = async (): Promise<void> => {};
  return {
    // The server names the documents of a sheet's features itself.
    documentSelector: XML_LANGUAGES,
    outputChannel: log,
    initializationOptions: {
      settings: serverSettings(),
      copyCommand: COPY_COMMAND,
      convertCommand: CONVERT_COMMAND,
      readsHtmlLanguage: true,
    } satisfies InitializationOptions,
    markdown: { isTrusted: { enabledCommands: [COPY_COMMAND] }, supportHtml: true },
    middleware: {
      ...middleware,
      // registerCodeActions asks for them, in more languages than these.
      provideCodeActions: () => [],
      didOpen: leaveToDocumentSync,
      didChange: leaveToDocumentSync,
      didClose: leaveToDocumentSync,
      workspace: {
        configuration: ({ items }) =>
          items.map(({ scopeUri }) => serverSettings(scopeUri ? vscode.Uri.parse(scopeUri) : undefined)),
      },
      // The errors of an old version, shown in a diff, cannot be mended.
      handleDiagnostics: (uri, diagnostics, show) => show(uri, uri.scheme === 'git' ? [] : diagnostics),
    },
    errorHandler: {
      error: () => ({ action: lsp.ErrorAction.Continue, handled: true }),
      closed: () => {
        setTimeout(onCrash);
        return { action: lsp.CloseAction.DoNotRestart, handled: true, message: 'The server stopped unexpectedly.' };
      },
    },
  };
}

/** The `xen` settings of a folder or of the window, with what only the editor can decide decided. */
function serverSettings(folder?: vscode.Uri): ServerSettings {
  const settings = vscode.workspace.getConfiguration(undefined, folder).get<ServerSettings>('xen') ?? {};
  // An enabled extension is listed before it has activated, which it does for the same documents as Xen.
  const auto = vscode.extensions.getExtension(RED_HAT_XML) ? 'off' : 'on';
  const decided = RED_HAT_OFFERS.map((name) => [name, settings[name] === 'auto' ? auto : settings[name]]);
  return { ...settings, ...Object.fromEntries(decided), untrusted: !vscode.workspace.isTrusted };
}
