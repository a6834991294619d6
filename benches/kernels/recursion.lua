local n, result = io.read("*n"), 0

local function fibonacci()
  if n < 2 then result = n
  else
    local own = n
    n = own - 1; fibonacci()
    local first = result
    n = own - 2; fibonacci(); result = result + first
  end
end

fibonacci()
print(result)
