-- The language server with Neovim as its client. From the root of the project, after `cargo build`:
--     nvim --headless --clean -n -c "luafile tests/neovim.lua"

local PROGRAM = {
  "; 😀 Adds to a word.",
  "        MACRO",
  "        BUMP    &WORD, &BY=ONE",
  "        MOVER   AREG, &WORD",
  "        ADD     AREG, &BY",
  "        MOVEM   AREG, &WORD",
  "        MEND",
  "        START   100",
  "योग:\u{200b}    BUMP    TOTL",
  "        BC      LT, योग",
  "        STOP",
  "TOTAL   DC      5",
  "ONE     DC      1",
  "        END",
}

local function expect(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

local function line(number)
  return vim.fn.getline(number)
end

local function wait_for_codes(expected)
  local function codes()
    return vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(0))
  end
  vim.wait(30000, function() return vim.deep_equal(codes(), expected) end)
  expect(codes(), expected)
end

-- Puts the cursor on a text in a line, and lets Neovim work out the protocol's position for that.
local function at(number, text, more)
  vim.api.nvim_win_set_cursor(0, { number, line(number):find(text, 1, true) - 1 })
  return vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
end

local function ask(what, params)
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. what, params, 30000)))
  return response.result, response.error or response.err
end

local tests = {}

local function test(name, body)
  table.insert(tests, { name = name, body = body })
end

test("a fault in a generated line is at the argument, and is mended there", function()
  wait_for_codes({ "E210" })
  local message = vim.diagnostic.get(0)[1]
  expect(line(9):sub(message.col + 1, message.end_col), "TOTL")
  local params = at(9, "TOTL", { context = { diagnostics = {} } })
  params.range = { start = params.position, ["end"] = params.position }
  vim.lsp.util.apply_workspace_edit(ask("codeAction", params)[1].edit, "utf-16")
  expect(line(9), "योग:\u{200b}    BUMP    TOTAL")
  wait_for_codes({})
end)

test("a hover has the expansion of a call", function()
  assert(ask("hover", at(9, "BUMP")).contents.value:find("101  +01 1 106", 1, true))
end)

test("a name leads to its definition and its uses", function()
  expect(ask("definition", at(9, "TOTAL")).range.start, { line = 11, character = 0 })
  expect(#ask("references", at(4, "WORD", { context = { includeDeclaration = false } })), 2)
end)

test("a rename is made, or refused with its reason", function()
  vim.lsp.util.apply_workspace_edit(ask("rename", at(10, "योग", { newName = "TOP" })), "utf-16")
  expect({ line(9), line(10) }, { "TOP:\u{200b}    BUMP    TOTAL", "        BC      LT, TOP" })
  local _, refusal = ask("rename", at(10, "TOP", { newName = "ONE" }))
  expect(refusal.message, "`ONE` is taken, in line 13.")
end)

test("there is help with typing", function()
  expect(ask("completion", at(10, "LT"))[1].label, "LT")
  expect(ask("signatureHelp", at(9, "TOTAL")).signatures[1].label, "BUMP &WORD, &BY=ONE")
end)

test("the file has a shape", function()
  local file = at(1, ";", { range = { start = { line = 0, character = 0 }, ["end"] = { line = 11, character = 0 } } })
  expect(vim.tbl_map(function(it) return it.name end, ask("documentSymbol", file)), { "BUMP", "TOP", "TOTAL", "ONE" })
  expect(ask("foldingRange", file), { { startLine = 1, endLine = 6 } })
  expect(vim.tbl_map(function(it) return it.label end, ask("inlayHint", file)), { "LC 100", "LC 103", "LC 104" })
  expect(vim.list_slice(ask("semanticTokens/full", file).data, 1, 5), { 0, 0, 20, 0, 0 })
end)

test("a mistake below a missing MEND is still found", function()
  vim.fn.setline(11, "        STOPP")
  vim.fn.deletebufline("", 7)
  wait_for_codes({ "E101", "E201" })
end)

local function start()
  vim.cmd("edit " .. vim.fn.fnameescape(vim.fn.tempname() .. " lab é.asm"))
  vim.bo.fileformat = "dos"
  vim.fn.setline(1, PROGRAM)
  vim.lsp.buf_attach_client(0, vim.lsp.start_client({ name = "toolchain", cmd = { "target/debug/toolchain", "lsp" } }))
end

table.insert(tests, 1, { name = "the server starts", body = start })
local failed = 0
for _, each in ipairs(tests) do
  local has_passed, reason = pcall(each.body)
  io.stdout:write(has_passed and "ok      " or "FAILED  ", each.name, has_passed and "" or ": " .. reason, "\n")
  failed = failed + (has_passed and 0 or 1)
end
io.stdout:write(("neovim: %d passed, %d failed\n"):format(#tests - failed, failed))
vim.cmd(failed == 0 and "quitall!" or "cquit")
