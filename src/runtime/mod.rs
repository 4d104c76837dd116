//! The bytecode formats, and the machines that verify and run Scrib's own two. It knows nothing of source text.

pub(crate) mod bytecode;
#[cfg(feature = "tools")]
pub(crate) mod original;
pub(crate) mod vm;
#[cfg(feature = "tools")]
pub(crate) mod vm16;
