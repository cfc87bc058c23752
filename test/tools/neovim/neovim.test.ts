import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';

const inProject = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

test("the manual's set-up gives Neovim diagnostics, hover and queries", () => {
  const folder = mkdtempSync(join(tmpdir(), 'xen-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [, setUp] = /```lua\n([^]*?)```/.exec(readFileSync(inProject('docs/protocol.md'), 'utf8'));
  writeFileSync(join(folder, 'init.lua'), setUp);
  writeFileSync(join(folder, 'a.xml'), '<r>\n  <a>😀 &</a>\n</r>\n');
  writeFileSync(join(folder, 'xen-language-server'), `#!/bin/sh\nexec node "${inProject('dist/server.js')}" "$@"\n`, {
    mode: 0o755,
  });
  copyFileSync(inProject('test/tools/neovim/session.lua'), join(folder, 'session.lua'));

  const output = execFileSync(
    'nvim',
    ['--headless', '-n', '-u', 'init.lua', '-c', 'luafile session.lua', '-c', 'qa!'],
    {
      cwd: folder,
      env: { PATH: folder + delimiter + process.env.PATH, HOME: folder },
      timeout: 100_000,
    },
  );
  expect(JSON.parse(output.toString())).toEqual({
    // Neovim counts columns in bytes.
    diagnostics: [[1, 10, expect.stringContaining('&amp;')]],
    hover: expect.stringContaining('/r/a[2]/@k'),
    query: '😀 &',
    mended: true,
  });
});
