-- Writes a message as one line, by the templates of its types.
local summaries = {}
local MAX_LINE, MAX_TEXT, MAX_HEX_BYTES, MAX_VALUES = 240, 120, 8, 500
local of_value

local function spell_address(bytes)
  if #bytes == 4 then
    return table.concat({ bytes:byte(1, 4) }, ".")
  end
  local groups = ":" .. text.hex(bytes):gsub("....", function(group)
    return string.format("%x:", tonumber(group, 16))
  end)
  for count = 8, 2, -1 do
    local from, to = groups:find(":" .. ("0:"):rep(count), 1, true)
    if from then
      return groups:sub(2, from - 1) .. "::" .. groups:sub(to + 1, -2)
    end
  end
  return groups:sub(2, -2)
end

-- Returns the text of a value that is no structure and no array.
function summaries.spell(protocol, value, kind)
  if type(value) == "boolean" then
    return tostring(value)
  elseif type(value) ~= "string" then
    local label = protocol.enums[kind] and operators.label(protocol.enums[kind], value)
    return label and label:upper() or kind == "real" and text.real(operators.float(value)) or integers.decimal(value)
  elseif kind == "text" then
    local shown = text.printable(text.cut(value, MAX_TEXT))
    return shown:find(" ") and '"' .. shown:gsub('"', '\\"') .. '"' or shown
  elseif kind == "address" and (#value == 4 or #value == 16) then
    return spell_address(value)
  end
  return #value <= MAX_HEX_BYTES and text.hex(value) or "(" .. #value .. " bytes)"
end

local function join(line, separator, addition)
  return (line == "" or addition == "") and line .. addition or line .. separator .. addition
end

local function is_group(value)
  return type(value) == "table" and value.type and not value.type.show
end

local function of_member(writer, struct, id)
  local field = parser.attempt(struct.parse, parser.field, struct, id)
  return field and of_value(writer, field, struct.type.kinds[id]) or ""
end

local function of_placeholder(writer, struct, part)
  if part.condition and not parser.attempt(struct.parse, part.condition, struct) then
    return ""
  elseif part.id then
    return of_member(writer, struct, part.id)
  end
  return of_value(writer, { value = parser.attempt(struct.parse, part.value, struct) }, part.kind)
end

-- A word is left out if it has placeholders, and none of them gives anything.
local function of_template(writer, struct, template)
  local line = ""
  for _, parts in ipairs(template) do
    local word, has_placeholder, has_value = "", false, false
    for _, part in ipairs(parts) do
      if type(part) == "string" then
        word = word .. part
      else
        local value = of_placeholder(writer, struct, part)
        word, has_placeholder, has_value = word .. value, true, has_value or value ~= ""
      end
    end
    line = join(line, " ", (has_value or not has_placeholder) and word or "")
  end
  return line
end

local function of_structure(writer, struct)
  if struct.type.summary then
    return of_template(writer, struct, struct.type.summary)
  elseif struct.type.show then
    return of_member(writer, struct, struct.type.show)
  end
  local line = ""
  for _, attribute in ipairs(struct.type.seq) do
    local value = attribute.in_summary and of_member(writer, struct, attribute.id) or ""
    if value ~= "" then
      line = join(line, " ", is_group(struct.fields[attribute.id].value) and value or attribute.id .. "=" .. value)
    end
  end
  return line
end

local function is_full(writer)
  return writer.value_count > MAX_VALUES or writer.size > MAX_LINE
end

function of_value(writer, field, declared_kind)
  local value = field.value
  if value == nil or is_full(writer) then
    return ""
  end
  writer.value_count = writer.value_count + 1
  if type(value) ~= "table" or value.is_wide then
    local spelt = summaries.spell(writer.protocol, value, field.layout and field.layout.kind or declared_kind)
    writer.size = writer.size + #spelt
    return spelt
  elseif value.type then
    return of_structure(writer, value)
  end
  local line = ""
  for _, item in ipairs(value.items or {}) do
    if is_full(writer) then
      break
    end
    line = join(line, is_group(item.value) and ", " or " ", of_value(writer, item, declared_kind))
  end
  return line
end

-- Without a template, it is the structure's own summary.
function summaries.write(protocol, struct, template)
  local writer = { protocol = protocol, value_count = 0, size = 0 }
  return text.cut(parser.attempt(struct.parse, template and of_template or of_structure, writer, struct, template)
    or "", MAX_LINE)
end

return summaries
