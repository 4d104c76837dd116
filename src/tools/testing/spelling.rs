//! Checks the ids in a test's acts and expectations, so that a misspelt one cannot let it pass.

use super::dialogue::DialogueAct;
use super::ids::{HOW_TO_DECLARE, Named};
use super::mistakes::{Checked, as_error};
use super::step::{Act, EventPattern, Step, StepKind, words};
use super::{Console, Record};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::name::NameMap;
use crate::base::source::{Source, Span};
use crate::game::world::Assumption;

pub(super) struct Spelling<'t> {
    pub(super) console: &'t Console<'t>,
    /// The words of the test's statements and acts, which can bring in a master's ids.
    brought_in: NameMap<'t, ()>,
}

impl<'t> Spelling<'t> {
    pub(super) fn new<'s>(
        steps: impl Iterator<Item = &'s Step>,
        source: &'t Source,
        console: &'t Console<'t>,
    ) -> Self {
        let mut brought_in = NameMap::default();
        for step in steps.filter(|step| !matches!(step.kind, StepKind::Act(Act::Stub(_)))) {
            if let StepKind::Statements | StepKind::Act(_) = step.kind {
                for word in source.slice(step.span).lines().flat_map(words) {
                    brought_in.insert(word.trim_matches(['(', ')']), ());
                }
            }
        }
        Spelling { console, brought_in }
    }

    /// The ids in statements and conditions are checked when those are compiled.
    pub(super) fn check_step(&self, step: &StepKind, span: Span, record: &mut Record) -> Checked {
        let environment = self.console.environment;
        let asked = match step {
            StepKind::Act(Act::Stub(stub)) => Named::in_pattern(&stub.pattern, environment),
            StepKind::ExpectEvent { pattern: EventPattern::Call(call), .. } => {
                Named::in_pattern(call, environment)
            }
            StepKind::ExpectEvent { pattern: EventPattern::Activation(id), .. } => vec![Named::object(id)],
            StepKind::Act(act) => return self.check_act(act).map_err(|cause| misspelt(span, cause)),
            _ => Vec::new(),
        };
        asked.into_iter().try_for_each(|named| self.check_question(named, span, record))
    }

    fn check_act(&self, act: &Act) -> Result<(), String> {
        let ids = &self.console.ids;
        match act {
            Act::Activate(id) | Act::Take(id) | Act::Hit(id) | Act::KnockOut(id) => ids.check_object(id),
            Act::Talk(actor) | Act::Kill { actor, .. } => ids.check_object(actor),
            Act::Dialogue(DialogueAct::Assume { actor, assumptions }) => {
                ids.check_object(actor)?;
                assumptions.iter().filter_map(id_in).try_for_each(|named| ids.check_assumed(named))
            }
            Act::Equip(id) | Act::Unequip(id) | Act::Drop(id) | Act::Repair(id) => {
                ids.check_argument(Named { id, category: "item" })
            }
            Act::Enter(id) => ids.check_argument(Named { id, category: "cell" }),
            _ => Ok(()),
        }
    }

    pub(super) fn check_question(&self, named: Named, span: Span, record: &mut Record) -> Checked {
        if !self.brought_in.contains(named.id) {
            let note = self.console.ids.check_question(named).map_err(|cause| misspelt(span, cause))?;
            record.notes.extend(note);
        }
        Ok(())
    }
}

fn id_in(assumption: &Assumption) -> Option<Named<'_>> {
    match assumption {
        Assumption::Race(id) => Some(Named { id, category: "race" }),
        Assumption::Class(id) => Some(Named { id, category: "class" }),
        Assumption::Faction(id) => Some(Named { id, category: "faction" }),
        Assumption::Rank(_) | Assumption::IsFemale(_) => None,
    }
}

fn misspelt(span: Span, cause: String) -> Vec<Diagnostic> {
    vec![as_error(codes::UNKNOWN_ID.at(span, cause).with_hint(HOW_TO_DECLARE))]
}
