//! Marks the lines that start a handler, a case, an option or a `once`, for coverage. The typed tree has no
//! statement that runs exactly when their blocks are entered.

use crate::base::source::{Source, Span};
use crate::base::value::Value;
use crate::compiler::checked::{
    Block, Callee, Expression, ExpressionKind, Place, Statement, StatementKind, Ty,
};
use crate::compiler::syntax::{Nesting, dialect};
use crate::game::world::coverage_variable;

/// Starts each such block with a store to the probe, at the place of its first line.
pub(super) fn mark(block: &mut Block, source: &Source) {
    for statement in block {
        for inner in statement.blocks_mut() {
            mark(inner, source);
        }
        for value in statement.expressions_mut() {
            mark_in_calls(value, source);
        }
        match &mut statement.kind {
            StatementKind::Handler { body, .. } | StatementKind::Once { body, .. } => {
                body.insert(0, probe(statement.span))
            }
            StatementKind::Ask { options, .. } => {
                for option in options {
                    option.body.insert(0, probe(option.label.span));
                }
            }
            StatementKind::Match { cases, otherwise, .. } => {
                for case in cases {
                    case.body.insert(0, probe(case.keyword));
                }
                if let Some(body) = otherwise {
                    body.insert(0, probe(last_case(statement.span, source)));
                }
            }
            _ => {}
        }
    }
}

fn mark_in_calls(value: &mut Expression, source: &Source) {
    if let ExpressionKind::Call { callee: Callee::Inlined { function, .. }, .. } = &mut value.kind {
        mark(&mut function.body.statements, source);
    }
    for operand in value.operands_mut() {
        mark_in_calls(operand, source);
    }
}

/// The keyword of the last `case` or the `else` of a `match`, which the checked tree does not keep.
fn last_case(statement: Span, source: &Source) -> Span {
    let (mut depth, mut last) = (0, Span::default());
    for (span, nesting) in dialect::block_keywords(&dialect::tokens(source.slice(statement))) {
        match nesting {
            Nesting::Opens => depth += 1,
            Nesting::Closes => depth -= 1,
            Nesting::Continues if depth == 1 => last = span,
            Nesting::Continues => {}
        }
    }
    Span { start: statement.start + last.start, end: statement.start + last.end }
}

fn probe<'a>(span: Span) -> Statement<'a> {
    let probe = Place::Shared(coverage_variable());
    let target = Expression { kind: ExpressionKind::Load(probe), ty: Ty::LONG, span };
    Statement { kind: StatementKind::Assign { target, value: Expression::number(Value::Int(0), span) }, span }
}
