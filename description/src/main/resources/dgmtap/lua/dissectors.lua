-- Registers a protocol with Wireshark, and follows its connections: who is the client, the phase, and reassembly.
local dissectors = {}
local BASE_STEPS, STEPS_PER_BYTE, MAX_STEPS, MAX_ITEMS = 20000, 100, 3000000, 100000
-- Wireshark copies all of an incomplete frame each time that it offers it. This bounds the sum.
local MAX_BYTES_OFFERED = 256 * 1024 * 1024
-- For fewer missing bytes than this, the next segment is asked for, which may well bring more of the frame.
local LEAST_EXACT_REQUEST = 2048
local MAX_INFO_MESSAGES = 20
local MAX_SEGMENTS_TRIED = 2
local TCP_PORT_TYPE = 2
local STOPPED = "stopped"
-- Wireshark ends at once if a protocol is named like a word of its filters.
local RESERVED = " all and any bitand bitwise_and contains eq false ge gt in inf infinity le lt matches nan ne none not"
  .. " or text true xor all_eq any_eq all_ne any_ne "

local function new_proto(protocol)
  for attempt = 0, 99 do
    local name = (attempt == 0 and "" or attempt == 1 and "dgmtap_" or "dgmtap" .. attempt .. "_") .. protocol.name
    local is_looked_up, existing = pcall(Dissector.get, name)
    if #name > 1 and not RESERVED:find(" " .. name .. " ", 1, true) and not (is_looked_up and existing) then
      local is_new, proto = pcall(Proto.new, name, protocol.title .. " (" .. name .. ")")
      if is_new then
        return proto, name
      end
    end
  end
  error("Wireshark has no free name for the protocol " .. protocol.name)
end

local function is_udp(pinfo)
  return pinfo.port_type == 3
end

-- Returns the key of the packet's connection, and the endpoints of its sender and its receiver.
local function identify(pinfo)
  local sender = tostring(pinfo.src) .. " " .. pinfo.src_port
  local receiver = tostring(pinfo.dst) .. " " .. pinfo.dst_port
  local ends = sender < receiver and sender .. " " .. receiver or receiver .. " " .. sender
  return pinfo.port_type .. " " .. ends, sender, receiver
end

local function new_connection(client, phase)
  return { client = client, phase = phase, directions = { [true] = {}, [false] = {} } }
end

-- The server has the port that Wireshark chose this dissector by. If that does not tell, the first sender is the client.
local function connection_of(protocol, pinfo)
  local key, sender, receiver = identify(pinfo)
  if not protocol.connections[key] then
    local is_from_server = pinfo.match_uint == pinfo.src_port and pinfo.src_port ~= pinfo.dst_port
    protocol.connections[key] = new_connection(is_from_server and receiver or sender)
  end
  return protocol.connections[key], sender
end

local function input_of(tvb, pinfo)
  local is_datagram, is_whole = is_udp(pinfo), tvb:len() == tvb:reported_len()
  local can_wait = not is_datagram and is_whole and pinfo.can_desegment > 0
  local data = tvb:len() > 0 and tvb:raw() or ""
  budget.left = math.min(MAX_STEPS, BASE_STEPS + STEPS_PER_BYTE * #data)
  return { data = data, is_datagram = is_datagram, can_wait = can_wait,
    is_cut_off = not (can_wait or is_datagram and is_whole) }
end

-- Wireshark dissects a packet again whenever it is shown, in any order. So what the first pass knew is kept.
-- One packet may give two calls: for the frame that it completes, and for the bytes after that.
local function context_of(protocol, pinfo, input)
  local key = pinfo.number .. " " .. #input.data .. " " .. input.data:sub(1, 16)
  local known = pinfo.visited and protocol.contexts[key]
  if known then
    return known
  end
  local connection, sender = connection_of(protocol, pinfo)
  local context = { from_client = sender == connection.client, phase = connection.phase }
  if pinfo.visited then
    return context
  end
  local direction = connection.directions[context.from_client]
  context.gives_up = (direction.bytes_offered or 0) > MAX_BYTES_OFFERED or nil
  protocol.contexts[key] = context
  return context, connection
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

local function request_more(pinfo, offset, missing)
  pinfo.desegment_offset = math.floor(offset)
  pinfo.desegment_len = missing < LEAST_EXACT_REQUEST and DESEGMENT_ONE_MORE_SEGMENT or math.floor(missing)
end

local function dissect(protocol, tvb, pinfo, tree)
  local input = input_of(tvb, pinfo)
  local context, connection = context_of(protocol, pinfo, input)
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
      request_more(pinfo, offset, offset + message.needed - #input.data)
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

local function recognise(protocol, tvb, pinfo, tree)
  for _, from_client in ipairs({ true, false }) do
    local input = input_of(tvb, pinfo)
    input.from_client = from_client
    if #input.data > 0 and messages.is_recognised(protocol, (messages.read(protocol, input, 0, protocol.phases[1]))) then
      local key, sender, receiver = identify(pinfo)
      if not pinfo.visited then
        protocol.connections[key] = new_connection(from_client and sender or receiver, protocol.phases[1])
      end
      pinfo.conversation = protocol.proto
      dissect(protocol, tvb, pinfo, tree)
      return true
    end
  end
  return false
end

-- Wireshark asks a port's dissector before any heuristic one, so a connection on such a port would never be recognised.
-- A connection's own dissector is asked earlier still. So each new connection on such a port gets one, which tries to
-- recognise its first segments. All that it declines goes on to the port's dissector.
local function recognise_before_ports(protocols)
  local recogniser = new_proto({ name = "dgmtap_recogniser", title = "Recognition of dgmtap's protocols" })
  local watcher = new_proto({ name = "dgmtap_watcher", title = "New connections for dgmtap's recognition" })
  local ports, tries_left = DissectorTable.get("tcp.port"), {}
  function watcher.init()
    tries_left = {}
  end
  function watcher.dissector(_, pinfo)
    if pinfo.visited or pinfo.port_type ~= TCP_PORT_TYPE then
      return 0
    end
    local key = identify(pinfo)
    if not tries_left[key] and (ports:get_dissector(pinfo.dst_port) or ports:get_dissector(pinfo.src_port)) then
      tries_left[key] = MAX_SEGMENTS_TRIED
      for _, protocol in ipairs(protocols) do
        if protocol.connections[key] then
          return 0
        end
      end
      pinfo.conversation = recogniser
    end
    return 0
  end
  function recogniser.dissector(tvb, pinfo, tree)
    local key = identify(pinfo)
    if pinfo.visited or (tries_left[key] or 0) == 0 then
      return 0
    end
    tries_left[key] = tries_left[key] - 1
    for _, protocol in ipairs(protocols) do
      if not protocol.connections[key] and recognise(protocol, tvb, pinfo, tree) then
        return tvb:len()
      end
    end
    return 0
  end
  register_postdissector(watcher)
end

local recognisable_over_tcp = {}

function dissectors.register(protocol)
  local proto, name = new_proto(protocol)
  protocol.proto = proto
  parser.prepare(protocol.types)
  details.declare(protocol, proto, name)
  function proto.init()
    protocol.connections, protocol.contexts = {}, {}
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
      proto:register_heuristic(transport.name, function(tvb, pinfo, tree)
        return recognise(protocol, tvb, pinfo, tree)
      end)
    end
    if protocol.recognise and transport.name == "tcp" then
      table.insert(recognisable_over_tcp, protocol)
      if #recognisable_over_tcp == 1 then
        recognise_before_ports(recognisable_over_tcp)
      end
    end
  end
end

return dissectors
