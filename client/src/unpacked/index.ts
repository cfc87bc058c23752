// Read-only views of the text in compressed files and in the parts of archives.
import * as vscode from 'vscode';
import { archiveOf, packedUri, readableUri, UNPACKED_SCHEME } from '../common/packed';
import { watchFile } from '../common/watch';
import { client } from '../server/xen-client';

const READ_ONLY =
  'This text is unpacked, and cannot be saved. The command "xen edit" changes a gzip file, but no archive.';

export function registerUnpacked(context: vscode.ExtensionContext): void {
  const options = { isCaseSensitive: true, isReadonly: new vscode.MarkdownString(READ_ONLY) };
  context.subscriptions.push(
    vscode.workspace.registerFileSystemProvider(UNPACKED_SCHEME, new UnpackedFiles(), options),
  );
  // A sheet's Go to Definition leads to its matches.
  client.middleware.provideDefinition = async (document, position, token, next) => {
    const found = [(await next(document, position, token)) ?? []].flat() as vscode.Location[];
    return found.map(({ uri, range }) => new vscode.Location(readableUri(uri), range));
  };
}

class UnpackedFiles implements vscode.FileSystemProvider {
  private readonly changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changed.event;

  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    const file = packedUri(uri);
    // VS Code also asks about the folders above, with the same query.
    if (readableUri(file).path !== uri.path) throw vscode.FileSystemError.FileNotFound(uri);
    // The size of an archive says nothing of a part, and VS Code would ask before it opens a large file.
    const archive = archiveOf(file);
    return archive ? { ...(await vscode.workspace.fs.stat(archive)), size: 0 } : vscode.workspace.fs.stat(file);
  }

  /** The byte-order mark outranks `files.encoding`. */
  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    const { text } = await client.requestOrThrow('xen/unpack', { uri: packedUri(uri).toString() });
    return Buffer.from(`\uFEFF${text}`);
  }

  watch(uri: vscode.Uri): vscode.Disposable {
    const { Changed, Deleted } = vscode.FileChangeType;
    const file = archiveOf(packedUri(uri)) ?? packedUri(uri);
    return watchFile(file, (type) => type !== Deleted && this.changed.fire([{ type: Changed, uri }]));
  }

  readDirectory = (): [] => [];
  createDirectory = refuse;
  writeFile = refuse;
  delete = refuse;
  rename = refuse;
}

function refuse(): never {
  throw vscode.FileSystemError.NoPermissions(READ_ONLY);
}
