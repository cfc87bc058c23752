import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { fromCondaForge } from '../../../scripts/tool-cache.mjs';
import { blockOn } from '../../support/manual.mjs';

const inProject = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const MANUAL_SET_UP = blockOn('docs/protocol.md', 'lua');
const FORMATTED = '<r>\n  <a id="x"/>\n  <a id="y"/>\n</r>';

/** Runs a script of this folder in the current Neovim, and gives what it printed. */
function inNeovim(setUp, script) {
  const folder = mkdtempSync(join(tmpdir(), 'xen-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'init.lua'), setUp);
  writeFileSync(join(folder, 'a.xml'), '<r>\n  <a>😀 &</a>\n</r>\n');
  writeFileSync(join(folder, 'b.xml'), '<r><a id="x"/><a id="y"/></r>\n');
  writeFileSync(join(folder, 'q.xenq'), 'source: b.xml\ncount(//a)\n');
  writeFileSync(join(folder, 'xen-language-server'), `#!/bin/sh\nexec node "${inProject('dist/server.js')}" "$@"\n`, {
    mode: 0o755,
  });
  copyFileSync(inProject(`test/tools/neovim/${script}`), join(folder, script));
  const nvim = join(fromCondaForge('nvim', '0.12.2'), 'bin/nvim');
  const output = execFileSync(nvim, ['--headless', '-n', '-u', 'init.lua', '-c', `luafile ${script}`, '-c', 'qa!'], {
    cwd: folder,
    env: { PATH: folder + delimiter + process.env.PATH, HOME: folder, TMPDIR: folder },
    stdio: 'pipe',
    timeout: 100_000,
  });
  return JSON.parse(output.toString());
}

test("with the manual's set-up, Neovim formats, lists symbols, opens the code for a selection and shows a sheet's results", () => {
  expect(inNeovim(MANUAL_SET_UP, 'standard.lua')).toMatchObject({
    xml: FORMATTED,
    symbols: ['[Field] r', '[Field] a x', '[Field] a y'],
    inFront: expect.stringMatching(/^import groovy[^]*xml\.a\(id: 'y'\)$/),
    results: ['→ 2'],
  });
});

test("the manual's set-up gives Neovim diagnostics, hover and queries", () => {
  expect(inNeovim(MANUAL_SET_UP, 'session.lua')).toEqual({
    // Neovim counts columns in bytes.
    diagnostics: [[1, 10, expect.stringContaining('&amp;')]],
    hover: expect.stringContaining('/r/a[2]/@k'),
    query: '😀 &',
    mended: true,
  });
});
