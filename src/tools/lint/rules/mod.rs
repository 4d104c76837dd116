//! One lint a file: its documentation, an example that doubles as its test, and its check.

mod begin_name_mismatch;
mod blocked_activation;
mod branch_after_else;
mod button_read_twice;
mod code_after_end;
mod cramped_condition;
mod curly_quote;
mod division_by_zero;
mod dropped_message_text;
mod duplicate_journal_index;
mod endless_loop;
mod event_during_wait;
mod idle_restart;
mod impossible_random;
mod imprecise_global;
mod integer_division;
mod journal_not_lowered;
mod local_named_like_function;
mod long_block;
mod long_script_name;
mod lost_fraction;
mod lost_percent;
mod misread_choice;
mod missing_journal_entry;
mod missing_leading_zero;
mod missing_script;
mod misspelt_animation;
mod misspelt_builtin;
mod misspelt_id;
mod mixed_references;
mod negative_count;
mod never_stops;
mod not_for_original;
mod oversized_literal;
mod partial_cell_name;
mod reference_on_right;
mod shadowed_response;
mod thirty_fourth_local;
mod too_many_values;
mod touching_quote;
mod unknown_axis;
mod unknown_effect;
mod unknown_filter;
mod unknown_filter_local;
mod unknown_record;
mod unoffered_choice;
mod unreachable_code;
mod unreached_index;
mod unset_local;
mod untested_choice;
mod unused_local;
mod unused_script;
mod unused_topic;
mod unwritten_entry;
mod variable_argument;
mod wrong_record_kind;

pub(super) static ALL: &[&super::Lint] = &[
    &begin_name_mismatch::LINT,
    &blocked_activation::LINT,
    &branch_after_else::LINT,
    &button_read_twice::LINT,
    &code_after_end::LINT,
    &cramped_condition::LINT,
    &curly_quote::LINT,
    &division_by_zero::LINT,
    &dropped_message_text::LINT,
    &duplicate_journal_index::LINT,
    &endless_loop::LINT,
    &event_during_wait::LINT,
    &idle_restart::LINT,
    &impossible_random::LINT,
    &imprecise_global::LINT,
    &integer_division::LINT,
    &journal_not_lowered::LINT,
    &local_named_like_function::LINT,
    &long_block::LINT,
    &long_script_name::LINT,
    &lost_fraction::LINT,
    &lost_percent::LINT,
    &misread_choice::LINT,
    &missing_journal_entry::LINT,
    &missing_leading_zero::LINT,
    &missing_script::LINT,
    &misspelt_animation::LINT,
    &misspelt_builtin::LINT,
    &misspelt_id::LINT,
    &mixed_references::LINT,
    &negative_count::LINT,
    &never_stops::LINT,
    &not_for_original::LINT,
    &oversized_literal::LINT,
    &partial_cell_name::LINT,
    &reference_on_right::LINT,
    &shadowed_response::LINT,
    &thirty_fourth_local::LINT,
    &too_many_values::LINT,
    &touching_quote::LINT,
    &unknown_axis::LINT,
    &unknown_effect::LINT,
    &unknown_filter::LINT,
    &unknown_filter_local::LINT,
    &unknown_record::LINT,
    &unoffered_choice::LINT,
    &unreachable_code::LINT,
    &unreached_index::LINT,
    &unset_local::LINT,
    &untested_choice::LINT,
    &unused_local::LINT,
    &unused_script::LINT,
    &unused_topic::LINT,
    &unwritten_entry::LINT,
    &variable_argument::LINT,
    &wrong_record_kind::LINT,
];

/// These know nothing of Morrowind's functions, records or limits, and allow for a game that sets locals itself.
pub(super) static FOR_ANY_GAME: &[&super::Lint] = &[
    &branch_after_else::LINT,
    &button_read_twice::LINT,
    &code_after_end::LINT,
    &division_by_zero::LINT,
    &dropped_message_text::LINT,
    &endless_loop::LINT,
    &event_during_wait::LINT,
    &impossible_random::LINT,
    &integer_division::LINT,
    &lost_fraction::LINT,
    &lost_percent::LINT,
    &oversized_literal::LINT,
    &unreachable_code::LINT,
    &unused_local::LINT,
];

/// These look at MWScript's text, or for what the dialect's own checks report.
pub(super) static ONLY_FOR_MWSCRIPT: &[&super::Lint] = &[
    &code_after_end::LINT,
    &dropped_message_text::LINT,
    &lost_fraction::LINT,
    &lost_percent::LINT,
    &misread_choice::LINT,
    &oversized_literal::LINT,
];

/// What most lints need.
mod prelude {
    pub(super) use crate::base::arithmetic::{Comparison, Operator};
    pub(super) use crate::base::diagnostic::Diagnostics;
    pub(super) use crate::base::source::Span;
    pub(super) use crate::base::value::{Kind, Type, Value};
    pub(super) use crate::compiler::Front;
    pub(super) use crate::compiler::backend::original::FlawKind;
    pub(super) use crate::compiler::optimize::evaluate;
    pub(super) use crate::compiler::typed::{
        Action, Argument, Block, Expression, Place, Term, Variable, walk,
    };
    pub(super) use crate::tools::lint::Context;
    pub(super) use crate::tools::lint::across::{Findings, Records};
}
