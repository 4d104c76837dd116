local SIZE = 8000
local is_prime, count = {}, 0
for _ = 1, 800 do
  for i = 1, SIZE - 1 do is_prime[i] = true end
  for i = 2, SIZE - 1 do
    if is_prime[i] then
      count = count + 1
      for multiple = i * i, SIZE - 1, i do is_prime[multiple] = false end
    end
  end
end
print(count)
