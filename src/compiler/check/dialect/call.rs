//! Calls of the engine's functions, and of those that files define.

use super::Checker;
use super::types::Base;
use crate::base::diagnostic::codes;
use crate::base::function::{Function as EngineFunction, Input, Parameter};
use crate::base::source::Span;
use crate::compiler::checked::{CallSite, Callee, Expression, ExpressionKind, Target, Ty};
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect::tree::{self, Item};

impl<'a, 'p> Checker<'a, 'p> {
    pub(super) fn is_function(&self, name: &str) -> bool {
        self.parsed.definition(self.frame.file, name).is_some()
            || self.environment.functions().named(name).is_some()
    }

    pub(super) fn gives_text(&mut self, name: &str) -> bool {
        let Some(Item::Function(function)) = self.parsed.definition(self.frame.file, name) else {
            return self.environment.functions().named(name).is_some_and(EngineFunction::gives_text);
        };
        matches!(self.signature_types(&function.signature).result, Some(Base::Exact(Ty::Text | Ty::Id)))
    }

    pub(super) fn value_of_call(&mut self, call: &tree::Call, span: Span) -> Option<Expression<'a>> {
        let name = self.read(call.name);
        if call.reference.is_none() && self.parsed.definition(self.frame.file, name.text).is_none() {
            if let Some(ty) = self.type_named(name) {
                return self.construction(ty, call, span);
            }
            if name.text.eq_ignore_ascii_case("len") && !self.is_function(name.text) {
                self.note(name, Target::BuiltIn);
                return self.length(call, span);
            }
        }
        let value = self.call(call, span)?;
        if value.ty == Ty::Nothing {
            let message = format!("`{}` gives no value", self.read(call.name).text);
            self.report(codes::WRONG_TYPE.at(span, message).with_label("expected a number"));
            return None;
        }
        Some(value)
    }

    /// `None` after a mistake.
    pub(super) fn call(&mut self, call: &tree::Call, span: Span) -> Option<Expression<'a>> {
        let name = self.read(call.name);
        if let Some(Item::Function(function)) = self.parsed.definition(self.frame.file, name.text)
            && call.reference.is_none()
        {
            self.note(name, Target::Definition { declared_at: function.signature.name.span });
            return self.own_call(function, call, span);
        }
        let Some(function) = self.environment.functions().named(name.text) else {
            self.report_unknown(name, if call.reference.is_some() { "engine function" } else { "function" });
            return None;
        };
        self.engine_call(function, call, span)
    }

    /// `parameters` are the names of all that it can take, of which the first `least` are required.
    pub(super) fn check_count(&mut self, call: &tree::Call, least: usize, parameters: &[&str]) -> bool {
        /// `Choice` has 48 optional parameters; the first few show the pattern.
        const OPTIONAL_SHOWN: usize = 3;
        let (name, given, most) = (self.read(call.name), call.arguments.len(), parameters.len());
        if (least..=most).contains(&given) {
            return true;
        }
        let wanted = if least == most { least.to_string() } else { format!("{least} to {most}") };
        let plural = if wanted == "1" { "" } else { "s" };
        let usage = parameters[..most.min(least + OPTIONAL_SHOWN)].join(", ");
        self.report(
            codes::WRONG_ARGUMENTS
                .at(name.span, format!("`{}` takes {wanted} argument{plural}", name.text))
                .with_label(format!("this call has {given}"))
                .with_hint(format!("the call is `{}({usage})`", name.text)),
        );
        false
    }

    fn engine_call(
        &mut self,
        function: &'a EngineFunction,
        call: &tree::Call,
        span: Span,
    ) -> Option<Expression<'a>> {
        let (mut parameters, mut arguments, mut reference) = (function.passed().peekable(), Vec::new(), None);
        if let Some(written) = &call.reference {
            // `target->Damage(3)` is `Damage(target, 3)`.
            match parameters.next_if(|first| first.handle_type().is_some()) {
                Some(first) => arguments.push(self.engine_argument(written, first)),
                None => reference = self.reference(written, function).map(Box::new),
            }
        }
        // After the reference, so that the names stay in the order of the source and sorting them costs little.
        self.note(self.read(call.name), Target::EngineFunction(function));
        let names: Vec<_> = parameters.clone().map(|parameter| &*parameter.name).collect();
        if !self.check_count(call, function.required_count().saturating_sub(arguments.len()), &names) {
            return None;
        }
        for (written, parameter) in call.arguments.iter().zip(parameters) {
            arguments.push(self.engine_argument(written, parameter));
        }
        let ty = match function.result {
            None => Ty::Nothing,
            Some(_) if function.gives_text() => Ty::MadeText,
            Some(kind) if function.result_type.is_empty() => Ty::Number(kind.widest_type()),
            Some(_) => self.types.handle(&function.result_type),
        };
        Some(Expression { kind: ExpressionKind::EngineCall { function, reference, arguments }, ty, span })
    }

    fn engine_argument(&mut self, written: &tree::Expression, parameter: &'a Parameter) -> Expression<'a> {
        if let Some(handle) = parameter.handle_type() {
            let ty = self.types.handle(handle);
            return self.value_for(written, ty);
        }
        match parameter.input {
            Input::Number(kind) => self.number_for(written, kind.widest_type()),
            Input::Id => {
                let id = self.text_argument_naming(written, &parameter.refers_to);
                self.spelt_text(id)
            }
            _ => self.text_argument_naming(written, &parameter.refers_to),
        }
    }

    fn reference(&mut self, id: &tree::Expression, function: &EngineFunction) -> Option<Expression<'a>> {
        if function.opcode_with_reference.is_none() {
            self.report(
                codes::WRONG_ARGUMENTS.at(id.span, format!("`{}` takes no reference", function.name)),
            );
            return None;
        }
        let owner = self.owner(id)?;
        let owner = self.spelt_text(owner);
        if let ExpressionKind::Text(text) = owner.kind {
            self.ids.check_reference(Name { text, span: id.span }, &mut self.frame.findings.diagnostics);
        }
        Some(owner)
    }

    fn own_call(
        &mut self,
        function: &'p tree::Function,
        call: &tree::Call,
        span: Span,
    ) -> Option<Expression<'a>> {
        let (arguments, instance) = self.arguments(&function.signature, call)?;
        let result = self.signature_types(&function.signature).result;
        let ty = result.map_or(Ty::Nothing, |result| instance.resolve(result));
        let id = self.instance(function, instance, span);
        self.frame.body.calls.push(CallSite { function: id, span, depth: self.frame.depth });
        self.count_copy_of(ty);
        Some(Expression { kind: ExpressionKind::Call { callee: Callee::Shared(id), arguments }, ty, span })
    }
}
