//! What the commands and the editors do, without a disk, a clock, a thread or a terminal.

pub(crate) mod assembler;
pub(crate) mod convert;
pub(crate) mod debug;
pub(crate) mod format;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
pub(crate) mod ide;
pub(crate) mod lint;
#[cfg(feature = "playground")]
pub(crate) mod playground;
pub(crate) mod project;
pub(crate) mod reference;
mod slip;
pub(crate) mod testing;
#[cfg(not(feature = "cli"))]
mod used_by_cli;
