//! What is typed at a console, as opposed to written in a test.

use super::mistakes::{Checked, in_brief};
use super::stage::{act, play};
use super::{Act, Console, Record, Step, StepKind};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::source::{Source, Span};
use crate::game::world::{Observer, World};

/// Gives the result of a function of the dialect, if the line is only a call of one.
pub(crate) fn perform_typed(
    source: &Source,
    console: &Console,
    world: &mut World<impl Observer>,
) -> Checked<Option<String>> {
    let span = Span::new(0, source.text().len());
    let step = match source.text() {
        "wait" => StepKind::Act(Act::Wait(1)),
        _ => Step::parse(source, span, console.environment).map_err(|error| vec![*error])?.kind,
    };
    let done = match step {
        StepKind::Act(step) => act(&step, world),
        StepKind::Statements => {
            let calls = console.make_calls(source, span, world)?;
            if let Some(call) = calls.first().filter(|call| call.is_all_of(span)) {
                return Ok(call.show());
            }
            let code = console.question(source, span, &calls).or_else(|as_value| {
                // A line that starts with no command was meant as a value.
                let starts_badly = |errors: &[Diagnostic]| {
                    errors[0].code == &codes::UNKNOWN_FUNCTION || errors[0].span.start == 0
                };
                console
                    .statements(source, span, &calls)
                    .map_err(|errors| if starts_badly(&errors) { as_value } else { errors })
            })?;
            world.perform(&code).map(drop)
        }
        _ => Err("this is for test files; here, type the value that you want to see".into()),
    };
    done.map(|()| None).map_err(|error| vec![codes::FAILED_STEP.at(span, error.to_string())])
}

/// Says whether `line` holds, if it is an `expect`.
pub(crate) fn check_typed(
    line: &str,
    console: &Console,
    world: &mut World<Record>,
) -> Option<Result<String, String>> {
    let source = Source::new("console", line);
    let step = Step::parse(&source, Span::new(0, line.len()), console.environment).ok()?;
    if !matches!(step.kind, StepKind::Expect(_) | StepKind::ExpectEvent { .. } | StepKind::ExpectFact { .. })
    {
        return None;
    }
    // A fault is the test's to claim, and no reason for this line to fail.
    let faults = std::mem::take(&mut world.observer.faults);
    let outcome = play([&step].into_iter(), &source, console, world, &mut Vec::new());
    world.observer.faults = faults;
    Some(outcome.map(|()| "this holds".to_owned()).map_err(|errors| in_brief(&errors)))
}
