//! Calls, and the bodies of inlined functions.

use super::expression::folded;
use super::{Exit, Frame, Orderer, Slot};
use crate::base::function::Input;
use crate::base::source::Span;
use crate::compiler::checked::{self, Callee, ExpressionKind, Function, LocalRole, Ty};
use crate::compiler::lower::flow::Flows;
use crate::compiler::typed::{Action, Argument, Call, Expression, Term, Text};

/// What an inlined call gives.
enum Outcome<'a> {
    Value(Expression<'a>),
    Stored(Slot<'a>),
}

impl<'a, 't> Orderer<'a, 't, '_> {
    /// Gives the call's value, if it has a plain one.
    pub(super) fn call(
        &mut self,
        call: &'t checked::Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Option<Expression<'a>> {
        let ExpressionKind::EngineCall { function, reference, arguments } = &call.kind else {
            return match self.inline(call, out)? {
                Outcome::Value(value) => Some(value),
                Outcome::Stored(Slot::Variable(result)) => Some(result.load(call.span)),
                Outcome::Stored(_) => None,
            };
        };
        let written: Vec<_> = reference.as_deref().into_iter().chain(arguments).collect();
        let unknown = Vec::from_iter(
            written.iter().copied().filter(|value| !value.ty.is_text() || self.known_text(value).is_none()),
        );
        let pending = unknown.into_iter().map(|value| self.pending(value)).collect();
        let mut values = self.left_to_right(pending, out).into_iter();

        let reference = reference.as_ref().map(|id| self.next_text(id, &mut values));
        let mut passed = Vec::with_capacity(arguments.len());
        for (argument, parameter) in arguments.iter().zip(function.passed()) {
            match parameter.input {
                Input::Number(kind) => {
                    passed.extend(values.next().map(|it| Argument::Number(it.converted(kind))))
                }
                Input::Id => passed.push(Argument::Id(self.next_text(argument, &mut values))),
                _ => passed.push(Argument::Text(self.next_text(argument, &mut values))),
            }
        }
        let made = Call { function, reference, arguments: passed };
        if function.result.is_some() {
            return Some(Expression::of_call(made, call.span));
        }
        out.push(self.site(call.span).act(Action::Call(made)));
        None
    }

    /// A text that is not known has its number next in `values`.
    pub(super) fn next_text(
        &self,
        written: &checked::Expression<'a>,
        values: &mut impl Iterator<Item = Expression<'a>>,
    ) -> Text<'a> {
        match self.known_text(written) {
            Some(text) => Text::Known(text),
            None => values.next().map_or(Text::Known(""), |number| self.text_numbered(number)),
        }
    }

    /// Gives where the call has left its result.
    pub(super) fn inlined_call(
        &mut self,
        call: &'t checked::Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Option<Slot<'a>> {
        if let Outcome::Stored(slot) = self.inline(call, out)? { Some(slot) } else { None }
    }

    fn inline(&mut self, call: &'t checked::Expression<'a>, out: &mut Flows<'a>) -> Option<Outcome<'a>> {
        let ExpressionKind::Call { callee: Callee::Inlined { function, origin }, arguments } = &call.kind
        else {
            unreachable!("the checker puts only calls here, and all of those have been inlined")
        };
        let mut frame = Frame::new(&function.body.locals, *origin);
        self.pass_arguments(arguments, &mut frame, out);
        let from = self.point(call.span);
        let caller = std::mem::replace(&mut self.frame, frame);
        self.enter_view(function, from, caller.view);
        let outcome = self.function_body(function, call.span, out);
        self.frame = caller;
        outcome
    }

    /// Each argument is worked out once and in turn, so the body can read it at any time.
    fn pass_arguments(
        &mut self,
        arguments: &'t [checked::Expression<'a>],
        callee: &mut Frame<'a, 't>,
        out: &mut Flows<'a>,
    ) {
        let mut numbers = Vec::new();
        for (position, (argument, parameter)) in arguments.iter().zip(callee.locals).enumerate() {
            let (name, ty) = (parameter.name.text, parameter.ty.stored_as());
            if parameter.ty.is_aggregate() {
                callee.slots[position] = Slot::Aggregate(self.fixed_location(argument, out));
            } else if parameter.ty.is_text() {
                callee.slots[position] = self.pass_text(name, argument, out);
            } else {
                let mut value = self.expression(argument, out);
                if parameter.role == LocalRole::Parameter && matches!(parameter.ty, Ty::Number(_)) {
                    value = self.cast(value, ty, name, out);
                }
                numbers.push((position, ty, self.stable(name, value, out)));
            }
        }
        // Only now do all the `number` arguments get the widest of their types.
        for (position, ty, value) in numbers {
            let name = callee.locals[position].name.text;
            match self.stable(name, value.converted(ty.kind()), out).term {
                Term::Constant(value) => callee.slots[position] = Slot::Number(value),
                Term::Load(variable) => callee.slots[position] = Slot::Variable(variable),
                _ => {}
            }
        }
    }

    fn pass_text(
        &mut self,
        name: &'a str,
        argument: &'t checked::Expression<'a>,
        out: &mut Flows<'a>,
    ) -> Slot<'a> {
        if let Some(text) = self.known_text(argument) {
            return Slot::Text(text);
        }
        let number = self.expression(argument, out);
        match &number.term {
            Term::Constant(known) => Slot::Text(self.pools.text(*known)),
            Term::Load(variable) if self.locals.is_settled(&number) => Slot::Variable(variable.clone()),
            _ => {
                let variable = self.locals.persistent(name, argument.ty.stored_as());
                out.push(self.site(argument.span).store(&variable, number));
                Slot::Variable(variable)
            }
        }
    }

    /// The value as a constant or a hidden local.
    fn stable(&mut self, purpose: &'a str, value: Expression<'a>, out: &mut Flows<'a>) -> Expression<'a> {
        let (span, value) = (value.span, folded(value));
        if matches!(value.term, Term::Constant(_) | Term::Load(_)) && self.locals.is_settled(&value) {
            return value;
        }
        self.spill(purpose, value.kind.widest_type(), value, out).load(span)
    }

    fn function_body(
        &mut self,
        function: &'t Function<'a>,
        call: Span,
        out: &mut Flows<'a>,
    ) -> Option<Outcome<'a>> {
        let name = function.name.text;
        if let (Some(value), Some(ty)) = (function.only_value(), function.result)
            && !ty.is_aggregate()
        {
            let value =
                self.marked(function.body.statements[0].span, out, |this, out| this.expression(value, out));
            return Some(Outcome::Value(if let Ty::Number(ty) = ty {
                self.cast(value, ty, name, out)
            } else {
                value
            }));
        }
        let (label, result) = (self.label(), function.result.map(|ty| self.temporary(name, ty)));
        self.frame.exit = Some(Exit { label, result: result.clone() });
        let body = self.block(&function.body.statements);
        out.extend(self.labelled(label, body, call));
        result.map(Outcome::Stored)
    }
}
