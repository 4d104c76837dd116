//! A diagnostic with the unit that it is about, and the ways in which the formats name its place.

use std::collections::HashSet;
use std::path::Path;

use crate::base::diagnostic::{Diagnostic, one_line};
use crate::tools::project::Unit;

#[derive(Clone, Copy)]
pub(super) struct Finding<'a> {
    pub(super) unit: &'a Unit,
    pub(super) diagnostic: &'a Diagnostic,
}

impl<'a> Finding<'a> {
    /// In the dialect, this may be a file that the unit imports.
    pub(super) fn file(self) -> &'a Path {
        let (source, offset) = (&self.unit.source, self.diagnostic.span.start);
        if source.part_at(offset) == 0 { &self.unit.file } else { source.name_at(offset).as_ref() }
    }

    /// Like [`Finding::file`], but for a script in a plugin it has the script's id too.
    pub(super) fn source_name(self) -> &'a str {
        self.unit.source.name_at(self.diagnostic.span.start)
    }

    pub(super) fn line_and_column(self) -> (usize, usize) {
        self.unit.source.line_and_column(self.diagnostic.range().start)
    }

    /// `id:line:column`, and for a dialogue result `topic/id:line:column`. `None` in a loose file.
    pub(super) fn place_in_plugin(self) -> Option<String> {
        if self.unit.storage.is_some() {
            return None;
        }
        let (line, column) = self.line_and_column();
        Some(format!("{}:{line}:{column}", self.unit.kind.full_id(&self.unit.id)))
    }

    /// The message and the hint, for formats that have one field for both. A script's lines are not the lines of the
    /// plugin that holds it, so there the place comes first.
    pub(super) fn full_message(self) -> String {
        let mut text = one_line(self.diagnostic.message());
        if let Some(place) = self.place_in_plugin() {
            text = format!("{}: {text}", one_line(&place));
        }
        if let Some(hint) = self.diagnostic.hint() {
            text += &format!("\nhint: {}", one_line(hint));
        }
        text
    }
}

/// In the dialect, a mistake in what scripts share is one of each of them. A reader needs it once.
#[derive(Default)]
pub(in crate::cli) struct Repeats(HashSet<Seen>);

#[derive(PartialEq, Eq, Hash)]
struct Seen {
    file: String,
    line_and_column: (usize, usize),
    message: String,
}

impl Repeats {
    pub(in crate::cli) fn is_new(&mut self, unit: &Unit, diagnostic: &Diagnostic) -> bool {
        if !unit.source.is_dialect() {
            return true;
        }
        let finding = Finding { unit, diagnostic };
        self.0.insert(Seen {
            file: finding.source_name().to_owned(),
            line_and_column: finding.line_and_column(),
            message: diagnostic.message.clone(),
        })
    }
}
