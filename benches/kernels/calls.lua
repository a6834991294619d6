local n, seed, x, y, hits = io.read("*n"), 0, 0, 0, 0

local function advance() seed = (seed * 1103 + 12345) % 1000003 end
local function point() advance(); x = seed % 1000; advance(); y = seed % 1000 end
local function tally() if x * x + y * y < 1000000 then hits = hits + 1 end end

while n > 0 do point(); tally(); n = n - 1 end
print(hits)
