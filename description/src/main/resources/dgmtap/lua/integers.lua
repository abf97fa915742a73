-- Exact integers, alike in Lua 5.2 and 5.4. One below 2^53 in size is a number. Any other is "wide": a list of
-- 16-bit limbs in two's complement, the lowest first, with room for the product of two results of 256 bits.
local integers = {}
local floor = math.floor
local EXACT, LIMB, LIMB_COUNT, MAX_LIMBS = 2 ^ 53, 2 ^ 16, 34, 16

local function bit_function(name, symbol)
  if math.type then
    return load("return function(a, b) return a " .. symbol .. " b end")()
  end
  local of_words = bit32[name]
  return function(a, b)
    local high = of_words(floor(a / 2 ^ 32) % 2 ^ 32, floor(b / 2 ^ 32) % 2 ^ 32)
    return (high < 2 ^ 31 and high or high - 2 ^ 32) * 2 ^ 32 + of_words(a % 2 ^ 32, b % 2 ^ 32)
  end
end

local function are_numbers(a, b)
  return type(a) == "number" and type(b) == "number"
end

local function is_exact(number)
  return number < EXACT and number > -EXACT
end

local function limbs_of(limb_at)
  budget.spend(2)
  local limbs, carry = { is_wide = true }, 0
  for i = 1, LIMB_COUNT do
    local sum = limb_at(i) + carry
    carry = floor(sum / LIMB)
    limbs[i] = sum - carry * LIMB
  end
  return limbs
end

local function widen(value)
  if type(value) == "number" then
    return limbs_of(function(i) return i == 1 and value or 0 end)
  end
  return value
end

local function is_negative(limbs)
  return limbs[LIMB_COUNT] >= LIMB / 2
end

local function approximate(limbs)
  local number = is_negative(limbs) and -1.0 or 0.0
  for i = LIMB_COUNT, 1, -1 do
    number = number * LIMB + limbs[i]
  end
  return number
end

local function narrow(limbs)
  for i = MAX_LIMBS + 1, LIMB_COUNT do
    if limbs[i] ~= (is_negative(limbs) and LIMB - 1 or 0) then
      budget.undefined("an integer has over 256 bits")
    end
  end
  local number = approximate(limbs)
  return is_exact(number) and number or limbs
end

function integers.to_float(value)
  return type(value) == "number" and value + 0.0 or approximate(value)
end

function integers.of_float(number)
  if number ~= number or math.abs(number) > 2 ^ 256 then
    budget.undefined("cannot make an integer of " .. tostring(number))
  end
  return is_exact(number) and number - math.fmod(number, 1) or narrow(widen(number))
end

-- Returns a number that is below, at or above zero.
function integers.compare(a, b)
  if are_numbers(a, b) then
    return a - b
  end
  a, b = widen(a), widen(b)
  return approximate(limbs_of(function(i) return a[i] - b[i] end))
end

function integers.add(a, b)
  if are_numbers(a, b) and is_exact(a + b) then
    return a + b
  end
  a, b = widen(a), widen(b)
  return narrow(limbs_of(function(i) return a[i] + b[i] end))
end

function integers.subtract(a, b)
  if are_numbers(a, b) and is_exact(a - b) then
    return a - b
  end
  a, b = widen(a), widen(b)
  return narrow(limbs_of(function(i) return a[i] - b[i] end))
end

local function product(a, b)
  budget.spend(20)
  return limbs_of(function(i)
    local sum = 0
    for j = 1, i do
      sum = sum + a[j] * b[i - j + 1]
    end
    return sum
  end)
end

function integers.multiply(a, b)
  if are_numbers(a, b) and is_exact(a * 1.0 * b) then
    return a * b + 0
  end
  return narrow(product(widen(a), widen(b)))
end

-- Returns the quotient, rounded down, and the remainder.
local function divide(a, b)
  if b == 0 then
    budget.undefined("division by zero")
  elseif are_numbers(a, b) then
    local rest = math.fmod(a, b)
    if rest ~= 0 and (rest < 0) ~= (b < 0) then
      return (a - rest) / b - 1, rest + b
    end
    return (a - rest) / b, rest
  end
  -- Each round takes off an estimate of the quotient, which has about 50 right bits.
  local quotient, rest, sign = 0, a, integers.to_float(b) < 0 and -1 or 1
  while integers.to_float(rest) * sign < 0 or integers.compare(rest, b) * sign >= 0 do
    local ratio = integers.to_float(rest) / integers.to_float(b) * (1 - 2 ^ -48)
    local step = math.abs(ratio) >= 1 and integers.of_float(ratio) or ratio < 0 and -1 or 1
    quotient, rest = integers.add(quotient, step), integers.subtract(rest, integers.multiply(step, b))
  end
  return quotient, rest
end

function integers.divide(a, b)
  return (divide(a, b))
end

function integers.modulo(a, b)
  return (select(2, divide(a, b)))
end

local function bitwise(of_numbers)
  return function(a, b)
    if are_numbers(a, b) then
      return integers.of_float(of_numbers(a, b))
    end
    a, b = widen(a), widen(b)
    return narrow(limbs_of(function(i) return of_numbers(a[i], b[i]) end))
  end
end

integers.xor_of_numbers = bit_function("bxor", "~")
integers.bit_and = bitwise(bit_function("band", "&"))
integers.bit_or = bitwise(bit_function("bor", "|"))
integers.bit_xor = bitwise(integers.xor_of_numbers)

local function distance(bits)
  if integers.to_float(bits) < 0 then
    budget.undefined("a shift by a negative number of bits")
  end
  return math.min(integers.to_float(bits), 257)
end

function integers.shift_left(a, bits)
  local factor = 2 ^ distance(bits)
  if type(a) == "number" and is_exact(a * factor) then
    return a * factor
  end
  return narrow(product(widen(a), widen(factor)))
end

function integers.shift_right(a, bits)
  bits = distance(bits)
  if type(a) == "number" then
    return floor(a / 2 ^ bits)
  end
  local whole, scale, fill = floor(bits / 16), 2 ^ (bits % 16), is_negative(a) and LIMB - 1 or 0
  return narrow(limbs_of(function(i)
    return floor(((a[i + whole] or fill) + (a[i + whole + 1] or fill) * LIMB) / scale) % LIMB
  end))
end

-- Joins two words of 32 bits. The high one may be negative.
function integers.of_words(high, low)
  if is_exact(high * 2 ^ 32 + low) then
    return high * 2 ^ 32 + low
  end
  return limbs_of(function(i) return i == 1 and low or i == 3 and high or 0 end)
end

-- Returns the low and the high word of the lowest 64 bits.
function integers.words(value)
  local limbs = widen(value)
  return floor(limbs[1] + limbs[2] * LIMB), floor(limbs[3] + limbs[4] * LIMB)
end

function integers.parse(digits, radix)
  local sign, rest = (#digits <= 512 and digits or ""):match("^%s*([-+]?)(%w+)%s*$")
  local value = 0
  for digit in (rest or "?"):gmatch(".") do
    local number = type(radix) == "number" and radix >= 2 and radix <= 36 and tonumber(digit, floor(radix))
    if not number then
      budget.undefined("a string is not a number")
    end
    budget.spend(1)
    value = integers.add(integers.multiply(value, radix), number)
  end
  return sign == "-" and integers.subtract(0, value) or value
end

function integers.decimal(value)
  if type(value) == "number" then
    return value == 0 and "0" or string.format("%.0f", value)
  elseif is_negative(value) then
    return "-" .. integers.decimal(integers.subtract(0, value))
  end
  local quotient, rest = divide(value, 1e15)
  return integers.decimal(quotient) .. string.format("%015.0f", rest)
end

return integers
