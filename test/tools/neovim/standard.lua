-- Formats, lists the symbols, converts a selection and opens a sheet with Neovim's own commands, and prints what came of
-- it as JSON.
local seen = {}
vim.ui.select = function(items, _, choose) choose(items[1]) end

vim.cmd('edit b.xml')
vim.cmd('setlocal expandtab shiftwidth=2 tabstop=2')
local xml = vim.api.nvim_get_current_buf()
vim.wait(20000, function() return #vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/formatting' }) > 0 end)
vim.lsp.buf.format({ timeout_ms = 20000 })

local document = { textDocument = vim.lsp.util.make_text_document_params() }
local _, reply = next(vim.lsp.buf_request_sync(0, 'textDocument/documentSymbol', document, 20000))
seen.symbols = vim.tbl_map(function(item) return item.text end, vim.lsp.util.symbols_to_items(reply.result, xml, 'utf-16'))

vim.lsp.buf.code_action({ range = { start = { 3, 2 }, ['end'] = { 3, 12 } } })
vim.wait(20000, function() return vim.api.nvim_get_current_buf() ~= xml end)
seen.inFront = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n')
seen.xml = table.concat(vim.api.nvim_buf_get_lines(xml, 0, -1, true), '\n')

vim.cmd('edit q.xenq')
local function results()
  return vim.tbl_map(function(each) return each.inlay_hint.label end, vim.lsp.inlay_hint.get({ bufnr = 0 }))
end
vim.wait(20000, function() return vim.lsp.inlay_hint.is_enabled({ bufnr = 0 }) and results()[1] == '→ 2' end)
seen.results = results()
io.stdout:write(vim.fn.json_encode(seen))
