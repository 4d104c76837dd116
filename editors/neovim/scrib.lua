-- Highlights Scrib's files, and starts its language server for them. It needs Neovim 0.7 or later, and no plugins.

local client

-- The dialect's newer words are keywords only at the start of a line, and not where that line sets a variable.
local highlighting = [=[
syntax case ignore
syntax keyword Statement begin end set to if elseif else endif while endwhile return MessageBox func endfunc for in step
syntax keyword Statement endfor break continue wait until ask option endask and or not runs polls
syntax match Statement /\v^\s*(match|case|once|on|every)>(\s*([-+*\/%]?\=|-\>|\[))@!/
syntax match Statement /\v^\s*(endmatch|endonce|endon|endevery|endrecord|endtemplate)>(\s*([-+*\/%]?\=|-\>|\[))@!/
syntax match Type /\v<(text|id|number|any)\ze\s+\h/
syntax match PreProc /\v^(import|const|global|extern|object|id|start|enum|record|template|script|event|handle)>/
syntax match PreProc /\v^\s*export\ze\s+func>/
syntax match Statement /\v(^event\s+\w+\s+)@<=flag>/
syntax keyword Type short long float
syntax keyword Boolean true false
syntax match Function /\v<len\ze\(/
syntax match Number /\v<\d+(\.\d*)?/
syntax match Identifier /`[^`]\+`/
syntax match String /"[^"]*"\?/
syntax match Comment /;.*/
]=]

vim.api.nvim_create_autocmd("Syntax", {
  pattern = { "scrib", "mwscript" },
  callback = function()
    -- Later, since Neovim's own handler clears the buffer's syntax.
    local buffer = vim.api.nvim_get_current_buf()
    vim.schedule(function()
      if vim.api.nvim_buf_is_valid(buffer) then
        vim.api.nvim_buf_call(buffer, function() vim.cmd(highlighting) end)
      end
    end)
  end,
})

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = { "*.mwscript", "*.mws", "*.mwresult", "*.scrib", "*.decl", "*.mwtest" },
  callback = function(event)
    local is_dialect = event.file:match("%.scrib$") or event.file:match("%.decl$")
    vim.bo[event.buf].filetype = is_dialect and "scrib" or "mwscript"
    vim.bo[event.buf].commentstring = "; %s"
    -- The server formats with the buffer's indentation. This is that of `scrib fmt`.
    vim.bo[event.buf].expandtab = true
    vim.bo[event.buf].shiftwidth = 4
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    -- The server finds each file's project itself, so one serves them all.
    client = client or vim.lsp.start_client({ name = "scrib", cmd = { "scrib", "lsp" } })
    vim.lsp.buf_attach_client(event.buf, client)
  end,
})
