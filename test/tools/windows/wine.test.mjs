// Runs `on-windows.mjs` under the Windows build of Node, in Wine.
import { spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { fromCondaForge } from '../../../scripts/tool-cache.mjs';

test("the command and the server work under Windows' Node", () => {
  const node = join(fromCondaForge('nodejs', '22.22.2', ['--platform', 'win-64', '--no-deps']), 'node.exe');
  const folder = mkdtempSync(join(tmpdir(), 'xen-wine-'));
  const env = {
    ...process.env,
    LC_ALL: 'C.UTF-8',
    WINEPREFIX: folder,
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
  };
  onTestFinished(() => {
    spawnSync('wineserver', ['--kill'], { env });
    spawnSync('wineserver', ['--wait'], { env });
    rmSync(folder, { recursive: true });
  });
  // Node cannot write to a pipe of Linux there.
  const log = join(folder, 'output.txt');
  const wine = (...args) => {
    const output = openSync(log, 'w');
    const { status, error } = spawnSync('wine', args, { env, stdio: ['ignore', output, output], timeout: 400_000 });
    closeSync(output);
    const printed = readFileSync(log, 'utf8');
    expect(error ?? status, printed).toBe(0);
    return printed;
  };
  wine('winecfg', '-v', 'win10');
  // Windows shares each drive under this name.
  mkdirSync(join(folder, 'dosdevices/unc/localhost'), { recursive: true });
  symlinkSync(join(folder, 'drive_c'), join(folder, 'dosdevices/unc/localhost/c$'));
  expect(wine(node, '--test-reporter=spec', join(import.meta.dirname, 'on-windows.mjs'))).toMatch(/pass [1-9]/);

  // On a terminal, which `script` provides, Wine gives the command a console.
  writeFileSync(join(folder, 'a.xml'), '<r>café</r>');
  const command = `wine '${node}' '${resolve('dist/cli.js')}' query /r a.xml`;
  const options = { cwd: folder, env, encoding: 'utf8', timeout: 100_000 };
  const onConsole = spawnSync('script', ['--quiet', '--command', command, '/dev/null'], options);
  expect(stripVTControlCharacters(onConsole.stdout)).toContain('café');
});
