//! Turns MWScript into the dialect.
//!
//! The code is written from the typed tree, so it says what the game does and not what the text seems to say. The
//! comments and blank lines come from the source, and `page` puts them back between the statements.

mod branches;
mod call;
mod expression;
mod message;
mod page;
mod script;
mod spelling;

use crate::base::diagnostic::{Diagnostic, Severity, codes};
use crate::base::name::NameMap;
use crate::base::source::{Source, Span};
use crate::compiler::environment::{Environment, Global};
use crate::compiler::typed::{Action, Block, Place, Term, Variable, walk};
use crate::compiler::{self, Analysis, Role};
use crate::tools::format;
use crate::tools::project::Unit;
use page::Line;

/// Converts the scripts of one mod, whose files must then compile together.
pub(crate) struct Converter<'p> {
    original: &'p Environment,
    /// What the converted files see: the same, and the assumed globals.
    environment: Environment,
    /// The globals of this one need no `extern`.
    engine: Environment,
    /// The ids of the scripts that get a file, which need no quotes.
    scripts: NameMap<'p, ()>,
    assumed_globals: Vec<String>,
}

pub(crate) struct Converted {
    pub(crate) text: String,
    /// What the author should look at, each with its place.
    pub(crate) notes: Vec<String>,
    /// How many lines of code are quoted in comments, because the game ignores or misreads some of them.
    pub(crate) quoted_lines: usize,
}

impl<'p> Converter<'p> {
    /// `units` are scripts in MWScript.
    pub(crate) fn new(units: &[&'p Unit], original: &'p Environment) -> Self {
        let mut converter = Converter {
            original,
            environment: original.clone(),
            engine: Environment::morrowind(),
            scripts: NameMap::default(),
            assumed_globals: Vec::new(),
        };
        for unit in units {
            let analysis = unit.analyze(original);
            if !analysis.diagnostics.has_errors() {
                converter.scripts.insert(unit.id.as_str(), ());
                converter.assume_globals(&analysis);
            }
        }
        converter
    }

    /// One file's `extern` is seen by all the others, whose locals may have that name.
    fn assume_globals(&mut self, analysis: &Analysis) {
        for (name, variable) in globals_in(&analysis.script.body).iter() {
            if self.environment.global(name).is_none() {
                self.assumed_globals.push(name.to_owned());
                self.environment.add_global(Global {
                    name: name.to_owned().into(),
                    ty: variable.ty,
                    initial: 0.0,
                    documentation: "".into(),
                });
            }
        }
    }

    /// The globals that no loaded file declares, so that their type is a guess.
    pub(crate) fn assumed_globals(&self) -> &[String] {
        &self.assumed_globals
    }

    /// Gives the errors of a script that does not compile, or that the dialect cannot say.
    pub(crate) fn convert(&self, unit: &Unit) -> Result<Converted, Vec<Diagnostic>> {
        let analysis = unit.analyze(self.original);
        if analysis.diagnostics.has_errors() {
            return Err(analysis.diagnostics.into_errors());
        }
        let draft = script::write(&analysis, &unit.id, self).map_err(|refusal| vec![*refusal])?;
        let text = String::from_iter(draft.lines.iter().flat_map(|line| [&line.text, "\n"]));
        let source = Source::dialect("", &text);
        let refuse = |found: &Diagnostic| vec![failed_check(found, &source, &draft.lines)];

        let compiled =
            compiler::analyze(&source, Role::Dialect { script: Some(&unit.id) }, &self.environment)
                .generate(&compiler::Options::default());
        if let Some(error) = compiled.diagnostics.iter().find(|found| found.severity == Severity::Error) {
            return Err(refuse(error));
        }
        let text = format::format(&text, true, &self.environment).map_err(|errors| refuse(&errors[0]))?;
        Ok(Converted { text, notes: draft.notes, quoted_lines: draft.quoted_lines })
    }
}

/// Moves an error in the converted text to the line of the original that it comes from.
fn failed_check(error: &Diagnostic, converted: &Source, lines: &[Line]) -> Diagnostic {
    let line = &lines[converted.line_index(error.span.start as usize).min(lines.len() - 1)];
    cannot_say(line.origin, &error.message).with_label(format!("it would be `{}`", line.text))
}

fn cannot_say(span: Span, cause: &str) -> Diagnostic {
    codes::UNSUPPORTED_BY_TARGET.at(span, format!("the dialect cannot say this: {cause}"))
}

/// The globals that a script reads or sets, by name.
fn globals_in<'t, 'a>(body: &'t Block<'a>) -> NameMap<'a, &'t Variable<'a>> {
    let mut globals = NameMap::default();
    let mut add = |variable: &'t Variable<'a>| {
        if let Place::Global(name) = variable.place {
            globals.insert(name, variable);
        }
    };
    walk::statements(body, &mut |statement| {
        if let Action::Set(variable, _) = &statement.action {
            add(variable);
        }
        for expression in statement.expressions() {
            expression.walk(&mut |part| {
                if let Term::Load(variable) = &part.term {
                    add(variable);
                }
            });
        }
    });
    globals
}
