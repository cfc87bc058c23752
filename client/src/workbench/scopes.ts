// Which files a query looks at.
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { XML_EXTENSIONS } from '../../../server/src/protocol';
import { XML_LANGUAGES } from '../shared/documents';
import { anyOf, rebase } from './globs';
import type { Scope } from './results/result-set';

export function documentScope(uris: string[]): Scope {
  return { name: uris.length > 1 ? 'chosen files' : undefined, find: () => Promise.resolve(uris) };
}

export function folderScope(folder: vscode.Uri): Scope {
  return { name: `${vscode.workspace.asRelativePath(folder)}/`, find: (token) => findXml([folder], token) };
}

export function workspaceScope(): Scope {
  if (!vscode.workspace.workspaceFolders?.length) throw new Error('Open a folder first.');
  const roots = (): vscode.Uri[] => vscode.workspace.workspaceFolders?.map(({ uri }) => uri) ?? [];
  return { name: 'workspace', find: (token) => findXml(roots(), token) };
}

async function findXml(folders: vscode.Uri[], token: vscode.CancellationToken): Promise<string[]> {
  const found = await Promise.all(
    folders.map((folder) =>
      vscode.workspace.findFiles(
        new vscode.RelativePattern(folder, included(folder)),
        excluded(folder),
        undefined,
        token,
      ),
    ),
  );
  return [...new Set(found.flat().map((uri) => uri.toString()))].sort();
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
function excluded(folder: vscode.Uri): string | undefined {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const globs = { ...settings.get<object>('files.exclude'), ...settings.get<object>('search.exclude') };
  const root = vscode.workspace.getWorkspaceFolder(folder)?.uri ?? folder;
  const below = posix.relative(root.path, folder.path);
  return anyOf(Object.entries(globs).flatMap(([glob, isOn]) => (isOn === true ? rebase(glob, below) : [])));
}
