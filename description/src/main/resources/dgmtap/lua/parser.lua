-- Reads bytes by the tables that a description was translated to.
--   A field is { value, layout, from, to }, with the range in bits of the frame. A computed field has only a value.
--   A structure is { type, fields (by id), io, parent, root, parse }.
--   An array is { items, unfinished }: its fields, and the one that is being read or has failed.
--   An expression is a function of the structure, the value of _ and the value of _index.
local parser = {}
local MAX_DEPTH, MAX_SIZE = 500, 2 ^ 48
local ABSENT = {}
local read_attribute

local function offset_in_frame(io, bit)
  return io.origin + math.min(bit, io.size * 8)
end

-- Keeps the first problem only, since the others may follow from it.
function parser.report(parse, problem)
  parse.problem = parse.problem or problem
end

-- Calls a function. Returns its result, or else nil and the failure, once the parse is fit to go on.
function parser.attempt(parse, action, ...)
  local depth, undo_count, place = parse.depth, #parse.undo, parse.place
  local is_done, result = pcall(action, ...)
  if is_done then
    return result
  end
  local failure = type(result) == "table" and result or { kind = "undecoded", text = text.cut(tostring(result), 200) }
  if parse.place ~= place then
    failure.text = parse.place.id .. ": " .. failure.text
    failure.from, failure.to = parse.place.from, parse.place.from + 8
  end
  while #parse.undo > undo_count do
    table.remove(parse.undo)()
  end
  parse.depth, parse.place = depth, place
  return nil, failure
end

local function size_of(value)
  if type(value) ~= "number" or value < 0 or value > MAX_SIZE then
    if value == nil then
      budget.undefined("its size or position is absent")
    end
    budget.fail("malformed", "the size or position " .. integers.decimal(value) .. " is impossible")
  end
  return value
end

local function trim(bytes, extent)
  local terminator = extent.terminator
  local found = terminator and streams.find(bytes, terminator.bytes, 0)
  if found then
    return bytes:sub(1, found + (terminator.include and #terminator.bytes or 0))
  end
  local size = #bytes
  while size > 0 and bytes:byte(size) == extent.padding do
    size = size - 1
  end
  budget.scan(#bytes - size)
  return bytes:sub(1, size)
end

local function process(bytes, algorithm, argument)
  budget.spend(#bytes / 4)
  if type(argument) ~= "string" then
    argument = string.char(integers.modulo(argument, 256))
  end
  local key, at = argument == "" and "\0" or argument, 0
  local factor = 2 ^ ((algorithm == "rol" and key:byte() or -key:byte()) % 8)
  return (bytes:gsub(".", function(byte)
    if algorithm == "xor" then
      at = at % #key + 1
      return string.char(integers.xor_of_numbers(byte:byte(), key:byte(at)))
    end
    local shifted = byte:byte() * factor
    return string.char(shifted % 256 + math.floor(shifted / 256))
  end))
end

local function read_bytes(struct, io, extent, index)
  local bytes
  if extent.size then
    bytes = trim(streams.bytes(io, size_of(extent.size(struct, nil, index))), extent)
  elseif extent.to_end then
    bytes = trim(streams.rest(io), extent)
  else
    bytes = streams.up_to(io, extent.terminator)
  end
  return extent.process and process(bytes, extent.process, extent.argument(struct, nil, index)) or bytes
end

local function is_little(struct, layout)
  if layout.endian ~= "calculated" then
    return layout.endian == "little"
  elseif struct.is_little == nil then
    budget.undefined("the byte order was not calculated")
  end
  return struct.is_little
end

local function read_sequence(struct)
  if struct.type.is_little then
    struct.is_little = struct.type.is_little(struct)
    if struct.is_little == nil then
      budget.fail("malformed", "no case of meta/endian gives the byte order")
    end
  end
  for _, attribute in ipairs(struct.type.seq) do
    read_attribute(struct, attribute)
  end
  return true
end

-- A fault inside a structure with a size of its own does not hide what follows it, such as the end of the frame.
local function read_substream(struct)
  local _, failure = parser.attempt(struct.parse, read_sequence, struct)
  if failure then
    parser.report(struct.parse, failure)
    if budget.left < 0 and not struct.parse.is_overdrawn then
      struct.parse.is_overdrawn, budget.left = true, 200
    end
  end
end

local readers = {}

function readers.integer(struct, io, layout)
  return streams.integer(io, layout.width, layout.signed, is_little(struct, layout))
end

function readers.real(struct, io, layout)
  return streams.real(io, layout.width, is_little(struct, layout))
end

function readers.bits(_, io, layout)
  local value = streams.bits(io, layout.count, layout.endian == "little")
  if layout.kind == "flag" then
    return value == 1
  end
  return value
end

function readers.bytes(struct, io, layout, index)
  local bytes = read_bytes(struct, io, layout.extent, index)
  return layout.decode and layout.decode(bytes) or bytes
end

function readers.structure(struct, io, layout, index, field)
  local parse = struct.parse
  local child = { type = parse.types[layout.type], fields = {}, io = io, parse = parse }
  if layout.extent then
    child.io = streams.new(read_bytes(struct, io, layout.extent, index), 0, field.from)
    field.to = offset_in_frame(io, io.bit)
  end
  for i, argument in ipairs(layout.arguments) do
    child.fields[child.type.params[i]] = { value = argument(struct, nil, index) }
  end
  if child.type.top_level == struct.type.top_level then
    child.parent = not layout.parent and struct or layout.parent and layout.parent(struct, nil, index)
    child.root, child.is_little = struct.root, struct.is_little
  elseif child.type.top_level == layout.type then
    child.root = child
  end
  field.value = child
  if layout.extent then
    read_substream(child)
  else
    read_sequence(child)
  end
  return child
end

local function choose(struct, layout, index)
  if not layout.switch_on then
    return layout
  end
  local on = layout.switch_on(struct, nil, index)
  budget.scan(#layout.cases)
  for _, case in ipairs(layout.cases) do
    if case.matches(struct, on, index) then
      return case.layout
    end
  end
  return layout.otherwise
end

local function validate(struct, io, attribute, field, index)
  for _, validation in ipairs(attribute.validations or ABSENT) do
    if field.value ~= nil and not validation.holds(struct, field.value, index) then
      local parse = struct.parse
      parser.report(parse, { kind = "malformed", id = attribute.id, validation = validation, field = field,
        struct = struct, index = index, from = field.from, to = field.to })
      if attribute.decides_size and io == parse.root.io then
        -- After a wrong magic number or size, more bytes are not worth waiting for.
        io.is_open, parse.has_wrong_header = false, true
      end
    end
  end
end

-- The field is in the tree before it is read, so that a structure that fails is shown as far as it goes.
local function read_item(struct, io, attribute, field, index)
  budget.spend(1)
  local place = struct.parse.place
  place.from = io.origin + io.bit
  local layout = choose(struct, attribute.layout, index)
  if layout then
    local is_aligned = layout.reader ~= "bits" and (layout.reader ~= "structure" or layout.extent)
    field.layout, field.from = layout, io.origin + (is_aligned and streams.position(io) * 8 or io.bit)
    field.value = readers[layout.reader](struct, io, layout, index, field)
    field.to = offset_in_frame(io, io.bit)
    validate(struct, io, attribute, field, index)
  end
end

local function read_items(struct, io, attribute)
  if not attribute.repeats then
    struct.fields[attribute.id] = {}
    return read_item(struct, io, attribute, struct.fields[attribute.id], -1)
  end
  local count = attribute.repeats == "count" and integers.to_float(attribute.limit(struct, nil, -1)) or math.huge
  local items = {}
  local array = { items = items }
  struct.fields[attribute.id] = { value = array }
  while #items < count and not (attribute.repeats == "to_end" and streams.at_end(io)) do
    local field, start = {}, io.bit
    array.unfinished = field
    read_item(struct, io, attribute, field, #items)
    items[#items + 1], array.unfinished = field, nil
    if attribute.repeats == "until" and attribute.limit(struct, field.value, #items - 1) then
      return
    elseif attribute.repeats == "to_end" and io.bit == start then
      budget.fail("malformed", "an item takes no bytes, so the repetition would never end")
    end
  end
end

local function read_at(struct, io, attribute)
  local undo, before = struct.parse.undo, io.bit
  io.bit = size_of(attribute.position(struct, nil, -1)) * 8
  undo[#undo + 1] = function() io.bit = before end
  read_items(struct, io, attribute)
  table.remove(undo)()
end

function read_attribute(struct, attribute)
  local parse = struct.parse
  local outer_place = parse.place
  parse.depth, parse.place = parse.depth + 1, { id = attribute.id, from = struct.io.origin + struct.io.bit }
  budget.spend(attribute.cost)
  if parse.depth > MAX_DEPTH then
    budget.undefined("its structures are nested too deeply")
  elseif attribute.condition and not attribute.condition(struct, nil, -1) then
    struct.fields[attribute.id] = ABSENT
  elseif attribute.value then
    struct.fields[attribute.id] = { value = attribute.value(struct, nil, -1) }
  else
    local read = attribute.position and read_at or read_items
    read(struct, attribute.io and attribute.io(struct, nil, -1) or struct.io, attribute)
  end
  parse.depth, parse.place = parse.depth - 1, outer_place
end

-- Returns a field. An instance is evaluated on first use, and nothing of it is kept if that fails.
function parser.field(struct, id)
  local instance = not struct.fields[id] and struct.type.instances_by_id[id]
  if instance then
    local undo = struct.parse.undo
    undo[#undo + 1] = function() struct.fields[id] = nil end
    read_attribute(struct, instance)
    undo[#undo] = nil
  end
  return struct.fields[id] or ABSENT
end

-- Prepares to read a frame that starts after the offset "base". The arguments are the root's, by id.
function parser.new(types, arguments, data, base)
  local parse = { types = types, depth = 0, undo = {} }
  local root = { type = types[1], fields = {}, io = streams.new(data, base, 0), parse = parse }
  root.root, parse.root = root, root
  for _, id in ipairs(root.type.params) do
    root.fields[id] = { value = arguments[id] }
  end
  parse.reading = coroutine.create(function()
    local is_complete, failure = parser.attempt(parse, read_sequence, root)
    parse.is_complete, root.io.is_open = is_complete, false
    parser.report(parse, failure)
  end)
  return parse
end

-- Reads, or reads on. Returns the least size of the frame if the stream is open and too short, and otherwise nil.
function parser.run(parse)
  return (select(2, assert(coroutine.resume(parse.reading))))
end

-- Gives a waiting parse the bytes that it had and more. Returns false if these bytes start otherwise.
function parser.extend(parse, data)
  local io = parse.root.io
  if data:sub(1, io.size) ~= io.data:sub(io.base + 1) then
    return false
  end
  io.data, io.base, io.size = data, 0, #data
  return true
end

-- Adds to the tables of the types what follows from them.
function parser.prepare(types)
  for _, struct_type in ipairs(types) do
    struct_type.attributes, struct_type.instances_by_id, struct_type.kinds = {}, {}, {}
    for _, attribute in ipairs(struct_type.seq) do
      table.insert(struct_type.attributes, attribute)
    end
    for _, instance in ipairs(struct_type.instances) do
      table.insert(struct_type.attributes, instance)
      struct_type.instances_by_id[instance.id] = instance
    end
    for _, attribute in ipairs(struct_type.attributes) do
      struct_type.kinds[attribute.id] = attribute.kind
    end
  end
end

return parser
