local floor = math.floor
local rounds, steps = io.read("*n"), 0
while rounds > 0 do
  local start = 1
  while start < 100000 do
    local n = start
    while n ~= 1 do
      if n % 2 == 1 then n = 3 * n + 1 else n = floor(n / 2) end
      steps = steps + 1
    end
    start = start + 1
  end
  rounds = rounds - 1
end
print(steps)
