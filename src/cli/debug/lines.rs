//! Reads what is typed at a console, with history and completion.

use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Editor};

use crate::base::diagnostic::one_line;
use crate::base::name;
use crate::cli::{Failure, Outcome};
use crate::compiler::environment::Environment;
use crate::compiler::syntax::dialect::is_in_word;
use crate::tools::testing;

pub(in crate::cli) struct Lines {
    editor: Editor<Names, MemHistory>,
    /// The user has said `quit`, or the input has ended.
    has_ended: bool,
}

fn unusable(error: ReadlineError) -> Failure {
    format!("cannot read a line: {error}").into()
}

impl Lines {
    pub(in crate::cli) fn new() -> Outcome<Lines> {
        let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
        Ok(Lines {
            editor: Editor::with_history(config, MemHistory::new()).map_err(unusable)?,
            has_ended: false,
        })
    }

    /// `commands` are those beside the debugger's and the steps of tests.
    pub(in crate::cli) fn complete_from(
        &mut self,
        environment: &Environment,
        commands: &[(&'static str, &'static str)],
    ) {
        let own = testing::verbs(environment)
            .chain(commands.iter().copied())
            .chain(super::USAGES)
            .map(|(verb, _)| verb);
        let names =
            environment.functions().names().chain(environment.global_names()).chain(environment.ids());
        self.editor.set_helper(Some(Names(own.map(str::to_owned).chain(names.map(str::to_owned)).collect())));
    }

    /// One line, or a whole block. `None` at the end.
    pub(in crate::cli) fn read(&mut self, prompt: &str) -> Outcome<Option<String>> {
        let mut text = String::new();
        while !self.has_ended {
            match self.editor.readline(if text.is_empty() { prompt } else { ". " }) {
                Ok(line) if line.trim() == "quit" => self.has_ended = true,
                Ok(line) => text += &(line + "\n"),
                Err(ReadlineError::Interrupted) => text.clear(),
                Err(ReadlineError::Eof) => self.has_ended = true,
                Err(error) => return Err(unusable(error)),
            }
            if !self.has_ended && testing::open_blocks(&text) <= 0 {
                return Ok(Some(text.trim().to_owned()));
            }
        }
        // A block that is left open is a mistake, which the user should see.
        Ok(Some(text).filter(|text| !text.is_empty()))
    }
}

/// Completes the word before the cursor.
struct Names(Vec<String>);

impl rustyline::completion::Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor].trim_end_matches(is_in_word).len();
        let fitting = self.0.iter().filter(|name| name::starts_with(name, &line[start..cursor]));
        let mut names: Vec<_> = fitting.map(|name| one_line(&name::spelling(name))).collect();
        names.sort();
        Ok((start, names))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::Helper for Names {}
