//! Locals, globals and members, and how the code spells them.

use std::sync::OnceLock;

use super::line::{self, Line, Word};
use super::{FlawKind, Translator};
use crate::base::name::NameMap;
use crate::base::source::Span;
use crate::runtime::original::{Slot, TYPE_LETTERS};

/// Stands for a member whose script is not at hand. Real positions start at 1.
pub(super) const UNKNOWN_SLOT: Slot = Slot { letter: b's', position: 0 };

/// The texts of the scripts whose locals other scripts can use. Code needs a local's position, which only the text
/// gives: a name that is declared twice takes two places, and the dialect adds locals of its own.
#[derive(Default)]
pub(crate) struct Scripts<'a>(NameMap<'a, Script<'a>>);

struct Script<'a> {
    id: &'a str,
    text: &'a str,
    locals: OnceLock<NameMap<'static, Slot>>,
}

impl<'a> Scripts<'a> {
    /// It takes the place of an earlier script with that id.
    pub(crate) fn add(&mut self, id: &'a str, text: &'a str) {
        self.0.insert(id, Script { id, text, locals: OnceLock::new() });
    }

    fn slot(&self, script: &str, local: &str) -> Option<Slot> {
        let script = self.0.get(script)?;
        let find = || {
            Locals::declared_in(script.text)
                .slots
                .iter()
                .map(|(name, &slot)| (name.to_owned(), slot))
                .collect()
        };
        script.locals.get_or_init(find).get(local).copied()
    }
}

#[derive(Default)]
pub(super) struct Locals<'a> {
    /// The declarations of each type.
    declared: [Vec<Word<'a>>; 3],
    slots: NameMap<'a, Slot>,
}

/// The position of a declaration's keyword in [`TYPE_LETTERS`].
pub(super) fn declared_type(keyword: Word) -> Option<usize> {
    ["short", "long", "float"].iter().position(|name| keyword.is(name))
}

impl<'a> Locals<'a> {
    pub(super) fn declared_in(text: &'a str) -> Locals<'a> {
        let mut locals = Locals::default();
        for mut line in line::up_to_end(text) {
            line.skip_separators();
            let Some(keyword) = line.name() else { continue };
            let Some(ty) = declared_type(keyword) else { continue };
            line.skip_separators();
            // With no name, the Construction Set takes the keyword for it.
            let name = line.name().unwrap_or(keyword);
            locals.declared[ty].push(name);
            if !locals.slots.contains(name.text) {
                let position = u16::try_from(locals.declared[ty].len()).unwrap_or(u16::MAX);
                locals.slots.insert(name.text, Slot { letter: TYPE_LETTERS[ty], position });
            }
        }
        locals
    }

    pub(super) fn slot(&self, name: &str) -> Option<Slot> {
        self.slots.get(name).copied()
    }
}

impl<'a> Translator<'a> {
    /// How many there are of each type, and their names.
    pub(super) fn list_locals(&mut self) -> ([u32; 3], Vec<u8>) {
        let declared = std::mem::take(&mut self.locals.declared);
        let mut names = Vec::new();
        for name in declared.iter().flatten() {
            names.extend(self.encode(name.text, name.span));
            names.push(0);
        }
        for surplus in declared.iter().filter_map(|of_type| of_type.get(usize::from(u16::MAX))) {
            let message = "the original engine cannot number so many locals";
            self.flaw(FlawKind::Untranslatable, surplus.span, message, "split the script");
        }
        (declared.map(|of_type| of_type.len() as u32), names)
    }

    pub(super) fn is_variable(&self, name: &str) -> bool {
        self.locals.slot(name).is_some() || self.surroundings.environment.global(name).is_some()
    }

    /// As its own record spells it, if that is at hand.
    pub(super) fn spelling_of_id(&self, id: &'a str) -> &'a str {
        if id.eq_ignore_ascii_case("player") {
            return "player";
        }
        self.surroundings.environment.spelling_of_object(id).unwrap_or(id)
    }

    /// The variable `name`, or the member of that owner if `line` goes on with a point.
    pub(super) fn variable(&mut self, name: Word<'a>, line: &mut Line<'a>) -> Vec<u8> {
        if let Some(local) = member_name(line) {
            return self.member(name.text, local.text, name.span.to(local.span));
        }
        if let Some(slot) = self.locals.slot(name.text) {
            return slot.to_bytes().to_vec();
        }
        let global = self.surroundings.environment.global(name.text);
        if global.is_none() {
            // The quotes may be around both names of a member.
            if let Some((owner, local)) = name.text.rsplit_once('.') {
                return self.member(owner, local, name.span);
            }
            let message = format!(
                "the original engine's code must say what `{}` is, and no loaded file has it",
                name.text
            );
            let hint = "load its master with --data, or declare it with `extern`";
            self.flaw(FlawKind::UnknownName, name.span, message, hint);
        }
        [vec![b'G'], self.id(global.map_or(name.text, |global| &global.name), name.span)].concat()
    }

    fn member(&mut self, owner: &'a str, local: &str, span: Span) -> Vec<u8> {
        let (scripts, environment) = (self.surroundings.scripts, self.surroundings.environment);
        let (letter, owner, script) = match scripts.0.get(owner) {
            Some(script) => (b'm', script.id, Some(script.id)),
            None => (b'r', self.spelling_of_id(owner), environment.script_of(owner)),
        };
        let slot = script.and_then(|script| scripts.slot(script, local));
        if slot.is_none() {
            let message = format!(
                "the original engine finds `{owner}.{local}` by its position, and no script at hand declares it"
            );
            let hint = "load the plugin that has that script, with --data or --load";
            self.flaw(FlawKind::UnknownName, span, message, hint);
        }
        [vec![letter], self.id(owner, span), slot.unwrap_or(UNKNOWN_SLOT).to_bytes().to_vec()].concat()
    }
}

/// What [`member_name`] would take.
pub(super) fn peek_member_name(mut line: Line) -> Option<Word> {
    member_name(&mut line)
}

/// Takes a point and the name after it. A hyphen there is a minus, and a digit starts a fraction.
fn member_name<'a>(line: &mut Line<'a>) -> Option<Word<'a>> {
    let mut ahead = *line;
    let is_apart = ahead.skip_blanks();
    if !ahead.eat(".") || is_apart && ahead.rest().starts_with(|next: char| next.is_ascii_digit()) {
        return None;
    }
    ahead.skip_blanks();
    let name = if ahead.rest().starts_with('"') { ahead.name()? } else { ahead.take_while(line::is_in_name) };
    if name.text.is_empty() {
        return None;
    }
    *line = ahead;
    Some(name)
}
