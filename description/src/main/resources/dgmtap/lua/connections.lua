-- What is known of each connection: who is the client, its phase, and the frames that wait for more bytes.
local connections = {}
local TCP, UDP = 2, 3
local MAX_HEADERS_SIZE = 256
-- Wireshark copies all of an incomplete frame each time that it offers it. This bounds the sum.
local MAX_BYTES_OFFERED = 256 * 1024 * 1024
-- The latest SYN between each two endpoints.
local openings = {}

function connections.is_udp(pinfo)
  return pinfo.port_type == UDP
end

function connections.forget_all(protocol)
  openings, protocol.connections, protocol.contexts = {}, {}, {}
end

-- Returns the key of the packet's connection, and the endpoints of its sender and its receiver.
local function identify(pinfo)
  local sender = tostring(pinfo.src) .. " " .. pinfo.src_port
  local receiver = tostring(pinfo.dst) .. " " .. pinfo.dst_port
  local ends = sender < receiver and sender .. " " .. receiver or receiver .. " " .. sender
  return pinfo.port_type .. " " .. ends, sender, receiver
end

local function two_bytes(port)
  return string.char(math.floor(port / 256), port % 256)
end

-- Takes a whole packet, and returns whether it is a new SYN. The TCP header is found by its ports,
-- since the fields of other dissectors do not exist on a pass that builds no tree.
function connections.note_opening(tvb, pinfo)
  if pinfo.visited or pinfo.port_type ~= TCP or pinfo.in_error_pkt then
    return false
  end
  local headers = tvb:raw(0, math.min(tvb:len(), MAX_HEADERS_SIZE))
  local start = headers:find(two_bytes(pinfo.src_port) .. two_bytes(pinfo.dst_port), 1, true)
  local flags = start and headers:byte(start + 13)
  if not flags or flags % 64 ~= 2 then
    return false
  end
  local key, sender = identify(pinfo)
  local sequence_number = headers:sub(start + 4, start + 7)
  if openings[key] and openings[key].sequence_number == sequence_number then
    return false
  end
  openings[key] = { client = sender, sequence_number = sequence_number }
  return true
end

-- Whether these are the first bytes of their sender on a connection whose SYN was seen, and that no protocol has.
function connections.is_first_payload(pinfo)
  local key, sender = identify(pinfo)
  local opening = not pinfo.visited and openings[key]
  return opening and not opening.has_protocol and not opening[sender]
end

function connections.note_declined(pinfo)
  local key, sender = identify(pinfo)
  openings[key][sender] = true
end

-- Returns the values that from_client may have.
function connections.possible_senders(pinfo)
  local key, sender = identify(pinfo)
  return openings[key] and not pinfo.visited and { openings[key].client == sender } or { true, false }
end

local function start(protocol, key, client, phase)
  if openings[key] then
    openings[key].has_protocol = true
  end
  protocol.connections[key] = {
    opening = openings[key], client = client, phase = phase, directions = { [true] = {}, [false] = {} },
  }
end

function connections.recognised(protocol, pinfo, from_client)
  local key, sender, receiver = identify(pinfo)
  if not pinfo.visited then
    start(protocol, key, from_client and sender or receiver, protocol.phases[1])
  end
end

-- Without a SYN the phase is not known, and the server has the port that Wireshark chose the dissector by.
local function connection_of(protocol, pinfo)
  local key, sender, receiver = identify(pinfo)
  local known, opening = protocol.connections[key], openings[key]
  if opening and not (known and known.opening == opening) then
    start(protocol, key, opening.client, protocol.phases[1])
  elseif not known then
    local is_from_server = pinfo.match_uint == pinfo.src_port and pinfo.src_port ~= pinfo.dst_port
    start(protocol, key, is_from_server and receiver or sender)
  end
  return protocol.connections[key], sender
end

-- One packet may give two calls: for the frame that it completes, and for the bytes after that.
-- On a later pass, Wireshark may leave out the start of a further frame, so the size can differ.
local function recall(contexts, data)
  local best
  for _, context in ipairs(contexts or {}) do
    if data:sub(1, #context.head) == context.head:sub(1, #data) and (not best or context.size == #data) then
      best = context
    end
  end
  return best
end

-- Returns { from_client, phase, gives_up } for these bytes, and on the first pass also their connection.
-- Wireshark dissects a packet again whenever it is shown, in any order, so what the first pass knew is kept.
function connections.context_of(protocol, pinfo, data)
  local known = pinfo.visited and recall(protocol.contexts[pinfo.number], data)
  if known then
    return known
  end
  local connection, sender = connection_of(protocol, pinfo)
  local context = { from_client = sender == connection.client, phase = connection.phase }
  if pinfo.visited then
    return context
  end
  context.gives_up = (connection.directions[context.from_client].bytes_offered or 0) > MAX_BYTES_OFFERED or nil
  context.head, context.size = data:sub(1, 16), #data
  protocol.contexts[pinfo.number] = protocol.contexts[pinfo.number] or {}
  table.insert(protocol.contexts[pinfo.number], context)
  return context, connection
end

return connections
