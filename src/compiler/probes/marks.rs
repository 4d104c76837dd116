//! What lowering notes for a debugger.
//!
//! A saved game must fit a script whether or not it is being debugged, so a mark may change no hidden local and no
//! state. That is why an expression is marked only in its span, at which no pass looks. Probes come after lowering.

use crate::base::source::Span;
use crate::compiler::checked::Ty;
use crate::compiler::typed::{Action, Expression, Origin, Statement};
use crate::runtime::bytecode::debug::{Binding, CallPoint, Point};

/// Set in the end of a marked span, beside the number of the point. No source is this long.
const MARKED: u32 = 1 << 31;

/// Until lowering ends, a local goes by its number among those of its type, and not by its position.
#[derive(Default)]
pub(crate) struct Marks {
    pub(crate) points: Vec<Point>,
    /// For each point, the one that was already marked on the same expression, and is reached next.
    pub(super) inner_points: Vec<Option<usize>>,
    pub(crate) calls: Vec<CallPoint>,
    pub(crate) lasting: Vec<Binding<Ty>>,
    pub(crate) scoped: Vec<Binding<Ty>>,
    pub(crate) task_states: Vec<(usize, usize)>,
    /// For each call that the inliner made, the call here that it shows as. A built-in function is part of its caller.
    pub(crate) shown_calls: Vec<Option<usize>>,
}

pub(super) fn point_of(span: Span) -> Option<usize> {
    (span.end & MARKED != 0).then_some((span.end & !MARKED) as usize)
}

/// `new`, for an expression whose span was `old`.
pub(crate) fn with_mark_of(old: Span, new: Span) -> Span {
    if point_of(old).is_some() { Span { end: old.end, ..new } } else { new }
}

impl Marks {
    /// Makes `point` come just before `expression` is worked out.
    pub(crate) fn mark(&mut self, point: Point, expression: &mut Expression) {
        self.inner_points.push(point_of(expression.span));
        expression.span.end = MARKED | self.points.len() as u32;
        self.points.push(point);
    }

    /// A statement that does nothing but reach `point`.
    pub(crate) fn statement<'a>(&mut self, point: Point) -> Statement<'a> {
        let span = Span { start: point.offset, end: point.offset };
        let mut nothing = Expression::int(0, span);
        self.mark(point, &mut nothing);
        Statement { action: Action::Discard(nothing), span, origin: Origin::Generated }
    }
}
