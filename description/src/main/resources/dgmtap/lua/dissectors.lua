-- Registers protocols with Wireshark, recognises them by content, and divides what Wireshark gives into frames.
local dissectors = {}
local BASE_STEPS, STEPS_PER_BYTE, MAX_STEPS, MAX_ITEMS = 20000, 100, 3000000, 100000
local MAX_SEGMENT_SIZE = 65536
local BYTES_TO_RECOGNISE = 32
local MAX_INFO_MESSAGES = 20
local STOPPED = "stopped"
-- Wireshark ends at once if a protocol is named like a word of its filters.
local RESERVED = " all and any bitand bitwise_and contains eq false ge gt in inf infinity le lt matches nan ne none not"
  .. " or text true xor all_eq any_eq all_ne any_ne "
local recognisable = {}

local function new_proto(wanted_name, title)
  for attempt = 0, 99 do
    local name = (attempt == 0 and "" or attempt == 1 and "dgmtap_" or "dgmtap" .. attempt .. "_") .. wanted_name
    local is_looked_up, existing = pcall(Dissector.get, name)
    if #name > 1 and not RESERVED:find(" " .. name .. " ", 1, true) and not (is_looked_up and existing) then
      local is_new, proto = pcall(Proto.new, name, title .. " (" .. name .. ")")
      if is_new then
        return proto, name
      end
    end
  end
  error("Wireshark has no free name for the protocol " .. wanted_name)
end

local function input_of(tvb, pinfo)
  local is_datagram, is_whole = connections.is_udp(pinfo), tvb:len() == tvb:reported_len()
  local can_wait = not is_datagram and is_whole and pinfo.can_desegment > 0
  local data = tvb:len() > 0 and tvb:raw() or ""
  budget.left = math.min(MAX_STEPS, BASE_STEPS + STEPS_PER_BYTE * #data)
  return { data = data, is_datagram = is_datagram, can_wait = can_wait,
    is_cut_off = not (can_wait or is_datagram and is_whole) }
end

local function phase_after(protocol, message, phase)
  if message.stops then
    return STOPPED
  elseif message.next_phase and message.next_phase ~= message.phase then
    return message.next_phase
  elseif not phase and message.phase == protocol.phases[1] and messages.is_recognised(protocol, message) then
    return message.phase
  end
  return phase
end

local function set_columns(protocol, pinfo, lines)
  local info = table.concat(lines, ", ", 1, math.min(#lines, MAX_INFO_MESSAGES))
  if #lines > MAX_INFO_MESSAGES then
    info = info .. " and " .. #lines - MAX_INFO_MESSAGES .. " more"
  end
  pinfo.cols.protocol:set(protocol.name:upper())
  pinfo.cols.info:set(pinfo.private.dgmtap_has_info and ", " .. info or info)
  pinfo.cols.info:fence()
  pinfo.private.dgmtap_has_info = "yes"
end

-- The end of a frame is asked for segment by segment. If a request for an exact size were followed by another
-- within the frame's last segment, Wireshark would lose the frame on its second pass.
local function request_more(pinfo, offset, needed, available)
  pinfo.desegment_offset = math.floor(offset)
  local skipped = math.floor(needed - available - MAX_SEGMENT_SIZE)
  pinfo.desegment_len = skipped > 0 and skipped or DESEGMENT_ONE_MORE_SEGMENT
end

local function dissect(protocol, tvb, pinfo, tree)
  local input = input_of(tvb, pinfo)
  local context, connection = connections.context_of(protocol, pinfo, input.data)
  local before = connection and connection.directions[context.from_client] or {}
  local phase, offset, lines, after = input.is_datagram and protocol.phases[1] or context.phase, 0, {}, {}
  local allowance = { item_count = MAX_ITEMS, steps = budget.left }
  input.from_client, input.waiting = context.from_client, before.waiting
  if context.gives_up then
    input.can_wait, input.is_cut_off = false, true
  end
  while offset < #input.data and phase ~= STOPPED do
    local message, waiting = messages.read(protocol, input, offset, phase)
    if message.needed then
      request_more(pinfo, offset, message.needed, #input.data - offset)
      after = { waiting = waiting, bytes_offered = (offset == 0 and before.bytes_offered or 0) + #input.data }
      break
    end
    phase = input.is_datagram and phase or phase_after(protocol, message, phase)
    -- Showing has a budget of its own, so that it cannot change where the frames are.
    local steps_for_reading = budget.left
    budget.left = allowance.steps
    local view = { protocol = protocol, tvb = tvb, offset = offset, size = message.size, allowance = allowance }
    lines[#lines + 1] = details.add(view, tree, message)
    allowance.steps, budget.left, offset = budget.left, steps_for_reading, offset + message.size
  end
  if phase == STOPPED and offset < #input.data then
    local rest = tvb(math.floor(offset))
    tree:add(protocol.proto, rest):add(protocol.rest_field, rest)
    lines[#lines + 1] = "Undecoded bytes"
  end
  if connection and not input.is_datagram then
    connection.phase, connection.directions[context.from_client] = phase, after
  end
  if #lines > 0 then
    set_columns(protocol, pinfo, lines)
  end
  return tvb:len()
end

-- Only bytes that begin like a magic number are held back from other dissectors.
local function is_too_early_to_tell(protocol, data, message)
  return protocol.magic and message.needed and not message.parse.problem and #data < BYTES_TO_RECOGNISE
    and data:sub(1, #protocol.magic) == protocol.magic:sub(1, #data)
end

local function recognise(protocol, tvb, pinfo, tree)
  for _, from_client in ipairs(connections.possible_senders(pinfo)) do
    local input = input_of(tvb, pinfo)
    input.from_client = from_client
    local message = #input.data > 0 and messages.read(protocol, input, 0, protocol.phases[1])
    if message and is_too_early_to_tell(protocol, input.data, message) then
      pinfo.desegment_offset, pinfo.desegment_len = 0, DESEGMENT_ONE_MORE_SEGMENT
      return true
    elseif message and messages.is_recognised(protocol, message) then
      connections.recognised(protocol, pinfo, from_client)
      pinfo.conversation = protocol.proto
      dissect(protocol, tvb, pinfo, tree)
      return true
    end
  end
  return false
end

-- Wireshark asks the dissector of a port before those that recognise content, and many take whatever comes. A program
-- may well choose such a port by chance. So on a connection with one, the first bytes are offered here before that.
local function new_first_offer()
  local proto = new_proto("dgmtap_recognition", "dgmtap's recognition by content")
  function proto.dissector(tvb, pinfo, tree)
    if connections.is_first_payload(pinfo) then
      for _, protocol in ipairs(recognisable) do
        if recognise(protocol, tvb, pinfo, tree) then
          return tvb:len()
        end
      end
      connections.note_declined(pinfo)
    end
    return 0
  end
  return proto
end

-- A dissector is not shown the packets that open a connection, but a postdissector is.
function dissectors.watch_openings()
  local watcher = new_proto("dgmtap_openings", "dgmtap's record of TCP openings")
  local first_offer, ports = recognisable[1] and new_first_offer(), DissectorTable.get("tcp.port")
  function watcher.dissector(tvb, pinfo)
    local is_new = connections.note_opening(tvb, pinfo)
    if is_new and first_offer and (ports:get_dissector(pinfo.src_port) or ports:get_dissector(pinfo.dst_port)) then
      pinfo.conversation = first_offer
    end
    return 0
  end
  register_postdissector(watcher)
end

function dissectors.register(protocol)
  local proto, name = new_proto(protocol.name, protocol.title)
  protocol.proto = proto
  parser.prepare(protocol.types)
  details.declare(protocol, proto, name)
  function proto.init()
    connections.forget_all(protocol)
  end
  function proto.dissector(tvb, pinfo, tree)
    return dissect(protocol, tvb, pinfo, tree)
  end
  for _, transport in ipairs(protocol.transports) do
    local ports = DissectorTable.get(transport.name .. ".port")
    ports:add_for_decode_as(proto)
    for _, port in ipairs(transport.ports) do
      ports:add(port, proto)
    end
    if protocol.recognise then
      recognisable[#recognisable + 1] = transport.name == "tcp" and protocol or nil
      proto:register_heuristic(transport.name, function(tvb, pinfo, tree)
        return recognise(protocol, tvb, pinfo, tree)
      end)
    end
  end
end

return dissectors
