// From a sheet's source line to files.
import { stat } from 'node:fs/promises';
import { dirname, isAbsolute, resolve } from 'node:path';
import { URI } from 'vscode-uri';
import { isArchive, partAt } from '../../files/archives';
import { insideOf, isIn } from '../../files/bounds';
import { stampOf, statsOf } from '../../files/read';
import { findSourcePaths, pathFrom } from '../../files/sources';
import { formatCount } from '../../shared/text';
import { uriOf } from '../../tasks/file-loader';
import { pathOf } from '../documents';
import type { Server } from '../server';

const MAX_FILES = 20_000;
const UNTRUSTED = 'This source leads outside the workspace. A sheet may read there only once the workspace is trusted.';

export interface SourceFile {
  uri: string;
  /** Changes whenever the text may have. */
  stamp: string;
}

export interface Source {
  files: SourceFile[];
  /** Why there are no files. */
  fault?: string;
  /** Why some may be missing. */
  warnings?: string[];
}

/** Where a sheet looks for its sources. */
type Home = { server: Server; folder: string | undefined };

/** The folder that a sheet's sources are relative to: its own, or the workspace's for a sheet that has no place yet. */
export function folderOf({ client }: Server, sheet: string): string | undefined {
  if (/^(?:file:|untitled:\/)/i.test(sheet)) return dirname(URI.parse(sheet).fsPath);
  const root = client.workspaceFolders?.[0]?.uri ?? client.rootUri;
  return root ? URI.parse(root).fsPath : undefined;
}

export function nameIn(folder: string | undefined, uri: string): string {
  return pathFrom(folder, URI.parse(uri).fsPath);
}

export async function findSource({ server, folder }: Home, written: string, signal: AbortSignal): Promise<Source> {
  const refuse = (fault: string): Source => ({ files: [], fault });
  if (!folder && !isAbsolute(written)) return refuse('Save the sheet, or give an absolute path.');
  const absolute = (path: string): string => resolve(folder ?? '', path);
  const mayRead = readablePaths(server);
  if (!mayRead(absolute(written))) return refuse(UNTRUSTED);
  const literal = isArchive(absolute(written)) ? undefined : await fileAt(server, absolute(written));
  if (literal) return { files: [literal] };
  const { paths, unreadable, fault, warnings } = await findSourcePaths(written, { folder, signal, mayRead });
  if (![...paths, ...unreadable].every(mayRead)) return refuse(UNTRUSTED);
  if (fault) return refuse(fault);
  if (paths.length > MAX_FILES) return refuse(`More files match than the limit of ${formatCount(MAX_FILES)}.`);
  const files = await Promise.all(paths.map((path) => fileAt(server, path)));
  return { files: files.filter((file) => file !== undefined), warnings };
}

/** Lists only the folders on the way to the file, so it is quick for any glob. */
export async function isInSource(path: string, folder: string, written: string): Promise<boolean> {
  const { paths } = await findSourcePaths(written, { folder, mayRead: (each) => isIn(each, path) });
  return paths.some((each) => isIn(each, path));
}

/** Tells which paths a sheet may read. In an untrusted workspace they must lie inside it, also after following links. */
export function readablePaths({ settings }: Server): (path: string) => boolean {
  if (!settings.general.untrusted) return () => true;
  return insideOf(settings.folders.flatMap((uri) => pathOf(uri) ?? []));
}

async function fileAt({ documents }: Server, path: string): Promise<SourceFile | undefined> {
  const uri = uriOf(path);
  const open = documents.open(uri);
  if (open) return { uri: URI.parse(open.uri).toString(), stamp: `changed at ${open.changedAt}` };
  const stats = partAt(path) ? statsOf(path) : await stat(path, { bigint: true }).catch(() => undefined);
  return stats?.isFile() ? { uri, stamp: stampOf(stats) } : undefined;
}
