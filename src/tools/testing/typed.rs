//! How the values of one type are written, and which numbers stand for them.

use crate::base::value::Value;
use crate::game::world::ArgumentValue;
use crate::runtime::bytecode::variables::{Definition, Variable, VariableType, Variables};

/// A type, with the definitions and the texts that it refers to.
#[derive(Clone, Copy)]
pub(crate) struct Typed<'v> {
    pub(crate) variables: &'v Variables,
    pub(crate) ty: VariableType,
}

pub(super) fn type_in(variables: &[Variable], name: &str) -> Option<VariableType> {
    Some(variables.iter().find(|variable| variable.name.eq_ignore_ascii_case(name))?.ty)
}

impl<'v> Typed<'v> {
    pub(crate) fn definition(self) -> Option<&'v Definition> {
        self.variables.definition(self.ty)
    }

    /// Whether it is an array or a record.
    pub(crate) fn has_parts(self) -> bool {
        matches!(self.definition(), Some(Definition::Array { .. } | Definition::Record { .. }))
    }

    pub(super) fn is_text(self) -> bool {
        matches!(self.ty, VariableType::Text | VariableType::Id)
    }

    /// The number that the script has for a text or an id.
    pub(crate) fn position_of_text(self, text: &str) -> Option<usize> {
        let is_it =
            |known: &String| known == text || self.ty == VariableType::Id && known.eq_ignore_ascii_case(text);
        self.variables.texts.iter().position(is_it)
    }

    /// The number of an enum's value, such as `Angry`.
    pub(crate) fn position_of_value(self, value: &str) -> Option<usize> {
        let (_, values) = self.as_enum()?;
        values.iter().position(|known| known.eq_ignore_ascii_case(value))
    }

    /// The number of an enum's value that is written with the enum's name, such as `Mood.Angry`.
    pub(crate) fn position_of_qualified(self, written: &str) -> Option<usize> {
        let (name, _) = self.as_enum()?;
        let (owner, value) = written.split_once('.')?;
        if owner.eq_ignore_ascii_case(name) { self.position_of_value(value) } else { None }
    }

    /// The name of its type.
    pub(crate) fn as_handle(self) -> Option<&'v str> {
        if let Definition::Handle { name } = self.definition()? { Some(name) } else { None }
    }

    /// Its name and its values.
    pub(crate) fn as_enum(self) -> Option<(&'v str, &'v [String])> {
        if let Definition::Enum { name, values } = self.definition()? { Some((name, values)) } else { None }
    }

    /// One cell's value. A number that stands for nothing is shown as it is.
    pub(crate) fn show_cell(self, value: Value) -> String {
        let position = value.as_int() as usize;
        if let Some((name, values)) = self.as_enum()
            && let Some(value) = values.get(position)
        {
            format!("{name}.{value}")
        } else if let Some(ty) = self.as_handle() {
            ArgumentValue::Handle { ty: ty.to_owned(), stored: value.as_int() }.to_string()
        } else if let Some(text) = self.variables.texts.get(position).filter(|_| self.is_text()) {
            format!("\"{text}\"")
        } else {
            value.to_string()
        }
    }

    /// The variable `name` as the dialect would write its value. `read` gives a cell by its name.
    pub(super) fn show<E>(
        self,
        name: &str,
        read: &mut impl FnMut(&str) -> Result<Value, E>,
    ) -> Result<String, E> {
        let mut part =
            |ty, suffix: &dyn std::fmt::Display| Typed { ty, ..self }.show(&format!("{name}_{suffix}"), read);
        Ok(match self.definition() {
            Some(Definition::Array { length, element }) => {
                let elements: Result<Vec<_>, E> = (0..*length).map(|index| part(*element, &index)).collect();
                format!("[{}]", elements?.join(", "))
            }
            Some(Definition::Record { name, fields }) => {
                let fields: Result<Vec<_>, E> =
                    fields.iter().map(|field| part(field.ty, &field.name)).collect();
                format!("{name}({})", fields?.join(", "))
            }
            _ => self.show_cell(read(name)?),
        })
    }
}
