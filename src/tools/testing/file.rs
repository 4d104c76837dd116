//! A `.mwtest` file: steps that every test starts with, then `test "name"` ... `end` blocks.

use std::collections::HashSet;

use super::scan::code_lines;
use super::step::{Step, StepKind, words};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::source::{Source, Span};
use crate::compiler::environment::Environment;
use crate::tools::project::files::file_stem_for;

pub(crate) struct Test {
    pub(crate) name: String,
    pub(crate) steps: Vec<Step>,
    /// From `test` to `end`. Until that has been read, it is only the first line.
    pub(crate) span: Span,
}

#[derive(Default)]
pub(crate) struct TestFile {
    /// What every test starts with.
    pub(crate) setup: Vec<Step>,
    pub(crate) tests: Vec<Test>,
    pub(crate) errors: Vec<Diagnostic>,
}

impl TestFile {
    pub(crate) fn parse(source: &Source, environment: &Environment) -> TestFile {
        let mut parser =
            Parser { source, environment, file: TestFile::default(), names: HashSet::new(), open: None };
        for line in code_lines(source.text()) {
            if let Some(span) = source.span_of(line) {
                parser.line(span);
            }
        }
        if let Some(test) = parser.open.take() {
            parser.misplaced(test.span, "this test has no `end`");
        }
        parser.file
    }

    /// Those of the setup, and then those of each test.
    pub(crate) fn steps(&self) -> impl Iterator<Item = &Step> {
        self.setup.iter().chain(self.tests.iter().flat_map(|test| &test.steps))
    }
}

struct Parser<'a> {
    source: &'a Source,
    environment: &'a Environment,
    file: TestFile,
    /// The tests so far, by the names that their snapshots' files would have.
    names: HashSet<String>,
    /// The test whose `end` is still to come.
    open: Option<Test>,
}

impl Parser<'_> {
    fn line(&mut self, span: Span) {
        let words = words(self.source.slice(span));
        let (first, rest) = words.split_first().unwrap_or((&"", &[]));
        let is_in_test = self.open.is_some();
        match (first.to_ascii_lowercase().as_str(), rest) {
            ("test", [_]) if is_in_test => self.misplaced(span, "the test above has no `end`"),
            ("test", [name]) => self.begin_test(name, span),
            ("test", _) if !is_in_test => self.misplaced(span, "a test's name needs quotes"),
            ("end", []) if let Some(test) = self.open.take() => {
                self.file.tests.push(Test { span: test.span.to(span), ..test })
            }
            _ if !is_in_test && !self.file.tests.is_empty() => {
                self.misplaced(span, "this is outside every test")
            }
            _ => self.step(span),
        }
    }

    fn begin_test(&mut self, name: &str, header: Span) {
        if !self.names.insert(file_stem_for(name)) {
            let message = "an earlier test has this name, but for case and punctuation";
            self.file.errors.push(codes::FAILED_STEP.at(header, message));
        }
        self.open = Some(Test { name: name.to_owned(), steps: Vec::new(), span: header });
    }

    fn step(&mut self, span: Span) {
        let steps = match &mut self.open {
            Some(test) => &mut test.steps,
            None => &mut self.file.setup,
        };
        match Step::parse(self.source, span, self.environment) {
            Ok(step) if is_inside_block(steps, &step, self.source) => {
                let message = "only ordinary statements can stand inside an `if` or a `while`";
                self.file.errors.push(codes::FAILED_STEP.at(span, message));
            }
            Ok(step) => add(steps, step),
            Err(error) => self.file.errors.push(*error),
        }
    }

    fn misplaced(&mut self, span: Span, message: &str) {
        self.file.errors.push(codes::FAILED_STEP.at(span, message).with_hint(OUTLINE));
    }
}

const OUTLINE: &str =
    "a test is `test \"its name\"`, its steps, and `end`; steps above the first test are for all";

/// Statements that follow one another are one step, so that a block can span lines.
fn add(steps: &mut Vec<Step>, step: Step) {
    match (steps.last_mut(), &step.kind) {
        (Some(Step { kind: StepKind::Statements, span }), StepKind::Statements) => {
            *span = span.to(step.span);
        }
        _ => steps.push(step),
    }
}

fn is_inside_block(steps: &[Step], step: &Step, source: &Source) -> bool {
    !matches!(step.kind, StepKind::Statements)
        && steps.last().is_some_and(|last| super::open_blocks(source.slice(last.span)) > 0)
}
