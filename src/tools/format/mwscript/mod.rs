//! Formats MWScript, with all the junk that the game tolerates.

mod compare;
mod line;

use std::collections::HashSet;

pub(crate) use compare::{is_same_code, is_same_result};

use super::{BLANKS, Output, changes_meaning, refuse_errors, split_ending};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{Source, Span};
use crate::compiler::environment::Environment;
use crate::compiler::syntax::mwscript::token::Token;
use crate::compiler::syntax::mwscript::{self, Form};
use crate::tools::project::result_file;
use line::parentheses_around_condition;

pub(super) fn format(text: &str, environment: &Environment, indent: &str) -> Result<String, Vec<Diagnostic>> {
    /// No real script has a line that needs a second try, so this only bounds the time.
    const TRIES: usize = 20;
    let form = if result_file::parse(text).is_some() { Form::DialogueResult(None) } else { Form::Script };
    check_syntax(text, form, environment)?;
    let tokens = mwscript::tokens_as(form, text, environment);
    let meaning = meaning_of(&tokens);
    // Spacing can change how the game splits a line. Such a line is found by reading the result, and only indented.
    let mut untouched = HashSet::new();
    loop {
        let formatted = format_lines(text, &tokens, &untouched, indent);
        let new = meaning_of(&mwscript::tokens_as(form, &formatted, environment));
        let same = meaning.iter().zip(&new).take_while(|(old, new)| old.tokens == new.tokens).count();
        if same == meaning.len() && same == new.len() && check_syntax(&formatted, form, environment).is_ok() {
            return Ok(formatted);
        }
        let offset = meaning.get(same).map_or(0, |statement| statement.offset);
        if untouched.len() == TRIES || !untouched.insert(start_of_line(text, offset)) {
            return Err(changes_meaning(offset));
        }
    }
}

fn check_syntax(text: &str, form: Form, environment: &Environment) -> Result<(), Vec<Diagnostic>> {
    let mut diagnostics = Diagnostics::default();
    let end = mwscript::parse(text, form, environment, &mut diagnostics).end;
    mwscript::foreign::explain(&Source::new("", text), end as usize, &mut diagnostics);
    refuse_errors(diagnostics)
}

fn start_of_line(text: &str, offset: u32) -> usize {
    text[..offset as usize].rfind('\n').map_or(0, |at| at + 1)
}

struct Statement<'a> {
    offset: u32,
    /// Without parentheses around a condition, which the formatter may add.
    tokens: Vec<Token<'a>>,
}

fn meaning_of<'a>(tokens: &[(Span, Token<'a>)]) -> Vec<Statement<'a>> {
    let mut statements = Vec::new();
    for statement in tokens.split_inclusive(|&(_, token)| token == Token::LineEnd) {
        let mut tokens = Vec::from_iter(statement.iter().map(|&(_, token)| token));
        if let Some([opening, closing]) = parentheses_around_condition(statement) {
            tokens.remove(closing);
            tokens.remove(opening);
        }
        statements.push(Statement { offset: statement[0].0.start, tokens });
    }
    statements
}

/// `untouched` holds the starts of the lines that are only indented.
fn format_lines(text: &str, mut rest: &[(Span, Token)], untouched: &HashSet<usize>, indent: &str) -> String {
    let end_of_line = |offset: usize| text[offset..].find('\n').map_or(text.len(), |at| offset + at);
    let (mut out, mut start) = (Output::new(text, indent), 0);
    while start < text.len() {
        let (mut end, mut count) = (end_of_line(start), 0);
        while let Some((span, _)) = rest.get(count).filter(|(span, _)| span.start as usize <= end) {
            // A text may run over several lines.
            if span.end as usize > end {
                end = end_of_line(span.end as usize);
            }
            count += 1;
        }
        let tokens = rest.split_off(..count).unwrap_or_default();
        if let Some(&(keyword, Token::End)) = tokens.first() {
            let (up_to_end, after) = text[start..].split_at(keyword.end as usize - start);
            out.text += &last_lines(up_to_end, after);
            break;
        }
        let (line, ending) = split_ending(&text[start..end]);
        let span = Span::new(start, start + line.len());
        let body = if untouched.contains(&start) { None } else { line::format(text, span, tokens) };
        let nesting = match tokens.first() {
            // A script's body is not indented.
            None | Some((_, Token::Begin)) => None,
            Some((_, first)) => first.nesting(),
        };
        out.line(body.as_deref().unwrap_or(line.trim_matches(BLANKS)), ending, nesting);
        if let Some(&(_, last)) = tokens.last() {
            out.continuation = usize::from(last != Token::LineEnd);
        }
        start = end + 1;
    }
    out.finish()
}

/// The game reads nothing after `End`, so that stays as it is.
fn last_lines(up_to_end: &str, after: &str) -> String {
    let keyword = up_to_end.trim_start();
    [if keyword.eq_ignore_ascii_case("end") { "End" } else { keyword }, after].concat()
}
