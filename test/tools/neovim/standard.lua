-- Formats, lists the symbols and converts a selection with Neovim's own commands, and prints what came of it as JSON.
local seen = { shown = '' }
local write = vim.api.nvim_out_write
vim.api.nvim_out_write = function(text)
  seen.shown = seen.shown .. text
  write(text)
end
vim.ui.select = function(items, _, choose) choose(items[1]) end

vim.cmd('edit b.xml')
vim.cmd('setlocal expandtab shiftwidth=2 tabstop=2')
local xml = vim.api.nvim_get_current_buf()
vim.wait(20000, function()
  local _, client = next(vim.lsp.buf_get_clients(0))
  return client and client.initialized
end)
vim.lsp.buf.formatting_sync(nil, 20000)

local _, reply = next(vim.lsp.buf_request_sync(0, 'textDocument/documentSymbol', vim.lsp.util.make_position_params(), 20000))
seen.symbols = vim.tbl_map(function(item) return item.text end, vim.lsp.util.symbols_to_items(reply.result, xml))

vim.cmd('normal! 3GV\27')
vim.lsp.buf.range_code_action()
vim.wait(20000, function() return vim.api.nvim_get_current_buf() ~= xml or seen.shown:find('MarkupBuilder') end)
seen.inFront = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n')
seen.xml = table.concat(vim.api.nvim_buf_get_lines(xml, 0, -1, true), '\n')
io.stdout:write(vim.fn.json_encode(seen))
