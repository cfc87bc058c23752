import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/folders.mjs';

const SERVER = fileURLToPath(new URL('../../../dist/server.js', import.meta.url));
const SESSION = `
local function shown(text)
  return (vim.wait(30000, function()
    return vim.tbl_contains(vim.tbl_map(function(each) return each.message end, vim.diagnostic.get(0)), text)
  end))
end
vim.cmd('edit q.xenq')
vim.lsp.buf_attach_client(0, vim.lsp.start_client({ cmd = { vim.env.NODE, vim.env.SERVER, '--stdio' } }))
local seen = { first = shown('→ 2') }
vim.fn.writefile({ '<r><book/></r>' }, 'a.xml')
seen.changed = shown('→ 1')
seen.errorLine = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1].lnum
local place = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 2, character = 3 } }
local _, reply = next(vim.lsp.buf_request_sync(0, 'textDocument/completion', place, 30000))
seen.offered = reply.result.items[1].label
io.stdout:write(vim.fn.json_encode(seen))
`;

test('a sheet works in an old Neovim, which has no inlay hints', () => {
  const { root } = folderWith({
    'a.xml': '<r><book/><book/></r>',
    'q.xenq': 'source: a.xml\ncount(//book)\n/r/\n',
    'session.lua': SESSION,
  });
  const env = { PATH: process.env.PATH, HOME: root, NODE: process.execPath, SERVER };
  const printed = execFileSync('nvim', ['--headless', '-n', '-u', 'NONE', '-c', 'luafile session.lua', '-c', 'qa!'], {
    cwd: root,
    env,
    timeout: 100_000,
  });
  expect(JSON.parse(printed)).toEqual({ first: true, changed: true, errorLine: 2, offered: 'book' });
});
