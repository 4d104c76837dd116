//! What a turn of a loop costs. Only backward jumps are charged: code without them always ends.

use crate::runtime::bytecode::{Instruction, Op, Verified};

/// Fuel that stops an endless loop within seconds, yet allows some tens of millions of ordinary turns.
///
/// A turn costs about one unit for each word of the loop, and a few thousand for each call or message in it.
pub const DEFAULT_FUEL: u64 = 6_000_000_000;

/// The jump itself, so that an empty loop is not nearly free.
const TURN: u64 = 16;
/// A call or a message, which may print a line.
const HOST_CALL: u64 = 4_000;

/// For each word, what the words before it cost together.
#[derive(Debug)]
pub(super) struct LoopCosts(Vec<u64>);

impl LoopCosts {
    pub(super) fn new(verified: &Verified) -> LoopCosts {
        let is_call = |instruction: &Instruction| {
            matches!(
                instruction,
                Instruction::Extension(_) | Instruction::Core(Op::Message | Op::Report | Op::Compose, _)
            )
        };
        LoopCosts::of_words(verified.code.iter().map(is_call))
    }

    /// `calls` says for each word whether it is a call or a message.
    pub(super) fn of_words(calls: impl Iterator<Item = bool>) -> LoopCosts {
        let mut totals = Vec::with_capacity(calls.size_hint().0);
        let mut total = 0;
        for is_call in calls {
            totals.push(total);
            total += if is_call { HOST_CALL } else { 1 };
        }
        LoopCosts(totals)
    }

    pub(super) fn of_jump(&self, from: usize, back_to: usize) -> u32 {
        u32::try_from(TURN + self.0[from] - self.0[back_to]).unwrap_or(u32::MAX)
    }
}
