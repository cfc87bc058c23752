import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installCodeServer } from './install-code-server.mjs';
import { run } from './run.mjs';

const OPTIONS = [
  ...['--bind-addr', '127.0.0.1:0'],
  ...['--disable-telemetry', '--disable-update-check', '--disable-workspace-trust', '--disable-proxy'],
  '--disable-getting-started-override',
];

/**
 * Starts code-server on a free local port, with all its state in the folder `home`.
 * Without a password it lets anyone on this machine in, which is for tests only.
 */
export async function startCodeServer({ home, vsix, settings = {}, password, open = [] }) {
  mkdirSync(join(home, 'data/User'), { recursive: true });
  writeFileSync(
    join(home, 'data/User/settings.json'),
    JSON.stringify({ 'telemetry.telemetryLevel': 'off', ...settings }),
  );
  const command = [
    installCodeServer(),
    '--user-data-dir',
    join(home, 'data'),
    '--extensions-dir',
    join(home, 'extensions'),
  ];
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}', PASSWORD: password };
  if (vsix) run(process.execPath, [...command, '--install-extension', vsix], { env });

  const args = [...command, ...OPTIONS, '--auth', password ? 'password' : 'none', ...open];
  // In a process group of its own, so that the extension host and the language server end with it.
  const child = spawn(process.execPath, args, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  const kill = () => child.exitCode === null && child.signalCode === null && process.kill(-child.pid, 'SIGKILL');
  process.once('exit', kill);
  return {
    url: await address(child),
    pid: child.pid,
    async stop() {
      process.off('exit', kill);
      kill();
      await exited;
    },
  };
}

function address(child) {
  return new Promise((resolve, reject) => {
    let output = '';
    const read = (chunk) => {
      output += chunk;
      const [, url] = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output) ?? [];
      if (url) resolve(url);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.once('exit', () => reject(new Error(`code-server did not start.\n${output}`)));
  });
}
