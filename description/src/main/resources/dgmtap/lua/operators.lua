-- What translated expressions call, besides the functions of integers, text and streams. An absent value is nil.
local operators = {}

function operators.present(value)
  if value == nil then
    budget.undefined("a value is absent, or not read yet")
  end
  return value
end

function operators.member(struct, type_index, id)
  if type(operators.present(struct)) ~= "table" or struct.type ~= (struct.parse and struct.parse.types[type_index]) then
    budget.undefined("a structure has another type than its cast says")
  end
  return parser.field(struct, id).value
end

function operators.own(struct, id)
  return (struct.fields[id] or parser.field(struct, id)).value
end

-- A conditional is "unbox(condition and { a } or { b })", since a and b may be false or nil.
function operators.unbox(box)
  return box[1]
end

function operators.float(value)
  return value and integers.to_float(value)
end

function operators.float_modulo(a, b)
  return a - b * math.floor(a / b)
end

function operators.equal(a, b)
  if type(a) == "table" and type(b) == "table" and a.is_wide and b.is_wide then
    return integers.compare(a, b) == 0
  elseif type(a) == "string" and type(b) == "string" and #a == #b then
    budget.spend(#a / 256)
  end
  return a ~= nil and a == b
end

function operators.compare(a, b)
  if type(a) == "string" then
    return text.compare(a, b)
  end
  return a == b and 0 or integers.compare(a, b)
end

-- A list is { n = count, ... }, since its values may be nil.
function operators.one_of(list)
  for i = 2, list.n do
    if operators.equal(list[1], list[i]) then
      return true
    end
  end
  return false
end

function operators.array(list)
  local items = {}
  for i = 1, list.n do
    items[i] = { value = list[i] }
  end
  return { items = items }
end

function operators.concatenate(list)
  for i = 1, list.n do
    budget.scan(#list[i])
  end
  return table.concat(list)
end

function operators.size(all)
  return type(all) == "string" and #all or #all.items
end

function operators.item(all, index)
  if type(index) ~= "number" or index < 0 or index >= operators.size(all) then
    budget.undefined("there is no item " .. integers.decimal(index))
  end
  return type(all) == "string" and all:byte(index + 1) or all.items[index + 1].value
end

function operators.last(all)
  return operators.item(all, math.max(0, operators.size(all) - 1))
end

-- Returns the largest item if the sign is 1, and the smallest if it is -1.
function operators.extreme(all, sign)
  local best = operators.item(all, 0)
  budget.spend(operators.size(all) / 2)
  for i = 1, operators.size(all) - 1 do
    local item = operators.item(all, i)
    if best == nil or item ~= nil and operators.compare(item, best) * sign > 0 then
      best = item
    end
  end
  return best
end

function operators.to_integer(value)
  if type(value) == "boolean" then
    return value and 1 or 0
  end
  return type(value) == "number" and integers.of_float(value) or value
end

function operators.to_bytes(value)
  if type(value) ~= "table" then
    return value
  end
  budget.spend(#value.items)
  local bytes = {}
  for i, item in ipairs(value.items) do
    bytes[i] = string.char(integers.modulo(operators.to_integer(item.value), 256))
  end
  return table.concat(bytes)
end

function operators.to_array(value)
  if type(value) ~= "string" then
    return value
  end
  budget.spend(#value)
  local items = {}
  for i = 1, #value do
    items[i] = { value = value:byte(i) }
  end
  return { items = items }
end

-- The labels of an enum are listed by number, or by its decimal digits if the number is wide.
function operators.label(labels, value)
  return labels[type(value) == "number" and value or integers.decimal(value)]
end

function operators.label_or_number(labels, value)
  return operators.label(labels, value) or integers.decimal(value)
end

return operators
