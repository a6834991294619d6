local n, i, sum = io.read("*n"), 1, 0
while i <= n do
  local j = 1
  while j <= n do
    local a, b = i, j
    while a ~= b do
      if a > b then a = a - b end
      if b > a then b = b - a end
    end
    sum = sum + a
    j = j + 1
  end
  i = i + 1
end
print(sum)
