//! Takes a typed expression apart at its operators. Between them may stand a call in either language, which only the
//! compiler can read, so there is no tree.

use crate::base::arithmetic::{Comparison, Operator};
use crate::compiler::syntax::dialect::is_in_word;
use crate::compiler::syntax::dialect::tree::BinaryOperator;
use crate::tools::testing::scan::{first_word, outermost};

/// From the loosest to the tightest, and in each the longer marks first.
pub(super) const LOGIC: [&[(&str, BinaryOperator)]; 2] =
    [&[("or", BinaryOperator::Or)], &[("and", BinaryOperator::And)]];
pub(super) const ARITHMETIC: [&[(&str, BinaryOperator)]; 3] = [
    &[
        ("==", BinaryOperator::Compare(Comparison::Equal)),
        ("!=", BinaryOperator::Compare(Comparison::NotEqual)),
        ("<=", BinaryOperator::Compare(Comparison::LessOrEqual)),
        (">=", BinaryOperator::Compare(Comparison::GreaterOrEqual)),
        ("<", BinaryOperator::Compare(Comparison::Less)),
        (">", BinaryOperator::Compare(Comparison::Greater)),
    ],
    &[
        ("+", BinaryOperator::Arithmetic(Operator::Add)),
        ("-", BinaryOperator::Arithmetic(Operator::Subtract)),
    ],
    &[
        ("*", BinaryOperator::Arithmetic(Operator::Multiply)),
        ("/", BinaryOperator::Arithmetic(Operator::Divide)),
        ("%", BinaryOperator::Remainder),
    ],
];

/// Splits at the last operator of the loosest level that has one.
pub(super) fn split<'t>(
    text: &'t str,
    levels: &[&[(&str, BinaryOperator)]],
) -> Option<(&'t str, BinaryOperator, &'t str)> {
    levels.iter().find_map(|level| {
        let splits = outermost(text).filter_map(|at| {
            let &(mark, operator) = level.iter().find(|(mark, _)| is_operator_at(text, at, mark))?;
            Some((&text[..at], operator, &text[at + mark.len()..]))
        });
        splits.last()
    })
}

fn is_operator_at(text: &str, at: usize, mark: &str) -> bool {
    let (before, rest) = text.split_at(at);
    if mark.starts_with(char::is_alphabetic) {
        return !before.ends_with(is_in_word) && first_word(rest).0.eq_ignore_ascii_case(mark);
    }
    // Neither half of `->` is one, nor is a sign.
    let follows_value =
        before.trim_end().ends_with(|last| is_in_word(last) || matches!(last, ')' | ']' | '"' | '.'));
    rest.starts_with(mark) && !rest.starts_with("->") && follows_value
}
