//! Threaded code: each step is a link with a handler made for its exact operation, which ends by calling the next link's.
//!
//! An optimised build turns those calls into jumps, but nothing depends on that. The calls unwind whenever a run moves
//! ahead into another window of steps, and whenever its loops have used up a slice of its fuel. So their depth is bounded.

mod carried;
mod chain;
mod divisor;
mod operations;
mod pairs;
mod select;
mod switch;

use rustc_hash::FxHashMap;

use super::instruction::{RegisterCode, Step};
use super::requests::Requests;
use carried::Carried;
use chain::{Chain, Draft, Fields, Handler, Stop};
use pairs::{Common, HAS_PAIRS};

/// Stack frames are large without optimisation, and WebAssembly has no tail calls by default.
const IS_SHALLOW: bool = cfg!(any(not(optimized), target_family = "wasm"));
/// The steps in one window.
const WINDOW: usize = if IS_SHALLOW { 128 } else { 1_024 };
/// The most steps that loops go back by, in all, on one slice of fuel.
const REPEATS: u64 = if IS_SHALLOW { 128 } else { 4_096 };

#[derive(Debug)]
pub(super) struct Thread {
    chain: Chain,
    /// The links at which a run enters a window have a handler that pauses. These are their real ones.
    paused: FxHashMap<usize, Handler>,
    fuel_slice: u64,
}

impl Thread {
    /// `None` if the code is so long that a jump's distance does not fit in a link.
    pub(super) fn new(code: &RegisterCode) -> Option<Thread> {
        let pauses = window_entries(&code.steps);
        let (mut drafts, common) = draft(code, &pauses);
        if HAS_PAIRS {
            pair_up(&mut drafts, &common, &code.steps, &pauses);
        }
        let mut paused = FxHashMap::default();
        for index in (0..pauses.len()).filter(|&index| pauses[index]) {
            let pause = Handler::single::<operations::Pause>();
            paused.insert(index, std::mem::replace(&mut drafts[index].handler, pause));
        }
        Some(Thread {
            chain: Chain::new(&drafts, code.cell_count)?,
            paused,
            fuel_slice: fuel_slice(&code.steps),
        })
    }

    /// Gives the index of the step that fails, if one does.
    #[inline(always)]
    pub(super) fn run(
        &self,
        code: &RegisterCode,
        cells: &mut [u32],
        fuel: u64,
        requests: &mut dyn Requests,
    ) -> Result<(), usize> {
        let mut slice = fuel.min(self.fuel_slice);
        let reserve = fuel - slice;
        match self.chain.run(0, None, cells, &mut slice, requests) {
            Stop::Finished => Ok(()),
            stop => self.resume(stop, code, cells, reserve + slice, requests),
        }
    }

    /// Goes on after each pause, and after each loop that has failed only because its slice of fuel was used up.
    #[inline(never)]
    fn resume(
        &self,
        mut stop: Stop,
        code: &RegisterCode,
        cells: &mut [u32],
        mut fuel: u64,
        requests: &mut dyn Requests,
    ) -> Result<(), usize> {
        loop {
            let (start, handler) = match stop {
                Stop::Finished => return Ok(()),
                Stop::Paused(index) => (index, Some(self.paused[&index])),
                Stop::Failed(index) => {
                    let Step::Loop(target, cost) = code.steps[index] else { return Err(index) };
                    fuel = fuel.checked_sub(cost.into()).ok_or(index)?;
                    (target as usize, None)
                }
            };
            let mut slice = fuel.min(self.fuel_slice);
            let reserve = fuel - slice;
            stop = self.chain.run(start, handler, cells, &mut slice, requests);
            fuel = reserve + slice;
        }
    }
}

/// A link for each step, followed by the tables of the switches. Also gives each step's operation, if that is common.
fn draft(code: &RegisterCode, pauses: &[bool]) -> (Vec<Draft>, Vec<Option<Common>>) {
    let count = code.steps.len();
    let (mut drafts, mut common) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let (mut entries, mut is_in_table) = (Vec::new(), vec![false; count]);
    let mut carried = Carried::default();
    for (index, (&step, is_target)) in code.steps.iter().zip(code.jump_targets()).enumerate() {
        if is_target || pauses[index] {
            carried = Carried::default();
        }
        let (mut choice, mut fields) = select::select(step, index, carried);
        let mut target = step.target().unwrap_or(index);
        let window_end = (index + 1).next_multiple_of(WINDOW).min(count);
        if !is_in_table[index]
            && let Some(table) = switch::table(&code.steps, index, window_end)
        {
            choice = select::switch(step.inputs().0[0], carried);
            fields.constants[0] = table.lowest.cast_unsigned();
            fields.arms = (table.entries.len() - 1) as u8;
            target = count + entries.len();
            entries.extend(table.entries);
            for test in table.tests {
                is_in_table[test] = true;
            }
        }
        drafts.push(Draft { handler: choice.handler, fields, target });
        common.push(choice.common);
        carried = carried.after(step);
    }
    let handler = Handler::single::<operations::Jump>();
    drafts.extend(entries.into_iter().map(|target| Draft { handler, fields: Fields::default(), target }));
    (drafts, common)
}

/// Where a common operation goes on to another, gives its link the handler that does both.
fn pair_up(drafts: &mut [Draft], common: &[Option<Common>], steps: &[Step], pauses: &[bool]) {
    for (index, step) in steps.iter().enumerate() {
        let next = match *step {
            Step::Jump(target) | Step::Loop(target, _) => target as usize,
            _ => index + 1,
        };
        if let Some(first) = common[index]
            && let Some(&Some(second)) = common.get(next)
            && !pauses[next]
        {
            drafts[index].handler = first.followed_by(second);
        }
    }
}

/// For each step, whether a step in an earlier window leads to it.
fn window_entries(steps: &[Step]) -> Vec<bool> {
    let mut is_entry = vec![false; steps.len()];
    for (index, step) in steps.iter().enumerate() {
        is_entry[index] |= index > 0 && index % WINDOW == 0;
        if let Some(target) = step.target() {
            is_entry[target] |= target / WINDOW > index / WINDOW;
        }
    }
    is_entry
}

/// The fuel on which no mix of the loops can go back by more than [`REPEATS`] steps.
fn fuel_slice(steps: &[Step]) -> u64 {
    let slices = steps.iter().zip(0u64..).filter_map(|(step, index)| match *step {
        Step::Loop(target, cost) => {
            Some(u64::from(cost) * REPEATS / (index.saturating_sub(target.into()) + 1))
        }
        _ => None,
    });
    slices.min().unwrap_or(0)
}
