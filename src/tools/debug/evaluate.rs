//! Works out an expression that the user has typed, with the variables of a stopped frame.
//!
//! Those variables and the operators are done here. Any other operand is given to the console, which compiles it.

use super::operators::{self, ARITHMETIC, LOGIC};
use super::{Session, Shown, Variable};
use crate::base::arithmetic::{Comparison, Operator};
use crate::base::value::{Kind, Value};
use crate::compiler::syntax::dialect::is_in_word;
use crate::compiler::syntax::dialect::tree::BinaryOperator;
use crate::game::world::{Observer, World};
use crate::runtime::bytecode::debug::Constant;
use crate::tools::testing::Console;
use crate::tools::testing::scan::{enclosed, first_word};

/// Each operator and bracket is a level of recursion.
const LONGEST: usize = 1_000;

pub(super) enum Operand {
    Variable(Variable),
    /// With the way to show it, which for an enum's value or a handle is not its number.
    Plain(Constant, String),
    /// An array or a record that only the console knows, or the empty text for a call that gives nothing.
    Shown(String),
}

impl From<Value> for Operand {
    fn from(number: Value) -> Operand {
        Operand::Plain(Constant::Number(number), number.to_string())
    }
}

pub(super) struct Evaluator<'e, 's, 'w, O> {
    pub(super) session: &'e mut Session<'s, 'w, O>,
    pub(super) frame: Option<usize>,
    /// Whether code has run in the world, which a replay must then run too.
    pub(super) has_used_world: bool,
}

impl<'s, 'w, O: Observer> Session<'s, 'w, O> {
    pub(super) fn evaluator(&mut self, frame: Option<usize>) -> Evaluator<'_, 's, 'w, O> {
        Evaluator { session: self, frame, has_used_world: false }
    }

    fn work_out(&mut self, text: &str, frame: Option<usize>) -> Result<Operand, String> {
        let mut evaluator = self.evaluator(frame);
        let operand = evaluator.expression(text);
        if evaluator.has_used_world {
            self.debugger.history.record(&format!("({text})"), frame);
        }
        operand
    }

    /// `frame` is a position in [`Session::frames`].
    pub(crate) fn evaluate(&mut self, text: &str, frame: Option<usize>) -> Result<Shown, String> {
        let operand = self.work_out(text, frame)?;
        Ok(self.show_operand(operand))
    }

    /// As [`Session::evaluate`], but it refuses a call, which could change the world.
    pub(crate) fn look_at(&mut self, text: &str, frame: Option<usize>) -> Result<Shown, String> {
        let functions = self.console.environment.functions();
        let is_function =
            |word| functions.named(word).is_some() && self.variable_named(word, frame).is_none();
        let calls_dialect = text.match_indices('(').any(|(at, _)| text[..at].ends_with(is_in_word));
        let mut words = text.split(|character| !is_in_word(character) && character != '.');
        if calls_dialect || words.any(is_function) {
            return Err(format!("`{text}` calls a function; type it in the debug console"));
        }
        self.evaluate(text, frame)
    }

    pub(super) fn show_operand(&self, operand: Operand) -> Shown {
        match operand {
            Operand::Variable(variable) => self.shown(variable),
            Operand::Plain(_, value) | Operand::Shown(value) => Shown { value, ..Shown::default() },
        }
    }

    /// For the innermost frame. Without a condition, it gives `true`.
    pub(super) fn holds(&mut self, condition: Option<&str>) -> Result<bool, String> {
        let Some(condition) = condition else { return Ok(true) };
        let operand = self.work_out(condition, Some(0))?;
        Ok(is_true(as_number(self.plain(operand, condition)?, condition)?))
    }

    pub(super) fn plain(&self, operand: Operand, text: &str) -> Result<Constant, String> {
        let plain = match operand {
            Operand::Plain(value, _) => Some(value),
            Operand::Variable(variable) if !variable.has_parts() => variable.read(self.world),
            Operand::Variable(_) | Operand::Shown(_) => None,
        };
        plain.ok_or_else(|| format!("`{}` is not a single number or text", text.trim()))
    }
}

pub(super) fn check_length(text: &str) -> Result<(), String> {
    if text.len() > LONGEST {
        return Err(format!("an expression here has at most {LONGEST} bytes"));
    }
    Ok(())
}

fn is_true(number: Value) -> bool {
    number.as_float() != 0.0
}

fn as_number(value: Constant, text: &str) -> Result<Value, String> {
    match value {
        Constant::Number(number) => Ok(number),
        Constant::Text(_) => Err(format!("`{}` is a text, and a number belongs here", text.trim())),
    }
}

/// As a script would write it.
pub(super) fn literal(value: &Constant) -> String {
    match value {
        Constant::Text(text) => format!("\"{text}\""),
        Constant::Number(Value::Float(float)) if float.fract() == 0.0 => format!("{float:.1}"),
        Constant::Number(number) => number.to_string(),
    }
}

impl<O: Observer> Evaluator<'_, '_, '_, O> {
    pub(super) fn expression(&mut self, text: &str) -> Result<Operand, String> {
        let text = text.trim();
        check_length(text)?;
        if let Some((left, operator, right)) = operators::split(text, &LOGIC) {
            return self.binary(left, operator, right).map(Operand::from);
        }
        if let (word, rest) = first_word(text)
            && word.eq_ignore_ascii_case("not")
            && !rest.is_empty()
        {
            return Ok(Value::from(!is_true(self.number(rest)?)).into());
        }
        if let Some((left, operator, right)) = operators::split(text, &ARITHMETIC) {
            return self.binary(left, operator, right).map(Operand::from);
        }
        // The lowest `long` is no whole number without its sign.
        if let Ok(whole) = text.parse::<i32>() {
            return Ok(Value::Int(whole).into());
        }
        if let Some(rest) = text.strip_prefix('-') {
            return Ok(Operand::from(match self.number(rest)? {
                Value::Int(int) => Value::Int(int.wrapping_neg()),
                Value::Float(float) => Value::Float(-float),
            }));
        }
        self.operand(text)
    }

    pub(super) fn plain(&mut self, text: &str) -> Result<Constant, String> {
        let operand = self.expression(text)?;
        self.session.plain(operand, text)
    }

    fn number(&mut self, text: &str) -> Result<Value, String> {
        as_number(self.plain(text)?, text)
    }

    fn binary(&mut self, left: &str, operator: BinaryOperator, right: &str) -> Result<Value, String> {
        match operator {
            BinaryOperator::Or => Ok((is_true(self.number(left)?) || is_true(self.number(right)?)).into()),
            BinaryOperator::And => Ok((is_true(self.number(left)?) && is_true(self.number(right)?)).into()),
            BinaryOperator::Arithmetic(operator) => {
                calculate(self.number(left)?, operator, self.number(right)?)
            }
            BinaryOperator::Remainder => {
                let [a, b] = [self.number(left)?, self.number(right)?];
                if common_kind(a, b) == Kind::Float {
                    return Err("`%` is for whole numbers".to_owned());
                }
                let multiple = calculate(calculate(a, Operator::Divide, b)?, Operator::Multiply, b)?;
                calculate(a, Operator::Subtract, multiple)
            }
            BinaryOperator::Compare(comparison) => self.compare(left, comparison, right).map(Value::from),
        }
    }

    fn compare(&mut self, left: &str, comparison: Comparison, right: &str) -> Result<bool, String> {
        let operands = [self.expression(left)?, self.expression(right)?];
        let is_id = operands
            .iter()
            .any(|side| matches!(side, Operand::Variable(variable) if variable.type_name() == "id"));
        let [a, b] = operands;
        match (self.session.plain(a, left)?, self.session.plain(b, right)?) {
            (Constant::Text(a), Constant::Text(b))
                if matches!(comparison, Comparison::Equal | Comparison::NotEqual) =>
            {
                Ok((a == b || is_id && a.eq_ignore_ascii_case(&b)) == (comparison == Comparison::Equal))
            }
            (a, b) => {
                let (a, b) = (as_number(a, left)?, as_number(b, right)?);
                let kind = common_kind(a, b);
                Ok(comparison.on_bits(kind, a.to_bits(kind), b.to_bits(kind)))
            }
        }
    }

    fn operand(&mut self, text: &str) -> Result<Operand, String> {
        match enclosed(text) {
            Some((inside, "")) if text.starts_with('(') => return self.expression(inside),
            Some((inside, "")) if text.starts_with('"') => {
                return Ok(Operand::Plain(Constant::Text(inside.to_owned()), text.to_owned()));
            }
            _ if text.is_empty() => return Err("a value is missing".to_owned()),
            _ => {}
        }
        if text.starts_with(|first: char| first.is_ascii_digit() || first == '.')
            && let Ok(number) = text.parse().map(Value::Float)
        {
            return Ok(number.into());
        }
        if let Some(variable) = self.variable(text)? {
            return Ok(Operand::Variable(variable));
        }
        if let Some(value) = self.session.world.global_value(text) {
            return Ok(Operand::Plain(
                Constant::Number(value),
                self.session.console.show_global(text, value),
            ));
        }
        if let Some(position) = self.session.console.enum_value(text) {
            return Ok(Operand::Plain(Constant::Number(position), text.to_owned()));
        }
        self.ask_console(text)
    }

    /// What `text` names, if it starts with one of the frame's variables.
    pub(super) fn variable(&mut self, text: &str) -> Result<Option<Variable>, String> {
        let (name, rest) = first_word(text);
        match self.session.variable_named(name, self.frame) {
            Some(variable) if rest.is_empty() || rest.starts_with(['[', '.']) => {
                self.select(variable, rest).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Follows each `[index]` and `.field` of `selections`.
    pub(super) fn select(
        &mut self,
        mut variable: Variable,
        mut selections: &str,
    ) -> Result<Variable, String> {
        while !selections.is_empty() {
            if let Some(after_dot) = selections.strip_prefix('.') {
                let (field, rest) = first_word(after_dot);
                variable = variable.field(field)?;
                selections = rest;
            } else if selections.starts_with('[')
                && let Some((index, rest)) = enclosed(selections)
            {
                variable = variable.element(self.number(index)?.as_int())?;
                selections = rest;
            } else {
                return Err(format!("`{}` cannot follow `{}`", selections.trim(), variable.path));
            }
        }
        Ok(variable)
    }

    /// While `act` runs, a call without a reference is about the frame's object.
    pub(super) fn in_world<T>(&mut self, act: impl FnOnce(&Console, &mut World<O>) -> T) -> T {
        self.has_used_world = true;
        let run = self.session.run_of(self.frame).map(|(run, _)| run);
        let console = self.session.console;
        self.session.world.about_object_of(run, |world| act(console, world))
    }

    /// A call, or another script's variable.
    fn ask_console(&mut self, text: &str) -> Result<Operand, String> {
        let text = self.in_consoles_words(text)?;
        let (number, shown) = self.in_world(|console, world| console.value_of(&text, world))?;
        Ok(match (enclosed(&shown), number) {
            (Some((text, "")), _) if shown.starts_with('"') => {
                Operand::Plain(Constant::Text(text.to_owned()), shown)
            }
            (_, Some(number)) => Operand::Plain(Constant::Number(number), shown),
            (_, None) => Operand::Shown(shown),
        })
    }
}

fn common_kind(a: Value, b: Value) -> Kind {
    if a.kind() == b.kind() { a.kind() } else { Kind::Float }
}

fn calculate(a: Value, operator: Operator, b: Value) -> Result<Value, String> {
    let kind = common_kind(a, b);
    let bits = operator
        .on_bits(kind, a.to_bits(kind), b.to_bits(kind))
        .map_err(|undefined| undefined.to_string())?;
    Ok(Value::from_bits(kind, bits))
}
