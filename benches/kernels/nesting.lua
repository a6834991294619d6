local n, total, i, j, part = io.read("*n"), 0, 0, 0, 0

local function inner()
  local k = 0
  while k < 20 do
    part = part + i * k - j + n
    if part > 100000 then part = part - 99991 end
    k = k + 1
  end
end

local function middle()
  j = 0
  while j < 20 do inner(); j = j + 1 end
end

local function outer()
  i, part = 0, 0
  while i < 20 do middle(); i = i + 1 end
  total = (total + part) % 1000003
end

while n > 0 do outer(); n = n - 1 end
print(total)
