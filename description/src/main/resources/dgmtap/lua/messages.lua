-- Finds the next frame in some bytes, and what the keys under -dgmtap say about it.
-- A message is { parse, size, type, next_phase, stops }, or { parse, needed } while its frame is incomplete.
local messages = {}
local MAX_DEPTH, MAX_FRAME_SIZE = 300, 32 * 1024 * 1024

-- Lists the structures, each before those inside it. That reads the instances that have a position.
local function collect(parse, value, depth, structures)
  if type(value) ~= "table" or depth > MAX_DEPTH then
    return structures
  elseif value.type then
    structures[#structures + 1] = value
    for _, attribute in ipairs(value.type.attributes) do
      local field = value.fields[attribute.id]
      if attribute.layout and not field and parse.is_complete and not parse.problem then
        field, parse.problem = parser.attempt(parse, parser.field, value, attribute.id)
      end
      collect(parse, attribute.layout and field and field.value, depth + 1, structures)
    end
  elseif value.items then
    for _, item in ipairs(value.items) do
      collect(parse, item.value, depth, structures)
    end
    collect(parse, value.unfinished and value.unfinished.value, depth, structures)
  end
  return structures
end

local function evaluate(struct, expression)
  if expression then
    local value, failure = parser.attempt(struct.parse, expression, struct)
    parser.report(struct.parse, failure)
    return value
  end
end

local function name_type(protocol, parse, value, kind)
  if protocol.enums[kind] then
    local label = operators.label(protocol.enums[kind], value)
    if not label then
      parser.report(parse, { kind = "malformed", text = "the type " .. integers.decimal(value) .. " is unknown" })
    end
    return (label or "unknown"):upper()
  end
  local name = type(value) == "string" and value or integers.decimal(value)
  return (protocol.stated_types[name] or #name <= 40 and name:find("^[%w_.-]+$")) and text.printable(name):upper()
    or "OTHER"
end

-- The last structure that gives a type decides.
local function find_type(protocol, parse, structures)
  for i = #structures, 1, -1 do
    local key = structures[i].type.message_type
    local value = key and evaluate(structures[i], key.value)
    if value then
      return parser.attempt(parse, name_type, protocol, parse, value, key.kind) or "UNKNOWN"
    end
  end
  return protocol.has_types and parse.problem and "UNKNOWN" or "MESSAGE"
end

local function finish(protocol, parse, is_datagram)
  local io = parse.root.io
  local message = { parse = parse, size = io.size }
  local used = streams.position(io)
  if parse.has_wrong_header and protocol.magic and not is_datagram then
    -- The next frame starts at the next magic number, wherever this one claims to end.
    local found = io.data:find(protocol.magic, io.base + 2, true)
    message.size = found and found - 1 - io.base or io.size
  elseif parse.is_complete and not is_datagram and used > 0 then
    message.size, io.size = used, used
  end
  -- The type and the phase are still worth knowing of a message that has used up the budget.
  local left = budget.left
  budget.left = math.max(left, 100)
  message.structures = collect(parse, parse.root, 0, {})
  message.type = find_type(protocol, parse, message.structures)
  for _, struct in ipairs(message.structures) do
    message.stops = message.stops or evaluate(struct, struct.type.stop)
    message.next_phase = evaluate(struct, struct.type.next_phase) or message.next_phase
  end
  if parse.is_complete and used < message.size then
    parser.report(parse, { kind = is_datagram and "malformed" or "undecoded", from = used * 8,
      text = text.byte_count(message.size - used) .. " after its last field" })
  end
  budget.left = left < 0 and left or budget.left
  return message
end

-- The input is { data, from_client, is_datagram, can_wait, is_cut_off, waiting }.
-- "waiting" has the parses, by phase, that ran out of bytes in the call before.
local function read_in_phase(protocol, input, offset, phase)
  local parse = offset == 0 and input.waiting and input.waiting[phase]
  if not (parse and parser.extend(parse, input.data)) then
    local arguments = { from_client = input.from_client, over_udp = input.is_datagram, phase = phase }
    parse = parser.new(protocol.types, arguments, input.data, offset)
  end
  local io = parse.root.io
  io.is_open, io.is_cut_off = input.can_wait, input.is_cut_off
  local needed = parser.run(parse)
  if needed and needed > MAX_FRAME_SIZE then
    parser.report(parse, { kind = "undecoded", text = "the frame would be longer than 32 MiB" })
    io.is_open = false
    needed = parser.run(parse)
  end
  local message = needed and { parse = parse, needed = needed } or finish(protocol, parse, input.is_datagram)
  message.phase, message.is_exact = phase, not needed and not parse.problem
  return message
end

-- Of readings that are not exact, the first that has or awaits a whole frame is best, and else the one that got furthest.
local function rank(message)
  local parse = message.parse
  local is_framed = message.needed or parse.is_complete and not parse.has_wrong_header
  return is_framed and math.huge or parse.problem.from or 0
end

-- Without a phase, each is tried in order. Also returns the parses that wait for more bytes.
function messages.read(protocol, input, offset, phase)
  local best, waiting = nil, {}
  for _, candidate in ipairs(phase and { phase } or protocol.phases) do
    local message = read_in_phase(protocol, input, offset, candidate)
    if message.is_exact then
      return message
    elseif message.needed then
      waiting[candidate] = message.parse
    end
    best = best and rank(best) >= rank(message) and best or message
  end
  return best, waiting
end

-- Whether a message meets "recognise", and fits its layout as far as it has arrived.
function messages.is_recognised(protocol, message)
  local parse = message.parse
  local io = parse.root.io
  local was_open = io.is_open
  io.is_open = false
  local is_met = protocol.recognise and not parse.problem and parser.attempt(parse, protocol.recognise, parse.root)
  io.is_open = was_open
  return is_met or false
end

local function explain_invalid(protocol, problem)
  local expected = {}
  for i, operand in ipairs(problem.validation.operands) do
    expected[i] = summaries.spell(protocol, operand.value(problem.struct, problem.field.value, problem.index),
      operand.kind)
  end
  local value = problem.field.value
  local found = type(value) == "table" and not value.is_wide and ""
    or ", found " .. summaries.spell(protocol, value, problem.field.layout.kind)
  return problem.id .. ": expected " .. problem.validation.wording .. table.concat(expected, ", ") .. found
end

-- Returns what is wrong with a message, as a list of { kind, text, from, to }.
function messages.problems(protocol, message)
  local parse, problems = message.parse, {}
  local problem = parse.problem
  if problem then
    problem.text = problem.text or parser.attempt(parse, explain_invalid, protocol, problem)
      or problem.id .. " is not valid"
    return { problem }
  end
  local is_reported = {}
  for _, struct in ipairs(message.structures) do
    for _, rule in ipairs(struct.type.rules) do
      if not is_reported[rule.code] and parser.attempt(parse, rule.when, struct) then
        local field = struct.fields[rule.field] or {}
        is_reported[rule.code] = true
        problems[#problems + 1] = { kind = rule.severity, from = field.from, to = field.to,
          text = rule.code .. ": " .. message.type .. " " .. summaries.write(protocol, struct, rule.says) }
      end
    end
  end
  return problems
end

return messages
