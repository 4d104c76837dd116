(module (func (export "run") (result i32)
  (local $stage i32)
  (local $days i32)
  (local $tick i32)
  (local $gold i32)
  (local $finished i32)
  (i32.lt_s (local.get $tick) (i32.const 9000000)) if loop
    (i32.eq (local.get $stage) (i32.const 0)) if
      (local.set $days (i32.const 0))
      (local.set $stage (i32.const 10))
    else (i32.eq (local.get $stage) (i32.const 10)) if
      (local.set $gold (i32.add (local.get $gold) (i32.const 7)))
      (local.set $stage (i32.const 20))
    else (i32.eq (local.get $stage) (i32.const 20)) if
      (i32.gt_s (local.get $gold) (i32.const 50)) if
        (local.set $stage (i32.const 40))
      else
        (local.set $stage (i32.const 30))
      end
    else (i32.eq (local.get $stage) (i32.const 30)) if
      (local.set $gold (i32.add (local.get $gold) (i32.const 11)))
      (local.set $days (i32.add (local.get $days) (i32.const 1)))
      (local.set $stage (i32.const 20))
    else (i32.eq (local.get $stage) (i32.const 40)) if
      (local.set $gold (i32.sub (local.get $gold) (i32.const 45)))
      (local.set $stage (i32.const 50))
    else (i32.eq (local.get $stage) (i32.const 50)) if
      (local.set $days (i32.add (local.get $days) (i32.const 2)))
      (i32.ge_s (local.get $days) (i32.const 9)) if
        (local.set $stage (i32.const 60))
      end
    else (i32.eq (local.get $stage) (i32.const 60)) if
      (i32.gt_s (local.get $gold) (i32.const 12)) if
        (local.set $stage (i32.const 80))
      else
        (local.set $stage (i32.const 70))
      end
    else (i32.eq (local.get $stage) (i32.const 70)) if
      (local.set $gold (i32.add (local.get $gold) (i32.const 3)))
      (local.set $stage (i32.const 90))
    else (i32.eq (local.get $stage) (i32.const 80)) if
      (local.set $gold (i32.sub (local.get $gold) (i32.const 5)))
      (local.set $stage (i32.const 90))
    else (i32.eq (local.get $stage) (i32.const 90)) if
      (local.set $days (i32.sub (local.get $days) (i32.const 3)))
      (i32.lt_s (local.get $days) (i32.const 2)) if
        (local.set $stage (i32.const 100))
      end
    else (i32.eq (local.get $stage) (i32.const 100)) if
      (local.set $finished (i32.add (local.get $finished) (i32.const 1)))
      (local.set $stage (i32.const 110))
    else
      (local.set $stage (i32.const 0))
    end end end end end end end end end end end
    (local.set $tick (i32.add (local.get $tick) (i32.const 1)))
    (br_if 0 (i32.lt_s (local.get $tick) (i32.const 9000000)))
  end end
  (local.get $finished)))
