//! A call of an engine function, as handlers, stubs and observers see it.

use std::fmt;
use std::rc::Rc;

use crate::base::function::Function;
use crate::base::name;
use crate::base::value::Value;
use crate::runtime::vm::{Argument, Call};

/// A call with its arguments' values.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Request {
    /// Its declared name.
    pub(crate) function: Rc<str>,
    /// The id before `->`.
    pub(crate) on: Option<String>,
    pub(crate) arguments: Vec<ArgumentValue>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ArgumentValue {
    Number(Value),
    Text(String),
    /// `stored` is one more than the game's own number, and 0 for none.
    Handle {
        ty: String,
        stored: i32,
    },
}

impl ArgumentValue {
    fn new(argument: Argument<'_>) -> ArgumentValue {
        match argument {
            Argument::Number(value) => ArgumentValue::Number(value),
            Argument::Id(id) => ArgumentValue::Text(id.text.to_owned()),
            Argument::Text(text) => ArgumentValue::Text(text.to_owned()),
        }
    }

    /// Reads `Entity(3)` or `Entity.None`, where `ty` is `Entity`.
    pub(crate) fn read_handle(written: &str, ty: &str) -> Result<ArgumentValue, String> {
        let rest = if name::starts_with(written, ty) { written[ty.len()..].trim_start() } else { "" };
        let stored = match rest.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')) {
            Some(number) => number.trim().parse::<u32>().ok().and_then(|number| number.checked_add(1)),
            None => rest.eq_ignore_ascii_case(".None").then_some(0),
        };
        match stored {
            Some(stored) => Ok(ArgumentValue::Handle { ty: ty.to_owned(), stored: stored.cast_signed() }),
            None => Err(format!("`{written}` is not a handle such as `{ty}(1)` or `{ty}.None`")),
        }
    }

    /// What a script holds for it. A text counts as 0.
    pub(crate) fn as_number(&self) -> Value {
        match *self {
            ArgumentValue::Number(value) => value,
            ArgumentValue::Handle { stored, .. } => Value::Int(stored),
            ArgumentValue::Text(_) => Value::Int(0),
        }
    }

    /// Makes a number a handle of the type `ty`.
    pub(super) fn into_handle(self, ty: &str) -> ArgumentValue {
        ArgumentValue::Handle { ty: ty.to_owned(), stored: self.as_number().as_int() }
    }

    /// Neither a number's type nor a text's case counts.
    fn matches(&self, other: &ArgumentValue) -> bool {
        match (self, other) {
            (ArgumentValue::Number(a), ArgumentValue::Number(b)) if a.kind() != b.kind() => {
                a.as_float() == b.as_float()
            }
            (ArgumentValue::Text(a), ArgumentValue::Text(b)) => a.eq_ignore_ascii_case(b),
            _ => self == other,
        }
    }
}

impl fmt::Display for ArgumentValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ArgumentValue::Number(value) => write!(f, "{value}"),
            ArgumentValue::Text(text) => write!(f, "\"{text}\""),
            ArgumentValue::Handle { ty, stored: 0 } => write!(f, "{ty}.None"),
            ArgumentValue::Handle { ty, stored } => write!(f, "{ty}({})", stored.cast_unsigned() - 1),
        }
    }
}

impl Request {
    pub(super) fn new(function: Rc<str>, call: Call<'_>) -> Request {
        Request {
            function,
            on: call.reference().map(|id| id.text.to_owned()),
            arguments: call.arguments().map(ArgumentValue::new).collect(),
        }
    }

    /// The interpreter passes a handle as a number. Its declaration says what it is.
    pub(super) fn with_handles_of(mut self, declared: &Function) -> Request {
        let arguments = self.arguments.into_iter().zip(declared.passed());
        let typed = arguments.map(|(argument, parameter)| match parameter.handle_type() {
            Some(ty) => argument.into_handle(ty),
            None => argument,
        });
        self.arguments = typed.collect();
        self
    }

    /// Whether `call` is of this function, on this object if one is named, and starts with these arguments.
    pub(crate) fn matches(&self, call: &Request, own_id: Option<&str>) -> bool {
        if self.function != call.function || self.arguments.len() > call.arguments.len() {
            return false;
        }
        if let Some(wanted) = &self.on {
            let subject = call.on.as_deref().or(own_id);
            if !subject.is_some_and(|id| id.eq_ignore_ascii_case(wanted)) {
                return false;
            }
        }
        self.arguments.iter().zip(&call.arguments).all(|(wanted, given)| wanted.matches(given))
    }

    /// A number that is left out counts as 0.
    fn number(&self, position: usize) -> Value {
        match self.arguments.get(position) {
            Some(ArgumentValue::Number(value)) => *value,
            _ => Value::Int(0),
        }
    }

    pub(super) fn int(&self, position: usize) -> i32 {
        self.number(position).as_int()
    }

    pub(super) fn float(&self, position: usize) -> f32 {
        self.number(position).as_float()
    }

    /// A text that is left out is empty.
    pub(super) fn text(&self, position: usize) -> &str {
        match self.arguments.get(position) {
            Some(ArgumentValue::Text(text)) => text,
            _ => "",
        }
    }

    /// A text in lower case, as the world keeps ids.
    pub(super) fn id(&self, position: usize) -> String {
        self.text(position).to_ascii_lowercase()
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(id) = &self.on {
            write!(f, "{id}->")?;
        }
        f.write_str(&self.function)?;
        for argument in &self.arguments {
            write!(f, " {argument}")?;
        }
        Ok(())
    }
}
