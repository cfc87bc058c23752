// code-server is VS Code's workbench and extension host, served to a browser. It comes from npm alone, but is too large
// to be a dependency, so it is kept in the user's cache folder.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { run } from './run.mjs';

/** What XEN_VSCODE chooses from. A release with `node` needs that version of Node, which is installed beside it. */
const RELEASES = {
  // The first on npm that the manifest's `engines.vscode` admits.
  oldest: { version: '4.99.3' },
  default: { version: '4.100.3' },
  current: { version: '4.139.1', node: '24.21.0' },
};
const RIPGREP_VERSION = '1.18.0';
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'xen-xml');

/** Installs the chosen code-server unless it is there, and gives the paths of its main script and of the Node for it. */
export function installCodeServer() {
  const release = chosenRelease();
  const folder = join(CACHE, `code-server-${release.version}`);
  if (!existsSync(folder)) {
    console.log(
      `Installing code-server ${release.version} into ${folder}. This happens once and takes a minute or two.`,
    );
    mkdirSync(CACHE, { recursive: true });
    // Built aside and then moved, so that an interrupted installation is never taken for a whole one.
    const draft = mkdtempSync(`${folder}-`);
    try {
      installInto(draft, release);
      if (!existsSync(folder)) renameSync(draft, folder);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  return {
    node: release.node ? join(folder, 'node_modules/node/bin/node') : process.execPath,
    main: join(folder, 'node_modules/code-server/out/node/entry.js'),
  };
}

function chosenRelease() {
  const name = process.env.XEN_VSCODE || 'default';
  if (Object.hasOwn(RELEASES, name)) return RELEASES[name];
  throw new Error(`XEN_VSCODE is "${name}", but must be one of ${Object.keys(RELEASES).join(', ')}.`);
}

function installInto(folder, { version, node }) {
  const manifest = {
    private: true,
    dependencies: { 'code-server': version, '@vscode/ripgrep': RIPGREP_VERSION, node },
    // The version that older releases ask for crashes unless it is compiled; this one brings its binaries.
    overrides: { argon2: '0.44.0' },
  };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  const vscode = join(folder, 'node_modules/code-server/lib/vscode');
  // The install scripts download and compile what the tests do not use, such as the terminal.
  for (const cwd of [folder, vscode, join(vscode, 'extensions')]) {
    run('npm', ['install', '--ignore-scripts', '--omit=dev', '--no-audit', '--no-fund'], { cwd });
  }
  // This package's script fetches the binary for this system, from npm too.
  if (node) run('npm', ['rebuild', 'node'], { cwd: folder });
  symlinkSync('node_modules', join(vscode, 'node_modules.asar'));
  // VS Code finds files with ripgrep. Its own copy would download the binary; Node now finds ours, which includes it.
  rmSync(join(vscode, 'node_modules/@vscode/ripgrep'), { recursive: true, force: true });
}
