import { setTimeout as delay } from 'node:timers/promises';
import { type Connection, Emitter, type InitializeParams } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import type { ServerSettings } from '../protocol';
import type { NamespaceOptions } from '../query/namespaces';

const SECTION = 'xen';
/** A client that never answers the request for settings must not hold up every request. */
const ANSWER_TIMEOUT_MS = 2000;

/** The settings that the client sends, and over them those that it gives for each folder of the workspace. */
export class Settings {
  /** What the client has sent unasked. */
  sent: ServerSettings = {};
  /** Set while the client is being asked. */
  pending: Promise<void> | undefined;
  /** The URIs of the workspace's folders. */
  folders: string[] = [];
  /** The innermost folder first. */
  private byFolder: { prefix: string; settings: ServerSettings }[] = [];
  private canAsk = false;
  private requestCount = 0;
  /** The client has failed to answer in time, so requests do not wait for it again until it does answer. */
  private isSilent = false;
  private readonly changed = new Emitter<void>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly connection: Connection) {
    connection.onDidChangeConfiguration(({ settings }: { settings?: { xen?: ServerSettings } | null }) => {
      this.sent = settings?.xen ?? this.sent;
      this.refresh();
    });
  }

  /** Call once the client may be sent requests. */
  follow({ capabilities, workspaceFolders }: InitializeParams): void {
    this.canAsk = capabilities?.workspace?.configuration ?? false;
    this.folders = workspaceFolders?.map(({ uri }) => uri) ?? [];
    if (capabilities?.workspace?.workspaceFolders) {
      this.connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const kept = this.folders.filter((folder) => !removed.some(({ uri }) => uri === folder));
        this.folders = [...kept, ...added.map(({ uri }) => uri)];
        this.refresh();
      });
    }
    this.refresh();
  }

  /** For what belongs to no folder. */
  get general(): ServerSettings {
    return { ...this.sent, ...this.byFolder.find(({ prefix }) => prefix === '')?.settings };
  }

  of(uri: string): ServerSettings {
    if (this.byFolder.length === 0) return this.sent;
    const place = placeOf(uri);
    return { ...this.sent, ...this.byFolder.find(({ prefix }) => place.startsWith(prefix))?.settings };
  }

  /** Fills in what the settings for `uri` say of namespaces. Do this before a task starts, since a worker has none. */
  applyTo<Params extends object>(params: Params & NamespaceOptions, uri: string): Params {
    const settings = this.of(uri);
    const namespaces = { ...settings.namespaces, ...params.namespaces };
    return { ...params, namespaces, strictNamespaces: params.strictNamespaces ?? settings.strictNamespaces };
  }

  private refresh(): void {
    const request = ++this.requestCount;
    const take = (byFolder: Settings['byFolder']): void => {
      if (request !== this.requestCount) return;
      this.byFolder = byFolder;
      this.pending = undefined;
      this.changed.fire();
    };
    if (!this.canAsk) return take([]);
    const giveUp = (): void => {
      if (request !== this.requestCount || !this.pending) return;
      this.isSilent = true;
      take(this.byFolder);
    };
    const timeout = delay(this.isSilent ? 0 : ANSWER_TIMEOUT_MS, undefined, { ref: false }).then(giveUp);
    this.pending = Promise.race([this.ask(this.folders).then(take, giveUp), timeout]);
  }

  private async ask(folders: string[]): Promise<Settings['byFolder']> {
    // Without a folder, one answer holds for every document.
    const scopes = folders.length > 0 ? folders : [undefined];
    const items = scopes.map((scopeUri) => ({ scopeUri, section: SECTION }));
    const answers: (ServerSettings | null)[] = await this.connection.workspace.getConfiguration(items);
    this.isSilent = false;
    const prefixes = scopes.map((folder) => (folder ? placeOf(folder).replace(/\/?$/, '/') : ''));
    const byFolder = prefixes.map((prefix, at) => ({ prefix, settings: answers[at] ?? {} }));
    return byFolder.sort((a, b) => b.prefix.length - a.prefix.length);
  }
}

/** A URI's host and path, spelt one way. A file's old version, which Git gives under a scheme of its own, lies in the file's folder. */
function placeOf(uri: string): string {
  const { authority, path } = URI.parse(uri);
  return `${authority}${path.replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase())}`;
}
