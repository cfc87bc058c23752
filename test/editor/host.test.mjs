// Runs the Mocha suite in host/ inside VS Code's extension host.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runTests } from '@vscode/test-electron';
import { expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json';
import { ROOT } from '../../scripts/run.mjs';
import { startSession } from './support/session.mjs';

const SUITE = join(ROOT, 'test/editor/host/index.cjs');
const HAS_DESKTOP = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;

test('the extension-host suite passes', { timeout: 900_000 }, async () => {
  // A crashed extension host reports success, so only the suite's own report counts.
  const report = join(await (HAS_DESKTOP ? runOnDesktop() : runInCodeServer()), 'report.json');
  expect(existsSync(report), 'the suite ran to its end').toBe(true);
  const { passed, failures } = JSON.parse(readFileSync(report, 'utf8'));
  console.log(passed.map((title) => `  ✓ ${title}`).join('\n'));
  expect(failures).toEqual([]);
  expect(passed).not.toEqual([]);
});

/** Downloads the oldest VS Code that the manifest admits. */
async function runOnDesktop() {
  const folder = mkdtempSync(join(tmpdir(), 'xen-host-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  await runTests({
    version: manifest.engines.vscode.replace('^', ''),
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: SUITE,
    launchArgs: [folder, '--disable-extensions'],
  });
  return folder;
}

async function runInCodeServer() {
  const session = await startSession({ hostsTests: true });
  onTestFinished(() => session.stop());
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  await session.page.exposeFunction('codeAutomationLog', () => {});
  await session.page.exposeFunction('codeAutomationExit', finish);
  await session.load({
    extensionDevelopmentPath: session.remoteUri(ROOT),
    extensionTestsPath: session.remoteUri(SUITE),
  });
  // A VS Code that ignores those paths opens an ordinary window, and never finishes.
  await expect.poll(() => session.page.title(), { timeout: 90_000 }).toContain('Extension Development Host');
  await finished;
  return session.folder;
}
