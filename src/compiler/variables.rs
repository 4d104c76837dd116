//! Describes a script's lasting locals for its symbols.

use rustc_hash::FxHashMap;

use super::checked::{LocalId, LocalRole, Script, Ty, Types};
use crate::runtime::bytecode::Entry;
use crate::runtime::bytecode::variables::{Definition, Variable, VariableType, Variables};

/// `texts` are those that the script uses as values.
pub(super) fn describe(script: &Script, types: &Types, texts: &[&str]) -> Variables {
    let lasting = || script.body.locals.iter().filter(|local| local.role == LocalRole::Lasting);
    if lasting().all(|local| matches!(local.ty, Ty::Number(_))) {
        return Variables::default();
    }
    let mut describer = Describer::new(types);
    let declared = lasting().filter_map(|local| describer.variable(local.name.text, local.ty)).collect();
    let has_texts = describer.known.keys().any(|ty| ty.is_text());
    let mut variables = describer.variables;
    variables.declared = declared;
    if has_texts {
        variables.texts = texts.iter().map(ToString::to_string).collect();
    }
    variables
}

pub(super) fn entries(script: &Script) -> Vec<Entry> {
    let name = |local: &LocalId| script.body.locals[local.0].name.text.to_owned();
    let entries = script.body.entries.iter().map(|entry| Entry {
        name: entry.name.text.to_owned(),
        is_event: entry.is_event,
        result: entry.result.as_ref().map(name),
        parameters: entry.parameters.iter().map(name).collect(),
    });
    entries.collect()
}

pub(super) struct Describer<'d, 'a> {
    types: &'d Types<'a>,
    known: FxHashMap<Ty, VariableType>,
    pub(super) variables: Variables,
}

impl<'d, 'a> Describer<'d, 'a> {
    pub(super) fn new(types: &'d Types<'a>) -> Self {
        Describer { types, known: FxHashMap::default(), variables: Variables::default() }
    }

    fn variable(&mut self, name: &str, ty: Ty) -> Option<Variable> {
        Some(Variable { name: name.to_owned(), ty: self.type_of(ty)? })
    }

    pub(super) fn type_of(&mut self, ty: Ty) -> Option<VariableType> {
        if let Some(&known) = self.known.get(&ty) {
            return Some(known);
        }
        let described = match ty {
            Ty::Number(number) => VariableType::Number(number),
            Ty::Text => VariableType::Text,
            Ty::Id => VariableType::Id,
            Ty::MadeText => VariableType::MadeText,
            _ => {
                let definition = self.definition(ty)?;
                self.variables.define(definition)?
            }
        };
        self.known.insert(ty, described);
        Some(described)
    }

    fn definition(&mut self, ty: Ty) -> Option<Definition> {
        let types = self.types;
        if let Ty::Handle(_) = ty {
            return Some(Definition::Handle { name: types.name(ty) });
        }
        if let Some(declared) = types.as_enum(ty) {
            let values = declared.values.iter().map(|value| value.text.to_owned()).collect();
            return Some(Definition::Enum { name: declared.name.text.to_owned(), values });
        }
        if let Some(record) = types.as_record(ty) {
            let fields = record.fields.iter().map(|field| self.variable(field.name.text, field.ty));
            return Some(Definition::Record {
                name: record.name.text.to_owned(),
                fields: fields.collect::<Option<_>>()?,
            });
        }
        let array = types.as_array(ty)?;
        Some(Definition::Array { length: array.length?, element: self.type_of(array.element)? })
    }
}
