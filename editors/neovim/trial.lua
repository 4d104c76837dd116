-- Tries the server in a real editor. With `scrib` on the PATH, in the repository's root:
--   nvim --headless --clean -S editors/neovim/scrib.lua -S editors/neovim/trial.lua

local function trial()
  local file = vim.fn.tempname() .. ".mwscript"
  vim.fn.writefile({ "Begin Gate", "short bolts", "set bolts to bolst + 1", "Lock bolts", "End" }, file)
  vim.cmd("edit " .. vim.fn.fnameescape(file))

  assert(vim.wait(10000, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostic came")
  local found = vim.diagnostic.get(0)[1]
  assert(found.lnum == 2 and found.col == 13, "the diagnostic is in the wrong place")
  print("diagnostic: " .. found.message:gsub("\n", " "))

  assert(vim.fn.synIDattr(vim.fn.synID(2, 1, true), "name") == "Type", "`short` is not highlighted")

  local function ask(method, extra)
    local place = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 3, character = 7 } }
    local _, answer = next(vim.lsp.buf_request_sync(0, method, vim.tbl_extend("force", place, extra), 10000))
    return answer.result
  end
  local first = ask("textDocument/completion", {}).items[1]
  assert(first.label == "bolts", "the local is not offered first")
  print("completion: " .. first.label .. " (" .. first.detail .. ")")

  vim.lsp.util.apply_workspace_edit(ask("textDocument/rename", { newName = "bars" }), "utf-16")
  local text = table.concat(vim.api.nvim_buf_get_lines(0, 1, 4, true), " / ")
  assert(text == "short bars / set bars to bolst + 1 / Lock bars", text)
  print("rename: " .. text)

  local test = vim.fn.fnamemodify(file, ":h") .. "/gate.mwtest"
  vim.fn.writefile({ "test shut", "expect Gate.bars == 0", "expect Gate.bolts == 0", "end" }, test)
  vim.cmd("split " .. vim.fn.fnameescape(test))
  assert(vim.wait(10000, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostic came for the test")
  found = vim.diagnostic.get(0)
  assert(#found == 1 and found[1].lnum == 2, "the test does not see the unsaved script")
  print("test: " .. found[1].message:gsub("\n", " ") .. "\n")
end

local passed, cause = pcall(trial)
if not passed then
  print(cause .. "\n")
end
vim.cmd(passed and "qall!" or "cquit!")
