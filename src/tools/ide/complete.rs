//! What can be typed at a place.

use super::describe::{self, Description};
use super::types::{components, split_last_word};
use super::{Callee, Language, Outline, Symbol};
use crate::base::function::{Function, Input};
use crate::base::name::spelling;
use crate::base::source::Span;
use crate::compiler::checked::Ty;
use crate::compiler::environment::{ASKING_GLOBAL, Declarations};
use crate::compiler::syntax::dialect::token::BLOCK_WORDS;
use crate::compiler::syntax::dialect::tree::Item;
use crate::compiler::syntax::{self, code_of, dialect::is_in_word};
use crate::runtime::bytecode::Entry;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CandidateKind {
    EnumValue,
    Field,
    Event,
    Local,
    Definition,
    Type,
    Template,
    Global,
    Function,
    Id,
    Keyword,
}

pub(crate) struct Candidate {
    pub(crate) kind: CandidateKind,
    pub(crate) name: String,
    /// The name, with quotes if it needs them here.
    pub(crate) typed: String,
    pub(crate) description: Option<Description>,
}

pub(super) fn candidate(kind: CandidateKind, name: &str, description: Option<Description>) -> Candidate {
    Candidate { kind, name: name.to_owned(), typed: spelling(name), description }
}

fn of_function(function: &Function) -> Candidate {
    candidate(CandidateKind::Function, &function.name, Some(describe::of_function(function)))
}

pub(super) fn keywords(words: &[&str]) -> Vec<Candidate> {
    words.iter().map(|word| candidate(CandidateKind::Keyword, word, None)).collect()
}

/// Where completion is asked for.
pub(super) struct Cursor<'a> {
    offset: u32,
    /// The line up to the word or the quoted text that is being typed.
    pub(super) before: &'a str,
    /// What there is of that so far, in lower case.
    typed: String,
    pub(super) in_quotes: bool,
}

/// The ids that contain what has been typed.
pub(super) fn matching_ids<'i>(ids: impl Iterator<Item = &'i str>, cursor: &Cursor) -> Vec<Candidate> {
    let mut matching = Vec::new();
    for id in ids.filter(|id| id.to_lowercase().contains(&cursor.typed)) {
        let mut found = candidate(CandidateKind::Id, id, None);
        if cursor.in_quotes {
            found.typed = id.to_owned();
        }
        matching.push(found);
    }
    matching
}

impl Outline<'_> {
    /// The text that a candidate replaces, and the candidates. A game has many thousands of ids, so only those that
    /// hold what has been typed are given.
    pub(crate) fn complete(&self, offset: u32) -> (Span, Vec<Candidate>) {
        let line = self.line_before(offset);
        let in_hole = self.language == Language::Dialect && line.rfind('{') > line.rfind(['}', '"']);
        let in_quotes = line.matches('"').count() % 2 == 1 && !in_hole;
        let before =
            if in_quotes { line.trim_end_matches(|c| c != '"') } else { line.trim_end_matches(is_in_word) };
        let typed = &line[before.len()..];
        let replaced = Span { start: offset - typed.len() as u32, end: offset };
        let is_in_comment = code_of(line).len() < line.len();
        if is_in_comment {
            return (replaced, Vec::new());
        }
        (replaced, self.candidates(&Cursor { offset, before, typed: typed.to_lowercase(), in_quotes }))
    }

    fn candidates(&self, cursor: &Cursor) -> Vec<Candidate> {
        let &Cursor { offset, before, in_quotes, .. } = cursor;
        if let Some(before_dot) = before.strip_suffix('.') {
            return self.members_of(before_dot, offset);
        }
        let of_language = match self.language {
            Language::Declarations => Some(self.in_declaration(cursor)),
            Language::Test => self.in_step(cursor),
            Language::Dialect if !in_quotes => self.after_keyword(before, offset),
            Language::Mwscript | Language::Dialect => None,
        };
        if let Some(candidates) = of_language {
            return candidates;
        }
        match self.category_at(offset) {
            Some("axis") => matching_ids(["x", "y", "z"].into_iter(), cursor),
            Some(category) => {
                let mut candidates = matching_ids(self.environment.ids_of_category(category), cursor);
                // Without masters, nothing may be known to be of the right kind but what is declared.
                if self.language == Language::Dialect && !in_quotes {
                    candidates.extend(self.in_scope(offset));
                }
                candidates
            }
            None if in_quotes => Vec::new(),
            None if before.trim_end().ends_with("->") => self.functions_after_arrow(),
            None => self.any_name(cursor),
        }
    }

    /// Most words of a declaration are new names, for which there is nothing to offer.
    fn in_declaration(&self, cursor: &Cursor) -> Vec<Candidate> {
        let before = cursor.before;
        let words = Vec::from_iter(before.trim_end_matches('"').split_whitespace());
        match words[..] {
            [] => keywords(&Declarations::KEYWORDS),
            ["global"] => {
                keywords(&["short", "long", "float"]).into_iter().chain(self.handle_types()).collect()
            }
            ["extern"] => keywords(&["short", "long", "float"]),
            ["start"] | ["object", .., "runs"] => {
                matching_ids(self.environment.ids_of_category("script"), cursor)
            }
            ["object", _] => keywords(&["runs"]),
            ["func" | "event", ..] if before.trim_end().ends_with(['(', ',', '>']) => {
                keywords(&["short", "long", "float", "text", "id"])
                    .into_iter()
                    .chain(self.handle_types())
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// What the text argument at `offset` names.
    fn category_at(&self, offset: u32) -> Option<&str> {
        let (call, position) = self.call_at(offset)?;
        let Callee::Engine(function) = call.callee else { return None };
        let parameter = function.passed().nth(position)?;
        matches!(parameter.input, Input::Id | Input::Text).then_some(&parameter.refers_to)
    }

    /// What only one kind of name can follow: `on`, `case` of an enum, and `script Name =`.
    fn after_keyword(&self, before: &str, offset: u32) -> Option<Vec<Candidate>> {
        let parsed = &self.module.as_ref()?.parsed;
        let (keyword, rest) = before.trim_start().split_once([' ', '\t'])?;
        if keyword.eq_ignore_ascii_case("on") && rest.trim().is_empty() {
            let described = |name: &str| {
                candidate(CandidateKind::Event, name, self.describe(&Symbol::Event(name.to_owned())))
            };
            return Some(self.environment.event_names().map(described).collect());
        }
        if keyword.eq_ignore_ascii_case("script") && rest.trim_end().ends_with('=') && !rest.contains('(') {
            let templates = parsed.template_names(0).filter_map(|name| parsed.template(0, name));
            return Some(
                templates.map(|it| self.declared(CandidateKind::Template, it.signature.name.span)).collect(),
            );
        }
        let matched = self.case_type(offset).filter(|ty| matches!(ty, Ty::Enum(_)))?;
        Some(self.components_of(matched))
    }

    /// For the name in a declaration.
    fn declared(&self, kind: CandidateKind, name: Span) -> Candidate {
        candidate(kind, self.source.slice(name), Some(self.declaration_at(name.start)))
    }

    fn components_of(&self, ty: Ty) -> Vec<Candidate> {
        let kind = if let Ty::Enum(_) = ty { CandidateKind::EnumValue } else { CandidateKind::Field };
        let names = self.module.iter().flat_map(|module| components(ty, module));
        names.map(|name| self.declared(kind, name.span)).collect()
    }

    fn members_of(&self, before_dot: &str, offset: u32) -> Vec<Candidate> {
        if let Some(ty) = self.module.as_ref().and_then(|module| self.owner_type(before_dot, offset, module))
        {
            return self.components_of(ty);
        }
        let (_, owner) = split_last_word(before_dot);
        let Some(script) = self.environment.script_of(owner) else {
            return match self.environment.handle(owner) {
                Some(_) => vec![candidate(CandidateKind::EnumValue, "None", None)],
                None => Vec::new(),
            };
        };
        let described =
            |name| candidate(CandidateKind::Local, name, self.describe(&self.member(owner, name)));
        // A script that this file can see has arrays and records, where others have only their cells.
        if let Some(lasting) = self.types.lasting.get(script) {
            return lasting.names().filter(|name| !Entry::is_for_passing(name)).map(described).collect();
        }
        let members = self.environment.script(script);
        members.into_iter().flat_map(|members| members.names()).map(described).collect()
    }

    pub(super) fn functions(&self) -> impl Iterator<Item = Candidate> {
        self.environment.functions().iter().map(of_function)
    }

    fn functions_after_arrow(&self) -> Vec<Candidate> {
        let follows_arrow =
            |function: &&Function| function.opcode_with_reference.is_some() || function.takes_handle_first();
        self.environment.functions().iter().filter(follows_arrow).map(of_function).collect()
    }

    fn handle_types(&self) -> impl Iterator<Item = Candidate> {
        self.environment.handle_names().map(|name| candidate(CandidateKind::Type, name, None))
    }

    /// The locals, and in the dialect the functions, constants and types.
    fn in_scope(&self, offset: u32) -> Vec<Candidate> {
        // A block ends with its last statement, and empty lines may follow that.
        let last_code = self.source.text()[..offset as usize].trim_end().len() as u32;
        let locals = self.occurrences.iter().filter(move |found| {
            matches!(found.symbol, Symbol::Local { .. } | Symbol::Private(_))
                && found.defines.is_some_and(|scope| scope.start < offset && last_code <= scope.end)
        });
        let mut candidates: Vec<_> =
            locals.map(|found| self.declared(CandidateKind::Local, found.span)).collect();
        if let Some(parsed) = self.module.as_ref().map(|module| &module.parsed) {
            let definitions =
                parsed.names(0).filter_map(|name| parsed.definition(0, name).and_then(Item::name));
            candidates.extend(definitions.map(|name| self.declared(CandidateKind::Definition, name.span)));
            let types =
                parsed.type_names(0).filter_map(|name| parsed.type_named(0, name).and_then(Item::name));
            candidates.extend(types.map(|name| self.declared(CandidateKind::Type, name.span)));
        }
        candidates
    }

    /// For a place that allows names of every kind. Ids come only once something has been typed.
    pub(super) fn any_name(&self, cursor: &Cursor) -> Vec<Candidate> {
        let global = |name: &str| {
            candidate(CandidateKind::Global, name, self.describe(&Symbol::Global(name.to_ascii_lowercase())))
        };
        let mut words = syntax::keywords(self.language == Language::Dialect);
        if self.language == Language::Dialect {
            words.extend(BLOCK_WORDS.map(|(word, _)| word));
            words.extend(["enum", "record", "template", "script", "text", "id", "len", "export"]);
        }
        let mut candidates = self.in_scope(cursor.offset);
        candidates.extend(self.environment.global_names().filter(|name| *name != ASKING_GLOBAL).map(global));
        candidates.extend(self.handle_types());
        candidates.extend(self.functions());
        candidates.extend(keywords(&words));
        if !cursor.typed.is_empty() {
            candidates.extend(matching_ids(self.environment.ids(), cursor));
        }
        candidates
    }
}
