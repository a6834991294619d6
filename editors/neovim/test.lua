-- Drives `pl0 lsp` from Neovim, set up by the very lines that docs/editors.md gives. From the project's folder:
--   PATH=target/release:$PATH nvim --headless --clean -n -c 'luafile editors/neovim/test.lua'

local PATIENCE_MS = 30000

local function await(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 10), "gave up waiting for " .. what)
end

local function line(number)
  return vim.api.nvim_buf_get_lines(0, number - 1, number, true)[1]
end

--- Puts the cursor on the first `text` of a line.
local function go_to(number, text)
  vim.api.nvim_win_set_cursor(0, { number, line(number):find(text, 1, true) - 1 })
end

local function ask(method)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.context = { includeDeclaration = true }
  local _, response = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE_MS))
  return assert(response.result, method)
end

--- The text that the first error is shown under, or nil if there is no error.
local function first_error()
  local found = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
  return found and line(found.lnum + 1):sub(found.col + 1, found.end_col)
end

--- Each program declares `total` on line 1, misspells it on line 2, and uses it on line 3.
local function work_on(name, lines)
  local path = vim.fn.tempname() .. " 作业 " .. name
  vim.fn.writefile(vim.tbl_map(function(text) return text .. "\r" end, lines), path)
  vim.cmd("edit! " .. vim.fn.fnameescape(path))
  assert(vim.bo.fileformat == "dos")
  await("the error", function() return first_error() == "totl" end)

  go_to(3, "total")
  local hover = ask("hover").contents.value
  assert(hover:find("level 0, address 3", 1, true) and hover:find("LOD", 1, true), hover)
  assert(#ask("references") == 2 and ask("documentSymbol")[1].name == "total")
  assert(vim.tbl_contains(vim.tbl_map(function(item) return item.label end, ask("completion")), "while"))
  vim.lsp.buf.definition()
  await("the jump", function() return vim.fn.line(".") == 1 and vim.fn.expand("<cword>") == "total" end)

  go_to(2, "totl")
  vim.lsp.buf.code_action()
  await("the quick fix", function() return line(2):find("total") and not first_error() end)
  vim.lsp.buf.rename("sum")
  await("the new name", function() return line(1):find("sum") end)
  for number, text in ipairs(lines) do
    assert(line(number) == text:gsub("tota?l", "sum"), line(number))
  end

  go_to(3, "sum")
  vim.cmd("normal! ix")
  await("the new error", function() return first_error() == "xsum" end)
  vim.cmd("normal! x")
  await("no error", function() return not first_error() end)
  vim.cmd("silent write")
  assert(vim.fn.system({ "pl0", path }) == "42\n")
  io.stdout:write("ok ", name, "\n")
end

local function main()
  local manual = table.concat(vim.fn.readfile("docs/editors.md"), "\n")
  assert(loadstring(manual:match("```lua\n(.-)```")))()
  vim.ui.select = function(choices, _, choose) choose(choices[1]) end
  work_on("a.pl0", { "(* 😀 *) var total;", "begin (* 中😀 *) totl := 42;", "(* 😀 *) write(total) end." })
  work_on("a.pl0p", { "var total: integer;", "begin (* 中😀 *) totl := 42;", "(* 😀 *) writeln(total) end." })
  work_on("a.pl0x", { "/* 😀 */ var total;", "{ /* 中😀 */ totl := 42;", "/* 😀 */ print(total); }" })
  work_on("a.cm", { "/* 😀 */ int total;", "void main(void) { /* 中😀 */ totl = 42;", "/* 😀 */ output(total); }" })
end

local passed, failure = xpcall(main, debug.traceback)
if not passed then
  io.stderr:write(failure, "\n")
end
vim.cmd(passed and "qall!" or "cquit")
