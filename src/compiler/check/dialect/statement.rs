//! Statements.

use super::Checker;
use crate::base::diagnostic::codes;
use crate::base::function::Function as EngineFunction;
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::checked::{Block, Branch, Clock, LocalRole, Statement, StatementKind};
use crate::compiler::syntax::dialect::tree;

impl<'a> Checker<'a, '_> {
    pub(super) fn block(&mut self, block: &tree::Block) -> Block<'a> {
        self.scoped(|checker| {
            block.statements.iter().map(|statement| checker.statement(statement, block.end)).collect()
        })
    }

    /// `block_end` is where the block that it stands in ends.
    pub(super) fn statement(&mut self, statement: &tree::Statement, block_end: u32) -> Statement<'a> {
        let kind = self.nested(statement.span, |checker| checker.statement_kind(statement, block_end));
        let span = match &statement.kind {
            // Its options are no part of what it does.
            tree::StatementKind::Ask { words: Some(words), .. } => words[0].span,
            _ => statement.span,
        };
        Statement { kind: kind.flatten().unwrap_or(StatementKind::Invalid), span }
    }

    /// `None` after a mistake.
    fn statement_kind(&mut self, statement: &tree::Statement, block_end: u32) -> Option<StatementKind<'a>> {
        let span = statement.span;
        match &statement.kind {
            tree::StatementKind::Declare(local) => {
                self.declaration(local, Span { start: span.end, end: block_end })
            }
            tree::StatementKind::Assign { target, operator, value } => {
                self.assignment(target, *operator, value)
            }
            tree::StatementKind::Call(call) => self.call(call, span).map(StatementKind::Evaluate),
            tree::StatementKind::Message { words } => Some(StatementKind::Message(self.message(words, span))),
            tree::StatementKind::If { branches } => Some(self.branches(branches)),
            tree::StatementKind::While { condition, body } => {
                Some(StatementKind::While { condition: self.number(condition), body: self.loop_body(body) })
            }
            tree::StatementKind::For { header, body } => self.for_loop(header.as_deref(), body),
            tree::StatementKind::Match { subject, cases } => self.match_statement(subject, cases),
            tree::StatementKind::Once { name, body } => Some(StatementKind::Once {
                name: name.map(|name| self.once_name(name)),
                identity: span.start,
                body: self.block(body),
            }),
            tree::StatementKind::On { header, body } => self.event_handler(header.as_ref(), body, span),
            tree::StatementKind::Export(function) => self.exported_function(function, span),
            tree::StatementKind::Every { seconds, body } => self.timer_handler(seconds, body, span),
            tree::StatementKind::Break => self.check_inside_loop(span).then_some(StatementKind::Break),
            tree::StatementKind::Continue => self.check_inside_loop(span).then_some(StatementKind::Continue),
            tree::StatementKind::Return { value } => self.return_statement(value.as_ref(), span),
            tree::StatementKind::Wait { seconds } => self.wait(seconds, span),
            tree::StatementKind::WaitUntil { condition } => {
                Some(StatementKind::WaitUntil { condition: self.number(condition) })
            }
            tree::StatementKind::Ask { words, options } => self.ask(words.as_deref(), options),
            tree::StatementKind::Unreadable => None,
        }
    }

    fn declaration(&mut self, local: &tree::Declaration, scope: Span) -> Option<StatementKind<'a>> {
        let (ty, value) = self.type_and_value(local)?;
        self.count_copy_of(ty);
        Some(StatementKind::Declare {
            local: self.declare_local(local.name, ty, LocalRole::Block, scope),
            value,
        })
    }

    fn branches(&mut self, written: &[tree::Branch]) -> StatementKind<'a> {
        let (mut branches, mut otherwise, mut is_decided) = (Vec::with_capacity(written.len()), None, false);
        for tree::Branch { keyword, condition, body } in written {
            if otherwise.is_some() {
                self.report(codes::MISPLACED_KEYWORD.at(*keyword, "no branch can follow `else`"));
            }
            let Some(condition) = condition else {
                otherwise = Some(self.ruled_out_if(is_decided, |checker| checker.block(body)));
                continue;
            };
            let condition = self.ruled_out_if(is_decided, |checker| checker.number(condition));
            let truth = self.truth_of(&condition);
            let body = self.ruled_out_if(is_decided || truth == Some(false), |checker| checker.block(body));
            branches.push(Branch { keyword: *keyword, condition, body });
            is_decided |= truth == Some(true);
        }
        StatementKind::If { branches, otherwise }
    }

    pub(super) fn return_statement(
        &mut self,
        value: Option<&tree::Expression>,
        span: Span,
    ) -> Option<StatementKind<'a>> {
        match (self.frame.result, value) {
            (Some(ty), Some(value)) => {
                self.count_copy_of(ty);
                return Some(StatementKind::Return { value: Some(self.value_for(value, ty)) });
            }
            (None, None) => return Some(StatementKind::Return { value: None }),
            (Some(_), None) => self.report(codes::WRONG_RETURN.at(span, "this function must return a value")),
            (None, Some(value)) => {
                let surplus =
                    codes::WRONG_RETURN.at(value.span, "only a function with a result can return a value");
                self.report(surplus.with_hint("a result is declared after the parameters, as in `-> long`"));
            }
        }
        None
    }

    fn wait(&mut self, seconds: &tree::Expression, span: Span) -> Option<StatementKind<'a>> {
        let seconds = self.number_for(seconds, Type::Float);
        Some(StatementKind::Wait { seconds, clock: self.clock(span)? })
    }

    pub(super) fn clock(&mut self, span: Span) -> Option<Clock<'a>> {
        let frame_seconds = self.required_query("GetSecondsPassed", span)?;
        Some(Clock { frame_seconds, menu_mode: self.query("MenuMode") })
    }

    /// An engine function that has a value and needs no arguments, if the game has one of that name.
    pub(super) fn query(&self, name: &str) -> Option<&'a EngineFunction> {
        let function = self.environment.functions().named(name)?;
        (function.result.is_some() && function.required_count() == 0).then_some(function)
    }

    pub(super) fn required_query(&mut self, name: &str, span: Span) -> Option<&'a EngineFunction> {
        let function = self.query(name);
        if function.is_none() {
            let message = format!("this needs a function `{name}`, and the game declares none");
            self.report(codes::UNKNOWN_FUNCTION.at(span, message));
        }
        function
    }
}
