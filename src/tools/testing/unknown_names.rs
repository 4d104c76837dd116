//! Finds the names and ids in a step's code that the compiler has taken on trust, and that no script uses.

use super::Console;
use super::ids::{HOW_TO_DECLARE, Named};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::name;
use crate::base::source::Span;
use crate::compiler::Analysis;
use crate::compiler::typed::{Action, Place, Term, Variable, walk};

impl Console<'_> {
    pub(super) fn report_unknown_names(&self, Analysis { source, script, diagnostics, .. }: &mut Analysis) {
        let mut variables = Vec::new();
        let mut calls = Vec::new();
        walk::statements(&script.body, &mut |statement| match &statement.action {
            Action::Set(variable, _) => variables.push(variable),
            Action::Call(call) => calls.push(call),
            _ => {}
        });
        walk::expressions(&script.body, &mut |expression| match &expression.term {
            Term::Load(variable) => variables.push(variable),
            Term::Call(call) => calls.push(call),
            _ => {}
        });
        for name in variables.into_iter().flat_map(|variable| self.assumed_names(variable)) {
            if !self.ids.mentioned.contains(name)
                && let Some(span) = source.span_of(name)
            {
                diagnostics.push(self.unknown_name(name, span));
            }
        }
        let objects = calls.iter().filter_map(|call| call.known_reference());
        let arguments = calls.iter().flat_map(|call| Named::arguments_of(call));
        let objects = objects.map(|id| (id, self.ids.check_object(id)));
        for (id, verdict) in objects.chain(arguments.map(|named| (named.id, self.ids.check_argument(named))))
        {
            // In a closed world, the compiler has said so already.
            if let Err(cause) = verdict
                && let Some(span) = source.span_of(id)
                && !diagnostics.iter().any(|found| found.span.range().contains(&(span.start as usize)))
            {
                diagnostics.push(codes::UNKNOWN_ID.at(span, cause).with_hint(HOW_TO_DECLARE));
            }
        }
    }

    /// The names in `variable` that nothing declares, and that the compiler has taken on trust.
    fn assumed_names<'v>(&self, variable: &Variable<'v>) -> Vec<&'v str> {
        match &variable.place {
            Place::Global(name) if self.environment.global(name).is_none() => vec![*name],
            Place::Member(member) if self.environment.script_of(member.owner).is_none() => {
                vec![member.owner, member.name]
            }
            _ => Vec::new(),
        }
    }

    fn unknown_name(&self, name: &str, span: Span) -> Diagnostic {
        let known =
            self.environment.global_names().chain(self.environment.ids()).chain(self.ids.mentioned.names());
        let unknown = codes::UNKNOWN_NAME.at(span, format!("no script has the name `{name}`"));
        unknown.with_label("unknown name").suggesting(name::nearest(name, known))
    }
}
