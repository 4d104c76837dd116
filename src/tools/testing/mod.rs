//! Tests of scripts: `.mwtest` files, and the stage that they and the console play on. It does no I/O.

mod calls;
mod checking;
mod console;
mod coverage;
mod dialogue;
mod entries;
mod file;
mod headers;
mod hint;
mod ids;
mod junit;
mod record;
mod spelling;
mod stage;
mod step;
mod translate;
mod typed_line;
mod view;

pub(crate) use checking::mistakes_in;
pub(crate) use console::Console;
pub(crate) use coverage::Coverage;
pub(crate) use file::{Test, TestFile};
pub(crate) use hint::{unmet_expectation, why_no_script_ran};
pub(crate) use junit::{Case, junit};
pub(crate) use record::{Listener, Record};
pub(crate) use stage::{Snapshot, act, play};
pub(crate) use step::{Act, Step, StepKind, open_blocks, scripted_objects_in, verbs};
pub(crate) use typed_line::{check_typed, in_brief, perform_typed};
pub(crate) use view::Typed;
