-- Strings. A decoded string is always valid UTF-8.
local text = {}
local floor, char = math.floor, string.char
local CHARACTER = "[^\128-\191][\128-\191]*"
text.REPLACEMENT = "\239\191\189"

local function utf8_of(code)
  if code < 0x80 then
    return char(code)
  end
  local tail, room, lead = "", 0x40, 0x80
  repeat
    tail, code, room, lead = char(0x80 + code % 64) .. tail, floor(code / 64), room / 2, lead + room
  until code < room
  return char(lead + code) .. tail
end

-- Takes a byte above 127 and the continuation bytes after it.
local function repair_utf8(run)
  budget.spend(1)
  local lead, second = run:byte(1, 2)
  local size = lead >= 0xf0 and 4 or lead >= 0xe0 and 3 or 2
  local lowest = lead == 0xe0 and 0xa0 or lead == 0xf0 and 0x90 or 0x80
  local highest = lead == 0xed and 0x9f or lead == 0xf4 and 0x8f or 0xbf
  if lead < 0xc2 or lead > 0xf4 or not second or second < lowest or second > highest then
    return text.REPLACEMENT:rep(#run)
  end
  return #run < size and text.REPLACEMENT or run:sub(1, size) .. text.REPLACEMENT:rep(#run - size)
end

function text.utf8(bytes)
  budget.scan(#bytes)
  return (bytes:gsub("[\128-\255][\128-\191]*", repair_utf8))
end

local function utf16(high_offset)
  return function(bytes)
    budget.spend(#bytes / 2)
    local function unit(at)
      return at < #bytes and bytes:byte(at + high_offset) * 256 + bytes:byte(at + 1 - high_offset) or 0xfffd
    end
    local characters, at = {}, 1
    while at <= #bytes do
      local code, following = unit(at), unit(at + 2)
      if floor(code / 0x400) == 0x36 and floor(following / 0x400) == 0x37 then
        code, at = 0x10000 + code % 0x400 * 0x400 + following % 0x400, at + 2
      end
      characters[#characters + 1] = code >= 0xd800 and code <= 0xdfff and text.REPLACEMENT or utf8_of(code)
      at = at + 2
    end
    return table.concat(characters)
  end
end

text.utf16be, text.utf16le = utf16(0), utf16(1)

function text.ascii(bytes)
  budget.scan(#bytes)
  return (bytes:gsub("[\128-\255]", text.REPLACEMENT))
end

-- Returns the decoder of an encoding with one byte for a character, given the characters of the bytes 0 to 255.
function text.single_byte(alphabet)
  local characters, byte = {}, 0
  for character in alphabet:gmatch(CHARACTER) do
    characters[char(byte)], byte = character, byte + 1
  end
  return function(bytes)
    budget.scan(#bytes)
    return (bytes:gsub(".", characters))
  end
end

function text.length(value)
  budget.scan(#value)
  return #value - select(2, value:gsub("[\128-\191]", ""))
end

local function characters_of(value)
  budget.spend(#value / 4)
  local characters = {}
  for character in value:gmatch(CHARACTER) do
    characters[#characters + 1] = character
  end
  return characters
end

function text.substring(value, from, to)
  to = math.max(0, math.min(integers.to_float(to), #value))
  from = math.max(0, math.min(integers.to_float(from), to))
  value = value:sub(1, 4 * to)
  budget.scan(#value)
  if not value:find("[\128-\255]") then
    return value:sub(from + 1, to)
  end
  local characters = characters_of(value)
  return table.concat(characters, "", from + 1, math.min(to, #characters))
end

function text.reverse(value)
  local characters, reversed = characters_of(value), {}
  for i = #characters, 1, -1 do
    reversed[#reversed + 1] = characters[i]
  end
  return table.concat(reversed)
end

-- Lua's own order of strings depends on the locale.
function text.compare(a, b)
  for i = 1, math.min(#a, #b) do
    budget.spend(0.25)
    if a:byte(i) ~= b:byte(i) then
      return a:byte(i) - b:byte(i)
    end
  end
  return #a - #b
end

function text.byte_count(count)
  return count == 1 and "1 byte" or integers.decimal(count) .. " bytes"
end

function text.hex(bytes)
  return (bytes:gsub(".", function(byte) return string.format("%02x", byte:byte()) end))
end

-- Shortens a string to about this many bytes, without splitting a character.
function text.cut(value, size)
  return #value <= size and value or value:sub(1, size + 1):gsub(CHARACTER .. "$", "") .. "..."
end

-- Escapes the control characters, of ASCII and of Latin-1.
function text.printable(value)
  local function escape(control)
    return string.format("\\x%02x", control:byte(-1))
  end
  return (value:gsub("[\0-\31\127]", escape):gsub("\194[\128-\159]", escape))
end

function text.real(number)
  local digits = string.format("%.15g", number)
  return digits:find("^-?%d+$") and digits .. ".0" or digits
end

return text
