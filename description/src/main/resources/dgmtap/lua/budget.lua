-- Failures, and the bound on work. A failure is a table, so that it differs from an error in this script.
local budget = { left = 0 }

-- The kind is "malformed" if the bytes break the description, and "undecoded" if nobody is to blame.
function budget.fail(kind, text)
  error({ kind = kind, text = text }, 0)
end

function budget.undefined(text)
  budget.fail("undecoded", text)
end

function budget.spend(steps)
  budget.left = budget.left - steps
  if budget.left < 0 then
    budget.undefined("decoding it takes too much work")
  end
end

-- Pays for bytes that are copied or searched in one call, rather than by a loop in Lua.
function budget.scan(byte_count)
  budget.spend(byte_count / 16)
end

return budget
