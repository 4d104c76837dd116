//! `while` and `for`.

use super::{Loop, Orderer, Slot};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::base::value::{Kind, Type};
use crate::compiler::checked::{self, LocalId};
use crate::compiler::lower::flow::{Branch, Flow, Flows, Label, can_reach};
use crate::compiler::optimize::evaluate;
use crate::compiler::typed::{Expression, Place, Term, Variable};

impl<'a, 't> Orderer<'a, 't, '_> {
    /// One turn of a loop, and the label that `break` goes to.
    fn turn(&mut self, body: &'t checked::Block<'a>, span: Span) -> (Flows<'a>, Label) {
        let labels = Loop { end: self.label(), next_turn: self.label() };
        self.frame.loops.push(labels);
        let body = self.block(body);
        self.frame.loops.pop();
        (self.labelled(labels.next_turn, body, span), labels.end)
    }

    pub(super) fn while_loop(
        &mut self,
        condition: &'t checked::Expression<'a>,
        body: &'t checked::Block<'a>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        let (site, mut needed) = (self.site(span), Vec::new());
        let condition = self.marked(span, &mut needed, |this, out| this.condition(condition, out));
        let (body, end) = self.turn(body, span);
        let breaks = can_reach(&body, &|flow| matches!(flow, Flow::Exit { label, .. } if *label <= end));
        // Before a handler, a `return` becomes an exit too.
        let is_left_early = breaks || self.events.has_handlers() && body.iter().any(Flow::returns);
        let repeated = if needed.is_empty() && (condition.is_pure() || !is_left_early) {
            Flow::While { condition, body, site }
        } else {
            let otherwise = vec![Flow::Exit { label: end, site }];
            needed.push(Flow::If { branches: vec![Branch { condition, body }], otherwise, site });
            Flow::While { condition: Expression::int(1, span), body: needed, site }
        };
        out.extend(self.labelled(end, vec![repeated], span));
    }

    pub(super) fn counted_loop(
        &mut self,
        range: &'t checked::Range<'a>,
        body: &'t checked::Block<'a>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        let (site, Slot::Variable(counter)) = (self.site(span), self.allocate(range.counter)) else { return };
        self.assign(&counter, &range.first, span, out);
        let last = self.expression(&range.last, out).converted(Kind::Int);
        // One more step from here would wrap round, and the loop would never end.
        let brink = if range.step > 0 { i32::MAX - range.step } else { i32::MIN - range.step };
        let is_safe = |last: i32| if range.step > 0 { last <= brink } else { last >= brink };
        let is_short = matches!(last.term, Term::Load(Variable { ty: Type::Short, place: Place::Local(_) }));
        let may_wrap = !(is_short && is_safe(i16::MAX.into()) && is_safe(i16::MIN.into()));
        let (last, stop) = match evaluate(&last) {
            Some(known) if is_safe(known.as_int()) => (Expression::constant(known, span), None),
            _ => {
                let last = self.spill("last", Type::Long, last, out);
                // Instead of that step, `last` is moved behind the counter.
                let behind = if range.step > 0 { i32::MIN } else { i32::MAX };
                (last.load(span), may_wrap.then(|| site.store_int(&last, behind)))
            }
        };
        let (test, operator) = if range.step > 0 {
            (Comparison::LessOrEqual, Operator::Add)
        } else {
            (Comparison::GreaterOrEqual, Operator::Subtract)
        };
        self.bring_into_scope(range.counter);
        let (mut body, end) = self.turn(body, span);
        let stride = Expression::int(range.step.wrapping_abs(), span);
        let step = site.store(&counter, self.mark_value(span, counter.load(span).with(operator, stride)));
        body.push(match stop {
            None => step,
            Some(stop) => {
                let can_step =
                    Branch { condition: counter.load(span).compared_to(test, brink), body: vec![step] };
                Flow::If { branches: vec![can_step], otherwise: vec![stop], site }
            }
        });
        let repeated = Flow::While { condition: counter.load(span).compared(test, last), body, site };
        out.extend(self.labelled(end, vec![repeated], span));
    }

    pub(super) fn loop_over_elements(
        &mut self,
        element: LocalId,
        array: &'t checked::Expression<'a>,
        body: &'t checked::Block<'a>,
        span: Span,
        out: &mut Flows<'a>,
    ) {
        let (site, types) = (self.site(span), &self.module.types);
        let Some(length) = types.as_array(array.ty).map(|array| array.assumed_length()) else { return };
        let array = self.fixed_location(array, out);
        let counter = self.spill("index", Type::Long, Expression::int(0, span), out);
        let (location, mut turn) = (array.element(counter.load(span), types), Vec::new());
        if location.ty.is_aggregate() {
            self.frame.slots[element.0] = Slot::Aggregate(location);
        } else if let Slot::Variable(copy) = self.allocate(element) {
            turn.push(site.store(&copy, self.load(&location, span)));
        }
        self.bring_into_scope(element);
        let (body, end) = self.turn(body, span);
        turn.extend(body);
        let next = counter.load(span).plus(1);
        turn.push(site.store(&counter, self.mark_value(span, next)));
        let condition = counter.load(span).compared_to(Comparison::Less, length as i32);
        out.extend(self.labelled(end, vec![Flow::While { condition, body: turn, site }], span));
    }
}
