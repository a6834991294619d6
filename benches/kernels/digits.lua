local floor = math.floor
local n, i, total = io.read("*n"), 0, 0
while i < n do
  local rest, digits = i, 0
  while rest > 0 do
    digits = digits + (rest - floor(rest / 10) * 10)
    rest = floor(rest / 10)
  end
  total = (total * 3 + digits) % 1000003
  i = i + 1
end
print(total)
