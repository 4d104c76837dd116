//! Values and assignments, with only the parentheses and casts that the dialect needs.

use super::branches::is_same_variable;
use super::script::Writer;
use super::spelling;
use crate::base::arithmetic::Operator;
use crate::base::source::Span;
use crate::base::value::{Kind, Type, Value};
use crate::compiler::checked::Ty;
use crate::compiler::optimize::evaluate;
use crate::compiler::typed::{Expression, Place, Term, Variable};

/// From loose to tight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Comparison,
    Sum,
    Product,
    Sign,
    Atom,
}

impl Writer<'_> {
    pub(super) fn assignment(&mut self, target: &Variable, value: &Expression, span: Span) -> String {
        let name = self.variable(target, span);
        // The game does not cut a global short to 16 bits, as `short(...)` would.
        let ty = if let Place::Global(_) = target.place { target.ty.kind().widest_type() } else { target.ty };
        if let Term::Arithmetic(operator, operands) = &value.term
            && matches!(&operands[0].term, Term::Load(read) if is_same_variable(read, target))
            && dialect_type(value) <= ty
        {
            return format!("{name} {}= {}", operator.symbol(), self.value(&operands[1]));
        }
        format!("{name} = {}", self.value_for(value, ty))
    }

    /// A value that goes into a `ty`, in a cast if the dialect would warn without one.
    pub(super) fn value_for(&mut self, value: &Expression, ty: Type) -> String {
        let (value, text) = (value.unconverted(), self.value(value));
        let known = evaluate(value);
        if known.map_or_else(|| dialect_type(value), type_of_constant) <= ty {
            return text;
        }
        match known {
            Some(number) if is_literal(value) && number.stored_in(ty).as_float() == number.as_float() => {
                number.stored_in(ty).to_string()
            }
            _ => format!("{ty}({text})"),
        }
    }

    /// MWScript tests a float's bits, so -0.0 is true there. The dialect has no way to tell it from 0.
    pub(super) fn condition(&mut self, condition: &Expression) -> String {
        let text = self.value(condition);
        if condition.kind == Kind::Int {
            return text;
        }
        if let Some(known) = evaluate(condition) {
            self.page.mark_misread(condition.span);
            return (known.to_bits(Kind::Float) != 0).to_string();
        }
        if !self.is_guessed_float(condition) {
            let message = format!("if the float `{text}` is ever -0.0, that was true and is now false");
            self.note(condition.span, &message);
        }
        text
    }

    /// Whether it is a variable that counts as a float only because its declaration is out of sight.
    fn is_guessed_float(&self, value: &Expression) -> bool {
        let (Term::Load(variable), environment) = (&value.term, self.analysis.environment) else {
            return false;
        };
        match &variable.place {
            Place::Local(_) => false,
            Place::Global(name) => environment.global(name).is_none(),
            Place::Member(member) => environment.script_of(member.owner).is_none(),
        }
    }

    pub(super) fn variable(&mut self, variable: &Variable, span: Span) -> String {
        match &variable.place {
            Place::Local(index) => spelling::variable(self.locals[&(variable.ty, *index)]),
            Place::Global(name) => {
                if self.local_names.contains(name) {
                    let cause = format!("`{name}` is a global here, and a local further down");
                    self.refuse(span, &cause, "rename the local, or move its declaration to the top");
                }
                spelling::variable(name)
            }
            Place::Member(member) => {
                format!("{}.{}", self.id(member.owner, span), spelling::member(member.name))
            }
        }
    }

    /// Both languages turn an integer into a float by themselves, in the same places.
    pub(super) fn value(&mut self, value: &Expression) -> String {
        self.operand(value, Precedence::Comparison)
    }

    /// In parentheses, if it binds less tightly than `least`.
    fn operand(&mut self, value: &Expression, least: Precedence) -> String {
        let (text, precedence) = self.term(value.unconverted());
        if precedence < least { format!("({text})") } else { text }
    }

    fn term(&mut self, value: &Expression) -> (String, Precedence) {
        match &value.term {
            Term::Constant(number) => {
                let text = self.number(*number, value.span);
                let precedence = if text.starts_with('-') { Precedence::Sign } else { Precedence::Atom };
                (text, precedence)
            }
            Term::Load(variable) => (self.variable(variable, value.span), Precedence::Atom),
            Term::Call(call) => (self.call(call, value.span), Precedence::Atom),
            Term::Compose(_) => unreachable!("MWScript cannot make a text"),
            Term::SquareRoot(square) => (format!("GetSquareRoot({})", self.value(square)), Precedence::Atom),
            Term::Negate(operand) => {
                (format!("-{}", self.operand(operand, Precedence::Atom)), Precedence::Sign)
            }
            Term::Arithmetic(operator, operands) => {
                let (own, tighter) = match operator {
                    Operator::Add | Operator::Subtract => (Precedence::Sum, Precedence::Product),
                    Operator::Multiply | Operator::Divide => (Precedence::Product, Precedence::Sign),
                };
                let (left, right) = (self.operand(&operands[0], own), self.operand(&operands[1], tighter));
                (format!("{left} {} {right}", operator.symbol()), own)
            }
            Term::Compare(comparison, operands) => {
                let [left, right] = operands.each_ref().map(|side| self.operand(side, Precedence::Sum));
                (format!("{left} {} {right}", comparison.symbol()), Precedence::Comparison)
            }
            Term::Convert(_) | Term::Element(_) | Term::Bounded(..) => {
                unreachable!("conversions are left out, and MWScript has no arrays")
            }
        }
    }

    /// A float keeps the digits that its author gave it.
    fn number(&mut self, number: Value, span: Span) -> String {
        let written = self.analysis.source.slice(span).trim_matches(|c: char| "()[]+,: \t".contains(c));
        let is_numeral = written.chars().all(|c| c.is_ascii_digit() || c == '.');
        match number {
            Value::Int(int) if is_numeral && written.parse() == Ok(int) => return int.to_string(),
            Value::Float(float) if is_numeral && written.parse() == Ok(float) => {
                let (whole, fraction) = written.split_once('.').unwrap_or((written, ""));
                return format!("{whole:0>1}.{fraction:0<1}");
            }
            // An unknown name, or a number that is too large.
            _ => self.page.mark_misread(span),
        }
        match number {
            Value::Float(float) if float.fract() == 0.0 => format!("{float}.0"),
            _ => number.to_string(),
        }
    }
}

fn is_literal(value: &Expression) -> bool {
    match &value.term {
        Term::Negate(operand) => is_literal(operand),
        term => matches!(term, Term::Constant(_)),
    }
}

/// The type that the dialect's checker gives a value, which decides whether storing it draws `narrowing`.
fn dialect_type(value: &Expression) -> Type {
    match &value.term {
        Term::Constant(number) => type_of_constant(*number),
        Term::Load(variable) => variable.ty,
        Term::Compare(..) => Type::Short,
        Term::Negate(operand) => evaluate(value).map_or_else(|| dialect_type(operand), type_of_constant),
        Term::Arithmetic(_, operands) => dialect_type(&operands[0]).max(dialect_type(&operands[1])),
        _ => value.kind.widest_type(),
    }
}

fn type_of_constant(number: Value) -> Type {
    Ty::of(number).stored_as()
}
