//! The spacing and the spelling within one line of MWScript.

use crate::base::source::Span;
use crate::compiler::syntax::code_of;
use crate::compiler::syntax::mwscript::SEPARATORS;
use crate::compiler::syntax::mwscript::{self, token::Token};
use crate::tools::format::{BLANKS, with_comment};

/// The positions of the parentheses around a whole condition, which the formatter adds if they are missing.
pub(super) fn parentheses_around_condition(statement: &[(Span, Token)]) -> Option<[usize; 2]> {
    match statement {
        [(_, Token::If | Token::ElseIf | Token::While), condition @ .., _]
            if is_in_parentheses(condition) =>
        {
            Some([1, condition.len()])
        }
        _ => None,
    }
}

/// Whether the first token opens what the last closes.
fn is_in_parentheses(tokens: &[(Span, Token)]) -> bool {
    let mut depth = 0;
    let closing = tokens.iter().position(|&(_, token)| {
        depth += i32::from(token == Token::Open) - i32::from(token == Token::Close);
        depth <= 0
    });
    tokens.len() > 1 && closing == Some(tokens.len() - 1)
}

/// The line without its indentation, or `None` if its tokens are out of order.
pub(super) fn format(text: &str, line: Span, tokens: &[(Span, Token)]) -> Option<String> {
    let (mut out, mut done, mut has_junk) = (String::new(), line.start, false);
    let (mut previous, mut is_touching) = (Token::LineEnd, true);
    for &(span, token) in tokens {
        if span.start == span.end {
            previous = token;
            continue;
        }
        let gap = text.get(done as usize..span.start as usize)?;
        match gap.trim_matches(SEPARATORS) {
            "" if is_touching || matches!(token, Token::Dot | Token::Arrow) => {}
            "" => out.push(' '),
            "->" if previous == Token::Arrow => out += "->",
            _ => {
                keep_junk(&mut out, gap);
                has_junk = true;
            }
        }
        out += spelling(token, &text[span.range()]);
        let is_sign = matches!(token, Token::Minus | Token::Plus) && !ends_value(previous);
        is_touching = is_sign || matches!(token, Token::Dot | Token::Arrow);
        previous = token;
        done = span.end;
    }
    let rest = text.get(done as usize..line.end as usize)?.trim_end_matches(BLANKS);
    let (junk, comment) = rest.split_at(code_of(rest).len());
    if !junk.trim_matches(SEPARATORS).is_empty() {
        keep_junk(&mut out, rest);
        return Some(out);
    }
    if let [(_, Token::If | Token::ElseIf | Token::While), condition @ .., (_, Token::LineEnd)] = tokens
        && !has_junk
        && !is_in_parentheses(condition)
    {
        out = out.replacen(' ', " ( ", 1) + " )";
    }
    Some(with_comment(out, comment))
}

fn keep_junk(out: &mut String, junk: &str) {
    out.push_str(if out.is_empty() { junk.trim_start() } else { junk });
}

fn ends_value(token: Token) -> bool {
    matches!(token, Token::Name(_) | Token::Int(_) | Token::Float(_) | Token::Close | Token::CallEnd)
}

fn spelling<'a>(token: Token<'a>, written: &'a str) -> &'a str {
    match token {
        _ if written.starts_with('"') => written,
        Token::Function(function) => function.spelling_of(written),
        Token::Name(_) | Token::Text(_) | Token::Button(_) => written,
        Token::Open => "(",
        Token::Close => ")",
        Token::Minus => "-",
        _ => mwscript::keywords().find(|keyword| keyword.eq_ignore_ascii_case(written)).unwrap_or(written),
    }
}
