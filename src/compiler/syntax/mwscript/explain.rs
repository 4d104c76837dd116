//! Turns "unexpected token" into what an author needs to hear.

use std::convert::Infallible;

use lalrpop_util::ParseError;

use super::lexeme::Keyword;
use super::token::Token;
use crate::base::diagnostic::{Diagnostic, Diagnostics, codes};
use crate::base::name;
use crate::base::source::Span;
use crate::compiler::environment::Environment;

pub(crate) struct Explainer<'a, 'e> {
    pub(super) text: &'a str,
    pub(super) tokens: &'e [(Span, Token<'a>)],
    pub(super) environment: &'a Environment,
    pub(super) diagnostics: &'e mut Diagnostics,
}

/// The place where the grammar gave up on a line.
struct Stop<'a, 'e> {
    /// The line's tokens before it.
    before: &'e [(Span, Token<'a>)],
    span: Span,
    /// Empty at the end of the line.
    found: &'a str,
}

impl<'a> Explainer<'a, '_> {
    #[cold]
    pub(super) fn report(&mut self, error: ParseError<u32, &Token<'a>, Infallible>) {
        let ParseError::UnrecognizedToken { token: (start, token, end), expected } = error else {
            let end = Span::new(self.text.len(), self.text.len());
            return self.diagnostics.push(codes::MISSING_END.at(end, "the script stops too early"));
        };
        if *token == Token::Reported {
            return;
        }
        let span = Span { start, end };
        let earlier = &self.tokens[..self.tokens.partition_point(|(other, _)| other.start < start)];
        let before = earlier.rsplit(|&(_, token)| token == Token::LineEnd).next();
        let stop = Stop { before: before.unwrap_or_default(), span, found: &self.text[span.range()] };
        let wanted = |terminal: &str| expected.iter().any(|e| e.trim_matches('"') == terminal);
        let diagnostic = self.explain(&stop, wanted);
        self.diagnostics.push(diagnostic);
    }

    fn explain(&self, stop: &Stop<'a, '_>, wanted: impl Fn(&str) -> bool) -> Diagnostic {
        if wanted("set") {
            codes::UNEXPECTED_TEXT
                .at(stop.span, format!("a line cannot start with `{}`", stop.found))
                .with_label("expected a keyword or a function")
        } else if wanted("to") {
            self.missing_to(stop)
        } else if wanted("integer") {
            let hint = match stop.found {
                "!" => "there is no `not`: compare with 0, as in `if ( done == 0 )`",
                _ => "a value is a number, a variable or a function, as in `count + 1`",
            };
            self.missing(stop, &codes::MISSING_VALUE, "a value").with_hint(hint)
        } else if wanted("name") {
            self.missing(stop, &codes::MISSING_NAME, "a name")
        } else if wanted("function") || wanted("->") && !wanted("+") {
            self.not_a_statement(stop)
        } else if let Some(diagnostic) = unsupported_operator(stop.found, stop.span) {
            diagnostic
        } else if wanted(")") {
            self.unclosed_parenthesis(stop)
        } else {
            self.surplus(stop)
        }
    }

    fn written(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn missing(
        &self,
        stop: &Stop,
        code: &'static crate::base::diagnostic::DiagnosticCode,
        what: &str,
    ) -> Diagnostic {
        let last = stop.last();
        let message = format!("{what} must follow `{}`", self.written(last));
        match stop.found {
            "" => code.at(last.after(), message).with_label("the line ends here"),
            _ => code.at(stop.span, message).with_label(format!("this is not {what}")),
        }
    }

    fn missing_to(&self, stop: &Stop) -> Diagnostic {
        let start = self.written(stop.first().to(stop.last()));
        let diagnostic = match stop.found {
            "=" => {
                codes::MALFORMED_SET.at(stop.span, "`set` takes `to`, not `=`").with_label("write `to` here")
            }
            _ => self.missing(stop, &codes::MALFORMED_SET, "`to`"),
        };
        diagnostic.with_hint(format!("write `{start} to` and then the value"))
    }

    fn not_a_statement(&self, stop: &Stop) -> Diagnostic {
        let word = match stop.before {
            [_, (_, Token::Arrow)] if stop.found.is_empty() => {
                return self.missing(stop, &codes::UNKNOWN_FUNCTION, "a function");
            }
            [_, (_, Token::Arrow)] => stop.span,
            _ => stop.first(),
        };
        let line = self.text[stop.first().start as usize..].split([';', '\n']).next().unwrap_or_default();
        if let Some(statement) = as_set_statement(line) {
            return codes::MALFORMED_SET
                .at(stop.span, "a variable is changed with `set`")
                .with_label("this does not assign")
                .with_hint(format!("write `{statement}`"));
        }
        if stop.found == "." {
            let dotted = codes::UNKNOWN_FUNCTION.at(stop.span, "a function is called on an object with `->`");
            return dotted
                .with_label("a `.` is for locals, which `set` changes")
                .with_suggestion(stop.span, "->");
        }
        let written = self.written(word).trim_matches('"');
        let keywords = Keyword::ALL.iter().map(|&(spelling, _)| spelling);
        codes::UNKNOWN_FUNCTION
            .at(word, format!("there is no function or keyword `{written}`"))
            .with_label("not a known command")
            .suggesting(name::nearest(written, keywords.chain(self.environment.functions().names())))
    }

    fn unclosed_parenthesis(&self, stop: &Stop) -> Diagnostic {
        let mut depth = 0;
        let open = stop.before.iter().rfind(|(_, token)| {
            depth += i32::from(*token == Token::Close) - i32::from(*token == Token::Open);
            depth < 0
        });
        let diagnostic = match stop.found {
            "" => codes::UNBALANCED_PARENTHESIS
                .at(stop.last().after(), "a parenthesis is not closed")
                .with_label("expected `)`"),
            found => codes::UNEXPECTED_TEXT
                .at(stop.span, format!("`{found}` cannot follow a complete value"))
                .with_label("expected an operator or `)`"),
        };
        let diagnostic = diagnostic.with_related(open.map_or(stop.first(), |&(span, _)| span), "opened here");
        with_signature(diagnostic, stop)
    }

    fn surplus(&self, stop: &Stop) -> Diagnostic {
        if matches!(stop.found, ")" | "]") {
            return codes::UNBALANCED_PARENTHESIS
                .at(stop.span, "this parenthesis closes nothing")
                .with_label("there is no `(` left for it");
        }
        with_signature(unexpected_text(stop.found, stop.span), stop)
    }
}

impl Stop<'_, '_> {
    fn first(&self) -> Span {
        self.before.first().map_or(self.span, |&(span, _)| span)
    }

    /// The last token that the author wrote.
    fn last(&self) -> Span {
        self.before.iter().map(|&(span, _)| span).rfind(|span| span.start < span.end).unwrap_or(self.span)
    }
}

/// Right after a call, the likely mistake is one argument too many.
fn with_signature(diagnostic: Diagnostic, stop: &Stop) -> Diagnostic {
    let called = stop.before.iter().rev().find_map(|(_, token)| match token {
        Token::Function(function) => Some(function),
        _ => None,
    });
    match (stop.before.last(), called) {
        (Some((_, Token::CallEnd)), Some(function)) if !stop.found.is_empty() => diagnostic.with_hint(
            format!("the call is `{function}`; to calculate with its result, put the call in parentheses"),
        ),
        _ => diagnostic,
    }
}

pub(super) fn unexpected_text(found: &str, span: Span) -> Diagnostic {
    codes::UNEXPECTED_TEXT
        .at(span, format!("`{found}` follows a complete statement"))
        .with_label("the line should end before this")
        .with_hint("each statement has a line of its own, and a comment starts with `;`")
}

/// `line` in the language's own words, if it is `a = 1` or `a += 1`.
fn as_set_statement(line: &str) -> Option<String> {
    let (target, value) = line.split_once('=')?;
    let (target, value) = (target.trim(), value.trim_start_matches('=').trim());
    let variable = target.trim_end_matches(['+', '-', '*', '/']).trim_end();
    if variable.contains("->") || variable.contains(char::is_whitespace) && !variable.starts_with('"') {
        return None;
    }
    Some(match variable == target {
        true => format!("set {variable} to {value}"),
        false => format!("set {variable} to {target} {value}"),
    })
}

/// The diagnostic for an operator that other languages have.
pub(super) fn unsupported_operator(written: &str, span: Span) -> Option<Diagnostic> {
    let hint = match &*name::lower_case(written) {
        "&&" | "&" | "and" => "put one `if` inside another, or multiply the tests: `( a > 0 ) * ( b > 0 )`",
        "||" | "|" | "or" => "use `elseif`, or add the tests: `( a > 0 ) + ( b > 0 )`",
        "%" | "mod" => "the remainder of two integers is `a - ( a / b ) * b`",
        "^" => "multiply instead, as in `a * a`, or use `GetSquareRoot`",
        _ => return None,
    };
    let message = format!("MWScript has no `{written}` operator");
    Some(codes::UNSUPPORTED_OPERATOR.at(span, message).with_label("not part of the language").with_hint(hint))
}
