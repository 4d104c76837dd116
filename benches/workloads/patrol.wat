(module (func (export "run") (result i32)
  (local $state i32)
  (local $alert i32)
  (local $tick i32)
  (local $laps i32)
  (local $timer f32)
  (local $x f32)
  (i32.lt_s (local.get $tick) (i32.const 20000000)) if loop
    (local.set $timer (f32.add (local.get $timer) (f32.const 0.25)))
    (i32.eq (local.get $state) (i32.const 0)) if
      (local.set $x (f32.add (local.get $x) (f32.const 1.5)))
      (f32.gt (local.get $x) (f32.convert_i32_s (i32.const 60))) if
        (local.set $state (i32.const 1))
        (local.set $timer (f32.convert_i32_s (i32.const 0)))
      end
    else (i32.eq (local.get $state) (i32.const 1)) if
      (f32.ge (local.get $timer) (f32.convert_i32_s (i32.const 3))) if
        (local.set $state (i32.const 2))
        (local.set $alert (i32.add (local.get $alert) (i32.const 1)))
      end
    else (i32.eq (local.get $state) (i32.const 2)) if
      (local.set $x (f32.sub (local.get $x) (f32.const 2.5)))
      (f32.lt (local.get $x) (f32.convert_i32_s (i32.const 0))) if
        (local.set $state (i32.const 3))
      end
    else
      (i32.gt_s (local.get $alert) (i32.const 9)) if
        (local.set $alert (i32.const 0))
        (local.set $laps (i32.add (local.get $laps) (i32.const 1)))
      end
      (local.set $state (i32.const 0))
    end end end
    (local.set $tick (i32.add (local.get $tick) (i32.const 1)))
    (br_if 0 (i32.lt_s (local.get $tick) (i32.const 20000000)))
  end end
  (local.get $laps)))
