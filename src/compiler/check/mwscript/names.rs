//! Finds what a name stands for: a local, else a global, else a member of an id.

use super::{Checker, Speaker};
use crate::base::diagnostic::codes;
use crate::base::limits;
use crate::base::source::Span;
use crate::base::value::{Type, Value};
use crate::compiler::check::ids::ASSUMED_TYPE;
use crate::compiler::syntax::Name;
use crate::compiler::syntax::mwscript::tree::{self, Declaration};
use crate::compiler::typed::{Expression, Local, Place, Term, Variable};

impl<'a> Checker<'a, '_> {
    pub(super) fn declare_all(&mut self, declarations: &[Declaration<'a>]) {
        if let Speaker::Known(members) = self.speaker {
            for (name, &ty) in members.iter() {
                self.add_local(ty, name, Span::default());
            }
        }
        for &Declaration { ty, name } in declarations {
            if let Some(first) = self.local(name.text) {
                let twice = codes::DUPLICATE_LOCAL
                    .at(name.span, format!("`{}` is declared twice", name.text))
                    .with_label("ignored")
                    .with_related(first.declared_at, format!("it stays the {} declared here", first.ty));
                self.diagnostics.push(twice);
                continue;
            }
            if let Some(function) =
                self.environment.functions().named(name.text).filter(|f| f.result.is_some())
            {
                let hiding = codes::HIDDEN_FUNCTION
                    .at(name.span, format!("this local hides the function `{}`", function.name))
                    .with_label("from here on, expressions mean this local")
                    .with_hint("give the local another name");
                self.diagnostics.push(hiding);
            }
            self.add_local(ty, name.text, name.span);
        }
    }

    fn add_local(&mut self, ty: Type, name: &'a str, declared_at: Span) {
        let index = self.local_counts[ty as usize];
        self.local_counts[ty as usize] += 1;
        if index as usize == limits::LOCALS_PER_TYPE {
            let message = format!("the script has more than {} {ty} locals", limits::LOCALS_PER_TYPE);
            self.diagnostics.push(codes::LIMIT_EXCEEDED.at(declared_at, message).with_label("one too many"));
        }
        self.local_names.push(name);
        self.locals.push(Local { name: name.into(), ty, index, declared_at, is_hidden: false });
    }

    /// The local of that name, wherever it is declared.
    #[inline]
    pub(super) fn local(&self, name: &str) -> Option<&Local<'a>> {
        self.local_names.position(name).map(|position| &self.locals[position])
    }

    #[inline]
    fn variable(&mut self, name: Name<'a>) -> Option<Variable<'a>> {
        if let Some(local) = self.local(name.text).filter(|local| local.declared_at.start <= name.span.start)
        {
            return Some(Variable { ty: local.ty, place: Place::Local(local.index) });
        }
        let ty = match self.environment.global(name.text) {
            Some(global) => global.ty,
            None => self.assume_variable(name).then_some(ASSUMED_TYPE)?,
        };
        Some(Variable { ty, place: Place::Global(name.text) })
    }

    /// The variable that a `set` changes, or `None` if the game drops the line.
    pub(super) fn target(&mut self, name: Name<'a>) -> Option<Variable<'a>> {
        let variable = self.variable(name);
        if variable.is_none() {
            self.report_unknown(name, "so this line does nothing".to_owned());
        }
        variable
    }

    pub(super) fn load(&mut self, variable: &tree::Variable<'a>, span: Span) -> Expression<'a> {
        let tree::Variable { owner, name } = *variable;
        let variable = match owner {
            Some(owner) => self.ids.member(owner, name, self.diagnostics),
            None => match self.variable(name) {
                Some(variable) => variable,
                None => return Expression::constant(Value::Float(self.unknown_value(name)), span),
            },
        };
        Expression { kind: variable.ty.kind(), term: Term::Load(variable), span }
    }
}
