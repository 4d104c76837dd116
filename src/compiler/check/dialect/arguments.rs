//! Matches the arguments of a call to the parameters of a function or a template.

use super::Checker;
use super::conversion::converted;
use super::types::{Base, Shape};
use crate::base::value::Type;
use crate::compiler::checked::{Expression, ExpressionKind, Ty};
use crate::compiler::syntax::dialect::tree::{self, Signature};

/// What a call says that the signature leaves open.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Instance<'a> {
    /// What `number` and `any` stand for.
    number: Option<Type>,
    any: Option<Ty>,
    pub(super) parameters: Vec<(Ty, Passed<'a>)>,
}

/// What a function can count on of an argument, besides its type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Passed<'a> {
    Value,
    /// An array or a record that it may change.
    Variable,
    Text(&'a str),
    /// A constant text that is not known, since the function is checked for any call.
    AnyText,
}

impl Instance<'_> {
    pub(super) fn resolve(&self, base: Base) -> Ty {
        match base {
            Base::Exact(ty) => ty,
            Base::Number => Ty::Number(self.number.unwrap_or(Type::Long)),
            Base::Any => self.any.unwrap_or(Ty::Unknown),
        }
    }

    /// What holds a `number` that has been worked with. One that only looks short may be any integer.
    pub(super) fn widened_number(&self) -> Ty {
        widened(self.resolve(Base::Number))
    }
}

fn widened(ty: Ty) -> Ty {
    if ty == Ty::SHORT { Ty::LONG } else { ty }
}

impl<'a> Checker<'a, '_> {
    /// The instance that stands for any call. What is right for a short is right for the wider types too, or is found
    /// when they are used.
    pub(super) fn any_arguments(&mut self, signature: &Signature) -> Instance<'a> {
        let types = self.signature_types(signature);
        let has_number = types.parameters.iter().any(|shape| shape.base == Base::Number);
        let mut instance = Instance { number: has_number.then_some(Type::Short), ..Instance::default() };
        for (written, shape) in signature.parameters.iter().zip(&types.parameters) {
            let ty = self.at_top_level(written.name.span, |checker| {
                checker.type_of_shape(shape, &instance, written.name.span)
            });
            let passed = if ty.is_text() {
                Passed::AnyText
            } else if ty.is_aggregate() || ty == Ty::Unknown {
                Passed::Variable
            } else {
                Passed::Value
            };
            instance.parameters.push((ty, passed));
        }
        instance
    }

    /// `None` if their number is wrong.
    pub(super) fn arguments(
        &mut self,
        signature: &Signature,
        call: &tree::Call,
    ) -> Option<(Vec<Expression<'a>>, Instance<'a>)> {
        let names: Vec<_> =
            signature.parameters.iter().map(|parameter| self.read(parameter.name).text).collect();
        if !self.check_count(call, names.len(), &names) {
            return None;
        }
        let (types, mut instance) = (self.signature_types(signature), Instance::default());
        let given = call.arguments.iter().zip(&types.parameters);
        let given: Vec<_> =
            given.map(|(written, shape)| self.argument(written, shape, &mut instance)).collect();

        let mut arguments = Vec::with_capacity(given.len());
        for (mut argument, shape) in given.into_iter().zip(&types.parameters) {
            let ty = if shape.lengths.is_empty() && argument.ty != Ty::MadeText {
                instance.resolve(shape.base)
            } else {
                argument.ty
            };
            if let (Base::Number, Ty::Number(widest)) = (shape.base, ty) {
                argument = converted(argument, widest.kind());
            }
            instance.parameters.push((ty, self.passed(&argument, ty)));
            arguments.push(argument);
        }
        Some((arguments, instance))
    }

    fn argument(
        &mut self,
        written: &tree::Expression,
        shape: &Shape,
        instance: &mut Instance<'a>,
    ) -> Expression<'a> {
        if !shape.lengths.is_empty() {
            return self.array_of_shape(written, shape, instance);
        }
        match shape.base {
            // It keeps its spelling, which the function may show.
            Base::Exact(Ty::Text | Ty::Id) => self.text_argument(written),
            Base::Exact(ty) => self.value_for(written, ty),
            Base::Number => {
                let number = self.number(written);
                instance.number = instance.number.max(Some(number.ty.stored_as()));
                number
            }
            // Texts are compared as ids if any of them is one.
            Base::Any if instance.any.is_some_and(Ty::is_text) => {
                let text = self.text_argument(written);
                let text = self.spelt_text(text);
                if text.ty == Ty::Id {
                    instance.any = Some(Ty::Id);
                }
                text
            }
            Base::Any if let Some(ty) = instance.any => self.value_for(written, ty),
            Base::Any => {
                let value = self.value_or_id(written);
                let value = self.spelt_text(value);
                instance.any = Some(widened(value.ty));
                value
            }
        }
    }

    /// An array that has the lengths which `shape` gives. Its elements decide what `shape` leaves open.
    pub(super) fn array_of_shape(
        &mut self,
        written: &tree::Expression,
        shape: &Shape,
        instance: &mut Instance<'a>,
    ) -> Expression<'a> {
        if let Base::Exact(_) = shape.base {
            let wanted = self.type_of_shape(shape, instance, written.span);
            return self.value_for(written, wanted);
        }
        let value = self.value(written);
        let mut element = value.ty;
        for _ in &shape.lengths {
            element = self.types.as_array(element).map_or(Ty::Unknown, |array| array.element);
        }
        let wanted = match (shape.base, element) {
            (Base::Number, Ty::Number(number)) => {
                instance.number = instance.number.max(Some(number));
                element
            }
            (Base::Number, _) => Ty::LONG,
            _ => *instance.any.get_or_insert(element),
        };
        if !matches!(value.ty, Ty::Array(_) | Ty::Unknown) {
            return self.require_array(value);
        }
        let wanted = Shape { base: Base::Exact(wanted), lengths: shape.lengths.clone() };
        let wanted = self.type_of_shape(&wanted, instance, written.span);
        self.require_type(value, wanted)
    }

    fn passed(&mut self, argument: &Expression<'a>, ty: Ty) -> Passed<'a> {
        match argument.kind {
            ExpressionKind::Text(text) => Passed::Text(text),
            ExpressionKind::Placeholder if ty.is_text() => Passed::AnyText,
            _ if ty == Ty::Unknown => Passed::Variable,
            _ if !ty.is_aggregate() => Passed::Value,
            _ => {
                self.check_own_aggregate(argument);
                // A list is made afresh for this call.
                let is_fresh = matches!(argument.kind, ExpressionKind::List(_));
                if is_fresh || self.can_change(argument) { Passed::Variable } else { Passed::Value }
            }
        }
    }
}
