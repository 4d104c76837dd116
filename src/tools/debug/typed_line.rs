//! Carries out a line that is typed while the world is stopped: an assignment, an expression or a test's step.

use super::evaluate::{Evaluator, Operand, literal};
use super::{Session, Shown};
use crate::base::source::{Source, Span};
use crate::compiler::syntax::code_of;
use crate::game::world::Observer;
use crate::tools::testing::scan::{first_word, outermost};
use crate::tools::testing::{self, Step, StepKind};

impl<O: Observer> Session<'_, '_, O> {
    /// `frame` is a position in [`Session::frames`]. The value is empty if the line has none.
    pub(crate) fn carry_out(&mut self, line: &str, frame: Option<usize>) -> Result<Shown, String> {
        let mut evaluator = self.evaluator(frame);
        let outcome = evaluator.line(line.trim());
        if evaluator.has_used_world {
            self.debugger.history.record(line, frame);
            // The user knows of these.
            self.accept_changes();
        }
        Ok(self.show_operand(outcome?))
    }
}

/// The target and the value of `set a to b`, `a = b` or `a += b`.
fn assignment(line: &str) -> Option<(&str, String)> {
    let (first, rest) = first_word(line);
    if first.eq_ignore_ascii_case("set") && rest.starts_with(' ') {
        let is_to = |&at: &usize| {
            rest.get(at..at + " to ".len()).is_some_and(|word| word.eq_ignore_ascii_case(" to "))
        };
        let at = outermost(rest).find(is_to)?;
        return Some((rest[..at].trim(), rest[at + " to ".len()..].trim().to_owned()));
    }
    let at = outermost(line).find(|&at| line[at..].starts_with('='))?;
    let (left, value) = (&line[..at], line[at + 1..].trim());
    let target = left.strip_suffix(['+', '-', '*', '/', '%']).unwrap_or(left).trim();
    if value.starts_with('=') || outermost(target).any(|at| target[at..].starts_with([' ', '<', '>', '!'])) {
        return None;
    }
    Some((target, if target == left.trim() { value.to_owned() } else { format!("{left} ({value})") }))
}

impl<O: Observer> Evaluator<'_, '_, '_, O> {
    fn line(&mut self, line: &str) -> Result<Operand, String> {
        if line.contains('\n') {
            return self.step(line);
        }
        let line = code_of(line).trim_end();
        if let Some((target, value)) = assignment(line) {
            return self.assign(target, &value);
        }
        let (first, rest) = first_word(line);
        let environment = self.session.console.environment;
        let kind =
            Step::parse(&Source::new("", line), Span::new(0, line.len()), environment).map(|step| step.kind);
        let is_plain = matches!(kind, Ok(StepKind::Statements));
        // A variable may have the name of a verb, as in `hit > 0`.
        let is_variable = self.session.variable_named(first, self.frame).is_some()
            && (is_plain
                || !rest.trim_start().starts_with(|next: char| next.is_alphanumeric() || next == '"'));
        let is_command = self.engine_call(line).is_some_and(|call| !call.has_result());
        if is_variable || is_plain && !is_command {
            return self.expression(line);
        }
        let line = if is_plain { self.in_consoles_words(line)? } else { line.to_owned() };
        self.step(&line)
    }

    fn assign(&mut self, target: &str, value: &str) -> Result<Operand, String> {
        let Some(variable) = self.variable(target)? else {
            let value =
                if self.mentions_variable(value) { literal(&self.plain(value)?) } else { value.to_owned() };
            self.step(&format!("set {target} to {value}"))?;
            return self.expression(target);
        };
        let value = variable.own_value(value).unwrap_or_else(|| self.plain(value))?;
        self.has_used_world = true;
        variable.write(&value, self.session.world)?;
        Ok(Operand::Variable(variable))
    }

    fn step(&mut self, line: &str) -> Result<Operand, String> {
        let source = Source::new("console", line);
        let result = self.in_world(|console, world| testing::perform_typed(&source, console, world));
        Ok(Operand::Shown(result.map_err(|errors| testing::in_brief(&errors))?.unwrap_or_default()))
    }
}
