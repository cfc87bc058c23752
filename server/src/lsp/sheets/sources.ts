// From a sheet's source line to files.
import { stat } from 'node:fs/promises';
import { dirname, relative, resolve, sep } from 'node:path';
import { URI } from 'vscode-uri';
import { findByGlob, isGlob, PACKAGES } from '../../files/find';
import { stampOf, statsOf } from '../../files/read';
import { formatCount } from '../../protocol';
import type { OpenDocument } from '../documents';
import { Server } from '../server';

const MAX_FILES = 20_000;

export interface SourceFile {
  uri: string;
  /** Changes whenever the text may have. */
  stamp: string;
}

export type Source = { files: SourceFile[]; fault?: undefined } | { files: []; fault: string };

/** The folder that a sheet's sources are relative to: its own, or the workspace's for a sheet that is not saved. */
export function folderOf({ client }: Server, sheet: string): string | undefined {
  if (/^file:/i.test(sheet)) return dirname(URI.parse(sheet).fsPath);
  const root = client.workspaceFolders?.[0]?.uri ?? client.rootUri;
  return root ? URI.parse(root).fsPath : undefined;
}

export function nameIn(folder: string | undefined, uri: string): string {
  const { fsPath } = URI.parse(uri);
  return (folder ? relative(folder, fsPath) : fsPath).replaceAll(sep, '/');
}

export async function findSource(server: Server, folder: string | undefined, written: string): Promise<Source> {
  const refuse = (fault: string): Source => ({ files: [], fault });
  if (!folder && resolve(written) !== resolve('/', written)) return refuse('Save the sheet, or give an absolute path.');
  const literal = await fileAt(server, resolve(folder ?? '', written));
  if (literal) return { files: [literal] };
  if (!isGlob(written)) {
    const isFolder = statsOf(resolve(folder ?? '', written))?.isDirectory();
    return refuse(
      isFolder
        ? `This is a folder. Write a glob, as in ${written.replace(/\/*$/, '/')}**/*.xml.`
        : `There is no file ${written}.`,
    );
  }
  const paths = await findByGlob(written, folder, written.includes('node_modules') ? {} : PACKAGES).catch(() => []);
  if (paths.length === 0) return refuse(`No file matches ${written}.`);
  if (paths.length > MAX_FILES) return refuse(`More files match than the limit of ${formatCount(MAX_FILES)}.`);
  const files = await Promise.all(paths.map((path) => fileAt(server, resolve(folder ?? '', path))));
  return { files: files.filter((file) => file !== undefined) };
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
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats?.isFile() ? { uri, stamp: stampOf(stats) } : undefined;
}
