//! Tests of scripts: `.mwtest` files, and the stage that they and the console play on. It does no I/O.
//!
//! - `file` and `step` read a test file, and `checking` finds the mistakes that show without a run.
//! - `test_run` plays a test. `stage` carries out each step, and `record` keeps the events that expectations look at.
//! - `console` compiles a step's statements, after `calls` and `entries` have made its calls of the dialect's functions
//!   and `translate` has put the rest into MWScript. `typed_line` does the same for a line that is typed.
//! - `view`, `typed` and `showing` know the dialect's types, where the world has only numbers.
//! - `ids`, `spelling` and `unknown_names` keep a misspelt name from letting a test pass.
//! - `coverage`, `headers` and `junit` are for the reports.

mod calls;
mod checking;
mod console;
mod coverage;
mod dialogue;
mod entries;
mod file;
mod headers;
mod ids;
mod junit;
mod mistakes;
mod record;
pub(super) mod scan;
mod showing;
mod spelling;
mod stage;
mod step;
mod test_run;
mod translate;
mod typed;
mod typed_line;
mod unknown_names;
mod view;

pub(crate) use checking::mistakes_in;
pub(crate) use console::Console;
pub(crate) use coverage::Coverage;
pub(crate) use file::{Test, TestFile};
pub(crate) use junit::{Case, junit};
pub(crate) use mistakes::{in_brief, in_full};
pub(crate) use record::{Listener, Record};
pub(crate) use stage::Snapshot;
pub(crate) use step::{Act, Step, StepKind, open_blocks, verbs};
pub(crate) use test_run::{Played, TestRun};
pub(crate) use typed::Typed;
pub(crate) use typed_line::{check_typed, perform_typed};
