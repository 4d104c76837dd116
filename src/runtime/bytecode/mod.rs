//! The word format: its encoding, its opcodes and its container. Knows nothing of the language.

mod bounds;
mod container;
pub(crate) mod debug;
mod listing;
mod op;
mod revision;
mod symbols;
pub(crate) mod variables;
mod verify;
mod word;

pub(crate) use bounds::{BoundsCheck, Collection};
pub use container::{Bytecode, FormatError};
#[cfg(feature = "playground")]
pub(crate) use listing::ListedWord;
pub(crate) use listing::Listing;
pub(crate) use op::{Action, Instruction, Op, Scope};
pub(crate) use revision::Revision;
pub use symbols::Symbols;
pub(crate) use symbols::{Entry, WaitingTask};
pub(crate) use verify::{Verified, check_word, verify};
pub(crate) use word::Word;
