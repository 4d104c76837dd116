//! Finds the tests that wait for a journal index which nothing sets.

use super::{Findings, Records};
use crate::base::arithmetic::Comparison;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::Span;
use crate::base::value::Value;
use crate::compiler::optimize::evaluate;
use crate::compiler::typed::Term;
use crate::game::plugin::store::ConditionKind;
use crate::tools::lint::{Context, Lint, Usage};

/// A lint of such tests.
pub(in crate::tools::lint) struct Unreached {
    pub(in crate::tools::lint) lint: &'static Lint,
    /// Whether it reports those whose index has an entry, or the others.
    pub(in crate::tools::lint) has_entry: bool,
}

struct Test<'a> {
    quest: &'a str,
    comparison: Comparison,
    index: i32,
}

impl Unreached {
    pub(in crate::tools::lint) fn check(&self, context: &Context, found: &mut Diagnostics) {
        for expression in &context.expressions {
            if let Term::Compare(comparison, operands) = &expression.term
                && let Some(call) = operands[0].call_of("GetJournalIndex")
                && let Some(quest) = call.subject()
                && let Some(index) = evaluate(&operands[1]).map(Value::as_int)
            {
                let test = Test { quest, comparison: *comparison, index };
                if self.reports(&test, context.usage) {
                    found.push(self.describe(&test, expression.span));
                }
            }
        }
    }

    pub(in crate::tools::lint) fn check_records(&self, records: &Records, found: &mut Findings) {
        for (subject, _, response) in records.responses() {
            for filter in response.conditions.iter().filter(|filter| filter.kind == ConditionKind::Journal) {
                let test =
                    Test { quest: &filter.name, comparison: filter.comparison, index: filter.value as i32 };
                if self.reports(&test, records.usage) {
                    let written = format!("{} {} {}", test.quest, test.comparison.symbol(), test.index);
                    found.push(subject, "journal", &written, |span| self.describe(&test, span));
                }
            }
        }
    }

    fn reports(&self, &Test { quest, comparison, index }: &Test, usage: &Usage) -> bool {
        let awaited = match comparison {
            Comparison::Equal => index..=index,
            Comparison::GreaterOrEqual => index..=i32::MAX,
            Comparison::Greater => index.saturating_add(1)..=i32::MAX,
            _ => return false,
        };
        let Some(entries) = usage.dialogue.entries_of(quest) else { return false };
        // Every quest starts at 0. One that nothing sets at all is run from elsewhere.
        *awaited.start() > 0
            && usage.calls.may_set_index(quest, i32::MIN..=i32::MAX)
            && !usage.calls.may_set_index(quest, awaited.clone())
            && entries.range(awaited).next().is_some() == self.has_entry
    }

    fn describe(&self, &Test { quest, comparison, index }: &Test, span: Span) -> Diagnostic {
        let awaited = match comparison {
            Comparison::Equal => index.to_string(),
            Comparison::Greater => format!("more than {index}"),
            _ => format!("{index} or more"),
        };
        let entry = if self.has_entry { "though it has such an entry" } else { "and it has no such entry" };
        self.lint
            .at(span, format!("nothing sets `{quest}` to {awaited}, {entry}"))
            .with_label("this is never true")
    }
}
