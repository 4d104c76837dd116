local floor = math.floor
local seed, health, kills = 1, 200, 0
for _ = 1, 5000000 do
  seed = (seed * 25173 + 13849 + 32768) % 65536 - 32768
  local luck = (seed + 32768) / 65536
  local roll = floor(luck * 20 + 1)
  if roll > 8 then
    local damage = floor(roll * 1.5 + luck * 4)
    if roll == 20 then damage = damage * 2 end
    health = health - damage
    if health <= 0 then kills = kills + 1; health = 200 end
  end
end
print(kills)
