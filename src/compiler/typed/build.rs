//! Short ways to make nodes of the typed tree, and the questions that decide how an expression may be moved.

use super::{Action, Argument, Call, Element, Expression, Local, Origin, Place, Statement, Term, Variable};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::base::value::{Kind, Type, Value};
use crate::runtime::bytecode::Collection;

impl<'a> Expression<'a> {
    pub(crate) fn constant(value: Value, span: Span) -> Self {
        Expression { term: Term::Constant(value), kind: value.kind(), span }
    }

    pub(crate) fn int(value: i32, span: Span) -> Self {
        Expression::constant(Value::Int(value), span)
    }

    /// The value of a call of a function that has one.
    #[inline]
    pub(crate) fn of_call(mut call: Call<'a>, span: Span) -> Self {
        let kind = call.function.result.unwrap_or(Kind::Int);
        let term = match call.arguments.pop_if(|_| call.function.is_square_root()) {
            Some(Argument::Number(square)) => Term::SquareRoot(Box::new(square)),
            _ => Term::Call(Box::new(call)),
        };
        Expression { term, kind, span }
    }

    /// This expression as a `kind`, inside a conversion if it is not one already.
    #[inline]
    pub(crate) fn converted(self, kind: Kind) -> Self {
        if self.kind == kind {
            self
        } else {
            Expression { span: self.span, term: Term::Convert(Box::new(self)), kind }
        }
    }

    /// If one side is a float, the other is converted.
    #[inline]
    pub(crate) fn alike(left: Self, right: Self) -> Box<[Self; 2]> {
        let kind = if left.kind == right.kind { left.kind } else { Kind::Float };
        Box::new([left.converted(kind), right.converted(kind)])
    }

    /// Moves it out of its tree, and leaves a 0 there.
    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, Expression::int(0, self.span))
    }

    pub(crate) fn negated(self) -> Self {
        Expression { kind: self.kind, span: self.span, term: Term::Negate(Box::new(self)) }
    }

    pub(crate) fn with(self, operator: Operator, right: Self) -> Self {
        let (span, operands) = (self.span, Expression::alike(self, right));
        Expression { kind: operands[0].kind, term: Term::Arithmetic(operator, operands), span }
    }

    pub(crate) fn plus(self, number: i32) -> Self {
        let number = Expression::int(number, self.span);
        self.with(Operator::Add, number)
    }

    pub(crate) fn compared(self, comparison: Comparison, right: Self) -> Self {
        Expression {
            span: self.span,
            kind: Kind::Int,
            term: Term::Compare(comparison, Expression::alike(self, right)),
        }
    }

    pub(crate) fn compared_to(self, comparison: Comparison, number: i32) -> Self {
        let number = Expression::int(number, self.span);
        self.compared(comparison, number)
    }

    /// 1 if it is not zero, and otherwise 0.
    pub(crate) fn truth(self) -> Self {
        if self.is_truth() { self } else { self.compared_to(Comparison::NotEqual, 0) }
    }

    fn is_truth(&self) -> bool {
        match &self.term {
            Term::Compare(..) | Term::Constant(Value::Int(0 | 1)) => true,
            Term::Arithmetic(Operator::Multiply, factors) => factors.iter().all(Expression::is_truth),
            _ => false,
        }
    }

    /// 1 if it is zero, and otherwise 0.
    pub(crate) fn logical_not(self) -> Self {
        match self.term {
            Term::Compare(test, operands) if operands[0].kind == Kind::Int => {
                Expression { term: Term::Compare(test.opposite(), operands), ..self }
            }
            _ => self.compared_to(Comparison::Equal, 0),
        }
    }

    pub(crate) fn bounded(self, limit: u32) -> Self {
        self.bounded_in(Collection::Array, limit)
    }

    pub(crate) fn bounded_in(self, collection: Collection, limit: u32) -> Self {
        Expression {
            kind: Kind::Int,
            span: self.span,
            term: Term::Bounded(Box::new(self), limit, collection),
        }
    }

    /// Whether it calls nothing and cannot fault, so that working it out needlessly does no harm.
    pub(crate) fn is_pure(&self) -> bool {
        !self.has_effect() && !self.checks_index()
    }

    /// Whether it calls a function or can fault in its arithmetic.
    pub(crate) fn has_effect(&self) -> bool {
        self.any(&|part| match &part.term {
            Term::Arithmetic(Operator::Divide, operands) => {
                !matches!(operands[1].unconverted().term, Term::Constant(divisor) if divisor.as_float().abs() >= 1.0)
            }
            term => matches!(term, Term::Call(_) | Term::SquareRoot(_)),
        })
    }

    /// Whether it is a constant or a local, which can be read many times.
    pub(crate) fn is_constant_or_local(&self) -> bool {
        matches!(self.term, Term::Constant(_) | Term::Load(Variable { place: Place::Local(_), .. }))
    }

    pub(crate) fn checks_index(&self) -> bool {
        self.any(&|part| matches!(part.term, Term::Element(_) | Term::Bounded(..)))
    }

    /// Whether it reads a variable that a call could change.
    pub(crate) fn reads_shared_variable(&self) -> bool {
        self.any(&|part| matches!(&part.term, Term::Load(read) if !matches!(read.place, Place::Local(_))))
    }
}

impl<'a> Element<'a> {
    pub(crate) fn load(self, span: Span) -> Expression<'a> {
        Expression { kind: self.ty.kind(), term: Term::Element(Box::new(self)), span }
    }

    /// The local at that index, for an element that is one.
    pub(crate) fn local(&self, index: u32) -> Variable<'static> {
        Variable::local(self.ty, self.first + index)
    }
}

impl<'a> Variable<'a> {
    pub(crate) fn local(ty: Type, index: u32) -> Self {
        Variable { ty, place: Place::Local(index) }
    }

    pub(crate) fn load(&self, span: Span) -> Expression<'a> {
        Expression { kind: self.ty.kind(), term: Term::Load(self.clone()), span }
    }

    pub(crate) fn set_to(&self, value: Expression<'a>) -> Action<'a> {
        Action::Set(self.clone(), value.converted(self.ty.kind()))
    }
}

impl<'a> Statement<'a> {
    pub(crate) fn written(action: Action<'a>, span: Span) -> Self {
        Statement { action, span, origin: Origin::Written }
    }
}

impl Local<'_> {
    pub(crate) fn variable(&self) -> Variable<'static> {
        Variable::local(self.ty, self.index)
    }
}
