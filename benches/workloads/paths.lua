local SIZE = 48
local STEP_X, STEP_Y = { 1, 0, -1, 0 }, { 0, 1, 0, -1 }
local floor = math.floor

local is_wall, distance, queue, seed, total = {}, {}, {}, 1, 0
for y = 1, SIZE do is_wall[y], distance[y] = {}, {} end
for _ = 1, 500 do
  for y = 1, SIZE do
    for x = 1, SIZE do
      seed = (seed * 75 + 74) % 65537
      is_wall[y][x] = seed % 100 < 20
      distance[y][x] = -1
    end
  end

  local head, tail = 1, 2
  queue[1] = 0
  distance[1][1] = 0
  while head < tail do
    local x, y = queue[head] % SIZE + 1, floor(queue[head] / SIZE) + 1
    head = head + 1
    for way = 1, 4 do
      local nx, ny = x + STEP_X[way], y + STEP_Y[way]
      if nx >= 1 and nx <= SIZE and ny >= 1 and ny <= SIZE then
        if not is_wall[ny][nx] and distance[ny][nx] < 0 then
          distance[ny][nx] = distance[y][x] + 1
          queue[tail] = (ny - 1) * SIZE + nx - 1
          tail = tail + 1
        end
      end
    end
  end
  total = total + distance[SIZE][SIZE]
end
print(total)
