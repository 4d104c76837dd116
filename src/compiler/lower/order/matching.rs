//! `match`, as a chain of branches.

use super::Orderer;
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::checked::{self, Pattern, Ty};
use crate::compiler::lower::flow::{Branch, Flow, Flows};
use crate::compiler::typed::Expression;

impl<'a, 't> Orderer<'a, 't, '_> {
    pub(super) fn match_statement(
        &mut self,
        subject: &'t checked::Expression<'a>,
        cases: &'t [checked::Case<'a>],
        otherwise: Option<&'t checked::Block<'a>>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        let is_id = subject.ty == Ty::Id;
        let mut subject = self.expression(subject, out);
        if is_id {
            subject = self.pools.without_case(subject);
        }
        if !subject.is_constant_or_local() {
            subject = self.spill("subject", Type::Long, subject, out).load(span);
        }
        let mut branches = Vec::with_capacity(cases.len());
        for case in cases {
            let condition =
                self.fits_any(&Expression { span: case.keyword, ..subject.clone() }, &case.patterns, is_id);
            branches.push(Branch { condition, body: self.block(&case.body) });
        }
        let otherwise = otherwise.map(|body| self.block(body)).unwrap_or_default();
        if branches.is_empty() {
            out.extend(otherwise);
        } else {
            out.push(Flow::If { branches, otherwise, site: self.site(span) });
        }
    }

    /// A balanced sum, so that a long list does not nest deeply.
    fn fits_any(
        &mut self,
        subject: &Expression<'a>,
        patterns: &[Pattern<'a>],
        is_id: bool,
    ) -> Expression<'a> {
        let is = |comparison, number| subject.clone().compared_to(comparison, number);
        match *patterns {
            [] => Expression::int(0, subject.span),
            [Pattern::Text(text)] => {
                let number = Expression::constant(self.pools.number_of(text), subject.span);
                subject
                    .clone()
                    .compared(Comparison::Equal, if is_id { self.pools.without_case(number) } else { number })
            }
            [Pattern::Range { first, last }] if first == last => is(Comparison::Equal, first),
            [Pattern::Range { first, last }] => is(Comparison::GreaterOrEqual, first)
                .with(Operator::Multiply, is(Comparison::LessOrEqual, last)),
            _ => {
                let (front, back) = patterns.split_at(patterns.len().div_ceil(2));
                self.fits_any(subject, front, is_id).with(Operator::Add, self.fits_any(subject, back, is_id))
            }
        }
    }
}
