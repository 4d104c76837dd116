//! Shortens finished code: threads jumps, lets branches share the statements that they end with, and closes
//! the gaps that this leaves.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::emitter::bits;
use crate::base::opcode::Segment;
use crate::runtime::bytecode::Op;

const RETURN: u32 = bits(Op::Return);
const AHEAD: u32 = bits(Op::JumpAhead);
const BACK: u32 = bits(Op::JumpBack);
const SKIPS: [u32; 2] = [bits(Op::SkipIfZero), bits(Op::SkipIfNonZero)];
/// A statement with one of these is never shared, so that its fault names its own line.
const MAY_FAULT: [u32; 3] = [bits(Op::DivideInt), bits(Op::DivideFloat), bits(Op::SquareRoot)];
const FARTHEST: u32 = Segment::S0.max_argument();

/// `origins` holds each statement's first offset, in order, and is kept true.
pub(super) fn tidy(code: &mut Vec<u32>, origins: &mut [(u32, u32)]) {
    // In longer code a new jump might not reach.
    if code.len() <= FARTHEST as usize {
        // A number for each offset, which the steps use in turn.
        let mut table = vec![0; code.len() + 1];
        redirect(code, origins, &mut table);
        table.fill(0);
        close_gaps(code, origins, &mut table);
    }
}

/// The distance of `word`, if it is that kind of jump.
fn distance(word: u32, jump: u32) -> Option<usize> {
    (word & !FARTHEST == jump).then_some((word & FARTHEST) as usize)
}

/// Where running from `offset` first does something; the code's length if it only returns.
fn destination(code: &[u32], offset: usize) -> usize {
    match code.get(offset) {
        None | Some(&RETURN) => code.len(),
        Some(&word) => offset + distance(word, AHEAD).unwrap_or(0),
    }
}

/// Works from the end, so that every jump after the current word already goes straight to its destination.
fn redirect(code: &mut [u32], origins: &[(u32, u32)], length_before: &mut [u32]) {
    let original = code.to_vec();
    // Two statements are twins if they have the same words and go on to the same place. Most go on to the next
    // word, and only one can do so for each place. So those are kept by that place, and only the rest are hashed.
    let mut jumping: FxHashMap<(&[u32], usize), usize> = FxHashMap::default();
    let mut end = code.len();
    for start in origins.iter().rev().map(|&(start, _)| start as usize) {
        // A statement's own words come first; after them may be the jumps and returns that close blocks.
        while end > start && (code[end - 1] == RETURN || distance(code[end - 1], AHEAD).is_some()) {
            end -= 1;
            let target = destination(code, destination(code, end));
            code[end] = if target == code.len() { RETURN } else { AHEAD | (target - end) as u32 };
        }
        let words = &original[start..end];
        let can_share = |word: &u32| {
            !SKIPS.contains(word) && !MAY_FAULT.contains(word) && distance(*word, BACK).is_none()
        };
        let is_skipped = start > 0 && SKIPS.contains(&code[start - 1]);
        if !words.is_empty() && !is_skipped {
            let next = destination(code, end);
            if next == end {
                length_before[end] = words.len() as u32;
            } else if words.iter().rev().all(can_share) {
                let before_next = next - length_before[next] as usize;
                let twin = if original[before_next..next] == *words {
                    before_next
                } else {
                    *jumping.entry((words, next)).or_insert(start)
                };
                if twin != start {
                    code[start] = AHEAD | (twin - start) as u32;
                }
            }
        }
        end = start;
    }
}

/// A jump or a return that can run.
struct Jump {
    offset: usize,
    /// The words to remove here: those after it that nothing reaches, and itself if it goes nowhere.
    gap: Range<usize>,
}

/// Removes the words that nothing reaches, and the jumps and returns that go nowhere.
fn close_gaps(code: &mut Vec<u32>, origins: &mut [(u32, u32)], table: &mut [u32]) {
    let mut jumps = reachable_jumps(code, table);
    widen_gaps(code, &mut jumps);
    let gaps = jumps.iter().map(|jump| jump.gap.clone()).filter(|gap| !gap.is_empty());
    if gaps.clone().next().is_none() {
        return;
    }
    let removed_before = count_removed(gaps.clone(), table);
    for &Jump { offset, .. } in &jumps {
        if let Some(ahead) = distance(code[offset], AHEAD) {
            code[offset] -= removed_before[offset + ahead] - removed_before[offset];
        } else if let Some(back) = distance(code[offset], BACK) {
            code[offset] -= removed_before[offset] - removed_before[offset - back];
        }
    }
    for (start, _) in origins {
        *start -= removed_before[*start as usize];
    }
    let (mut from, mut length) = (0, 0);
    for gap in gaps.chain(std::iter::once(code.len()..code.len())) {
        code.copy_within(from..gap.start, length);
        length += gap.start - from;
        from = gap.end;
    }
    code.truncate(length);
}

/// `arrivals` counts the jumps to each offset.
fn reachable_jumps(code: &[u32], arrivals: &mut [u32]) -> Vec<Jump> {
    let is_jump = |&word: &u32| word == RETURN || (AHEAD..=BACK | FARTHEST).contains(&word);
    let mut jumps = Vec::with_capacity((code.len() / 8).next_power_of_two());
    let mut start = 0;
    while let Some(length) = code[start..].iter().position(is_jump) {
        let offset = start + length;
        if let Some(ahead) = distance(code[offset], AHEAD) {
            arrivals[offset + ahead] += 1;
        }
        let may_be_skipped = length > 0 && SKIPS.contains(&code[offset - 1]);
        start = offset + 1;
        if !may_be_skipped && distance(code[offset], BACK).is_none() {
            start += arrivals[start..code.len()].iter().take_while(|&&count| count == 0).count();
        }
        jumps.push(Jump { offset, gap: offset + 1..start });
    }
    jumps
}

/// Adds each jump that goes nowhere to its gap. Works from the end, since that can make the one before it needless.
fn widen_gaps(code: &[u32], jumps: &mut [Jump]) {
    // The removed words, with none kept between them, that start at the jump after this one.
    let mut removed = code.len()..code.len();
    for Jump { offset, gap } in jumps.iter_mut().rev() {
        let (offset, word) = (*offset, code[*offset]);
        let next_kept = if gap.end == removed.start { removed.end } else { gap.end };
        let target =
            if word == RETURN { Some(code.len()) } else { distance(word, AHEAD).map(|ahead| offset + ahead) };
        let goes_nowhere = target.is_some_and(|target| target <= next_kept);
        // A skip needs a word to skip, even one that does nothing.
        if goes_nowhere && (offset == 0 || !SKIPS.contains(&code[offset - 1])) {
            gap.start = offset;
        }
        removed = gap.start..next_kept;
    }
}

/// Fills `counts` with how many of the words before each offset are in gaps.
fn count_removed(gaps: impl Iterator<Item = Range<usize>>, counts: &mut [u32]) -> &[u32] {
    let (mut from, mut removed) = (0, 0);
    for gap in gaps {
        counts[from..gap.start].fill(removed);
        from = gap.end;
        for count in &mut counts[gap] {
            *count = removed;
            removed += 1;
        }
    }
    counts[from..].fill(removed);
    counts
}
