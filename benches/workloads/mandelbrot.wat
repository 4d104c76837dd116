(module (func (export "run") (result i32)
  (local $row i32)
  (local $column i32)
  (local $step i32)
  (local $inside i32)
  (local $cr f32)
  (local $ci f32)
  (local $zr f32)
  (local $zi f32)
  (local $next f32)
  (i32.lt_s (local.get $row) (i32.const 1000)) if loop
    (local.set $ci (f32.sub (f32.mul (f32.convert_i32_s (local.get $row)) (f32.const 0.002)) (f32.const 1.0)))
    (local.set $column (i32.const 0))
    (i32.lt_s (local.get $column) (i32.const 1000)) if loop
      (local.set $cr (f32.sub (f32.mul (f32.convert_i32_s (local.get $column)) (f32.const 0.002)) (f32.const 1.5)))
      (local.set $zr (f32.convert_i32_s (i32.const 0)))
      (local.set $zi (f32.convert_i32_s (i32.const 0)))
      (local.set $step (i32.const 0))
      (i32.lt_s (local.get $step) (i32.const 100)) if loop
        (local.set $next (f32.add (f32.sub (f32.mul (local.get $zr) (local.get $zr)) (f32.mul (local.get $zi) (local.get $zi))) (local.get $cr)))
        (local.set $zi (f32.add (f32.mul (f32.mul (f32.const 2.0) (local.get $zr)) (local.get $zi)) (local.get $ci)))
        (local.set $zr (local.get $next))
        (local.set $step (i32.add (local.get $step) (i32.const 1)))
        (f32.gt (f32.add (f32.mul (local.get $zr) (local.get $zr)) (f32.mul (local.get $zi) (local.get $zi))) (f32.const 4.0)) if
          (local.set $step (i32.const 1000))
        end
        (br_if 0 (i32.lt_s (local.get $step) (i32.const 100)))
      end end
      (i32.eq (local.get $step) (i32.const 100)) if
        (local.set $inside (i32.add (local.get $inside) (i32.const 1)))
      end
      (local.set $column (i32.add (local.get $column) (i32.const 1)))
      (br_if 0 (i32.lt_s (local.get $column) (i32.const 1000)))
    end end
    (local.set $row (i32.add (local.get $row) (i32.const 1)))
    (br_if 0 (i32.lt_s (local.get $row) (i32.const 1000)))
  end end
  (local.get $inside)))
