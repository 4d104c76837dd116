local SIZE = 2000

local function sift_down(items, parent, count)
  local held = items[parent]
  while parent * 2 <= count do
    local child = parent * 2
    if child < count and items[child + 1] > items[child] then child = child + 1 end
    if items[child] <= held then break end
    items[parent] = items[child]
    parent = child
  end
  items[parent] = held
end

local function heapsort(items)
  for top = math.floor(#items / 2), 1, -1 do sift_down(items, top, #items) end
  for last = #items, 2, -1 do
    items[1], items[last] = items[last], items[1]
    sift_down(items, 1, last - 1)
  end
end

local numbers, seed, checksum = {}, 1, 0
for _ = 1, 200 do
  for i = 1, SIZE do
    seed = (seed * 75 + 74) % 65537
    numbers[i] = seed
  end
  heapsort(numbers)
  for i = 1, SIZE, 100 do checksum = (checksum * 31 + numbers[i]) % 1000003 end
end
print(checksum)
