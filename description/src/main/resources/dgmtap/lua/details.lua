-- Declares a protocol's fields to Wireshark, and puts a message into the packet details.
local details = {}
local floor = math.floor
local MAX_DEPTH = 90
local RANGES = {
  uint32 = { 0, 2 ^ 32 }, int32 = { -2 ^ 31, 2 ^ 31 }, uint64 = { 0, 2 ^ 64 }, int64 = { -2 ^ 63, 2 ^ 63 },
}

local function fits(value, field_type)
  local range = RANGES[field_type]
  if type(value) == "number" then
    return value >= range[1] and value < range[2]
  end
  return integers.compare(value, range[1]) >= 0 and integers.compare(value, range[2]) < 0
end

local function value_names(labels, field_type)
  local names = {}
  for number, label in pairs(labels or {}) do
    if type(number) == "number" and fits(number, field_type) then
      names[number] = label:upper()
    end
  end
  return next(names) and names or nil
end

local function new_field(filter, entry, labels)
  if RANGES[entry.type] then
    return ProtoField[entry.type](filter, entry.id, base.DEC, value_names(labels, entry.type), nil, entry.doc)
  end
  return ProtoField.new(entry.id, filter, ftypes[entry.type:upper():gsub("IPV", "IPv")], nil, nil, nil, entry.doc)
end

function details.declare(protocol, proto, name)
  protocol.type_field = ProtoField.string(name .. ".message.type", "Message type")
  protocol.rest_field = ProtoField.bytes(name .. ".message.undecoded", "Undecoded bytes")
  local fields = { protocol.type_field, protocol.rest_field }
  protocol.entries = {}
  for _, entry in ipairs(protocol.fields) do
    entry.field = new_field(name .. "." .. entry.filter, entry, protocol.enums[entry.kind])
    protocol.entries[entry.id .. " " .. entry.kind], fields[#fields + 1] = entry, entry.field
  end
  proto.fields = fields

  local group, severity, experts = expert.group, expert.severity, {}
  protocol.experts = {}
  for kind, traits in pairs({
    malformed = { "Malformed message", group.MALFORMED, severity.ERROR },
    undecoded = { "Message not decoded in full", group.UNDECODED, severity.WARN },
    error = { "Broken rule", group.PROTOCOL, severity.ERROR },
    warning = { "Warning of a rule", group.PROTOCOL, severity.WARN },
    note = { "Note of a rule", group.PROTOCOL, severity.NOTE },
  }) do
    protocol.experts[kind] = ProtoExpert.new(name .. ".expert." .. kind, traits[1], traits[2], traits[3])
    experts[#experts + 1] = protocol.experts[kind]
  end
  proto.experts = experts
end

-- A view is { protocol, tvb, offset, size, allowance }: one frame within the bytes that Wireshark has given.
local function range_of(view, from, to)
  local start = math.min(floor(from / 8), view.size)
  local stop = math.max(start, math.min(to and math.ceil(to / 8) or view.size, view.size))
  -- Wireshark takes no range that starts at the end of its bytes.
  return view.tvb(floor(math.min(view.offset + start, view.tvb:len() - 1)), floor(stop - start))
end

-- Draws the bits of a field within its bytes, as Wireshark does for a mask. Their place is known only now.
local function bit_pattern(field)
  local digits, is_little, count = {}, field.layout.endian == "little", field.layout.count
  local before = field.from % 8
  local after = -(before + count) % 8
  for i = 1, count do
    digits[i] = integers.decimal(integers.bit_and(integers.shift_right(operators.to_integer(field.value), count - i), 1))
  end
  local bits = ("."):rep(is_little and after or before) .. table.concat(digits) .. ("."):rep(is_little and before or after)
  return bits:gsub("....", "%0 ") .. "= "
end

local function add_scalar(view, tree, range, id, value, kind)
  if kind == "address" then
    kind = #value == 4 and "ipv4" or #value == 16 and "ipv6" or "bytes"
  end
  local entry = view.protocol.entries[id .. " " .. tostring(kind)]
  if not entry or RANGES[entry.type] and not fits(value, entry.type) then
    return tree:add(range, id .. ": " .. summaries.spell(view.protocol, value, kind))
  elseif entry.type == "uint64" or entry.type == "int64" then
    value = (entry.type == "int64" and Int64 or UInt64).new(integers.words(value))
  elseif RANGES[entry.type] then
    value = floor(value)
  elseif kind == "real" then
    value = operators.float(value)
  elseif kind ~= "text" and type(value) == "string" then
    -- Wireshark takes the value of such a field from a range. The range of the packet may have more, or other, bytes.
    if range:len() >= #value and #value > 0 and range:range(0, #value):raw() == value then
      return tree:add(entry.field, range:range(0, #value)):set_len(range:len())
    elseif kind == "ipv4" or kind == "ipv6" then
      local address = summaries.spell(view.protocol, value, "address")
      return tree:add(entry.field, range, (kind == "ipv4" and Address.ip or Address.ipv6)(address))
    elseif #value > 0 then
      return tree:add(entry.field, ByteArray.new(value, true):tvb(id)())
    end
    return tree:add(entry.field, view.tvb(range:offset(), 0))
  end
  return tree:add(entry.field, range, value)
end

local add_field

local function add_members(view, tree, struct, whole, depth)
  for _, attribute in ipairs(struct.type.attributes) do
    local is_read = struct.fields[attribute.id] or attribute.value
    local field = is_read and not attribute.hidden and parser.attempt(struct.parse, parser.field, struct, attribute.id)
    if field then
      add_field(view, tree, attribute.id, field, attribute.kind, whole, depth + 1)
    end
  end
end

local function add_structure(view, tree, id, field, depth)
  local struct = field.value
  local shown = struct.type.show and parser.attempt(struct.parse, parser.field, struct, struct.type.show)
  if shown and shown.value ~= nil then
    return add_field(view, tree, id, shown, struct.type.kinds[struct.type.show], field, depth + 1, true)
  end
  local group = tree:add(view.protocol.entries[id .. " group"].field, range_of(view, field.from, field.to))
  local summary = struct.type.summary and summaries.write(view.protocol, struct) or ""
  if summary ~= "" then
    group:append_text(": " .. summary)
  end
  add_members(view, group, struct, field, depth)
end

-- A computed field has no bytes. If it stands for the structure "whole", it takes the bytes of that.
function add_field(view, tree, id, field, declared_kind, whole, depth, stands_for_whole)
  local value = field.value
  if value == nil then
    return
  end
  view.allowance.item_count = view.allowance.item_count - 1
  if depth > MAX_DEPTH or view.allowance.item_count < 0 then
    view.is_cut = true
  elseif type(value) ~= "table" or value.is_wide then
    local place = field.layout and field or whole
    local range = range_of(view, place.from, (field.layout or stands_for_whole) and place.to or place.from)
    local item = add_scalar(view, tree, range, id, value, field.layout and field.layout.kind or declared_kind)
    if field.layout and field.layout.reader == "bits" then
      item:prepend_text(bit_pattern(field))
    elseif not field.layout and not stands_for_whole then
      item:set_generated()
    end
  elseif value.items then
    for i = 1, #value.items + (value.unfinished and 1 or 0) do
      add_field(view, tree, id, value.items[i] or value.unfinished, declared_kind, whole, depth + 1, stands_for_whole)
      if view.allowance.item_count < 0 then
        break
      end
    end
  elseif value.type and field.layout then
    add_structure(view, tree, id, field, depth)
  end
end

-- Adds the message under Wireshark's top tree, and returns its text for the Info column.
function details.add(view, top, message)
  local protocol, root = view.protocol, message.parse.root
  local summary = summaries.write(protocol, root)
  local line = message.type .. (summary == "" and "" or " " .. summary)
  local whole = range_of(view, 0)
  local tree = top:add(protocol.proto, whole):append_text(", " .. message.type)
  tree:add(protocol.type_field, whole, message.type):set_generated()
  local problems = messages.problems(protocol, message)
  local _, failure = parser.attempt(root.parse, add_members, view, tree, root, { from = 0 }, 0)
  if streams.position(root.io) < view.size then
    tree:add(protocol.rest_field, range_of(view, streams.position(root.io) * 8))
  end
  if failure or view.is_cut then
    problems[#problems + 1] = failure or { kind = "undecoded", text = "it has too many fields to show, or too deep ones" }
  end
  for _, problem in ipairs(problems) do
    tree:add_tvb_expert_info(protocol.experts[problem.kind], range_of(view, problem.from or 0, problem.to), problem.text)
  end
  return problems[1] and problems[1].kind == "malformed" and line .. " [Malformed]" or line
end

return details
