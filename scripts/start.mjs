// Opens the extension on the samples: in VS Code if there is one, or else in code-server.
import { randomBytes } from 'node:crypto';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startCodeServer } from './code-server.mjs';
import { packageExtension } from './package.mjs';
import { findProgram, ROOT, run } from './run.mjs';

const SAMPLES = join(ROOT, 'test/samples');
const FIRST_SAMPLE = 'books.xml';

if (findProgram('code')) {
  run('npm', ['run', 'build'], { stdio: 'inherit' });
  run('code', ['--new-window', `--extensionDevelopmentPath=${ROOT}`, SAMPLES, join(SAMPLES, FIRST_SAMPLE)]);
} else if (process.platform === 'win32') {
  console.error("VS Code's `code` command is not on PATH, and code-server does not run on Windows.");
  process.exitCode = 1;
} else {
  await serve();
}

async function serve() {
  console.log("VS Code's `code` command is not on PATH, so Xen will open in your browser. Building it...");
  const home = mkdtempSync(join(tmpdir(), 'xen-'));
  try {
    const folder = join(home, 'samples');
    cpSync(SAMPLES, folder, { recursive: true });
    const password = randomBytes(12).toString('base64url');
    const settings = { 'workbench.startupEditor': 'none', 'chat.commandCenter.enabled': false };
    const open = [folder];
    const server = await startCodeServer({ home, vsix: packageExtension(home), settings, password, open });
    console.log(`\n  Open      ${server.url}/\n  Password  ${password}\n`);
    console.log(`Start with ${FIRST_SAMPLE}. The samples are a copy, which Ctrl+C here discards.`);
    await new Promise((resolve) => ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.on(signal, resolve)));
    await server.stop();
  } finally {
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}
