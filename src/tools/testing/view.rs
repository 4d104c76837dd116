//! The author's view of variables: enum values by name, texts, arrays and records, where the world has only numbers.

use super::typed::Typed;
use crate::base::name::NameMap;
use crate::base::source::Source;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::dialect::ParsedModule;
use crate::compiler::syntax::dialect::tree::{Item, TypeName};
use crate::runtime::bytecode::Symbols;
use crate::runtime::bytecode::variables::{Definition, VariableType, Variables};

/// What a project's files of the dialect declare.
#[derive(Default)]
pub(super) struct View<'a> {
    scripts: NameMap<'a, &'a Symbols>,
    /// Holds the definitions of the three below.
    shared: Variables,
    /// Of two enums with one name, the first counts.
    enums: NameMap<'a, VariableType>,
    globals: NameMap<'a, VariableType>,
    handles: NameMap<'a, VariableType>,
}

impl<'a> View<'a> {
    pub(super) fn add_script(&mut self, id: &'a str, symbols: &'a Symbols) {
        self.scripts.insert(id, symbols);
    }

    /// The scripts that have more than plain numbers.
    pub(super) fn typed_scripts(&self) -> impl Iterator<Item = (&str, &'a Symbols)> {
        let scripts = self.scripts.iter().map(|(id, &symbols)| (id, symbols));
        scripts.filter(|(_, symbols)| !symbols.variables.declared.is_empty())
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
        self.scripts.get(environment.script_of(owner).unwrap_or(owner)).copied()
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

    /// The number of a value such as `Mood.Angry`.
    pub(super) fn enum_value(&self, written: &str) -> Option<usize> {
        let (name, value) = written.split_once('.')?;
        self.enum_named(name)?.position_of_value(value)
    }

    pub(super) fn global(&self, name: &str) -> Option<Typed<'_>> {
        Some(Typed { variables: &self.shared, ty: *self.globals.get(name)? })
    }

    /// Those of the script that `owner` is or runs, if it has more than plain numbers.
    pub(super) fn variables_of(&self, owner: &str, environment: &Environment) -> Option<&'a Variables> {
        let variables = &self.symbols_of(owner, environment)?.variables;
        (!variables.declared.is_empty()).then_some(variables)
    }
}
