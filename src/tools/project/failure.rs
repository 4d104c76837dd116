//! Why a command could not do its work.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::base::diagnostic::one_line;
use crate::runtime::vm::HostError;

#[derive(Debug)]
pub(crate) enum Failure {
    Because(String),
    /// Something cannot be done with one file.
    File {
        verb: String,
        path: PathBuf,
        cause: String,
    },
    /// Whoever read our output has seen enough.
    ClosedPipe,
}

impl Failure {
    /// "cannot `verb` `path`: `cause`"
    pub(crate) fn on(verb: &str, path: &Path, cause: impl fmt::Display) -> Failure {
        Failure::File { verb: verb.to_owned(), path: path.to_owned(), cause: cause.to_string() }
    }

    /// Fails with a line for each of `failures`, if there are any.
    pub(crate) fn all(failures: &[Failure]) -> Result<(), Failure> {
        if failures.is_empty() {
            return Ok(());
        }
        let lines = Vec::from_iter(failures.iter().map(Failure::to_string));
        Err(Failure::Because(lines.join("\nerror: ")))
    }

    /// The message without the file's name.
    pub(super) fn cause(&self) -> String {
        match self {
            Failure::File { cause, .. } => cause.trim().to_owned(),
            other => other.to_string(),
        }
    }

    /// Adds notes that may explain the failure, since no report will follow to show them.
    pub(super) fn with_notes(self, notes: &[String]) -> Failure {
        let mut text = self.to_string();
        for note in notes {
            text += &format!("\nnote: {}", one_line(note));
        }
        Failure::Because(text)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Because(cause) => f.write_str(cause.trim_end()),
            Failure::File { verb, path, cause } => {
                write!(f, "cannot {verb} {}: {}", path.display(), cause.trim_end())
            }
            Failure::ClosedPipe => f.write_str("the output was closed"),
        }
    }
}

impl From<String> for Failure {
    fn from(cause: String) -> Failure {
        Failure::Because(cause)
    }
}

impl From<&str> for Failure {
    fn from(cause: &str) -> Failure {
        Failure::Because(cause.to_owned())
    }
}

/// For the standard streams. An error with a file goes through [`Failure::on`], which names it.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Because(format!("cannot write the output: {error}")),
        }
    }
}

/// A world fails when its terminal does, and a closed pipe must stay one.
impl From<HostError> for Failure {
    fn from(error: HostError) -> Failure {
        match error.downcast::<io::Error>() {
            Ok(of_stream) => Failure::from(*of_stream),
            Err(other) => Failure::Because(other.to_string()),
        }
    }
}
