-- Prints each value of a parse, with its range in bits, as InterpreterDump does.
local function spell(value)
  if type(value) == "string" then
    return "x" .. text.hex(value)
  elseif type(value) == "boolean" or value == nil then
    return tostring(value)
  elseif type(value) == "table" or value % 1 == 0 and math.abs(value) < 2 ^ 53 then
    return integers.decimal(value)
  end
  return value ~= value and "nan" or math.abs(value) == math.huge and "inf" or string.format("%.12e", value)
end

local dump_structure

local function dump_field(path, field, depth)
  local value = field.value
  if type(value) ~= "table" or value.is_wide then
    print(path .. " " .. spell(value) .. (field.layout and string.format(" %.0f-%.0f", field.from, field.to) or ""))
  elseif value.items then
    for i, item in ipairs(value.items) do
      dump_field(path .. "." .. i - 1, item, depth)
    end
  elseif value.type and field.layout and depth < 8 then
    dump_structure(path, value, depth + 1)
  end
end

function dump_structure(path, struct, depth)
  for _, attribute in ipairs(struct.type.attributes) do
    struct.parse.problem = nil
    local field = parser.attempt(struct.parse, parser.field, struct, attribute.id)
    if field and not struct.parse.problem then
      dump_field(path .. "." .. attribute.id, field, depth)
    else
      print(path .. "." .. attribute.id .. " fails")
    end
  end
end

local function dump(name, protocol, data)
  budget.left = 1e7
  parser.prepare(protocol.types)
  -- The bytes come one at a time, as they may over TCP.
  local parse = parser.new(protocol.types, {}, "", 0)
  parse.root.io.is_open = true
  local needed = parser.run(parse)
  while needed do
    assert(parser.extend(parse, data:sub(1, math.min(needed, #data))))
    parse.root.io.is_open = needed < #data
    needed = parser.run(parse)
  end
  assert(parser.extend(parse, data))
  if parse.problem then
    print(name .. " fails")
  else
    dump_structure(name, parse.root, 0)
  end
end
