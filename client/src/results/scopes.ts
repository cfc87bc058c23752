// Which files a query looks at.
import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Exclusions, FindFilesParams } from '../../../server/src/protocol';
import { ARCHIVE_EXTENSIONS, hasHtmlExtension, hasXmlExtension } from '../../../server/src/shared/file-names';
import { XML_LANGUAGES } from '../common/documents';
import { client } from '../server/xen-client';
import type { Scope } from './result-set';

export function documentScope(uris: string[]): Scope {
  return { name: uris.length > 1 ? 'chosen files' : undefined, find: () => Promise.resolve(uris) };
}

export function folderScope(folder: vscode.Uri): Scope {
  return { name: `folder ${posix.basename(folder.path)}`, find: (token) => findXml([folder], token) };
}

export function archiveScope(archive: vscode.Uri): Scope {
  if (archive.scheme !== 'file') throw new Error('Only an archive on disk can be searched.');
  return { ...folderScope(archive), name: `archive ${posix.basename(archive.path)}` };
}

export function workspaceScope(html: boolean): Scope {
  if (!vscode.workspace.workspaceFolders?.length) throw new Error('Open a folder first.');
  const roots = (): vscode.Uri[] => vscode.workspace.workspaceFolders?.map(({ uri }) => uri) ?? [];
  return { name: html ? 'HTML files of the workspace' : 'workspace', find: (token) => findXml(roots(), token, html) };
}

/** For a command from the palette, which gets no file from the Explorer. Throws if the user cancels. */
export async function browseFor(kind: 'Folder' | 'Archive'): Promise<vscode.Uri> {
  const only = kind === 'Folder' ? { canSelectFolders: true } : { filters: { Archives: ARCHIVE_EXTENSIONS } };
  const defaultUri = vscode.workspace.workspaceFolders?.at(0)?.uri;
  const options = { ...only, canSelectFiles: kind === 'Archive', defaultUri, title: `Choose the ${kind}` };
  const [chosen] = (await vscode.window.showOpenDialog(options)) ?? [];
  if (!chosen) throw new vscode.CancellationError();
  return chosen;
}

async function findXml(folders: vscode.Uri[], token?: vscode.CancellationToken, html = false): Promise<string[]> {
  const found = folders.map(async (folder) => {
    if (folder.scheme !== 'file') return findInVirtual(folder, html, token);
    const { uris, unreadable = [] } = await client.request('xen/findFiles', searchIn(folder, html), token);
    // The query fails on each such folder, and the view lists it among the files that could not be read.
    return [...uris, ...unreadable];
  });
  return [...new Set((await Promise.all(found)).flat())].sort();
}

/** The server cannot look into a virtual workspace. */
async function findInVirtual(folder: vscode.Uri, html: boolean, token?: vscode.CancellationToken): Promise<string[]> {
  const find = async (globs: string[]): Promise<string[]> => {
    const patterns = globs.map((glob) => new vscode.RelativePattern(folder, glob));
    const lists = patterns.map((pattern) => vscode.workspace.findFiles(pattern, undefined, undefined, token));
    return (await Promise.all(lists)).flat().map(String);
  };
  const { include = [], exclude = {} } = searchIn(folder, html);
  const hidden = Object.keys(exclude).filter((glob) => exclude[glob] === true);
  const excluded = new Set(await find(hidden.flatMap((glob) => [glob, `${glob}/**`])));
  const xml = [
    ...(await find(['**'])).filter(html ? hasHtmlExtension : hasXmlExtension),
    ...(await find(include.map((glob) => `**/${glob}`))),
  ];
  return xml.filter((uri) => !excluded.has(uri));
}

/** What VS Code's own search would look at. */
function searchIn(folder: vscode.Uri, html: boolean): FindFilesParams {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const associations = settings.get<Record<string, string>>('files.associations', {});
  return {
    folder: folder.toString(),
    root: vscode.workspace.getWorkspaceFolder(folder)?.uri.toString(),
    include: Object.keys(associations).filter((glob) => (html ? ['html'] : XML_LANGUAGES).includes(associations[glob])),
    html,
    exclude: { ...settings.get<Exclusions>('files.exclude'), ...settings.get<Exclusions>('search.exclude') },
    useIgnoreFiles: settings.get('search.useIgnoreFiles'),
    followSymlinks: settings.get('search.followSymlinks'),
  };
}
