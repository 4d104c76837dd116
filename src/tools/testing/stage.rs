//! Carries out steps in a world.

use super::console::Condition;
use super::ids::Named;
use super::mistakes::Checked;
use super::scan::code_lines;
use super::spelling::Spelling;
use super::step::{Act, EventPattern, Step, StepKind, open_blocks};
use super::{Console, Record, dialogue};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::source::{Source, Span};
use crate::game::world::{Happening, Observer, World};
use crate::runtime::vm::HostError;

/// Something that a test wants compared with a stored copy.
pub(crate) enum Snapshot {
    Transcript(String),
    /// A script's id.
    Code(String),
}

fn failure(span: Span, message: impl Into<String>, label: impl Into<String>) -> Vec<Diagnostic> {
    vec![codes::TEST_FAILED.at(span, message).with_label(label)]
}

/// Stops at the first step that fails.
pub(super) fn play<'s>(
    steps: impl Iterator<Item = &'s Step> + Clone,
    source: &Source,
    console: &Console,
    world: &mut World<Record>,
    snapshots: &mut Vec<(Span, Snapshot)>,
) -> Checked {
    let spelling = Spelling::new(steps.clone(), source, console);
    let mut last_act = Span::default();
    // An expectation sees the events of all the acts since the previous run of expectations.
    let mut has_looked = false;
    for &Step { ref kind, span } in steps {
        let is_act = matches!(kind, StepKind::Statements | StepKind::Act(_));
        if !matches!(kind, StepKind::ExpectEvent { .. }) {
            no_faults(&world.observer, last_act)?;
        }
        world
            .announce(Happening::Step { source, span })
            .map_err(|abandoned| failure(span, abandoned.to_string(), "here"))?;
        if is_act {
            if has_looked {
                world.observer.forget_recent();
            }
            last_act = span;
            for line in code_lines(source.slice(span)) {
                world.observer.write(format!("> {line}"));
            }
        }
        has_looked = !is_act;
        let refused = |error: HostError| failure(span, error.to_string(), "this could not be done");
        spelling.check_step(kind, span, &mut world.observer)?;
        match kind {
            StepKind::Statements => statements(source, span, console, world)?,
            StepKind::Act(step) => act(step, world).map_err(refused)?,
            StepKind::Expect(condition) => expect(source, *condition, span, &spelling, world)?,
            StepKind::ExpectEvent { pattern, is_wanted: true } => {
                if world.observer.find(pattern).is_none() {
                    no_faults(&world.observer, last_act)?;
                    return Err(did_not_happen(pattern, span, world));
                }
            }
            StepKind::ExpectEvent { pattern, is_wanted: false } => {
                if let Some(event) = world.observer.find(pattern) {
                    return Err(failure(span, "this did happen", event));
                }
            }
            StepKind::ExpectFact { fact, is_wanted } => {
                if let Some(found) = dialogue::contradiction(fact, *is_wanted, world).map_err(refused)? {
                    return Err(failure(span, "this does not hold", found));
                }
            }
            StepKind::SnapshotTranscript => {
                snapshots.push((span, Snapshot::Transcript(world.observer.transcript(usize::MAX))))
            }
            StepKind::SnapshotCode(script) => snapshots.push((span, Snapshot::Code(script.clone()))),
        }
    }
    no_faults(&world.observer, last_act)
}

fn did_not_happen(pattern: &EventPattern, span: Span, world: &World<Record>) -> Vec<Diagnostic> {
    match pattern {
        EventPattern::Said(part) => vec![dialogue::not_said(part, span, world)],
        _ => failure(span, "this did not happen", "expected here"),
    }
}

fn no_faults(record: &Record, during: Span) -> Checked {
    match record.faults.first() {
        Some(fault) => Err(failure(during, format!("a script faulted: {fault}"), "during this step")),
        None => Ok(()),
    }
}

fn statements(source: &Source, step: Span, console: &Console, world: &mut World<Record>) -> Checked {
    let has_calls = !console.calls_in(source.slice(step)).is_empty();
    // A call is made before the rest of its line, so the lines above it must have run by then.
    for span in if has_calls { lines_and_blocks(source, step) } else { vec![step] } {
        let calls = console.make_calls(source, span, world)?;
        if !calls.first().is_some_and(|call| call.is_all_of(span)) {
            world
                .perform(&console.statements(source, span, &calls)?)
                .map_err(|error| failure(span, error.to_string(), "this could not be done"))?;
        }
    }
    Ok(())
}

fn lines_and_blocks(source: &Source, step: Span) -> Vec<Span> {
    let (mut pieces, mut depth) = (Vec::<Span>::new(), 0);
    for line in code_lines(source.slice(step)) {
        let span = source.span_of(line).unwrap_or(step);
        match pieces.last_mut() {
            Some(block) if depth > 0 => *block = block.to(span),
            _ => pieces.push(span),
        }
        depth += open_blocks(line);
    }
    pieces
}

fn expect(
    source: &Source,
    condition: Span,
    step: Span,
    spelling: &Spelling,
    world: &mut World<Record>,
) -> Checked {
    let calls = spelling.console.make_calls(source, condition, world)?;
    let Condition { code, comparison, sides, ids } = spelling.console.condition(source, condition, &calls)?;
    for (id, category) in &ids {
        spelling.check_question(Named { id, category }, step, &mut world.observer)?;
    }
    let values = world
        .perform(&code)
        .map_err(|error| failure(step, error.to_string(), "this could not be worked out"))?;
    let label = match (comparison, &values[..]) {
        (Some((test, kind)), &[left, right])
            if !test.on_bits(kind, left.to_bits(kind), right.to_bits(kind)) =>
        {
            format!(
                "the left side is {}, and the right side is {}",
                sides[0].show(left),
                sides[1].show(right)
            )
        }
        (None, &[value]) if value.as_float().to_bits() == 0 => format!("it is {}", sides[0].show(value)),
        _ => return Ok(()),
    };
    Err(failure(step, "this does not hold", label))
}

/// What the player does takes a frame, in which scripts can answer it.
pub(super) fn act(act: &Act, world: &mut World<impl Observer>) -> Result<(), HostError> {
    // The player cannot act in the world from inside a dialogue.
    if !matches!(
        act,
        Act::Dialogue(_) | Act::Wait(_) | Act::Stub(..) | Act::Press(_) | Act::Menu { is_open: true }
    ) {
        world.walk_away();
    }
    match act {
        Act::Talk(actor) => return world.talk(actor),
        Act::Dialogue(step) => return dialogue::act(step, world),
        Act::Wait(frames) => {
            for _ in 0..*frames {
                world.frame()?;
            }
            return Ok(());
        }
        Act::Stub(stub) => {
            world.stubs.push(stub.clone());
            return Ok(());
        }
        Act::Start(script) => world.start_alone(script)?,
        Act::Activate(id) => world.activate(id)?,
        Act::Press(label) => world.press(button(label, world.buttons())?),
        Act::Take(item) => world.take(item)?,
        Act::Equip(item) => world.equip(item)?,
        Act::Unequip(item) => world.unequip(item)?,
        Act::Drop(item) => world.drop_item(item)?,
        Act::Hit(actor) => world.hit(actor)?,
        Act::KnockOut(actor) => world.knock_out(actor)?,
        Act::Kill { actor, is_murder } => world.kill(actor, *is_murder)?,
        Act::Repair(item) => world.repair(item)?,
        Act::Enter(cell) => world.enter(cell)?,
        Act::Menu { is_open } => world.set_menu(*is_open),
    }
    world.frame()
}

/// By its label, or else by its number.
fn button(wanted: &str, labels: &[String]) -> Result<usize, String> {
    if let Some(index) = labels.iter().position(|label| label.eq_ignore_ascii_case(wanted)) {
        return Ok(index);
    }
    match wanted.parse::<usize>() {
        Ok(number) if (1..=labels.len()).contains(&number) => Ok(number - 1),
        _ if labels.is_empty() => Err("no message box is open".to_owned()),
        _ => Err(format!("there is no button \"{wanted}\", only \"{}\"", labels.join("\", \""))),
    }
}
