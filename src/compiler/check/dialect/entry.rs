//! Where the game enters a script: the handlers of the events that it sends, and exported functions.

use super::Checker;
use super::scope::Owner;
use super::types::Base;
use crate::base::diagnostic::codes;
use crate::base::function::{Input, Parameter};
use crate::base::message_format::Placeholder;
use crate::base::source::Span;
use crate::compiler::checked::{
    Block, Entry, Expression, ExpressionKind, LocalId, LocalRole, Message, MessagePart, Place, Statement,
    StatementKind, Target, Trigger, Ty,
};
use crate::compiler::environment::Event;
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect::declared_twice;
use crate::compiler::syntax::dialect::tree::{self, Word};
use crate::runtime::bytecode;

impl<'a> Checker<'a, '_> {
    pub(super) fn sent_event(
        &mut self,
        event: &'a Event,
        header: &tree::EventHeader,
        body: &tree::Block,
    ) -> Option<StatementKind<'a>> {
        let name = Name { text: &event.name, span: header.event.span };
        let position = self.frame.sent_events.get(name.text).copied().unwrap_or_else(|| {
            let types: Vec<_> =
                event.parameters.iter().map(|parameter| self.type_of_parameter(parameter)).collect();
            self.add_entry(name, true, &types, None)
        });
        let arguments = self.entry_arguments(position, header.parameters.iter().copied());
        let body = self.block_with_arguments(arguments, body, Self::block);
        self.entry_handler(position, body)
    }

    pub(super) fn exported_function(
        &mut self,
        function: &tree::Function,
        span: Span,
    ) -> Option<StatementKind<'a>> {
        let (signature, name) = (&function.signature, self.read(function.signature.name));
        let is_in_place = self.check_directly_in_script("export", span);
        self.note_with_scope(name, Target::Local { declared_at: name.span }, Some(name.span));
        if let Some(&first) = self.frame.exports.get(name.text) {
            self.report(declared_twice(name, self.frame.body.entries[first].name.span));
        }
        let types = signature.parameters.iter().map(|parameter| self.complete_type(parameter));
        // The game can pass any text, and not only those that the script spells out.
        let types: Vec<_> = types.map(|ty| if ty == Ty::Text { Ty::MadeText } else { ty }).collect();
        let result = signature.result.map(|result| match self.base(result) {
            Base::Exact(ty) => ty,
            Base::Number | Base::Any => {
                self.report(
                    codes::WRONG_RETURN.at(name.span, "an exported function must name its result's type"),
                );
                Ty::Unknown
            }
        });
        let position = self.add_entry(name, false, &types, result);
        let arguments =
            self.entry_arguments(position, signature.parameters.iter().map(|parameter| parameter.name));
        let outer = std::mem::replace(&mut self.frame.result, result);
        let body = self.block_with_arguments(arguments, &function.body, |checker, body| {
            checker.returning_block(name, body)
        });
        self.frame.result = outer;
        self.entry_handler(position, body).filter(|_| is_in_place)
    }

    /// Whether the script that is being checked exports a function of that name.
    pub(super) fn is_exported(&self, function: &str) -> bool {
        let Owner::Script(script) = self.frame.owner else { return false };
        let Some(tree::ScriptBody::Written(body)) = self.parsed.script(script).map(|script| &script.body)
        else {
            return false;
        };
        body.statements.iter().any(|statement| match &statement.kind {
            tree::StatementKind::Export(own) => {
                self.read(own.signature.name).text.eq_ignore_ascii_case(function)
            }
            _ => false,
        })
    }

    fn type_of_parameter(&mut self, parameter: &'a Parameter) -> Ty {
        match (parameter.handle_type(), parameter.input) {
            (Some(handle), _) => self.types.handle(handle),
            (None, Input::Number(kind)) => Ty::Number(kind.widest_type()),
            (None, Input::Id) => Ty::Id,
            (None, _) => Ty::MadeText,
        }
    }

    /// Gives its position.
    fn add_entry(&mut self, name: Name<'a>, is_event: bool, parameters: &[Ty], result: Option<Ty>) -> usize {
        let stem = format!("scrib_{}_{}", if is_event { "on" } else { "call" }, name.text);
        let mut carrier = |suffix: String, ty| {
            let text = self.source.intern(format!("{stem}_{suffix}"));
            self.count_copy_of(ty);
            self.frame.add_local(Name { text, span: Span::default() }, ty, LocalRole::Lasting)
        };
        let parameters =
            parameters.iter().zip(1..).map(|(&ty, number)| carrier(format!("in{number}"), ty)).collect();
        let result = result.map(|ty| carrier("result".to_owned(), ty));
        let position = self.frame.body.entries.len();
        self.frame.body.entries.push(Entry { name, is_event, parameters, result });
        let positions = if is_event { &mut self.frame.sent_events } else { &mut self.frame.exports };
        positions.insert(name.text, position);
        position
    }

    /// Each name with the value that the game has passed for it.
    fn entry_arguments(
        &self,
        position: usize,
        names: impl Iterator<Item = Word>,
    ) -> Vec<(Word, Expression<'a>)> {
        let mut carriers = self.frame.body.entries[position].parameters.iter();
        let passed = |name: Word, carrier: Option<&LocalId>| {
            carrier.map_or(Expression::mistake(name.span), |&carrier| self.passed_value(carrier, name.span))
        };
        names.map(|name| (name, passed(name, carriers.next()))).collect()
    }

    fn passed_value(&self, carrier: LocalId, span: Span) -> Expression<'a> {
        let ty = self.frame.local(carrier).ty;
        let value = Expression { kind: ExpressionKind::Load(Place::Local(carrier)), ty, span };
        if ty != Ty::MadeText {
            return value;
        }
        let placeholder = Placeholder { letter: b's', ..Placeholder::default() };
        let parts = vec![MessagePart::Value { value, placeholder, directive: "%s".to_owned() }];
        Expression { kind: ExpressionKind::Compose(Message { parts, buttons: Vec::new() }), ty, span }
    }

    /// The block gets copies, since the game passes new values while it waits.
    pub(super) fn block_with_arguments(
        &mut self,
        arguments: Vec<(Word, Expression<'a>)>,
        body: &tree::Block,
        check: impl FnOnce(&mut Self, &tree::Block) -> Block<'a>,
    ) -> Block<'a> {
        self.scoped(|checker| {
            let mut statements = Vec::new();
            for (name, value) in arguments {
                let scope = Span { start: name.span.end, end: body.end };
                let local = checker.declare_local(name, value.ty, LocalRole::Block, scope);
                checker.frame.body.locals[local.0].can_change = value.ty.is_aggregate();
                statements.push(Statement {
                    kind: StatementKind::Declare { local, value: Some(value) },
                    span: name.span,
                });
            }
            statements.extend(check(checker, body));
            statements
        })
    }

    fn entry_handler(&mut self, position: usize, body: Block<'a>) -> Option<StatementKind<'a>> {
        let Entry { name, result, .. } = self.frame.body.entries[position];
        let selector = self.flag(bytecode::Entry::SELECTOR, name.span)?;
        let declared_at = self.frame.local(selector).name.span;
        if self.source.slice(declared_at).eq_ignore_ascii_case(bytecode::Entry::SELECTOR) {
            let message = format!(
                "Scrib needs the name `{}` in a script that the game enters",
                bytecode::Entry::SELECTOR
            );
            self.report(codes::MISUSED_NAME.at(declared_at, message));
        }
        let trigger = Trigger::Entry { selector, number: position as i32 + 1, result };
        Some(StatementKind::Handler { name: name.text, trigger, body })
    }
}
