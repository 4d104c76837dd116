//! Answers that a test gives in the place of an engine function.

use super::{ArgumentValue, Request};

#[derive(Clone, Debug)]
pub(crate) struct Stub {
    pub(crate) pattern: Request,
    /// Those that are still to be given, the next one last.
    answers: Vec<ArgumentValue>,
}

impl Stub {
    pub(crate) fn new(pattern: Request, mut answers: Vec<ArgumentValue>) -> Stub {
        answers.reverse();
        Stub { pattern, answers }
    }

    /// The next answer, without using it up.
    pub(super) fn peek(&self) -> Option<&ArgumentValue> {
        self.answers.last()
    }

    /// The last answer of the series stays.
    pub(super) fn next_answer(&mut self) -> Option<ArgumentValue> {
        if self.answers.len() > 1 { self.answers.pop() } else { self.answers.last().cloned() }
    }
}
