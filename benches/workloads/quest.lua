local stage, days, gold, finished = 0, 0, 0, 0
for _ = 1, 9000000 do
  if stage == 0 then
    days = 0; stage = 10
  elseif stage == 10 then
    gold = gold + 7; stage = 20
  elseif stage == 20 then
    if gold > 50 then stage = 40 else stage = 30 end
  elseif stage == 30 then
    gold = gold + 11; days = days + 1; stage = 20
  elseif stage == 40 then
    gold = gold - 45; stage = 50
  elseif stage == 50 then
    days = days + 2
    if days >= 9 then stage = 60 end
  elseif stage == 60 then
    if gold > 12 then stage = 80 else stage = 70 end
  elseif stage == 70 then
    gold = gold + 3; stage = 90
  elseif stage == 80 then
    gold = gold - 5; stage = 90
  elseif stage == 90 then
    days = days - 3
    if days < 2 then stage = 100 end
  elseif stage == 100 then
    finished = finished + 1; stage = 110
  else
    stage = 0
  end
end
print(finished)
