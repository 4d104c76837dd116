local bounces, x, y, vx, vy = 0, 0.0, 10.0, 7.0, 0.0
for _ = 1, 10000000 do
  vy = vy - 9.8 * 0.02
  vx = vx * 0.999
  x = x + vx * 0.02
  y = y + vy * 0.02
  if x > 5 then
    x = 10 - x; vx = -vx
  elseif x < -5 then
    x = -10 - x; vx = -vx
  end
  if y < 0 then
    y = 0.0
    vy = vy * -0.8
    bounces = bounces + 1
    if vy < 1 then x, y, vx, vy = 0.0, 10.0, 7.0, 0.0 end
  end
end
print(bounces)
