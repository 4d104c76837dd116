//! `scrib test --debug`

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Lines, Prompt, show};
use crate::cli::Outcome;
use crate::cli::disk::Disk;
use crate::cli::program::Scripts;
use crate::cli::test::Debugging;
use crate::tools::debug::{Attached, Debugger, FaultStops};
use crate::tools::testing::Console;

/// Has `play` play a test that has failed again, and stops where it does. `fault` is the one that failed it, if one did.
pub(in crate::cli) fn debug_failed_test(
    scripts: &Scripts,
    console: &Console,
    fault: Option<String>,
    mut play: impl FnMut(&Debugging) -> Outcome<()>,
) -> Outcome<()> {
    let mut lines = Lines::new()?;
    lines.complete_from(console.environment, &[]);
    let prompt = RefCell::new(Prompt::new(&mut lines, scripts, true));
    let mut debugger = Debugger::new(&Disk);
    debugger.fault_stops = fault.map_or(FaultStops::None, FaultStops::Only);
    let debugger = RefCell::new(debugger);
    let is_muted: Rc<Cell<bool>> = Rc::clone(&prompt.borrow().is_muted);
    let listener = Rc::new(move |line: &str| {
        if !is_muted.get() {
            // The prompt meets the same failure, and reports it.
            _ = show(Ok(line.to_owned()));
        }
    });
    let debugging =
        Debugging { hook: &Attached { debugger: &debugger, frontend: &prompt, console }, listener };
    play(&debugging)?;
    while debugger.borrow_mut().rewind() {
        play(&debugging)?;
    }
    prompt.borrow_mut().failure.take().map_or(Ok(()), Err)
}
