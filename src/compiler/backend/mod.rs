//! The back ends, one module a target. All but `original` read the typed tree, and the front end knows none of them.

#[cfg(any(test, feature = "tools"))]
mod added_locals;
#[cfg(any(test, feature = "tools"))]
mod branches;
pub(crate) mod clash;
#[cfg(feature = "tools")]
mod layout;
// The dialect's tests run each program through this target too.
#[cfg(any(test, feature = "tools"))]
pub(crate) mod mwscript;
#[cfg(feature = "tools")]
pub(crate) mod original;
#[cfg(feature = "tools")]
pub(crate) mod revision;
#[cfg(feature = "tools")]
pub(crate) mod vm16;
pub(crate) mod words;
#[cfg(feature = "tools")]
pub(crate) mod z5;

use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::source::Span;

/// For a script that as a whole is too much for a target.
fn too_large(span: Span, message: String) -> Box<Diagnostic> {
    codes::LIMIT_EXCEEDED.at(span, message).with_hint("split it into several scripts").into()
}
