-- The value of _io: "size" bytes of "data" after the offset "base", and a position in bits.
-- A stream that "is_open" may grow. A read beyond its end yields the size that it needs, and goes on when resumed.
local streams = {}
local floor, ceil = math.floor, math.ceil

-- The origin is where the stream starts in its frame, in bits.
function streams.new(data, base, origin)
  return { data = data, base = base, size = #data - base, bit = 0, origin = origin }
end

local function await(io, size)
  while io.is_open and io.size < size do
    coroutine.yield(size)
  end
  return io.size >= size
end

local function run_out(io, problem)
  budget.fail(io.is_cut_off and "undecoded" or "malformed", problem)
end

local function require_size(io, size)
  if size > io.size and not await(io, size) then
    run_out(io, "it lacks " .. text.byte_count(size - io.size))
  end
end

function streams.position(io)
  return ceil(io.bit / 8)
end

function streams.size(io)
  while io.is_open do
    await(io, io.size + 1)
  end
  return io.size
end

function streams.at_end(io)
  return not await(io, floor(io.bit / 8) + 1)
end

function streams.bytes(io, count)
  local start = ceil(io.bit / 8)
  require_size(io, start + count)
  budget.left = budget.left - count / 256
  io.bit = (start + count) * 8
  return io.data:sub(io.base + start + 1, io.base + start + count)
end

function streams.rest(io)
  return streams.bytes(io, math.max(0, streams.size(io) - streams.position(io)))
end

-- Returns the offset of a terminator that lies at a multiple of its length after the offset "from".
function streams.find(data, terminator, from)
  local at = from
  repeat
    local found = data:find(terminator, at + 1, true)
    budget.spend(1 + ((found or #data) - at) / 256)
    if found and (found - 1 - from) % #terminator == 0 then
      return found - 1
    end
    at = found
  until not at
end

function streams.up_to(io, terminator)
  local start, unit = streams.position(io), #terminator.bytes
  require_size(io, start)
  local searched = start
  repeat
    local found = streams.find(io.data, terminator.bytes, io.base + searched)
    if found then
      local bytes = streams.bytes(io, found - io.base - start + (terminator.include and unit or 0))
      io.bit = (found - io.base + (terminator.consume and unit or 0)) * 8
      return bytes
    end
    searched = io.size - (io.size - start) % unit
  until not await(io, searched + unit)
  if terminator.required then
    run_out(io, "the terminator " .. text.hex(terminator.bytes) .. " is missing")
  end
  return streams.rest(io)
end

local function unsigned(bytes, from, to)
  local value = 0
  for i = from, to do
    value = value * 256 + bytes:byte(i)
  end
  return value
end

local function big_endian(io, width, is_little)
  local bytes = streams.bytes(io, width)
  return is_little and bytes:reverse() or bytes
end

function streams.integer(io, width, is_signed, is_little)
  local bytes, top_width = big_endian(io, width, is_little), math.min(width, 4)
  local top = unsigned(bytes, 1, top_width)
  if is_signed and bytes:byte(1) >= 128 then
    top = top - 256 ^ top_width
  end
  return width == 8 and integers.of_words(top, unsigned(bytes, 5, 8)) or top
end

function streams.real(io, width, is_little)
  local bytes = big_endian(io, width, is_little)
  local exponent_bits = width == 4 and 8 or 11
  local head, split, bias = unsigned(bytes, 1, 2), 2 ^ (15 - exponent_bits), 2 ^ (exponent_bits - 1) - 1
  local sign, exponent = head >= 0x8000 and -1 or 1, floor(head % 0x8000 / split)
  local fraction = (head % split + unsigned(bytes, 3, width) / 256 ^ (width - 2)) / split
  if exponent == 2 * bias + 1 then
    return fraction == 0 and sign * math.huge or 0 / 0
  end
  return sign * (exponent == 0 and fraction * 2 ^ (1 - bias) or (1 + fraction) * 2 ^ (exponent - bias))
end

function streams.bits(io, count, is_little)
  require_size(io, ceil((io.bit + count) / 8))
  local value, done = 0, 0
  while done < count do
    local used = io.bit % 8
    local taken = math.min(count - done, 8 - used)
    local byte = io.data:byte(io.base + floor(io.bit / 8) + 1)
    local part = floor(byte / 2 ^ (is_little and used or 8 - used - taken)) % 2 ^ taken
    value = integers.add(value, integers.shift_left(part, is_little and done or count - done - taken))
    done, io.bit = done + taken, io.bit + taken
  end
  return value
end

return streams
