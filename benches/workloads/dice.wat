(module (func (export "run") (result i32)
  (local $seed i32)
  (local $roll i32)
  (local $damage i32)
  (local $health i32)
  (local $blow i32)
  (local $kills i32)
  (local $luck f32)
  (local.set $seed (i32.extend16_s (i32.const 1)))
  (local.set $health (i32.const 200))
  (i32.lt_s (local.get $blow) (i32.const 5000000)) if loop
    (local.set $seed (i32.extend16_s (i32.add (i32.mul (local.get $seed) (i32.const 25173)) (i32.const 13849))))
    (local.set $luck (f32.div (f32.convert_i32_s (i32.add (local.get $seed) (i32.const 32768))) (f32.const 65536.0)))
    (local.set $roll (i32.trunc_f32_s (f32.add (f32.mul (local.get $luck) (f32.convert_i32_s (i32.const 20))) (f32.convert_i32_s (i32.const 1)))))
    (i32.gt_s (local.get $roll) (i32.const 8)) if
      (local.set $damage (i32.trunc_f32_s (f32.add (f32.mul (f32.convert_i32_s (local.get $roll)) (f32.const 1.5)) (f32.mul (local.get $luck) (f32.convert_i32_s (i32.const 4))))))
      (i32.eq (local.get $roll) (i32.const 20)) if
        (local.set $damage (i32.mul (local.get $damage) (i32.const 2)))
      end
      (local.set $health (i32.sub (local.get $health) (local.get $damage)))
      (i32.le_s (local.get $health) (i32.const 0)) if
        (local.set $kills (i32.add (local.get $kills) (i32.const 1)))
        (local.set $health (i32.const 200))
      end
    end
    (local.set $blow (i32.add (local.get $blow) (i32.const 1)))
    (br_if 0 (i32.lt_s (local.get $blow) (i32.const 5000000)))
  end end
  (local.get $kills)))
