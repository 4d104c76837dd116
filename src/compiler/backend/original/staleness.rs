//! Tells whether a record's stored code is what its text compiles to.

use super::names::UNKNOWN_SLOT;
use super::{FlawKind, Rules, Surroundings, Translation, translate};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::source::Span;
use crate::runtime::original::reader::{self, Damage, Operand, Statement};
use crate::runtime::original::{END, FIRST_OF_EXTENDERS, Program};

const HINT: &str =
    "OpenMW runs the text, and the original engine the bytecode; `scrib recompile` makes it anew";

/// A warning, unless `stored` fits `text` or nothing can tell. Letter case, spacing and commas make no difference, and
/// neither does the way in which MWEdit compiles.
pub(crate) fn judge(text: &str, stored: &Program, surroundings: Surroundings) -> Option<Diagnostic> {
    let reading = reader::read(&stored.code);
    if matches!(reading.damage, Some((_, Damage::UnknownOpcode(FIRST_OF_EXTENDERS..)))) {
        return None;
    }
    let fresh = translate(text, surroundings, Rules::ConstructionSet);
    // A fault in no one statement is shown at the script's first line.
    let first_line = super::line::up_to_end(text).find(|line| !line.is_empty());
    let heading = first_line.map(|line| line.span()).unwrap_or_default();
    let place = |statement: usize| fresh.origins.get(statement).copied().unwrap_or(heading);
    let broken = |span: Span, message: &str| Some(codes::BROKEN_BYTECODE.at(span, message).with_hint(HINT));

    if !stored.code.ends_with(&END.to_le_bytes()) {
        return broken(place(reading.statements.len()), "the stored bytecode is cut short");
    }
    let is_unresolved = |statement: &Statement| statement.operands.contains(&Operand::Unresolved);
    if let Some(statement) = reading.statements.iter().position(is_unresolved) {
        return broken(
            place(statement),
            "the stored bytecode holds a name that its compiler did not resolve",
        );
    }
    if fresh.flaws.iter().any(|flaw| flaw.kind == FlawKind::Untranslatable) {
        return None;
    }
    if let Some((_, damage)) = reading.damage {
        return broken(place(reading.statements.len()), &format!("the stored bytecode is damaged: {damage}"));
    }

    let stale = |span: Span, message: &str| Some(codes::STALE_BYTECODE.at(span, message).with_hint(HINT));
    if let Some((statement, message)) = first_difference(&fresh, &reading.statements)
        && first_difference(&translate(text, surroundings, Rules::MwEdit), &reading.statements).is_some()
    {
        return stale(place(statement), message);
    }
    if fresh.program.counts != stored.counts || !fresh.program.names.eq_ignore_ascii_case(&stored.names) {
        return stale(heading, "the stored bytecode has other locals than the text");
    }
    None
}

/// The number of a statement, and what to say of it.
fn first_difference(fresh: &Translation, stored: &[Statement]) -> Option<(usize, &'static str)> {
    const DIFFERS: &str = "the stored bytecode does not match the text, from here on";
    for (number, fresh) in reader::read(&fresh.program.code).statements.iter().enumerate() {
        let Some(stored) = stored.get(number) else { return Some((number, DIFFERS)) };
        let has_same_operands = fresh.operands.len() == stored.operands.len()
            && fresh.operands.iter().zip(&stored.operands).all(|(fresh, stored)| is_same(*fresh, *stored));
        if fresh.opcode != stored.opcode || !has_same_operands {
            return Some((number, DIFFERS));
        }
        match (fresh.reference, stored.reference) {
            (None, None) => {}
            (Some(fresh), Some(stored)) if fresh.eq_ignore_ascii_case(stored) => {}
            (Some(_), None) => return Some((number, "the stored bytecode lacks this line's `->`")),
            _ => return Some((number, DIFFERS)),
        }
    }
    None
}

fn is_same(fresh: Operand, stored: Operand) -> bool {
    match (fresh, stored) {
        // Without its record, an id looks like a global.
        (Operand::Global(fresh) | Operand::Text(fresh), Operand::Global(stored) | Operand::Text(stored)) => {
            fresh.eq_ignore_ascii_case(stored)
        }
        (Operand::Member { owner, slot }, Operand::Member { owner: stored_owner, slot: stored_slot }) => {
            owner.eq_ignore_ascii_case(stored_owner) && (slot == UNKNOWN_SLOT || slot == stored_slot)
        }
        (Operand::IdleReset(_), Operand::IdleReset(_)) => true,
        _ => fresh == stored,
    }
}
