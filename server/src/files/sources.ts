// From a sheet's source line to paths.
import { statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { isArchive } from './archives';
import { UNREADABLE_FOLDER, withPlainErrors } from './file-errors';
import { type GlobSearch, isGlob, PACKAGES } from './find';
import { findNamed } from './find-named';
import { statsOf } from './read';

export interface SourcePaths {
  /** Absolute, as are the folders that are `unreadable`. */
  paths: string[];
  unreadable: string[];
  /** Why there are no files. */
  fault?: string;
  /** Why some may be missing. */
  warnings: string[];
}

export async function findSourcePaths(written: string, search: Omit<GlobSearch, 'exclude'>): Promise<SourcePaths> {
  const absolute = (path: string): string => resolve(search.folder ?? '', path);
  const none = { paths: [], unreadable: [], warnings: [] };
  if (!isArchive(absolute(written)) && statsOf(absolute(written))?.isFile())
    return { ...none, paths: [absolute(written)] };
  const exclude = written.includes('node_modules') ? {} : PACKAGES;
  const found = await findNamed(written, { ...search, exclude }).catch(() => undefined);
  if (!found && !isGlob(written)) return { ...none, fault: whyNoFile(absolute(written), written) };
  const faults = found?.faults?.map(({ archive, message }) => `${archive}: ${message}`) ?? [];
  const [paths, unreadable] = [found?.files ?? [], found?.unreadable ?? []].map((each) => each.map(absolute));
  if (paths.length + unreadable.length === 0) return { ...none, fault: faults[0] ?? `No file matches ${written}.` };
  const unlisted = unreadable.map((path) => `${pathFrom(search.folder, path)}/: ${UNREADABLE_FOLDER}`);
  return { paths, unreadable, warnings: [...unlisted, ...faults] };
}

/** With forward slashes on every system. */
export function pathFrom(folder: string | undefined, path: string): string {
  return (folder ? relative(folder, path) : path).replaceAll(sep, '/');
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
