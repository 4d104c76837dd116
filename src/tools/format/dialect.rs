//! Formats the dialect.

use std::borrow::Cow;
use std::sync::Arc;

use super::{BLANKS, Output, changes_meaning, refuse_errors, split_ending, with_comment};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::name::lower_case;
use crate::base::source::{Source, Span};
use crate::compiler::check;
use crate::compiler::checked::{Module, Target};
use crate::compiler::environment::Environment;
use crate::compiler::syntax::dialect::token::{KEYWORDS, Token};
use crate::compiler::syntax::dialect::{self, ParsedModule};

pub(super) fn format(text: &str, environment: &Environment, indent: &str) -> Result<String, Vec<Diagnostic>> {
    let mut diagnostics = Diagnostics::default();
    dialect::parse(text, Span::new(0, text.len()), &mut diagnostics);
    refuse_errors(diagnostics)?;
    // Only the checker knows which words are engine functions. What else it finds is no business of the formatter.
    let source = Source::dialect("", text);
    let module = check::dialect::check(&source, Arc::new(ParsedModule::parse(&source)), environment);
    let tokens = dialect::tokens(text);
    let formatted = format_lines(text, &tokens, &module, indent);

    let new = dialect::tokens(&formatted);
    let same = tokens.iter().zip(&new).take_while(|(old, new)| old.1 == new.1).count();
    if same == tokens.len() && same == new.len() {
        return Ok(formatted);
    }
    Err(changes_meaning(tokens.get(same).map_or(0, |(span, _)| span.start)))
}

fn format_lines(text: &str, mut rest: &[(Span, Token)], module: &Module, indent: &str) -> String {
    let (mut out, mut start) = (Output::new(text, indent), 0);
    // The first token of the statement that the line starts or continues.
    let mut statement = None;
    // For each bracket that is open, the continuation of its line.
    let mut brackets = Vec::new();
    for whole_line in text.split('\n') {
        let count = rest.partition_point(|(span, _)| span.start as usize <= start + whole_line.len());
        let tokens = rest.split_off(..count).unwrap_or_default();
        let first = tokens.first().map(|&(_, first)| first);
        out.continuation = match brackets.last() {
            Some(&opened) if first == Some(Token::CloseBracket) => opened,
            Some(&opened) => opened + 1,
            None => usize::from(statement.is_some()),
        };
        let nesting = if statement.is_none() { first.and_then(Token::nesting) } else { None };
        statement = statement.or(first);
        let (line, ending) = split_ending(whole_line);
        let is_signature = matches!(statement, Some(Token::Func | Token::Export));
        let body = format_line(Span::new(start, start + line.len()), tokens, is_signature, module);
        out.line(&body, ending, nesting);
        for (_, token) in tokens {
            match token {
                Token::OpenBracket => brackets.push(out.continuation),
                Token::CloseBracket => {
                    brackets.pop();
                }
                Token::LineEnd => statement = None,
                _ => {}
            }
        }
        start += whole_line.len() + 1;
    }
    out.finish()
}

/// In a signature, the arrow leads to a result and has spaces around it.
fn format_line(line: Span, tokens: &[(Span, Token)], is_signature: bool, module: &Module) -> String {
    let (mut out, mut done) = (String::new(), line.start);
    let (mut previous, mut is_touching) = (Token::LineEnd, true);
    for &(span, token) in tokens {
        // What stands in a text's braces stays as it is.
        if span.start < done || token == Token::LineEnd {
            continue;
        }
        let is_tight_arrow = token == Token::Arrow && !is_signature;
        if !is_touching && !is_tight_arrow && !touches_previous(previous, token) {
            out.push(' ');
        }
        out += &spelling(span, token, module);
        is_touching = is_tight_arrow || touches_next(previous, token);
        previous = token;
        done = span.end;
    }
    with_comment(out, module.source.slice(Span { start: done, end: line.end }).trim_matches(BLANKS))
}

fn touches_previous(previous: Token, token: Token) -> bool {
    match token {
        Token::Dot | Token::Comma | Token::Close | Token::CloseBracket => true,
        Token::OpenBracket => matches!(previous, Token::Word | Token::Close | Token::CloseBracket),
        Token::Open => matches!(previous, Token::Word | Token::Type(_) | Token::MessageBox),
        _ => false,
    }
}

fn touches_next(previous: Token, token: Token) -> bool {
    match token {
        Token::Dot | Token::Open | Token::OpenBracket => true,
        // A sign. After a message's text, it starts a value.
        Token::Minus | Token::Plus => !previous.ends_value() || previous == Token::Quoted,
        _ => false,
    }
}

fn spelling<'a>(span: Span, token: Token, module: &Module<'a>) -> Cow<'a, str> {
    let written = module.source.slice(span);
    match token {
        Token::Word => match module.reference_at(span.start).map(|found| found.target) {
            Some(Target::EngineFunction(function)) => function.spelling_of(written).into(),
            Some(Target::Event(event)) => Cow::Borrowed(&event.name),
            Some(Target::BuiltIn) => lower_case(written),
            _ => written.into(),
        },
        Token::Quoted | Token::QuotedId => written.into(),
        _ => match KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(written)) {
            Some(&(keyword, _)) => keyword.into(),
            None => lower_case(written),
        },
    }
}
