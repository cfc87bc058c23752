// What a document can be compared with.
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { client } from '../server/xen-client';

export const SOURCE_SCHEME = 'xen-compared';

/** As much of the built-in Git extension's API as is needed. */
interface Git {
  getRepository(uri: vscode.Uri): { show(ref: string, path: string): Promise<string> } | null;
  toGitUri(uri: vscode.Uri, ref: string): vscode.Uri;
}

type Choice = vscode.QuickPickItem & { open(): Thenable<vscode.Uri | undefined> | vscode.Uri };

/** Also provides the read-only documents for the clipboard and for a saved file, whose URI is then the query. */
export class Sources implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private clipboard = '';
  private pastes = 0;

  async provideTextDocumentContent({ query }: vscode.Uri): Promise<string> {
    return query ? (await client.requestOrThrow('xen/unpack', { uri: query })).text : this.clipboard;
  }

  noteSaved(uri: vscode.Uri): void {
    if (uri.scheme === 'file') this.changed.fire(savedUri(uri));
  }

  async pick(uri: vscode.Uri): Promise<vscode.Uri | undefined> {
    this.noteSaved(uri);
    const git = await gitApi();
    const repository = git?.getRepository(uri);
    const browse = async (): Promise<vscode.Uri | undefined> =>
      (await vscode.window.showOpenDialog({ defaultUri: vscode.Uri.joinPath(uri, '..'), openLabel: 'Compare' }))?.[0];
    const head = async (): Promise<vscode.Uri> => {
      await repository!.show('HEAD', uri.fsPath).catch(() => Promise.reject(new Error('This file is not in HEAD.')));
      return git!.toGitUri(uri, 'HEAD');
    };
    const choices: (Choice | false)[] = [
      uri.scheme === 'file' && { label: '$(save) Saved File', open: () => savedUri(uri) },
      uri.scheme === 'file' && !!repository && { label: '$(git-commit) Git HEAD', open: head },
      { label: '$(clippy) Clipboard', open: () => this.paste() },
      { label: '$(folder-opened) Another File…', open: browse },
    ];
    const offered = choices.filter((choice) => choice !== false);
    return (await vscode.window.showQuickPick(offered, { title: `Compare ${sideName(uri)} With` }))?.open();
  }

  /** Each paste has a URI of its own, since VS Code would keep the earlier text for a while. */
  private async paste(): Promise<vscode.Uri> {
    this.clipboard = (await vscode.env.clipboard.readText()).trim();
    if (!this.clipboard) throw new Error('The clipboard holds no text.');
    return vscode.Uri.from({ scheme: SOURCE_SCHEME, path: `/${++this.pastes}/Clipboard.xml` });
  }
}

export function sideName({ scheme, path }: vscode.Uri): string {
  return posix.basename(path) + (scheme === 'git' ? ' (HEAD)' : '');
}

function savedUri(uri: vscode.Uri): vscode.Uri {
  return vscode.Uri.from({ scheme: SOURCE_SCHEME, path: `/Saved ${sideName(uri)}`, query: uri.toString() });
}

async function gitApi(): Promise<Git | undefined> {
  const git = await vscode.extensions
    .getExtension<{ enabled: boolean; getAPI(version: 1): Git }>('vscode.git')
    ?.activate();
  return git?.enabled ? git.getAPI(1) : undefined;
}
