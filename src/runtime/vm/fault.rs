//! Why a run stopped early.

use std::fmt;

use super::HostError;
use crate::base::arithmetic::Undefined;
use crate::base::diagnostic::counted;
use crate::runtime::bytecode::{Collection, Symbols};

#[derive(Debug)]
pub(super) enum Cause {
    Undefined(Undefined),
    OutOfFuel,
    OutOfRange {
        index: i32,
        count: u32,
        of: Collection,
    },
    /// A computed reference is the empty text.
    EmptyReference,
    /// A mistake in the code that shows only when it runs, such as a computed index with no literal.
    Malformed(String),
    Host(HostError),
}

impl From<Undefined> for Cause {
    fn from(undefined: Undefined) -> Cause {
        Cause::Undefined(undefined)
    }
}

impl From<HostError> for Cause {
    fn from(error: HostError) -> Cause {
        Cause::Host(error)
    }
}

/// Why a run is stopping. It is kept aside, so that the functions on the way to the host return in registers.
pub(super) type Failure = Option<Box<Cause>>;

/// The result's value, or else `None` with its error recorded in `failure`.
#[inline(always)]
pub(super) fn or_record<T>(result: Result<T, impl Into<Cause>>, failure: &mut Failure) -> Option<T> {
    #[cold]
    #[inline(never)]
    fn fail(cause: impl Into<Cause>, failure: &mut Failure) {
        *failure = Some(Box::new(cause.into()));
    }
    result.map_err(|cause| fail(cause, failure)).ok()
}

/// A run-time error. What the script did before it stays done.
#[derive(Debug)]
pub struct Fault {
    cause: Cause,
    /// The script and the line, or else the word.
    place: String,
    line: Option<u32>,
}

impl Fault {
    #[cold]
    pub(super) fn new(cause: Cause, offset: usize, symbols: Option<&Symbols>) -> Fault {
        let line = symbols.and_then(|symbols| symbols.line_at(offset));
        let place = match symbols.zip(line) {
            Some((symbols, line)) => {
                format!("in script `{}` at {}:{line}", symbols.script, symbols.file_at(offset))
            }
            None => format!("at word {offset}"),
        };
        Fault { cause, place, line }
    }

    /// For an error of the host's that belongs to no word.
    #[cfg(feature = "tools")]
    pub(crate) fn of_host(error: HostError) -> Fault {
        Fault::new(Cause::Host(error), 0, None)
    }

    /// For code that cannot be run at all.
    #[cfg(feature = "tools")]
    pub(crate) fn before_running(reason: String, file: &str, line: usize) -> Fault {
        Fault { cause: Cause::Malformed(reason), place: format!("at {file}:{line}"), line: Some(line as u32) }
    }

    /// What went wrong, without the place.
    pub fn reason(&self) -> String {
        match &self.cause {
            Cause::Undefined(undefined) => undefined.to_string(),
            Cause::OutOfFuel => "out of fuel: a loop may never end".to_owned(),
            &Cause::OutOfRange { index, count, of } => {
                let reason = match of {
                    Collection::Array => {
                        format!(
                            "index {index} is out of range: the array has {}",
                            counted(count as usize, "element")
                        )
                    }
                    Collection::Enum => {
                        format!("{index} is out of range: the enum has {}", counted(count as usize, "value"))
                    }
                };
                // Whoever is just one off may be counting from 1.
                if index == count as i32 { reason + ", counted from 0" } else { reason }
            }
            Cause::EmptyReference => "the id before `->` is empty".to_owned(),
            Cause::Malformed(reason) => reason.clone(),
            Cause::Host(error) => error.to_string(),
        }
    }

    /// The source line, counted from 1, if the program was loaded with symbols.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    /// Whether the run was stopped by its fuel limit.
    pub fn is_out_of_fuel(&self) -> bool {
        matches!(self.cause, Cause::OutOfFuel)
    }

    /// The error that the host gave, if that was the cause.
    pub fn host_error(&self) -> Option<&HostError> {
        if let Cause::Host(error) = &self.cause { Some(error) } else { None }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.reason(), self.place)
    }
}

impl std::error::Error for Fault {}
