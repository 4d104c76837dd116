local COUNT = 200
local IDLE, HUNTING, FIGHTING, FLEEING, DEAD = 0, 1, 2, 3, 4

local function gap(a, b)
  if a.place > b.place then return a.place - b.place end
  return b.place - a.place
end

local function is_weak(fighter)
  return fighter.health < 15 or (fighter.health < 30 and fighter.strength < 6)
end

local fighters, seed, deaths = {}, 1, 0
for i = 0, COUNT - 1 do
  fighters[i + 1] = { mood = IDLE, health = 100, place = i * 7 % 60, strength = 3 + i % 8, target = 1 }
end
for _ = 1, 10000 do
  for i = 1, COUNT do
    local me = fighters[i]
    local mood = me.mood
    if mood == IDLE then
      seed = (seed * 75 + 74) % 65537
      me.target = seed % COUNT + 1
      me.mood = HUNTING
    elseif mood == HUNTING then
      local target = fighters[me.target]
      if gap(me, target) <= 2 then
        me.mood = FIGHTING
      elseif me.place < target.place then
        me.place = me.place + 2
      else
        me.place = me.place - 2
      end
    elseif mood == FIGHTING then
      local target = fighters[me.target]
      if is_weak(me) then
        me.mood = FLEEING
      elseif target.mood == DEAD or gap(me, target) > 4 then
        me.mood = IDLE
      else
        target.health = target.health - me.strength
        if target.health <= 0 then target.mood = DEAD end
      end
    elseif mood == FLEEING then
      me.health = me.health + 3
      me.place = (me.place + 1) % 60
      if me.health >= 60 and not is_weak(me) then me.mood = IDLE end
    else
      deaths = deaths + 1
      me.health = 100
      me.place = deaths % 60
      me.mood = IDLE
    end
  end
end
print(deaths)
