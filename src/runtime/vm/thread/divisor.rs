//! Division by a constant, as a multiplication and a shift. The method is Granlund and Montgomery's.

use super::chain::Fields;

#[derive(Clone, Copy)]
pub(super) struct Divisor {
    value: u32,
    multiplier: u32,
    shift: u8,
}

impl Divisor {
    /// `None` unless the bits are those of a long that is at least 2.
    pub(super) fn new(value: u32) -> Option<Divisor> {
        if value.cast_signed() < 2 {
            return None;
        }
        let shift = 31 + value.next_power_of_two().ilog2();
        let multiplier = (1u64 << shift) / u64::from(value) + 1;
        Some(Divisor { value, multiplier: multiplier as u32, shift: shift as u8 })
    }

    pub(super) fn write(self, fields: &mut Fields) {
        (fields.constants, fields.shift) = ([self.multiplier, self.value], self.shift);
    }

    #[inline(always)]
    pub(super) fn read(fields: &Fields) -> Divisor {
        Divisor { multiplier: fields.constants[0], value: fields.constants[1], shift: fields.shift }
    }

    #[inline(always)]
    pub(super) fn quotient(self, dividend: u32) -> u32 {
        let rounded_down = (i64::from(dividend.cast_signed()) * i64::from(self.multiplier)) >> self.shift;
        // A script rounds towards zero.
        (rounded_down as u32).wrapping_add(dividend >> 31)
    }

    #[inline(always)]
    pub(super) fn remainder(self, dividend: u32) -> u32 {
        dividend.wrapping_sub(self.quotient(dividend).wrapping_mul(self.value))
    }
}

#[test]
fn it_agrees_with_real_division() {
    let mut random = fastrand::Rng::with_seed(1);
    let near_powers = (1..31).flat_map(|power| [-1, 0, 1].map(|by| (1 << power) + by));
    let others = Vec::from_iter((0..500).map(|_| random.i32(2..)));
    let divisors = near_powers.chain(2..200).chain([i32::MAX]).chain(others);
    for value in divisors.filter(|&value: &i32| value >= 2) {
        let divisor = Divisor::new(value as u32).unwrap();
        let multiples = [0, value, -value, i32::MAX / value * value, i32::MIN / value * value, i32::MIN];
        let edges = multiples.into_iter().flat_map(|multiple| [-1, 0, 1].map(|by| multiple.wrapping_add(by)));
        for n in edges.chain((0..50).map(|_| random.i32(..))) {
            assert_eq!(divisor.quotient(n as u32) as i32, n / value, "{n} / {value}");
            assert_eq!(divisor.remainder(n as u32) as i32, n % value, "{n} % {value}");
        }
    }
    assert!([1, 0, -1, -7, i32::MIN].into_iter().all(|value| Divisor::new(value as u32).is_none()));
}
