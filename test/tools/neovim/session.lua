-- Uses the server as a person would, and prints what Neovim got as JSON.
local function messages()
  vim.wait(20000, function() return #vim.diagnostic.get(0) > 0 end)
  return vim.tbl_map(function(each) return { each.lnum, each.col, each.message } end, vim.diagnostic.get(0))
end

local function request(method, params)
  local _, reply = next(vim.lsp.buf_request_sync(0, method, params, 20000))
  return reply.result
end

vim.cmd('edit a.xml')
local seen = { diagnostics = messages() }
vim.api.nvim_buf_set_lines(0, 1, 2, true, { '  <a>😀 &amp;</a><a k="1"/>' })
vim.fn.search('k=')
seen.hover = request('textDocument/hover', vim.lsp.util.make_position_params(0, 'utf-16')).contents.value
seen.query = request('xen/query', { uri = vim.uri_from_bufnr(0), expression = '.a[0]' }).items[1].value
seen.mended = vim.wait(20000, function() return #vim.diagnostic.get(0) == 0 end)
io.stdout:write(vim.fn.json_encode(seen))
