local floor = math.floor
local limit, n, count, isprime = io.read("*n"), 2, 0, 0

local function test()
  isprime = 1
  local divisor = 2
  while divisor * divisor <= n do
    if floor(n / divisor) * divisor == n then isprime = 0; divisor = 40000 end
    divisor = divisor + 1
  end
end

while n < limit do test(); count = count + isprime; n = n + 1 end
print(count)
