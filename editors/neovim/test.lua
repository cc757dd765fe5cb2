-- Drives the server from a real Neovim, set up as the manual says.
-- From the project's root, with ll1gen on the PATH: nvim --headless --clean -c "luafile editors/neovim/test.lua"

local PATIENCE_MS = 20000

-- Debian 12 has Neovim 0.7, which starts a server in two steps.
vim.lsp.start = vim.lsp.start or function(config) vim.lsp.buf_attach_client(0, vim.lsp.start_client(config)) end

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 10), "still waiting for " .. what)
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function move_to(pattern)
  vim.cmd("normal! gg")
  assert(vim.fn.search(pattern) > 0, "no " .. pattern)
end

local function test()
  local manual = table.concat(vim.fn.readfile("docs/editors.md"), "\n")
  assert(loadstring(manual:match("```lua\n(.-)```")))()

  -- Saved as on Windows, with a character of two UTF-16 units before the places that matter.
  local path = vim.fn.tempname() .. ".g"
  vim.fn.writefile({ '%token NUM = r"[0-9]+";\r', '/* 😀 */ pub sum = sum "+" sum | NUM;\r' }, path)
  vim.cmd("edit " .. path)
  wait_for("the conflict", function() return #vim.diagnostic.get(0) > 0 end)
  local conflict = vim.diagnostic.get(0)[1]
  local underlined = vim.fn.getline(conflict.lnum + 1):sub(conflict.col + 1, conflict.end_col)
  assert(conflict.code == "G404" and underlined == 'sum "+" sum', vim.inspect(conflict))

  vim.ui.select = function(actions, _, choose) choose(actions[1], 1) end
  move_to('"+"')
  vim.lsp.buf.code_action()
  wait_for("the conflict to go", function() return #vim.diagnostic.get(0) == 0 end)
  assert(text():find('%left "+";', 1, true) and not text():find("\r"), text())

  move_to("| \\zsNUM")
  vim.lsp.buf.rename("NUMBER")
  wait_for("the new name", function() return text():find("%token NUMBER =", 1, true) and text():find("| NUMBER;") end)

  move_to("| \\zsNUMBER")
  vim.lsp.buf.definition()
  wait_for("the definition", function() return vim.fn.getline("."):find("^%%token") end)
end

local passed, fault = pcall(test)
io.stdout:write(passed and "Neovim: ok\n" or "Neovim: " .. tostring(fault) .. "\n")
vim.cmd(passed and "qall!" or "cquit!")
