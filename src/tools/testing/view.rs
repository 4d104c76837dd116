//! The author's view of variables: enum values by name, texts, arrays and records, where the world has only numbers.

use crate::base::name::NameMap;
use crate::base::source::Source;
use crate::base::value::Value;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::dialect::ParsedModule;
use crate::compiler::syntax::dialect::tree::{Item, TypeName};
use crate::game::world::ArgumentValue;
use crate::runtime::bytecode::Symbols;
use crate::runtime::bytecode::variables::{Definition, Variable, VariableType, Variables};

/// What a project's files of the dialect declare.
#[derive(Default)]
pub(super) struct View<'a> {
    /// By script, for those that have more than plain numbers.
    pub(super) scripts: NameMap<'a, &'a Symbols>,
    /// The same for every script.
    all_scripts: NameMap<'a, &'a Symbols>,
    /// Holds the definitions of the three below.
    shared: Variables,
    /// Of two enums with one name, the first counts.
    enums: NameMap<'a, VariableType>,
    globals: NameMap<'a, VariableType>,
    handles: NameMap<'a, VariableType>,
}

/// A type, with the definitions and the texts that it refers to.
#[derive(Clone, Copy)]
pub(crate) struct Typed<'v> {
    pub(crate) variables: &'v Variables,
    pub(crate) ty: VariableType,
}

impl<'a> View<'a> {
    pub(super) fn add_script(&mut self, id: &'a str, symbols: &'a Symbols) {
        self.all_scripts.insert(id, symbols);
        if !symbols.variables.declared.is_empty() {
            self.scripts.insert(id, symbols);
        }
    }

    pub(super) fn add_handles(&mut self, environment: &'a Environment) {
        for name in environment.handle_names() {
            if let Some(ty) = self.shared.define(Definition::Handle { name: name.to_owned() }) {
                self.handles.insert(name, ty);
            }
        }
    }

    pub(super) fn handle_named(&self, name: &str) -> Option<Typed<'_>> {
        Some(Typed { variables: &self.shared, ty: *self.handles.get(name)? })
    }

    /// Those of the script that `owner` is or runs.
    pub(super) fn symbols_of(&self, owner: &str, environment: &Environment) -> Option<&'a Symbols> {
        self.all_scripts.get(environment.script_of(owner).unwrap_or(owner)).copied()
    }

    /// Takes the enums of a file of the dialect, and its globals that hold one or a handle.
    pub(super) fn add_source(&mut self, source: &'a Source, parsed: &ParsedModule) {
        let mut enums = NameMap::default();
        for item in parsed.all_items() {
            let Item::Enum(declared) = item else { continue };
            let name = source.slice(declared.name.span);
            let values = declared.values.iter().map(|value| source.slice(value.span).to_owned()).collect();
            let Some(ty) = self.shared.define(Definition::Enum { name: name.to_owned(), values }) else {
                continue;
            };
            for known in [&mut enums, &mut self.enums] {
                if !known.contains(name) {
                    known.insert(name, ty);
                }
            }
        }
        for item in parsed.all_items() {
            if let Item::Global(global) = item
                && let TypeName::Named(word) = global.declaration.ty
                && let Some(&ty) =
                    enums.get(source.slice(word.span)).or(self.handles.get(source.slice(word.span)))
            {
                self.globals.insert(source.slice(global.declaration.name.span), ty);
            }
        }
    }

    pub(super) fn enum_named(&self, name: &str) -> Option<Typed<'_>> {
        Some(Typed { variables: &self.shared, ty: *self.enums.get(name)? })
    }

    pub(super) fn global(&self, name: &str) -> Option<Typed<'_>> {
        Some(Typed { variables: &self.shared, ty: *self.globals.get(name)? })
    }

    /// Those of the script that `owner` is or runs.
    pub(super) fn variables_of(&self, owner: &str, environment: &Environment) -> Option<&'a Variables> {
        Some(&self.scripts.get(environment.script_of(owner).unwrap_or(owner))?.variables)
    }
}

pub(super) fn type_in(variables: &[Variable], name: &str) -> Option<VariableType> {
    Some(variables.iter().find(|variable| variable.name.eq_ignore_ascii_case(name))?.ty)
}

impl<'v> Typed<'v> {
    pub(crate) fn definition(self) -> Option<&'v Definition> {
        self.variables.definition(self.ty)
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
