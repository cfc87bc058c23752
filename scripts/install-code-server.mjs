// code-server is VS Code's workbench and extension host, served to a browser. It comes from npm.
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.mjs';
import { cachedFolder, node24 } from './tool-cache.mjs';

/** What XEN_VSCODE chooses from. A release with `node` needs a later Node than Xen does. */
const RELEASES = {
  // The first on npm that the manifest's `engines.vscode` admits.
  oldest: { version: '4.99.3' },
  default: { version: '4.100.3' },
  current: { version: '4.139.1', node: node24 },
};
const RIPGREP_VERSION = '1.18.0';

/** Installs the chosen code-server unless it is there, and gives the paths of its main script and of the Node for it. */
export function installCodeServer() {
  const { version, node } = chosenRelease();
  const folder = cachedFolder(`code-server-${version}`, (draft) => {
    console.log(`Installing code-server ${version}. This happens once and takes a minute or two.`);
    installInto(draft, version);
  });
  return { node: node?.() ?? process.execPath, main: join(folder, 'node_modules/code-server/out/node/entry.js') };
}

function chosenRelease() {
  const name = process.env.XEN_VSCODE || 'default';
  if (Object.hasOwn(RELEASES, name)) return RELEASES[name];
  throw new Error(`XEN_VSCODE is "${name}", but must be one of ${Object.keys(RELEASES).join(', ')}.`);
}

function installInto(folder, version) {
  const manifest = {
    private: true,
    dependencies: { 'code-server': version, '@vscode/ripgrep': RIPGREP_VERSION },
    // The version that older releases ask for crashes unless it is compiled; this one brings its binaries.
    overrides: { argon2: '0.44.0' },
  };
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  const vscode = join(folder, 'node_modules/code-server/lib/vscode');
  // The install scripts download and compile what the tests do not use, such as the terminal.
  for (const cwd of [folder, vscode, join(vscode, 'extensions')]) {
    run('npm', ['install', '--ignore-scripts', '--omit=dev', '--no-audit', '--no-fund'], { cwd });
  }
  symlinkSync('node_modules', join(vscode, 'node_modules.asar'));
  // VS Code finds files with ripgrep. Its own copy would download the binary; Node now finds ours, which includes it.
  rmSync(join(vscode, 'node_modules/@vscode/ripgrep'), { recursive: true, force: true });
}
