// The standard requests that a client registers for, so that they can be limited to some documents or turned off.
import type { Disposable, DocumentSelector, TextDocumentClientCapabilities } from 'vscode-languageserver';
import type { Handler, RequestType, Server } from './server';

/** The end of a provider's method, and its key in the client's capabilities. */
type Key = Exclude<keyof TextDocumentClientCapabilities, 'filters' | 'publishDiagnostics'>;

/** In the server's capabilities, the key is followed by `Provider`. These two have another there. */
const RENAMED: Record<string, string> = {
  formatting: 'documentFormatting',
  rangeFormatting: 'documentRangeFormatting',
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
  const key = type.method.replace('textDocument/', '') as Key;
  const isDynamic = (): boolean => server.clientCapabilities.textDocument?.[key]?.dynamicRegistration ?? false;
  server.answer(type, handler);
  server.offer(() => (isDynamic() ? {} : { [`${RENAMED[key] ?? key}Provider`]: options ?? true }));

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
