//! What an editor can show inside a line: the names of parameters, and the conversions that the compiler inserts.

use super::{Language, Outline};
use crate::base::value::Type;
use crate::compiler::checked::ExpressionKind;
use crate::compiler::optimize::evaluate;
use crate::compiler::typed::{Term, walk};
use crate::compiler::{Role, analyze};

impl Outline<'_> {
    /// Each name with the offset of its argument. A lone or a self-explaining argument gets none.
    pub(crate) fn parameter_names(&self) -> Vec<(u32, String)> {
        let mut names = Vec::new();
        for call in self.calls.iter().filter(|call| call.arguments.len() > 1) {
            let parameters = self.parameters_of(&call.callee).into_iter().skip(call.skipped);
            for (&argument, (_, name)) in call.arguments.iter().zip(parameters) {
                if !self.source.slice(argument).eq_ignore_ascii_case(&name) {
                    names.push((argument.start, name));
                }
            }
        }
        names
    }

    /// Each type with the offset after what is converted to it. A converted constant is no news.
    pub(crate) fn conversions(&self) -> Vec<(u32, Type)> {
        let mut found = Vec::new();
        if let Some(module) = &self.module {
            let functions = module.own_functions().map(|function| &function.body);
            for body in module.scripts.iter().map(|script| &script.body).chain(functions) {
                body.walk_expressions(|value| {
                    if matches!(value.kind, ExpressionKind::Convert(_)) && module.evaluate(value).is_none() {
                        found.push((value.span.end, value.ty.stored_as()));
                    }
                });
            }
        } else if self.language == Language::Mwscript {
            let analysis = analyze(self.source, Role::Script, self.environment);
            walk::expressions(&analysis.script.body, &mut |value| {
                if matches!(value.term, Term::Convert(_)) && evaluate(value).is_none() {
                    found.push((value.span.end, value.kind.widest_type()));
                }
            });
        }
        found
    }
}
