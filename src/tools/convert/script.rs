//! A whole file: its `extern`s, the script's locals, and plain statements.

use std::collections::HashMap;

use super::page::{Line, Page};
use super::{Converter, branches, cannot_say, globals_in, spelling};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::NameMap;
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::Analysis;
use crate::compiler::syntax::mwscript::{self, token::Token};
use crate::compiler::typed::{Action, Block, Local, Statement};

/// A converted script before it is checked and formatted.
pub(super) struct Draft {
    pub(super) lines: Vec<Line>,
    pub(super) notes: Vec<String>,
    pub(super) quoted_lines: usize,
}

/// The state of one script's conversion. `branches`, `call`, `expression` and `message` have more of its methods.
pub(super) struct Writer<'w> {
    pub(super) analysis: &'w Analysis<'w>,
    pub(super) converter: &'w Converter<'w>,
    /// The locals' names, by type and number.
    pub(super) locals: HashMap<(Type, u32), &'w str>,
    pub(super) local_names: NameMap<'w, ()>,
    /// Where each `if` has its `else`, by the offset of the `if`. The typed tree does not say.
    pub(super) else_keywords: HashMap<u32, Span>,
    pub(super) page: Page<'w>,
    /// The functions that go above the script.
    pub(super) functions: Vec<Line>,
    pub(super) function_count: usize,
    /// Whether the file must declare [`spelling::EMPTY_TEXT`].
    pub(super) needs_empty_text: bool,
    pub(super) depth: usize,
    notes: Vec<String>,
    /// The first thing that the dialect cannot say.
    refusal: Option<Diagnostic>,
}

/// `id` is what the game knows the script by.
pub(super) fn write(analysis: &Analysis, id: &str, converter: &Converter) -> Result<Draft, Box<Diagnostic>> {
    let tokens = mwscript::tokens(analysis.source.text(), analysis.environment);
    let locals = &analysis.script.locals;
    let mut writer = Writer {
        analysis,
        converter,
        locals: locals.iter().map(|local| ((local.ty, local.index), &*local.name)).collect(),
        local_names: locals.iter().map(|local| (&*local.name, ())).collect(),
        else_keywords: branches::else_keywords(analysis),
        page: Page::new(analysis.source, &tokens),
        functions: Vec::new(),
        function_count: 0,
        needs_empty_text: false,
        depth: 1,
        notes: Vec::new(),
        refusal: None,
    };
    let (begin, name) = (analysis.name_span(), analysis.script_name());
    if !name.eq_ignore_ascii_case(id) {
        writer.page.mark_misread(begin);
        writer.note(
            begin,
            &format!("`Begin` names `{name}`, but the game goes by the id, so it is now `{id}`"),
        );
    }
    writer.page.catch_up(begin);
    let heading_length = writer.page.lines.len();
    writer.page.write(begin, format!("begin {}", spelling::script(id)));
    writer.body();
    let last = tokens.iter().rfind(|(span, token)| span.start < span.end && *token != Token::LineEnd);
    writer.page.finish(last.map_or(begin, |&(span, _)| span), name);

    let declarations = writer.file_declarations(begin);
    let Writer { mut page, notes, refusal, .. } = writer;
    if let Some(refusal) = refusal {
        return Err(Box::new(refusal));
    }
    page.lines.splice(heading_length..heading_length, declarations);
    Ok(Draft { lines: page.lines, notes, quoted_lines: page.quoted_lines })
}

impl Writer<'_> {
    pub(super) fn note(&mut self, span: Span, message: &str) {
        let source = self.analysis.source;
        self.notes.push(format!("{}:{}: {message}", source.name(), source.line_at(span.start)));
    }

    pub(super) fn refuse(&mut self, span: Span, cause: &str, hint: &str) {
        self.refusal.get_or_insert_with(|| cannot_say(span, cause).with_hint(hint));
    }

    /// What goes above `begin`. With its `extern`s, a file compiles even when the plugin is not loaded.
    fn file_declarations(&mut self, origin: Span) -> Vec<Line> {
        let engine = &self.converter.engine;
        let mut texts = Vec::new();
        for (name, global) in globals_in(&self.analysis.script.body).iter() {
            if engine.global(name).is_none() && engine.functions().named(name).is_none() {
                texts.push(format!("extern {} {}", global.ty, spelling::variable(name)));
            }
        }
        if self.needs_empty_text {
            texts.push(format!("const {} = \"\"", spelling::EMPTY_TEXT));
        }
        if texts.is_empty() && self.functions.is_empty() {
            return Vec::new();
        }
        texts.insert(0, String::new());
        texts.push(String::new());
        let lines = texts.into_iter().map(|text| Line { text, origin });
        lines.chain(std::mem::take(&mut self.functions)).collect()
    }

    /// A local that is declared in a block moves above that block, since only there would it last.
    fn body(&mut self) {
        let script = &self.analysis.script;
        let mut locals = script.locals.iter().peekable();
        for statement in &script.body {
            while let Some(local) = locals.next_if(|local| local.declared_at.start < statement.span.end) {
                if local.declared_at.start < statement.span.start {
                    self.page.catch_up(local.declared_at);
                }
                self.declaration(local);
            }
            self.statement(statement);
        }
        for local in locals {
            self.page.catch_up(local.declared_at);
            self.declaration(local);
        }
    }

    fn declaration(&mut self, local: &Local) {
        let environment = &self.converter.environment;
        let hides_something =
            environment.global(&local.name).is_some() || environment.functions().named(&local.name).is_some();
        let name = if hides_something {
            spelling::in_backticks(&local.name)
        } else {
            spelling::variable(&local.name)
        };
        self.page.write_early(local.declared_at, format!("{} {name}", local.ty));
    }

    pub(super) fn block(&mut self, block: &Block) {
        self.depth += 1;
        for statement in block {
            self.statement(statement);
        }
        self.depth -= 1;
    }

    fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        let code = match &statement.action {
            Action::If(..) => return self.branches(statement),
            Action::While(repeated) => {
                let condition = self.condition(&repeated.condition);
                self.page.write(repeated.condition.span, format!("while {condition}"));
                self.block(&repeated.body);
                return self.page.write(branches::closing_keyword(statement), "endwhile".to_owned());
            }
            Action::Set(variable, value) => self.assignment(variable, value, span),
            Action::Return => "return".to_owned(),
            Action::Call(call) => self.call(call, span),
            Action::Discard(value) => self.value(value),
            Action::Message(message) => self.message(message, span),
            Action::SetElement(..) => unreachable!("MWScript has no arrays"),
        };
        self.page.write(span, code);
    }
}
