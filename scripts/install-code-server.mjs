// code-server is VS Code's workbench and extension host, served to a browser. It comes from npm alone, but is too large
// to be a dependency, so it is kept in the user's cache folder.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { run } from './run.mjs';

const VERSION = '4.100.3';
const RIPGREP_VERSION = '1.18.0';
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'xen-xml');
const FOLDER = join(CACHE, `code-server-${VERSION}`);

/** Installs code-server unless it is there, and gives the path of its main script. */
export function installCodeServer() {
  if (!existsSync(FOLDER)) {
    console.log(`Installing code-server ${VERSION} into ${FOLDER}. This happens once and takes a minute or two.`);
    mkdirSync(CACHE, { recursive: true });
    // Built aside and then moved, so that an interrupted installation is never taken for a whole one.
    const draft = mkdtempSync(`${FOLDER}-`);
    try {
      installInto(draft);
      if (!existsSync(FOLDER)) renameSync(draft, FOLDER);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  return join(FOLDER, 'node_modules/code-server/out/node/entry.js');
}

function installInto(folder) {
  const manifest = {
    private: true,
    dependencies: { 'code-server': VERSION, '@vscode/ripgrep': RIPGREP_VERSION },
    // The version that code-server asks for crashes unless it is compiled; this one brings its binaries.
    overrides: { argon2: '0.44.0' },
  };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  const vscode = join(folder, 'node_modules/code-server/lib/vscode');
  // The install scripts download and compile what the tests do not use, such as the terminal.
  for (const cwd of [folder, vscode, join(vscode, 'extensions')]) {
    run('npm', ['install', '--ignore-scripts', '--omit=dev', '--no-audit', '--no-fund'], { cwd });
  }
  symlinkSync('node_modules', join(vscode, 'node_modules.asar'));
  // VS Code finds files with ripgrep. Its own copy would download the binary; Node now finds ours, which includes it.
  rmSync(join(vscode, 'node_modules/@vscode/ripgrep'), { recursive: true });
}
