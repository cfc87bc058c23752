// Whether a path stays where it may lead.
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { partAt } from './archives';
import { realPathOf, statsOf } from './read';

/** Goes by the names alone. */
export function isIn(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Tells which paths lie inside the folders, also after following links. */
export function insideOf(folders: string[]): (path: string) => boolean {
  const realFolders = folders.map(realPathOf);
  return (path) => {
    // Even a look at a path on another host would send the user's credentials there.
    if (![...folders, ...realFolders].some((folder) => isIn(folder, path))) return false;
    let existing = partAt(path)?.archive ?? path;
    while (!statsOf(existing) && existing !== dirname(existing)) existing = dirname(existing);
    const real = realPathOf(existing);
    return realFolders.some((folder) => isIn(folder, real));
  };
}
