-- Does in Neovim what the writer of a grammar does, and looks at what the editor then has.

local PATIENCE_MS = 60000

local function expect(found, wanted)
  if not vim.deep_equal(found, wanted) then
    error(("expected %s\nfound %s"):format(vim.inspect(wanted), vim.inspect(found)), 2)
  end
end

-- The server answers in its own time.
local function eventually(look, wanted)
  vim.wait(PATIENCE_MS, function() return vim.deep_equal(look(), wanted) end, 5)
  expect(look(), wanted)
end

local function line(number)
  return function() return vim.fn.getline(number) end
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

-- The text under each error that has any.
local function underlined()
  local texts = vim.tbl_map(function(found)
    return vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
  end, errors())
  return vim.tbl_filter(function(text) return text ~= "" end, texts)
end

local function open(name, lines)
  if lines then vim.fn.writefile(lines, name) end
  vim.cmd("edit " .. vim.fn.fnameescape(name))
  eventually(function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client ~= nil and client.initialized
  end, true)
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c") > 0, text)
end

local function ask(method)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE_MS))
  return assert(answer.result, vim.inspect(answer))
end

local function field(name, list)
  return vim.tbl_map(function(item) return item[name] end, list)
end

-- Returns the title of the first fix that is offered at the cursor, and takes it.
local function take_fix()
  local title
  vim.ui.select = function(items, options, choose)
    title = options.format_item(items[1])
    choose(items[1], 1)
  end
  vim.lsp.buf.code_action()
  eventually(function() return title ~= nil end, true)
  return title
end

local steps = {}

local function step(name, work)
  table.insert(steps, { name = name, work = work })
end

step("a typo is underlined after wide characters, and its fix mends it", function()
  vim.fn.writefile({ "%token <u8> NUMBER /[0-9]/ { 0 }", "%type <u8> term", "%%", "term : NUMBER ;" }, "terms é.y")
  open("sums.y", { '%include "terms é.y"', "%type <u8> sum", "%%", "sum : \"😀\" trem { $term } ;" })
  eventually(underlined, { "trem" })
  go_to("trem")
  expect(take_fix(), "did you mean `term`?")
  eventually(line(4), "sum : \"😀\" term { $term } ;")
  eventually(errors, {})
end)

step("a conflict has its example as it is typed, and its fix removes it", function()
  vim.fn.append(4, "sum : sum '+' sum ;")
  eventually(underlined, { "sum '+' sum" })
  local messages = table.concat(field("message", errors()), "\n")
  assert(messages:find("this input has two readings: ", 1, true), messages)
  go_to("sum '+'")
  take_fix()
  eventually(errors, {})
  go_to("%left '+'")
end)

step("hover shows a symbol and a directive", function()
  go_to("term {")
  local shown = vim.lsp.util.convert_input_to_markdown_lines(ask("hover").contents)
  expect(shown, { "```yacc", "term -> u8", "    : NUMBER", "// FIRST: NUMBER", "```" })
  go_to("%left")
  assert(ask("hover").contents.value:find("groups to the left"))
end)

step("the outline, the references and the semantic tokens", function()
  expect(field("name", ask("documentSymbol")), { "sum", "sum" })
  go_to("term {")
  vim.lsp.buf.references()
  eventually(function() return #vim.fn.getqflist() end, 4)
  vim.cmd("cclose | buffer sums.y")
  expect(vim.list_slice(ask("semanticTokens/full").data, 1, 3), { 0, 0, #"%include" })
end)

step("a half-typed rule gets completions", function()
  vim.fn.append(vim.fn.line("$"), "other : ( NU ")
  go_to("NU \\$")
  vim.cmd("normal! ll")
  local items = vim.lsp.util.text_document_completion_list_to_complete_items(ask("completion"), "NU")
  expect(field("word", items), { "NUMBER" })
  vim.cmd("$delete")
end)

step("a rename reaches `$name` and an included file, where the definition is", function()
  go_to("term {")
  vim.lsp.buf.rename("atom")
  eventually(line(5), "sum : \"😀\" atom { $atom } ;")
  go_to("atom {")
  -- Neovim tells the server of the other buffer's change a little later.
  eventually(function() return #ask("definition") end, 1)
  vim.lsp.buf.definition()
  eventually(function() return { vim.fn.expand("%:t"), vim.fn.getline(".") } end, { "terms é.y", "atom : NUMBER ;" })
  expect(vim.fn.getline(2), "%type <u8> atom")
end)

step("a file with CRLF is formatted", function()
  open("dos.y", { "%%\r", "s:'é'\r", "|s 'x';\r" })
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = PATIENCE_MS })
  else
    vim.lsp.buf.formatting_sync(nil, PATIENCE_MS)
  end
  vim.cmd("silent write")
  expect(vim.fn.readfile("dos.y", "b"), { "%%\r", "\r", "s\r", "    : 'é'\r", "    | s 'x'\r", "    ;\r", "" })
end)

step("an edit of a large grammar has its diagnostics", function()
  open("mruby.y")
  go_to("top_stmt        :")
  local number = vim.fn.line(".")
  local function edit(text, look, wanted)
    local start = vim.loop.hrtime()
    vim.fn.setline(number, text)
    eventually(look, wanted)
    io.stdout:write(("     %d ms for `%s`\n"):format((vim.loop.hrtime() - start) / 1e6, text))
  end
  edit("top_stmt : typo", underlined, { "typo" })
  edit("top_stmt : stmt", errors, {})
  edit("top_stmt : stmt | stmt", function() return #errors() > 0 end, true)
end)

for _, each in ipairs(steps) do
  local is_ok, fault = xpcall(each.work, debug.traceback)
  io.stdout:write(is_ok and "ok   " or "FAIL ", each.name, "\n")
  if not is_ok then
    io.stdout:write(fault, "\n")
    vim.cmd("cquit")
  end
end
vim.cmd("qall!")
