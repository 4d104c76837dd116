//! Takes steps out of register code, where no result, fault or use of fuel changes by that.

mod checks;
mod conditions;

use super::instruction::{RegisterCode, Step, Target};

pub(super) fn simplify(code: &mut RegisterCode) {
    let is_target = code.jump_targets();
    conditions::split_conjunctions(&mut code.steps, &is_target);
    checks::remove_needless(code, &is_target);
    compact(code);
}

/// A pass removes a step by making it a jump to the next, so that no index changes until all passes are done.
fn remove(steps: &mut [Step], index: usize) {
    steps[index] = Step::Jump(index as Target + 1);
}

fn is_removed(steps: &[Step], index: usize) -> bool {
    matches!(steps[index], Step::Jump(target) if target as usize == index + 1)
}

/// Drops the removed steps. Indexes change, so what was known of the jumps' targets no longer holds.
fn compact(code: &mut RegisterCode) {
    let mut new_indexes = Vec::with_capacity(code.steps.len());
    let mut kept = 0;
    for index in 0..code.steps.len() {
        new_indexes.push(kept as Target);
        if !is_removed(&code.steps, index) {
            (code.steps[kept], code.origins[kept]) = (code.steps[index], code.origins[index]);
            kept += 1;
        }
    }
    code.steps.truncate(kept);
    code.origins.truncate(kept);
    for target in code.steps.iter_mut().filter_map(Step::target_mut) {
        *target = new_indexes[*target as usize];
    }
}
