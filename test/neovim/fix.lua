-- Waits for the finding, takes its quick fix as a user would, saves, and writes what it saw to $REPORT.
local LIMIT_MS = 60000

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function main()
  assert(vim.wait(LIMIT_MS, function() return #errors() > 0 end), 'no error arrived')
  local found = errors()
  vim.api.nvim_win_set_cursor(0, { found[1].lnum + 1, found[1].col })

  local chosen
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      local title = options.format_item(item)
      if not chosen and title:find('Add VK_DEPENDENCY_BY_REGION_BIT', 1, true) then
        chosen = title
        choose(item)
      end
    end
  end
  vim.lsp.buf.code_action()
  assert(vim.wait(LIMIT_MS, function() return chosen ~= nil end), 'the fix was not offered')
  assert(vim.wait(LIMIT_MS, function() return #errors() == 0 end), 'the error stayed')
  vim.cmd('silent write')
  return { found = found }
end

local ok, result = pcall(main)
vim.fn.writefile({ vim.json.encode(ok and result or { failure = result }) }, os.getenv('REPORT'))
vim.cmd('qall!')
