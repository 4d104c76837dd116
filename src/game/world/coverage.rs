//! How code that is built for coverage tells the world which statements it reaches.

use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::typed::{Expression, Origin, Place, Statement, Variable};

/// The global in which it stores the number of each. No script can name it.
pub(super) const PROBE: &str = "\"reached";

pub(crate) fn coverage_variable<'a>() -> Variable<'a> {
    Variable { ty: Type::Long, place: Place::Global(PROBE) }
}

/// The statement that reports `number`, to stand before the one at `span`.
pub(crate) fn coverage_probe<'a>(number: usize, span: Span) -> Statement<'a> {
    let action = coverage_variable().set_to(Expression::int(number as i32, span));
    Statement { action, span, origin: Origin::Generated }
}
