local n, i, sum = io.read("*n"), 0, 0
while i < n do
  local j = 0
  while j < 1000 do
    sum = sum + i * 3 + j * j - 7
    if sum > 1000000000 then sum = sum - 999999937 end
    j = j + 1
  end
  i = i + 1
end
print(sum)
