//! Whether two texts of MWScript differ only in layout, comments and the case of names.
//!
//! This decides whether the original engine's bytecode still fits a script. That engine reads things that OpenMW skips,
//! and tells apart some that OpenMW takes alike, such as `=>` and `==`. So equal tokens are not enough: their spelling
//! counts too, and so does all that lies between them.

use super::line::parentheses_around_condition;
use crate::base::function::Input;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::mwscript::Form;
use crate::compiler::syntax::mwscript::SEPARATORS;
use crate::compiler::syntax::mwscript::token::Token;
use crate::compiler::syntax::{self, code_of};

pub(crate) fn is_same_code(old: &str, new: &str, environment: &Environment) -> bool {
    pieces(old, Form::Script, environment) == pieces(new, Form::Script, environment)
}

/// The same for dialogue results.
pub(crate) fn is_same_result(old: &str, new: &str, environment: &Environment) -> bool {
    let form = Form::DialogueResult(None);
    pieces(old, form, environment) == pieces(new, form, environment)
}

#[derive(Debug, PartialEq)]
enum Piece<'a> {
    Token {
        role: std::mem::Discriminant<Token<'a>>,
        spelling: String,
    },
    /// The words of a line, or of a part of one, that the compiler skips.
    Skipped(String),
}

fn pieces<'a>(text: &'a str, form: Form<'a>, environment: &'a Environment) -> Vec<Piece<'a>> {
    let tokens = syntax::mwscript::tokens_as(form, text, environment);
    let (mut pieces, mut done) = (Vec::new(), 0);
    // Words that OpenMW skips after a message, such as an unquoted button, may be shown by the original engine.
    let mut follows_text = false;
    for statement in tokens.split_inclusive(|&(_, token)| token == Token::LineEnd) {
        let keeps_case = statement.iter().any(|&(_, token)| shows_text(token));
        // These leave no trace in the bytecode.
        let parentheses = parentheses_around_condition(statement);
        for (position, &(span, token)) in statement.iter().enumerate() {
            // The token `End` has an empty span, just after the keyword.
            if span.start < span.end || token == Token::End {
                let skipped = text.get(done..span.start as usize).unwrap_or_default();
                push_skipped(skipped, follows_text, &mut pieces);
                follows_text = keeps_case && token != Token::LineEnd;
                done = done.max(span.end as usize);
            }
            if token == Token::End && matches!(pieces.last(), Some(Piece::Skipped(words)) if words == "end") {
                // The script's name may follow, or not.
                done += text[done..].find('\n').unwrap_or(text.len() - done);
            }
            if !parentheses.is_some_and(|pair| pair.contains(&position)) {
                let spelling = spelling(token, &text[span.range()], keeps_case);
                pieces.push(Piece::Token { role: std::mem::discriminant(&token), spelling });
            }
        }
    }
    push_skipped(&text[done..], follows_text, &mut pieces);
    pieces
}

/// Whether the texts after this token may be for the player to read, rather than ids.
fn shows_text(token: Token) -> bool {
    match token {
        Token::MessageBox => true,
        Token::Function(function) => {
            function.parameters.iter().any(|parameter| parameter.input == Input::Text)
        }
        _ => false,
    }
}

fn spelling(token: Token, written: &str, keeps_case: bool) -> String {
    match token {
        Token::Text(text) | Token::Button(text) if keeps_case => text.to_owned(),
        Token::Text(name) | Token::Name(name) => name.to_ascii_lowercase(),
        // The formatter writes each of these in one way.
        Token::Open | Token::Close | Token::Minus | Token::LineEnd => String::new(),
        Token::Comparison(_) => written.split_ascii_whitespace().collect(),
        Token::Unexpected | Token::Reported => written.to_owned(),
        _ => written.to_ascii_lowercase(),
    }
}

/// With `follows_text`, the first line keeps its case.
fn push_skipped(text: &str, follows_text: bool, pieces: &mut Vec<Piece>) {
    for (number, line) in text.lines().enumerate() {
        let keeps_case = follows_text && number == 0;
        let mut words = Vec::new();
        for (position, part) in code_of(line).split('"').enumerate() {
            let is_quoted = position % 2 == 1;
            if is_quoted {
                words.push(format!("\"{part}\""));
            } else {
                let unquoted = part.split(SEPARATORS).filter(|word| !word.is_empty());
                words.extend(unquoted.map(if keeps_case { str::to_owned } else { str::to_ascii_lowercase }));
            }
        }
        if !words.is_empty() {
            pieces.push(Piece::Skipped(words.join(" ")));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_same(old: &str, new: &str) -> bool {
        let script = |lines| format!("Begin A\nshort x\nshort y\n{lines}\nEnd\n");
        is_same_code(&script(old), &script(new), &Environment::morrowind())
    }

    #[test]
    fn layout_comments_and_the_case_of_names_are_no_change() {
        for (old, new) in [
            ("if x>=1\n\tset X to x+1\nENDIF", "; why\n\nif ( x >= 1 ) ; so\n    set x to x + 1\nendif"),
            ("Player -> additem, \"Gold_001\", 5", "player->AddItem gold_001 5"),
            ("endif ; one too many", "  EndIf"),
            ("End A ; done", "end"),
        ] {
            assert!(is_same(old, new), "{old}");
        }
    }

    #[test]
    fn whatever_either_engine_could_notice_is_a_change() {
        for (old, new) in [
            ("MessageBox \"Hello\"", "MessageBox \"hello\""),
            ("MessageBox Hello", "MessageBox hello"),
            ("MessageBox \"a b\"", "MessageBox \"a  b\""),
            ("MessageBox \"a ; b\"", "MessageBox \"a ; c\""),
            ("MessageBox \"a\" \"Yes\"", "MessageBox \"a\" \"yes\""),
            ("MessageBox \"a\" Yes", "MessageBox \"a\" YES"),
            ("MessageBox \"a\" \"Yes\" No", "MessageBox \"a\" \"Yes\" NO"),
            ("Say \"a.wav\" \"Halt\"", "Say \"a.wav\" \"halt\""),
            ("if ( x => 1 )\nendif", "if ( x == 1 )\nendif"),
            ("if ( x + 1 ) * 2\nendif", "if x + 1 * 2\nendif"),
            ("set x to x-y", "set x to x - y"),
            ("set x to 4294967296", "set x to 4294967297"),
            ("Disable buoy", "Disable boat"),
            ("if x\nelse if y\nendif", "if x\nelse\nendif"),
            ("Enable\nendif", "Enable"),
            ("Enable\nDisable", "Enable Disable"),
            ("Enable", "; Enable"),
            ("short a\nshort b", "short b\nshort a"),
            ("setx x to xGetRef a", "setx x to xGetRef b"),
            ("End\nLock 1", "End\nLock 2"),
        ] {
            assert!(!is_same(old, new), "{old}");
        }
    }
}
