local floor = math.floor
local total = 0
for n = 1, 99999 do
  local x = n
  while x ~= 1 do
    if x % 2 == 0 then x = x / 2 else x = 3 * x + 1 end
    total = total + 1
  end
  x = n * 9973
  while x > 0 do
    total = total + x % 10
    x = floor(x / 10)
  end
  local a, b = n, 5040
  while b ~= 0 do a, b = b, a % b end
  total = total + a
end
print(total)
