//! What lints know about a whole load order. It is gathered once, and then each question is a look-up.

mod calls;
mod dialogue;
mod filters;
mod findings;
mod records;
mod slips;
mod unreached;

pub(crate) use calls::{Calls, Facts};
pub(crate) use dialogue::Dialogue;
pub(super) use dialogue::choice_tests;
pub(super) use filters::{FilterId, filter_ids};
pub(super) use findings::Findings;
pub(crate) use findings::RecordReport;
pub(crate) use records::{OwnKind, OwnRecord};
pub(super) use records::{Records, Subject};
pub(super) use slips::Slips;
pub(super) use unreached::Unreached;
