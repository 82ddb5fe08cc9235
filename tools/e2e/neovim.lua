-- A short session in a real Neovim. Any failed assertion is exit 1.

---@param buffer integer
---@param expected string The rules, joined by spaces.
local function await_rules(buffer, expected)
  local function rules()
    local codes = vim.tbl_map(function(diagnostic)
      return diagnostic.code
    end, vim.diagnostic.get(buffer))
    return table.concat(codes, " ")
  end
  vim.wait(30000, function()
    return rules() == expected
  end)
  assert(rules() == expected, "expected '" .. expected .. "', and got '" .. rules() .. "'")
end

---@param method string
---@param params table
---@return any
local function ask(method, params)
  local client = vim.lsp.get_clients({ name = "rangelint" })[1]
  return assert(client:request_sync("textDocument/" .. method, params, 30000, 0)).result
end

---@param text string Is searched for in the current buffer.
---@return table
local function at(text)
  assert(vim.fn.search(text, "w") > 0)
  local params = vim.lsp.util.make_position_params(0, "utf-8")
  params.range = { start = params.position, ["end"] = params.position }
  params.context = { diagnostics = {} }
  return params
end

vim.cmd.edit("my packages/app/package.json")
local app = vim.api.nvim_get_current_buf()
await_rules(app, "pinned-caret")
local found = vim.diagnostic.get(app)[1]
local underlined = vim.api.nvim_buf_get_text(app, found.lnum, found.col, found.end_lnum, found.end_col, {})
assert(underlined[1] == '"^0.0.3"', underlined[1])

assert(ask("hover", at("0.0.3")).contents.value:find("only 0.0.3"))
assert(ask("definition", at("1.0.0")).uri:find("my%%20packages/ui/package.json"))
assert(ask("completion", at("1.0.0"))[1].label == "^1.0.0")
vim.lsp.util.apply_workspace_edit(ask("codeAction", at("0.0.3"))[1].edit, "utf-8")
await_rules(app, "")

-- An unsaved change in another file.
vim.cmd.edit("my packages/ui/package.json")
vim.cmd("%substitute/1.0.0/2.0.0/")
await_rules(app, "unlinked-sibling")

vim.api.nvim_set_current_buf(app)
local actions = ask("codeAction", at("1.0.0"))
vim.lsp.util.apply_workspace_edit(actions[#actions].edit, "utf-8")
vim.cmd("wall")
await_rules(app, "")
