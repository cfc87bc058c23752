// From a sheet's source line to files.
import { statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { URI } from 'vscode-uri';
import { isArchive, partAt } from '../../files/archives';
import { insideOf } from '../../files/bounds';
import { UNREADABLE_FOLDER, withPlainErrors } from '../../files/file-errors';
import { isGlob, PACKAGES } from '../../files/find';
import { findNamed } from '../../files/find-named';
import { stampOf, statsOf } from '../../files/read';
import { formatCount } from '../../shared/counts';
import { type OpenDocument, pathOf } from '../documents';
import { Server } from '../server';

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

/** The folder that a sheet's sources are relative to: its own, or the workspace's for a sheet that has no place yet. */
export function folderOf({ client }: Server, sheet: string): string | undefined {
  if (/^(?:file:|untitled:\/)/i.test(sheet)) return dirname(URI.parse(sheet).fsPath);
  const root = client.workspaceFolders?.[0]?.uri ?? client.rootUri;
  return root ? URI.parse(root).fsPath : undefined;
}

export function nameIn(folder: string | undefined, uri: string): string {
  const { fsPath } = URI.parse(uri);
  return (folder ? relative(folder, fsPath) : fsPath).replaceAll(sep, '/');
}

export async function findSource(
  server: Server,
  folder: string | undefined,
  written: string,
  signal: AbortSignal,
): Promise<Source> {
  const refuse = (fault: string): Source => ({ files: [], fault });
  if (!folder && !isAbsolute(written)) return refuse('Save the sheet, or give an absolute path.');
  const absolute = (path: string): string => resolve(folder ?? '', path);
  const mayRead = readablePaths(server);
  if (!mayRead(absolute(written))) return refuse(UNTRUSTED);
  const literal = isArchive(absolute(written)) ? undefined : await fileAt(server, absolute(written));
  if (literal) return { files: [literal] };
  const exclude = written.includes('node_modules') ? {} : PACKAGES;
  const found = await findNamed(written, { folder, exclude, signal, mayRead }).catch(() => undefined);
  if (!found && !isGlob(written)) return refuse(whyNoFile(absolute(written), written));
  const faults = found?.faults?.map(({ archive, message }) => `${archive}: ${message}`) ?? [];
  const [paths, unreadable] = [found?.files ?? [], found?.unreadable ?? []].map((each) => each.map(absolute));
  if (![...paths, ...unreadable].every(mayRead)) return refuse(UNTRUSTED);
  if (paths.length + unreadable.length === 0) return refuse(faults[0] ?? `No file matches ${written}.`);
  if (paths.length > MAX_FILES) return refuse(`More files match than the limit of ${formatCount(MAX_FILES)}.`);
  const files = await Promise.all(paths.map((path) => fileAt(server, path)));
  const unlisted = unreadable.map((path) => `${nameIn(folder, URI.file(path).toString())}/: ${UNREADABLE_FOLDER}`);
  return { files: files.filter((file) => file !== undefined), warnings: [...unlisted, ...faults] };
}

/** Tells which paths a sheet may read. In an untrusted workspace they must lie inside it, also after following links. */
export function readablePaths({ settings }: Server): (path: string) => boolean {
  if (!settings.general.untrusted) return () => true;
  return insideOf(settings.folders.flatMap((uri) => pathOf(uri) ?? []));
}

function whyNoFile(path: string, written: string): string {
  try {
    const isFolder = withPlainErrors('read', () => statSync(path, { throwIfNoEntry: false }))?.isDirectory();
    if (!isFolder) return `There is no file ${written}.`;
    return `This is a folder. Write a glob, as in ${written.replace(/\/*$/, '/')}**/*.xml.`;
  } catch (error) {
    return (error as Error).message;
  }
}

const openings = new WeakMap<OpenDocument, number>();
let opened = 0;

async function fileAt({ documents }: Server, path: string): Promise<SourceFile | undefined> {
  const uri = URI.file(path).toString();
  const open = documents.open(uri);
  if (open) {
    // A document that is opened again counts its versions from the start.
    if (!openings.has(open)) openings.set(open, ++opened);
    return { uri: URI.parse(open.uri).toString(), stamp: `opening ${openings.get(open)} version ${open.version}` };
  }
  const stats = partAt(path) ? statsOf(path) : await stat(path, { bigint: true }).catch(() => undefined);
  return stats?.isFile() ? { uri, stamp: stampOf(stats) } : undefined;
}
