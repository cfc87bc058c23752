import type { Disposable, DocumentSelector, ProtocolRequestType } from 'vscode-languageserver';
import type { Server } from './server';

export interface Provider {
  /** Its key in the client's capabilities. */
  ability:
    | 'completion'
    | 'definition'
    | 'inlayHint'
    | 'formatting'
    | 'rangeFormatting'
    | 'documentSymbol'
    | 'foldingRange'
    | 'selectionRange';
  /** Its key in the server's capabilities. */
  capability: `${string}Provider`;
  type: Pick<ProtocolRequestType<never, never, never, never, never>, 'method'>;
  options?: object;
}

export interface Offering {
  /** Default: the documents that the client started the server for. */
  documentSelector?: DocumentSelector;
  isWanted?(): boolean;
}

/** With dynamic registration, a client gets the providers only for their documents and while they are wanted. */
export function offerProviders(
  server: Server,
  providers: Provider[],
  { documentSelector, isWanted = () => true }: Offering,
): void {
  const isDynamic = ({ ability }: Provider): boolean =>
    server.client.capabilities?.textDocument?.[ability]?.dynamicRegistration ?? false;
  server.offer(() => {
    const fixed = providers.filter((provider) => !isDynamic(provider));
    return Object.fromEntries(fixed.map(({ capability, options = true }) => [capability, options]));
  });

  const register = ({ type, options }: Provider): Promise<Disposable | undefined> =>
    server.connection.client
      .register(type as never, { ...options, documentSelector: documentSelector ?? null } as never)
      .catch(() => undefined);
  let registrations: Promise<Disposable | undefined>[] | undefined;
  const update = (): void => {
    if (isWanted()) return void (registrations ??= providers.filter(isDynamic).map(register));
    for (const registration of registrations ?? []) void registration.then((made) => made?.dispose());
    registrations = undefined;
  };
  server.onDidInitialize(() => {
    update();
    server.settings.onDidChange(update);
  });
}
