(module (func (export "run") (result i32)
  (local $n i32)
  (local $x i32)
  (local $a i32)
  (local $b i32)
  (local $rest i32)
  (local $total i32)
  (local.set $n (i32.const 1))
  (i32.lt_s (local.get $n) (i32.const 100000)) if loop
    (local.set $x (local.get $n))
    (i32.ne (local.get $x) (i32.const 1)) if loop
      (i32.eq (i32.sub (local.get $x) (i32.mul (i32.div_s (local.get $x) (i32.const 2)) (i32.const 2))) (i32.const 0)) if
        (local.set $x (i32.div_s (local.get $x) (i32.const 2)))
      else
        (local.set $x (i32.add (i32.mul (i32.const 3) (local.get $x)) (i32.const 1)))
      end
      (local.set $total (i32.add (local.get $total) (i32.const 1)))
      (br_if 0 (i32.ne (local.get $x) (i32.const 1)))
    end end
    (local.set $x (i32.mul (local.get $n) (i32.const 9973)))
    (i32.gt_s (local.get $x) (i32.const 0)) if loop
      (local.set $total (i32.sub (i32.add (local.get $total) (local.get $x)) (i32.mul (i32.div_s (local.get $x) (i32.const 10)) (i32.const 10))))
      (local.set $x (i32.div_s (local.get $x) (i32.const 10)))
      (br_if 0 (i32.gt_s (local.get $x) (i32.const 0)))
    end end
    (local.set $a (local.get $n))
    (local.set $b (i32.const 5040))
    (i32.ne (local.get $b) (i32.const 0)) if loop
      (local.set $rest (i32.sub (local.get $a) (i32.mul (i32.div_s (local.get $a) (local.get $b)) (local.get $b))))
      (local.set $a (local.get $b))
      (local.set $b (local.get $rest))
      (br_if 0 (i32.ne (local.get $b) (i32.const 0)))
    end end
    (local.set $total (i32.add (local.get $total) (local.get $a)))
    (local.set $n (i32.add (local.get $n) (i32.const 1)))
    (br_if 0 (i32.lt_s (local.get $n) (i32.const 100000)))
  end end
  (local.get $total)))
