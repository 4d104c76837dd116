//! Steps that enter a script as its game would: `send Goblin Damaged(3)` and `Goblin.Attack(2)`.

use super::Console;
use super::calls::{RESULT, Returned};
use super::scan::split_outermost;
use super::typed::{Typed, type_in};
use crate::base::diagnostic::counted;
use crate::base::name::{self, did_you_mean};
use crate::base::value::{Kind, Value};
use crate::game::world::{ArgumentValue, Observer, World};
use crate::runtime::bytecode::Symbols;
use crate::runtime::bytecode::variables::{Definition, VariableType};

impl Console<'_> {
    /// `call` is `Name(arguments)`, or for an event without arguments just its name.
    pub(super) fn enter(
        &self,
        owner: &str,
        call: &str,
        is_event: bool,
        world: &mut World<impl Observer>,
    ) -> Result<Option<Returned>, String> {
        let (name, list) = call.split_at(call.find('(').unwrap_or(call.len()));
        let name = name.trim();
        let symbols = self.view.symbols_of(owner, self.environment).ok_or_else(|| {
            if self.environment.script_of(owner).is_some() {
                return format!("the script of `{owner}` is off, or is not among those that are tested");
            }
            let others = self.environment.ids().filter(|id| self.environment.script_of(id).is_some());
            format!("`{owner}` is neither a script nor an object that has one{}", did_you_mean(owner, others))
        })?;
        let position = position_of(name, is_event, symbols)?;
        let entry = &symbols.entries[position];

        let written = if list.is_empty() { Vec::new() } else { parts(list, '(', ')')? };
        if written.len() != entry.parameters.len() {
            let wanted = counted(entry.parameters.len(), "argument");
            return Err(format!("`{}` takes {wanted}, not {}", entry.name, written.len()));
        }
        let mut arguments = Vec::new();
        for (carrier, written) in entry.parameters.iter().zip(written) {
            read_value(written, type_of(carrier, symbols)?, carrier, &mut arguments)?;
        }
        let locals = world.run_entry(owner, position, &arguments).map_err(|error| error.to_string())?;

        let Some(result) = &entry.result else { return Ok(None) };
        let Typed { variables, ty } = type_of(result, symbols)?;
        let cells = locals.iter().filter(|(cell, _)| name::starts_with(cell, result));
        let cells = cells.map(|(cell, &value)| (format!("{RESULT}{}", &cell[result.len()..]), value));
        Ok(Some(Returned { variables: variables.clone(), ty, cells: cells.collect() }))
    }
}

fn position_of(name: &str, is_event: bool, symbols: &Symbols) -> Result<usize, String> {
    let of_kind = symbols.entries.iter().enumerate().filter(|(_, entry)| entry.is_event == is_event);
    if let Some((position, _)) = of_kind.clone().find(|(_, entry)| entry.name.eq_ignore_ascii_case(name)) {
        return Ok(position);
    }
    let what = if is_event { "handler for a sent event" } else { "exported function" };
    let hint = did_you_mean(name, of_kind.map(|(_, entry)| entry.name.as_str()));
    Err(format!("`{}` has no {what} `{name}`{hint}", symbols.script))
}

/// A script that has only numbers lists no variables.
fn type_of<'s>(variable: &str, symbols: &'s Symbols) -> Result<Typed<'s>, String> {
    let as_local = || symbols.locals.iter().find(|(_, name)| name == variable);
    let ty =
        type_in(&symbols.variables.declared, variable).or_else(|| Some(VariableType::Number(as_local()?.0)));
    let ty = ty.ok_or_else(|| format!("the side file of `{}` lacks `{variable}`", symbols.script))?;
    Ok(Typed { variables: &symbols.variables, ty })
}

/// What stands between the commas of a list in brackets.
fn parts(list: &str, open: char, close: char) -> Result<Vec<&str>, String> {
    let inside = list.trim().strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
    let inside = inside.ok_or_else(|| format!("`{list}` is not a list between `{open}` and `{close}`"))?;
    Ok(if inside.trim().is_empty() { Vec::new() } else { split_outermost(inside, &[',']) })
}

/// Reads a value that is written out, and adds what it puts in each cell of the variable `name`.
fn read_value(
    written: &str,
    typed: Typed,
    name: &str,
    cells: &mut Vec<(String, ArgumentValue)>,
) -> Result<(), String> {
    let (values, components): (_, Vec<_>) = match typed.definition() {
        Some(&Definition::Array { length, element }) => {
            (parts(written, '[', ']')?, (0..length).map(|index| (index.to_string(), element)).collect())
        }
        Some(Definition::Record { name: record, fields }) => {
            if !name::starts_with(written, record) {
                return Err(format!("`{written}` is not a `{record}(...)`"));
            }
            let fields = fields.iter().map(|field| (field.name.clone(), field.ty));
            (parts(&written[record.len()..], '(', ')')?, fields.collect())
        }
        _ => {
            cells.push((name.to_owned(), read_cell(written, typed)?));
            return Ok(());
        }
    };
    if values.len() != components.len() {
        return Err(format!("`{written}` should have {} values", components.len()));
    }
    for (value, (suffix, ty)) in values.into_iter().zip(components) {
        read_value(value, Typed { ty, ..typed }, &format!("{name}_{suffix}"), cells)?;
    }
    Ok(())
}

fn read_cell(written: &str, typed: Typed) -> Result<ArgumentValue, String> {
    let position = |position: usize| ArgumentValue::Number(Value::Int(position as i32));
    if let Some(ty) = typed.as_handle() {
        return ArgumentValue::read_handle(written, ty);
    }
    if let Some((name, _)) = typed.as_enum() {
        let found = typed.position_of_qualified(written);
        return found.map(position).ok_or_else(|| format!("`{written}` is no value of `{name}`"));
    }
    if let VariableType::Number(ty) = typed.ty {
        let (int, float) = (written.parse().map(Value::Int), written.parse().map(Value::Float));
        let number = match ty.kind() {
            Kind::Int => int.map_err(|_| format!("`{written}` is not a whole number")),
            Kind::Float => float.map_err(|_| format!("`{written}` is not a number")),
        };
        return number.map(ArgumentValue::Number);
    }
    let text = written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let text = text.ok_or_else(|| format!("`{written}` is not a text in quotes"))?;
    if typed.ty == VariableType::MadeText {
        return Ok(ArgumentValue::Text(text.to_owned()));
    }
    typed
        .position_of_text(text)
        .map(position)
        .ok_or_else(|| format!("the script never has {written} as a value"))
}
