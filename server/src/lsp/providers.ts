// The standard requests that a client registers for, so that they can be limited to some documents or turned off.
import type { Disposable, DocumentSelector } from 'vscode-languageserver';
import type { Handler, RequestType, Server } from './server';

/** Each provider's key in the server's capabilities, by its key in the client's, which also ends its method. */
const CAPABILITIES = {
  completion: 'completionProvider',
  definition: 'definitionProvider',
  inlayHint: 'inlayHintProvider',
  formatting: 'documentFormattingProvider',
  rangeFormatting: 'documentRangeFormattingProvider',
  documentSymbol: 'documentSymbolProvider',
  foldingRange: 'foldingRangeProvider',
  selectionRange: 'selectionRangeProvider',
};

interface Offering {
  options?: object;
  /** Default: the documents that the client started the server for. */
  documentSelector?: DocumentSelector;
  isWanted?(): boolean;
}

/** With dynamic registration, a client gets the provider only for its documents and while it is wanted. */
export function provide<Params, Result>(
  server: Server,
  type: RequestType<Params, Result>,
  { options, documentSelector, isWanted = () => true }: Offering,
  handler: Handler<Params, NoInfer<Result>>,
): void {
  const key = type.method.replace('textDocument/', '') as keyof typeof CAPABILITIES;
  const isDynamic = (): boolean => server.clientCapabilities.textDocument?.[key]?.dynamicRegistration ?? false;
  server.answer(type, handler);
  server.offer(() => (isDynamic() ? {} : { [CAPABILITIES[key]]: options ?? true }));

  const scope = { ...options, documentSelector: documentSelector ?? null };
  let registration: Promise<Disposable | undefined> | undefined;
  const update = (): void => {
    if (isWanted())
      return void (registration ??= server.connection.client.register(type, scope).catch(() => undefined));
    void registration?.then((made) => made?.dispose());
    registration = undefined;
  };
  server.onDidInitialize(() => {
    if (!isDynamic()) return;
    update();
    server.settings.onDidChange(update);
  });
}
