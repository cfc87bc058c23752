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
 * Ends its own process group, extension host and language server included, when code-server exits or when standard
 * input closes. That happens however the parent ends, so an interrupted test leaves no server behind.
 */
const SUPERVISE = '("$@"; kill -KILL 0) & read _; kill -KILL 0';

/**
 * Starts code-server on a free local port, with all its state in the folder `home`.
 * Without a password it lets anyone on this machine in, which is for tests only.
 * With `hostsTests`, a page's address may name an extension under development and its tests.
 */
export async function startCodeServer({ home, vsix, settings = {}, password, open = [], hostsTests = false }) {
  mkdirSync(join(home, 'data/User'), { recursive: true });
  writeFileSync(
    join(home, 'data/User/settings.json'),
    JSON.stringify({ 'telemetry.telemetryLevel': 'off', ...settings }),
  );
  const { node, main } = installCodeServer();
  const command = [main, '--user-data-dir', join(home, 'data'), '--extensions-dir', join(home, 'extensions')];
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}', PASSWORD: password };
  // The current VS Code ignores both without this option, which also hides its dialogs and notifications.
  if (hostsTests) env.VSCODE_OPTIONS = 'enable-smoke-test-driver';
  if (vsix) run(node, [...command, '--install-extension', vsix], { env });

  const args = [...command, ...OPTIONS, '--auth', password ? 'password' : 'none', ...open];
  const child = spawn('sh', ['-c', SUPERVISE, 'sh', node, ...args], { env, detached: true });
  const exited = once(child, 'exit');
  return {
    url: await address(child),
    pid: child.pid,
    async stop() {
      child.stdin.end();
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
