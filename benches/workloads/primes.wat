(module (func (export "run") (result i32)
  (local $n i32)
  (local $d i32)
  (local $count i32)
  (local $prime i32)
  (local.set $n (i32.const 2))
  (i32.lt_s (local.get $n) (i32.const 600000)) if loop
    (local.set $prime (i32.const 1))
    (local.set $d (i32.const 2))
    (i32.le_s (i32.mul (local.get $d) (local.get $d)) (local.get $n)) if loop
      (i32.eq (i32.sub (local.get $n) (i32.mul (i32.div_s (local.get $n) (local.get $d)) (local.get $d))) (i32.const 0)) if
        (local.set $prime (i32.const 0))
        (local.set $d (i32.const 1000))
      end
      (local.set $d (i32.add (local.get $d) (i32.const 1)))
      (br_if 0 (i32.le_s (i32.mul (local.get $d) (local.get $d)) (local.get $n)))
    end end
    (local.set $count (i32.add (local.get $count) (local.get $prime)))
    (local.set $n (i32.add (local.get $n) (i32.const 1)))
    (br_if 0 (i32.lt_s (local.get $n) (i32.const 600000)))
  end end
  (local.get $count)))
