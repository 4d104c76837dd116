//! The type of what stands before a `.` in a line that is still being typed, from the types that the checker has found.

use super::Outline;
use crate::base::limits;
use crate::compiler::checked::{Module, Ty};
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect::is_in_word;
use crate::compiler::syntax::dialect::tree::Item;

/// An enum's values or a record's fields.
pub(super) fn components<'a>(ty: Ty, module: &Module<'a>) -> Vec<Name<'a>> {
    match (module.types.as_enum(ty), module.types.as_record(ty)) {
        (Some(declared), _) => declared.values.clone(),
        (_, Some(record)) => record.fields.iter().map(|field| field.name).collect(),
        _ => Vec::new(),
    }
}

/// What comes before the last word or quoted id of `code`, and that without its quotes.
pub(super) fn split_last_word(code: &str) -> (&str, &str) {
    match code.strip_suffix('"').and_then(|quoted| quoted.rsplit_once('"')) {
        Some(parts) => parts,
        None => code.split_at(code.trim_end_matches(is_in_word).len()),
    }
}

/// What comes before the pair of brackets or parentheses that `code` ends with.
fn before_pair(code: &str) -> Option<&str> {
    let (mut depth, mut in_quotes) = (0, false);
    for (at, character) in code.char_indices().rev() {
        match character {
            '"' => in_quotes = !in_quotes,
            ')' | ']' if !in_quotes => depth += 1,
            '(' | '[' if !in_quotes => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Some(code[..at].trim_end());
        }
    }
    None
}

impl<'a> Outline<'a> {
    /// The record or the enum whose component follows a `.` after `code`, which stands at `offset`.
    pub(super) fn owner_type(&self, code: &str, offset: u32, module: &Module<'a>) -> Option<Ty> {
        if let Some(record @ Ty::Record(_)) = self.type_of_path(code, offset, module, 0) {
            return Some(record);
        }
        let (before, name) = split_last_word(code);
        let named = self.type_of_item(module.parsed.type_named(0, name)?)?;
        (matches!(named, Ty::Enum(_)) && !before.ends_with('.')).then_some(named)
    }

    fn type_of_item(&self, item: &Item) -> Option<Ty> {
        self.types.by_offset.get(&item.name()?.span.start).copied()
    }

    /// That of the variable, the element, the field or the call that `code` ends with.
    fn type_of_path(&self, code: &str, offset: u32, module: &Module<'a>, depth: usize) -> Option<Ty> {
        if depth > limits::TYPE_DEPTH {
            return None;
        }
        if code.ends_with(']') {
            let array = self.type_of_path(before_pair(code)?, offset, module, depth + 1)?;
            return Some(module.types.as_array(array)?.element);
        }
        if code.ends_with(')') {
            let (_, name) = split_last_word(before_pair(code)?);
            return self
                .type_of_item(module.parsed.definition(0, name).or(module.parsed.type_named(0, name))?);
        }
        let (before, name) = split_last_word(code);
        let Some(owner) = before.strip_suffix('.') else {
            return match module.local_named(name, offset) {
                Some(local) => self.types.by_offset.get(&local.span.start).copied(),
                None => self.type_of_item(module.parsed.definition(0, name)?),
            };
        };
        match self.type_of_path(owner, offset, module, depth + 1).and_then(|ty| module.types.as_record(ty)) {
            Some(record) => Some(record.fields[*record.positions.get(name)?].ty),
            None => {
                let script = self.environment.script_of(split_last_word(owner).1)?;
                self.types.lasting.get(script)?.get(name).copied()
            }
        }
    }

    /// The type that is matched, if `offset` is in the line of a `case`.
    pub(super) fn case_type(&self, offset: u32) -> Option<Ty> {
        let line = self.source.line_around(offset);
        let cases = &self.module.as_ref()?.case_types;
        Some(cases.iter().find(|(keyword, _)| (line.start..offset).contains(&keyword.start))?.1)
    }
}
