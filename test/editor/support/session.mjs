import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { startCodeServer } from '../../../scripts/code-server.mjs';
import { launchChromium } from '../../support/chromium.mjs';

const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.editorLargeFileConfirmation': 1024,
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.commandCenter.enabled': false,
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'editor.cursorBlinking': 'solid',
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'typescript.disableAutomaticTypeAcquisition': true,
};

/**
 * Starts code-server and a browser on a new workspace. `files` maps each relative path to its text, its bytes or
 * `{ copyOf: path }`. `workspace` names a .code-workspace among them to open. `helper` is the folder of another
 * extension to install. Sessions share nothing, so several can run at once.
 */
export async function startSession({
  vsix,
  files = {},
  workspace,
  settings,
  viewport = { width: 1280, height: 800 },
  scale,
  helper,
  hostsTests,
}) {
  const browser = await launchChromium();
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'xen-editor-')));
  const folder = join(home, 'workspace');
  writeFiles(folder, files);
  if (helper) cpSync(helper, join(home, 'extensions/helper'), { recursive: true });
  const server = await startCodeServer({ home, vsix, hostsTests, settings: { ...QUIET_SETTINGS, ...settings } });
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await browser.newPage({ viewport, deviceScaleFactor: scale, permissions, locale: 'en-US' });
  const opened = workspace ? { workspace: join(folder, workspace) } : { folder };
  return {
    page,
    folder,
    serverPid: server.pid,
    remoteUri: (path) => server.url.replace('http', 'vscode-remote') + path,
    load: (payload = {}) =>
      page.goto(
        `${server.url}/?${new URLSearchParams({ ...opened, payload: JSON.stringify(Object.entries(payload)) })}`,
      ),
    async stop() {
      await browser.close();
      await server.stop();
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

function writeFiles(folder, files) {
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) {
    const file = join(folder, name);
    mkdirSync(dirname(file), { recursive: true });
    if (content.copyOf) cpSync(content.copyOf, file, { recursive: true });
    else writeFileSync(file, content);
  }
}
