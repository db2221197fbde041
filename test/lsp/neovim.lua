-- Edits a.fex as a user would, and prints what Neovim's own client has made of the server's answers.
local function until_true(what, holds)
  assert(vim.wait(100000, holds, 10), "Still waiting for " .. what)
end

local function ask(method, line, character, more)
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = character } }
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, vim.tbl_extend("force", params, more or {}), 100000))
  return reply.result
end

local function marks()
  return vim.tbl_map(function(each)
    return vim.fn.getline(each.lnum + 1):sub(each.col + 1, each.end_col)
  end, vim.diagnostic.get(0))
end

local ok, failure = pcall(function()
  local seen = {}
  until_true("both errors", function() return #marks() == 2 end)
  seen.marks = marks()

  vim.cmd([[%s/Nmber/Number/ | %s/n.length/n/]])
  until_true("no error", function() return #marks() == 0 end)
  seen.hover = ask("hover", 0, 0).contents.value

  vim.lsp.util.apply_workspace_edit(ask("rename", 1, 0, { newName = "Count" }), "utf-16")
  vim.cmd("write")
  io.stdout:write(vim.json.encode(seen))
end)
if not ok then io.stderr:write(failure) end
vim.cmd(ok and "qall!" or "cquit")
