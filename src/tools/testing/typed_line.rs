//! What is typed at a console, as opposed to written in a test.

use super::{Act, Console, Record, Step, StepKind};
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::source::{Source, Span};
use crate::base::value::Value;
use crate::game::world::{Observer, World};

/// Gives the result of a function of the dialect, if the line is only a call of one.
pub(crate) fn perform_typed(
    source: &Source,
    console: &Console,
    world: &mut World<impl Observer>,
) -> Result<Option<String>, Vec<Diagnostic>> {
    let span = Span::new(0, source.text().len());
    let step = match source.text() {
        "wait" => StepKind::Act(Act::Wait(1)),
        _ => Step::parse(source, span, console.environment).map_err(|error| vec![*error])?.kind,
    };
    let done = match step {
        StepKind::Act(act) => super::act(&act, world),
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
    done.map(|()| None).map_err(|error| vec![codes::MALFORMED_STEP.at(span, error.to_string())])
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
    let outcome = super::play([&step].into_iter(), &source, console, world, &mut Vec::new());
    world.observer.faults = faults;
    Some(outcome.map(|()| "this holds".to_owned()).map_err(|errors| in_brief(&errors)))
}

/// Mistakes in a typed line, for a place where there is no room to draw them.
pub(crate) fn in_brief(errors: &[Diagnostic]) -> String {
    let brief = |error: &Diagnostic| {
        // The label of a failed test has the values that were found.
        let label =
            Some(&*error.label).filter(|label| !label.is_empty() && error.code == &codes::TEST_FAILED);
        Vec::from_iter([Some(error.message()), label, error.hint()].into_iter().flatten()).join("; ")
    };
    Vec::from_iter(errors.iter().map(brief)).join("\n")
}

impl Console<'_> {
    /// The number that an operand stands for, if it is one, and the operand as its author would write it.
    pub(crate) fn value_of(
        &self,
        text: &str,
        world: &mut World<impl Observer>,
    ) -> Result<(Option<Value>, String), String> {
        let (source, span) = (Source::new("console", text), Span::new(0, text.len()));
        let calls = self.make_calls(&source, span, world).map_err(|errors| in_brief(&errors))?;
        let whole_call = calls.first().filter(|call| call.is_all_of(span));
        let condition = match (self.condition(&source, span, &calls), whole_call) {
            (Ok(condition), _) => condition,
            (Err(_), Some(call)) => return Ok((None, call.show().unwrap_or_default())),
            (Err(errors), None) => {
                return Ok((None, self.look_at(text, world).ok_or_else(|| in_brief(&errors))??));
            }
        };
        match (&world.perform(&condition.code).map_err(|error| error.to_string())?[..], &condition.sides[..])
        {
            (&[value], [side]) => Ok((Some(value), side.show(value))),
            _ => Err(format!("`{text}` is not a single value")),
        }
    }

    /// Everyone's, if `owner` is empty.
    pub(crate) fn show_variables(&self, owner: &str, world: &World<impl Observer>) -> String {
        let globals = world
            .variables()
            .filter(|_| owner.is_empty())
            .map(|(name, value)| format!("{name} = {}\n", self.show_global(name, value)));
        let copies = world.locals().filter(|(id, _)| owner.is_empty() || id.eq_ignore_ascii_case(owner));
        let locals = copies.flat_map(|(id, locals)| {
            self.show_locals(&id, locals)
                .into_iter()
                .map(move |(name, value)| format!("{id}.{name} = {value}\n"))
        });
        globals.chain(locals).collect()
    }

    /// The number of a value such as `Mood.Angry`.
    pub(crate) fn enum_value(&self, text: &str) -> Option<Value> {
        let (name, value) = text.split_once('.')?;
        let (_, values) = self.view.enum_named(name)?.as_enum()?;
        Some(Value::Int(values.iter().position(|known| known.eq_ignore_ascii_case(value))? as i32))
    }

    pub(crate) fn type_of_global(&self, name: &str) -> Option<String> {
        let own = self
            .view
            .global(name)
            .and_then(|typed| typed.as_handle().or(typed.as_enum().map(|(name, _)| name)));
        Some(own.unwrap_or(self.environment.global(name)?.ty.keyword()).to_owned())
    }
}
