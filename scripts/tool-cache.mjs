// Tools that are too large to be dependencies are kept in the user's cache folder.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findProgram, run } from './run.mjs';

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'xen-xml');

/** Gives the cached folder of this name. On first use, `install` makes it at the path that it is given. */
export function cachedFolder(name, install) {
  const folder = join(CACHE, name);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  // Built aside and then moved, so that an interrupted installation is never taken for a whole one.
  const aside = mkdtempSync(`${folder}-`);
  try {
    const draft = join(aside, name);
    install(draft);
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(aside, { recursive: true, force: true });
  }
  return folder;
}

/** Gives the folder of a package from conda-forge. `options` are micromamba's. */
export function fromCondaForge(name, version, options = []) {
  return cachedFolder(`conda-${name}-${version}`, (draft) => {
    if (!findProgram('micromamba')) {
      throw new Error(`${name} ${version} comes from conda-forge. Put micromamba on PATH to install it.`);
    }
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    run('micromamba', ['create', '--yes', '--prefix', draft, ...channel, ...options, `${name}=${version}`]);
  });
}

/** The Node of the current VS Code. */
export function node24() {
  return join(fromCondaForge('nodejs', '24.16.0'), 'bin/node');
}
