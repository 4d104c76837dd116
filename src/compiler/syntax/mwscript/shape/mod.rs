//! The shaper: gives the grammar what MWScript leaves unwritten.
//!
//! Arguments have no brackets and any keyword can be a name, so no grammar can read the lexemes as they are.
//! Knowing the functions and the locals so far, this pass settles what each word is, marks where arguments
//! and calls end, closes blocks that were left open, and drops with a warning the junk that the game
//! tolerates. It builds no tree. Where a line stops making sense, it hands over the lexeme at fault and
//! leaves the diagnosis to the grammar.

mod arguments;
mod blocks;
mod expression;
mod lone_quote;
mod message;
mod reference;
mod script;
mod statement;

use super::lexeme::{Class, Lexeme};
use super::scanner::Scanner;
use super::token::Token;
use super::{Form, LocalNames};
use crate::base::arithmetic::Operator;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::function::Function;
use crate::base::source::Span;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::Name;

pub(super) struct Tokens<'a> {
    pub(super) list: Vec<(Span, Token<'a>)>,
    /// Whether it stays within the three bounds below, as nearly every script does.
    pub(super) is_shallow: bool,
}

const SHALLOW_BLOCK_DEPTH: usize = 16;
const SHALLOW_EXPRESSION_DEPTH: usize = 6;
const SHALLOW_OPERATORS: usize = 16;

pub(super) fn tokens<'a>(
    text: &'a str,
    form: Form<'a>,
    environment: &'a Environment,
    diagnostics: &mut Diagnostics,
) -> Tokens<'a> {
    let mut shaper = Shaper {
        text,
        is_result: matches!(form, Form::DialogueResult(_)),
        environment,
        scanner: Scanner::new(text, diagnostics),
        peeked: None,
        last: Span::default(),
        tokens: Vec::with_capacity((text.len() / 5 + 8).next_power_of_two()),
        locals: LocalNames::default(),
        hides_functions: false,
        open_blocks: Vec::new(),
        suspect: None,
        joining_quote: None,
        depth: 0,
        operators: 0,
        is_shallow: true,
    };
    shaper.scanner.has_implied_line_break = shaper.is_result;
    if let Form::DialogueResult(Some(speakers_locals)) = form {
        for name in speakers_locals.names() {
            shaper.declare(name);
        }
    }
    shaper.unit();
    Tokens { list: shaper.tokens, is_shallow: shaper.is_shallow }
}

struct Shaper<'a, 'd> {
    text: &'a str,
    is_result: bool,
    environment: &'a Environment,
    scanner: Scanner<'a, 'd>,
    peeked: Option<Lexeme>,
    /// The lexeme taken last.
    last: Span,
    tokens: Vec<(Span, Token<'a>)>,

    locals: LocalNames<'a>,
    /// Whether any local has a function's name; nearly always false, which saves a lookup a call.
    hides_functions: bool,
    open_blocks: Vec<blocks::OpenBlock>,
    /// The first block whose closing keyword is indented like an outer block's.
    suspect: Option<blocks::OpenBlock>,

    /// The first lone quote that joined another line to the current statement.
    joining_quote: Option<Span>,
    /// Nesting and operators in the current statement, which are limited.
    depth: usize,
    operators: usize,
    is_shallow: bool,
}

/// Why the rest of a line cannot be read.
enum Stuck {
    /// The next lexeme does not fit. The grammar knows what would.
    Unexpected,
    /// Only this pass knows what is wrong.
    Because(Box<Diagnostic>),
    /// The next lexeme is a lone quote, at which the game drops the statement and goes on.
    Abandoned,
}

impl From<Diagnostic> for Stuck {
    fn from(diagnostic: Diagnostic) -> Stuck {
        Stuck::Because(Box::new(diagnostic))
    }
}

type Shaped<T = ()> = Result<T, Stuck>;

impl<'a> Shaper<'a, '_> {
    #[inline(always)]
    fn peek(&mut self) -> Lexeme {
        match self.peeked {
            Some(lexeme) => lexeme,
            None => *self.peeked.insert(self.scanner.next()),
        }
    }

    /// A lexeme that has been read already, such as the one that ended a number, keeps its class. Only a minus
    /// is read again, and then starts a name.
    fn start_text_mode(&mut self) {
        self.scanner.set_text_mode(true);
        if let Some(minus) = self.peeked.take_if(|next| next.class == Class::Operator(Operator::Subtract)) {
            self.scanner.unread(minus.span);
        }
    }

    #[inline]
    fn take(&mut self) -> Lexeme {
        let lexeme = self.peek();
        self.peeked = None;
        self.last = lexeme.span;
        lexeme
    }

    #[inline]
    fn take_name(&mut self) -> Name<'a> {
        let lexeme = self.take();
        Name { text: self.scanner.content(lexeme), span: lexeme.span }
    }

    /// For the places where a quoted keyword or function keeps its quotes.
    #[inline(always)]
    fn take_name_as_written(&mut self) -> Name<'a> {
        let lexeme = self.take();
        let keeps_quotes = self.scanner.is_quoted(lexeme) && self.is_reserved(lexeme);
        let text = if keeps_quotes { self.written(lexeme.span) } else { self.scanner.content(lexeme) };
        Name { text, span: lexeme.span }
    }

    #[inline]
    fn take_if(&mut self, class: Class) -> bool {
        let found = self.peek().class == class;
        if found {
            self.take();
        }
        found
    }

    /// Takes the next lexeme and passes it on as `token`.
    #[inline(always)]
    fn pass(&mut self, token: Token<'a>) {
        let span = self.take().span;
        self.tokens.push((span, token));
    }

    #[inline]
    fn emit_name(&mut self, name: Name<'a>) {
        self.tokens.push((name.span, Token::Name(name.text)));
    }

    /// Passes on a token that the source does not spell out.
    #[inline]
    fn insert(&mut self, token: Token<'a>) {
        self.tokens.push((self.last.after(), token));
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.scanner.diagnostics.push(diagnostic);
    }

    fn written(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    #[inline(always)]
    fn function(&self, lexeme: Lexeme) -> Option<&'a Function> {
        let functions = self.environment.functions();
        (lexeme.class == Class::Word).then(|| functions.named(self.scanner.content(lexeme)))?
    }

    /// For a statement that cannot go on with the next lexeme, and that a lone quote would cut short.
    #[cold]
    fn stuck(&mut self) -> Stuck {
        if self.peek().class == Class::LoneQuote { Stuck::Abandoned } else { Stuck::Unexpected }
    }

    /// Whether it is a keyword or a function.
    fn is_reserved(&self, lexeme: Lexeme) -> bool {
        matches!(lexeme.class, Class::Keyword(_)) || self.function(lexeme).is_some()
    }

    fn declare(&mut self, local: &'a str) {
        self.locals.push(local);
        self.hides_functions |= self.environment.functions().named(local).is_some();
    }

    fn is_variable(&self, name: &str) -> bool {
        self.locals.contains(name) || self.environment.global(name).is_some()
    }

    /// Drops what is left on the line, up to any lone quote, and says where it was.
    #[inline]
    fn drop_rest(&mut self) -> Option<Span> {
        let first = self.peek();
        let mut dropped = None;
        while !self.peek().class.ends_line() && self.peek().class != Class::LoneQuote {
            if self.take().class == Class::Invalid {
                self.scanner.skip_line();
                return None;
            }
            dropped = Some(first.span.to(self.last));
        }
        dropped
    }
}
