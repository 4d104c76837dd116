//! `once`, `on` and `every`.

use super::Checker;
use super::scope::Owner;
use crate::base::diagnostic::codes;
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::checked::{Expression, LocalId, LocalRole, StatementKind, Target, Trigger, Ty};
use crate::compiler::environment::{Event, Signal};
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect::declared_twice;
use crate::compiler::syntax::dialect::tree::{self, Word};

impl<'a> Checker<'a, '_> {
    pub(super) fn event_handler(
        &mut self,
        header: Option<&tree::EventHeader>,
        body: &tree::Block,
        span: Span,
    ) -> Option<StatementKind<'a>> {
        let is_in_place = self.check_directly_in_script("on", span);
        let event = header.and_then(|header| self.event(self.read(header.event)));
        let names = header.map_or(&[][..], |header| &header.parameters);
        let (Some(header), Some(event)) = (header, event.filter(|_| is_in_place)) else {
            let unknown = names.iter().map(|&name| (name, Expression::mistake(span)));
            self.block_with_arguments(unknown.collect(), body, Self::block);
            return None;
        };
        if let Some(surplus) = names.get(event.parameters.len()) {
            let given = Vec::from_iter(event.parameters.iter().map(|parameter| &*parameter.name)).join(", ");
            let surplus =
                codes::WRONG_ARGUMENTS.at(surplus.span, format!("`{}` has no value for this", event.name));
            self.report(surplus.with_hint(format!("the event is `{}({given})`", event.name)));
        }
        let trigger = match event.signal {
            Signal::Sent => return self.sent_event(event, header, body),
            Signal::Function => self.required_query(&event.through, span).map(Trigger::Function),
            Signal::Flag => self.flag(&event.through, span).map(Trigger::Flag),
        };
        let (body, trigger) = (self.block(body), trigger?);
        Some(StatementKind::Handler { name: &event.name, trigger, body })
    }

    pub(super) fn timer_handler(
        &mut self,
        seconds: &tree::Expression,
        body: &tree::Block,
        span: Span,
    ) -> Option<StatementKind<'a>> {
        let is_in_place = self.check_directly_in_script("every", span);
        let (seconds, body) = (self.number_for(seconds, Type::Float), self.block(body));
        let trigger = Trigger::Timer { seconds, clock: self.clock(span)? };
        is_in_place.then_some(StatementKind::Handler { name: "every", trigger, body })
    }

    /// A saved game knows a `once` by its name.
    pub(super) fn once_name(&mut self, word: Word) -> &'a str {
        let name = self.read(word);
        match self.frame.once_names.get(name.text) {
            Some(&first) if first != name.span => self.report(declared_twice(name, first)),
            _ => self.frame.once_names.insert(name.text, name.span),
        }
        name.text
    }

    pub(super) fn check_directly_in_script(&mut self, keyword: &str, span: Span) -> bool {
        let is_in_place = matches!(self.frame.owner, Owner::Script(_)) && self.frame.depth == 1;
        if !is_in_place {
            let first_word = Span { end: span.start + keyword.len() as u32, ..span };
            let nested = codes::MISPLACED_KEYWORD
                .at(first_word, format!("`{keyword}` must stand directly in a script"));
            self.report(nested.with_hint("a handler is always listening; put an `if` inside it instead"));
        }
        is_in_place
    }

    fn event(&mut self, name: Name<'a>) -> Option<&'a Event> {
        let environment = self.environment;
        if let Some(event) = environment.event(name.text) {
            self.note(name, Target::Event(event));
            return Some(event);
        }
        let known: Vec<_> = environment.event_names().collect();
        let hint = if known.is_empty() {
            "this game declares none".to_owned()
        } else {
            format!("the events are {}", known.join(", "))
        };
        let signalled = environment.event_through(name.text).map(|event| &*event.name);
        let similar = signalled.or(self.ids.nearest(name.text, known.iter().copied()));
        let unknown = codes::MISUSED_NAME.at(name.span, format!("there is no event `{}`", name.text));
        self.report(unknown.with_label("unknown event").with_hint(hint).suggesting(similar));
        None
    }

    /// The local that the game sets. The script may have declared it too.
    pub(super) fn flag(&mut self, name: &'a str, span: Span) -> Option<LocalId> {
        if let Some(declared) = self.frame.local_named(name) {
            let local = self.frame.local(declared);
            if local.role == LocalRole::Lasting && matches!(local.ty, Ty::Number(_)) {
                return Some(declared);
            }
            let taken = codes::MISUSED_NAME
                .at(local.name.span, format!("the game needs the name `{name}` for a number"));
            self.report(taken.with_related(span, "for this handler"));
            return None;
        }
        if let Some(&(_, added)) = self.frame.flags.iter().find(|(flag, _)| flag.eq_ignore_ascii_case(name)) {
            return Some(added);
        }
        let added =
            self.frame.add_local(Name { text: name, span: Span::default() }, Ty::SHORT, LocalRole::Lasting);
        self.frame.flags.push((name, added));
        Some(added)
    }
}
