//! Finds chains of tests of one int against constants, as `elseif` and `match` make, that one table can replace.

use crate::base::arithmetic::Comparison;
use crate::base::value::Kind;
use crate::runtime::vm::instruction::{Operand, Register, Step};

/// A shorter chain is as fast as a table.
const FEWEST_TESTS: usize = 4;
/// This keeps a table's size in proportion to the code.
const ENTRIES_PER_TEST: usize = 16;

pub(super) struct Table {
    /// The value that picks the first entry.
    pub(super) lowest: i32,
    /// For each value, the step to go to. The last entry is for every other value.
    pub(super) entries: Vec<usize>,
    /// The steps that it stands for. They stay, since other jumps may go there.
    pub(super) tests: Vec<usize>,
}

/// The register, the constant and the target of a step that tests an int for equality.
fn equality(step: Step) -> Option<(Register, i32, usize)> {
    match step {
        Step::Unless(
            Comparison::Equal,
            Kind::Int,
            [Operand::Register(tested), Operand::Constant(bits)],
            target,
        ) => Some((tested, bits.cast_signed(), target as usize)),
        _ => None,
    }
}

/// The table for the chain that starts at `start`. Its tests, and the steps that they let through, come before `end`.
pub(super) fn table(steps: &[Step], start: usize, end: usize) -> Option<Table> {
    let (register, first, _) = equality(steps[start])?;
    let (mut lowest, mut highest) = (first, first);
    let (mut cases, mut next) = (Vec::new(), start);
    while next + 1 < end
        && cases.len() < u8::MAX.into()
        && let Some((tested, value, target)) = equality(steps[next])
        && tested == register
        && highest.max(value).abs_diff(lowest.min(value)) < u8::MAX.into()
    {
        (lowest, highest) = (lowest.min(value), highest.max(value));
        cases.push((value, next));
        next = target;
    }
    let arms = highest.abs_diff(lowest) as usize + 1;
    if cases.len() < FEWEST_TESTS || arms > ENTRIES_PER_TEST * cases.len() {
        return None;
    }
    let mut entries = vec![next; arms + 1];
    // Of two tests for one value, the first wins.
    for &(value, test) in cases.iter().rev() {
        entries[value.abs_diff(lowest) as usize] = test + 1;
    }
    Some(Table { lowest, entries, tests: cases.into_iter().map(|(_, test)| test).collect() })
}
