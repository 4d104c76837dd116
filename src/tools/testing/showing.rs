//! Shows a world's variables as their authors would write them.

use std::convert::Infallible;

use super::console::{Condition, Side};
use super::translate::OperandKind;
use super::{Console, Typed, in_brief};
use crate::base::name::NameMap;
use crate::base::source::{Source, Span};
use crate::base::value::Value;
use crate::game::world::{Observer, World};
use crate::runtime::bytecode::Entry;

impl Console<'_> {
    /// The value of a variable of the dialect as its author would write it, if `text` is only the name of one, or
    /// gives a handle.
    pub(crate) fn look_at(
        &self,
        text: &str,
        world: &mut World<impl Observer>,
    ) -> Option<Result<String, String>> {
        if let Some(handle) = self.look_at_handle(text, world) {
            return Some(handle);
        }
        let operands = self.translator(text, &[]).operands().ok()?;
        let operand = operands.first().filter(|operand| operand.span == Span::new(0, text.len()))?;
        let OperandKind::Variable(typed) = operand.kind else { return None };
        let mut read = |cell: &str| {
            let condition =
                self.plain_condition(cell, |_| Side::Number).map_err(|errors| errors[0].message.clone())?;
            Ok(world.perform(&condition.code).map_err(|error| error.to_string())?[0])
        };
        Some(typed.show(&operand.plain, &mut read))
    }

    /// The handle as a test would write it, if `text` is a value of that kind.
    fn look_at_handle(&self, text: &str, world: &mut World<impl Observer>) -> Option<Result<String, String>> {
        let source = Source::new("", text);
        let Condition { code, sides, .. } = self.condition(&source, Span::new(0, text.len()), &[]).ok()?;
        let [Side::Typed(typed)] = sides[..] else { return None };
        typed.as_handle()?;
        Some(world.perform(&code).map(|values| typed.show_cell(values[0])).map_err(|error| error.to_string()))
    }

    pub(crate) fn show_global(&self, name: &str, value: Value) -> String {
        self.view.global(name).map_or_else(|| value.to_string(), |typed| typed.show_cell(value))
    }

    /// The name and the value of each variable that these locals of `owner` make up.
    pub(crate) fn show_locals(&self, owner: &str, mut locals: Vec<(&str, Value)>) -> Vec<(String, String)> {
        // The author's own come first.
        locals.truncate(locals.iter().take_while(|(name, _)| !Entry::is_for_passing(name)).count());
        let Some(variables) = self.view.variables_of(owner, self.environment) else {
            return locals.into_iter().map(|(name, value)| (name.to_owned(), value.to_string())).collect();
        };
        let cells: NameMap<Value> = locals.into_iter().collect();
        let mut read = |cell: &str| Ok::<_, Infallible>(cells.get(cell).copied().unwrap_or(Value::Int(0)));
        let mut shown = Vec::new();
        for variable in variables.declared.iter().filter(|variable| !Entry::is_for_passing(&variable.name)) {
            let Ok(value) = Typed { variables, ty: variable.ty }.show(&variable.name, &mut read);
            shown.push((variable.name.clone(), value));
        }
        shown
    }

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
        let values = world.perform(&condition.code).map_err(|error| error.to_string())?;
        match (&values[..], &condition.sides[..]) {
            (&[value], [side]) => Ok((Some(value), side.show(value))),
            _ => Err(format!("`{text}` is not a single value")),
        }
    }

    /// Everyone's, if `owner` is empty.
    pub(crate) fn show_variables(&self, owner: &str, world: &World<impl Observer>) -> String {
        let mut lines = String::new();
        if owner.is_empty() {
            for (name, value) in world.variables() {
                lines += &format!("{name} = {}\n", self.show_global(name, value));
            }
        }
        for (id, locals) in world.locals() {
            if owner.is_empty() || id.eq_ignore_ascii_case(owner) {
                for (name, value) in self.show_locals(&id, locals) {
                    lines += &format!("{id}.{name} = {value}\n");
                }
            }
        }
        lines
    }

    /// The number of a value such as `Mood.Angry`.
    pub(crate) fn enum_value(&self, text: &str) -> Option<Value> {
        Some(Value::Int(self.view.enum_value(text)? as i32))
    }

    pub(crate) fn type_of_global(&self, name: &str) -> Option<String> {
        let own = self
            .view
            .global(name)
            .and_then(|typed| typed.as_handle().or(typed.as_enum().map(|(name, _)| name)));
        Some(own.unwrap_or(self.environment.global(name)?.ty.keyword()).to_owned())
    }
}
