-- Opens a broken file, sees its diagnostic, applies the quick fix, and sees the diagnostic go.

local function await(what, condition)
  assert(vim.wait(30000, condition, 20), "waited in vain for " .. what)
end

local function await_diagnostics(count)
  await(count .. " diagnostics", function() return #vim.diagnostic.get(0) == count end)
end

local function mend()
  local broken, right = 's = "😀é"; whiel s do', 'local s = "😀é"; while s do'
  vim.fn.writefile({ "print(1)\r", broken .. "\r", "  print(s)\r", "end\r" }, "broken.lua")
  vim.cmd("edit broken.lua")
  assert(vim.bo.fileformat == "dos")
  await_diagnostics(1)
  local found = vim.diagnostic.get(0)[1]
  local marked = broken:sub(found.col + 1, found.end_col)
  assert(found.lnum == 1 and marked == "s", vim.inspect(found))

  -- An edit before the error, on its line, has to move it.
  vim.api.nvim_buf_set_text(0, 1, 0, 1, 0, { "local " })
  await("the diagnostic to move", function()
    local moved = vim.diagnostic.get(0)[1]
    return moved ~= nil and moved.col == found.col + #"local "
  end)

  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.api.nvim_win_set_cursor(0, { 2, 0 })
  vim.lsp.buf.code_action()
  await_diagnostics(0)
  local line = vim.api.nvim_buf_get_lines(0, 1, 2, true)[1]
  assert(line == right, line)
  io.stdout:write("editor: ", found.message, "; mended to: ", line, "\n")
end

local is_done, failure = pcall(mend)
if not is_done then io.stderr:write(tostring(failure), "\n") end
vim.cmd(is_done and "quitall!" or "cquit!")
