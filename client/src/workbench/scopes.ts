// Which files a query looks at.
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { XML_EXTENSIONS } from '../../../server/src/protocol';
import { XML_LANGUAGES } from '../common/documents';
import { anyOf, rebase } from './globs';
import { withoutIgnored } from './ignore-files';
import type { Scope } from './results/result-set';

export function documentScope(uris: string[]): Scope {
  return { name: uris.length > 1 ? 'chosen files' : undefined, find: () => Promise.resolve(uris) };
}

export function folderScope(folder: vscode.Uri): Scope {
  return { name: `folder ${posix.basename(folder.path)}`, find: (token) => findXml([folder], token) };
}

export function workspaceScope(): Scope {
  if (!vscode.workspace.workspaceFolders?.length) throw new Error('Open a folder first.');
  const roots = (): vscode.Uri[] => vscode.workspace.workspaceFolders?.map(({ uri }) => uri) ?? [];
  return { name: 'workspace', find: (token) => findXml(roots(), token) };
}

async function findXml(folders: vscode.Uri[], token: vscode.CancellationToken): Promise<string[]> {
  const found = await Promise.all(folders.map((folder) => findIn(folder, token)));
  return [...new Set(found.flat().map((uri) => uri.toString()))].sort();
}

async function findIn(folder: vscode.Uri, token: vscode.CancellationToken): Promise<vscode.Uri[]> {
  const root = vscode.workspace.getWorkspaceFolder(folder)?.uri ?? folder;
  const relative = ({ path }: vscode.Uri): string => posix.relative(root.path, path);
  const pattern = new vscode.RelativePattern(folder, included(folder));
  const uris = await vscode.workspace.findFiles(pattern, excluded(folder, relative(folder)), undefined, token);
  if (!vscode.workspace.getConfiguration('search', folder).get('useIgnoreFiles')) return uris;
  const read = async (path: string): Promise<string> =>
    vscode.workspace.fs.readFile(vscode.Uri.joinPath(root, path)).then(
      (bytes) => Buffer.from(bytes).toString(),
      () => '',
    );
  const kept = new Set(await withoutIgnored(uris.map(relative), relative(folder), read));
  return uris.filter((uri) => kept.has(relative(uri)));
}

/** By extension, and whatever the user has told VS Code is XML. */
function included(folder: vscode.Uri): string {
  const associations = vscode.workspace
    .getConfiguration('files', folder)
    .get<Record<string, string>>('associations', {});
  const associated = Object.keys(associations).filter((glob) => XML_LANGUAGES.includes(associations[glob]));
  const globs = [
    ...XML_EXTENSIONS.flatMap((extension) => [`*.${extension}`, `*.${extension.toUpperCase()}`]),
    ...associated,
  ];
  return anyOf(globs.map((glob) => (glob.startsWith('**/') ? glob : `**/${glob}`)))!;
}

/** `findFiles` applies `files.exclude` by itself, but not `search.exclude`, and neither from above its start. */
function excluded(folder: vscode.Uri, below: string): string | undefined {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const globs = { ...settings.get<object>('files.exclude'), ...settings.get<object>('search.exclude') };
  return anyOf(Object.entries(globs).flatMap(([glob, isOn]) => (isOn === true ? rebase(glob, below) : [])));
}
