(module (func (export "run") (result i32)
  (local $step i32)
  (local $bounces i32)
  (local $x f32)
  (local $y f32)
  (local $vx f32)
  (local $vy f32)
  (local.set $y (f32.convert_i32_s (i32.const 10)))
  (local.set $vx (f32.convert_i32_s (i32.const 7)))
  (i32.lt_s (local.get $step) (i32.const 10000000)) if loop
    (local.set $vy (f32.sub (local.get $vy) (f32.mul (f32.const 9.8) (f32.const 0.02))))
    (local.set $vx (f32.mul (local.get $vx) (f32.const 0.999)))
    (local.set $x (f32.add (local.get $x) (f32.mul (local.get $vx) (f32.const 0.02))))
    (local.set $y (f32.add (local.get $y) (f32.mul (local.get $vy) (f32.const 0.02))))
    (f32.gt (local.get $x) (f32.convert_i32_s (i32.const 5))) if
      (local.set $x (f32.sub (f32.convert_i32_s (i32.const 10)) (local.get $x)))
      (local.set $vx (f32.neg (local.get $vx)))
    else (f32.lt (local.get $x) (f32.convert_i32_s (i32.const -5))) if
      (local.set $x (f32.sub (f32.convert_i32_s (i32.const -10)) (local.get $x)))
      (local.set $vx (f32.neg (local.get $vx)))
    end end
    (f32.lt (local.get $y) (f32.convert_i32_s (i32.const 0))) if
      (local.set $y (f32.convert_i32_s (i32.const 0)))
      (local.set $vy (f32.mul (local.get $vy) (f32.const -0.8)))
      (local.set $bounces (i32.add (local.get $bounces) (i32.const 1)))
      (f32.lt (local.get $vy) (f32.convert_i32_s (i32.const 1))) if
        (local.set $x (f32.convert_i32_s (i32.const 0)))
        (local.set $y (f32.convert_i32_s (i32.const 10)))
        (local.set $vx (f32.convert_i32_s (i32.const 7)))
        (local.set $vy (f32.convert_i32_s (i32.const 0)))
      end
    end
    (local.set $step (i32.add (local.get $step) (i32.const 1)))
    (br_if 0 (i32.lt_s (local.get $step) (i32.const 10000000)))
  end end
  (local.get $bounces)))
