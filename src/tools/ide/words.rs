//! Finds the names in declaration files and test files, whose words are near enough to the dialect's.

use super::{Outline, Symbol};
use crate::compiler::syntax::dialect::token::Token;
use crate::compiler::syntax::dialect::{self, tree::Word};

impl<'a> Outline<'a> {
    pub(super) fn read_words(&mut self) {
        for line in self.source.text().lines() {
            let tokens = dialect::tokens(line);
            let words: Vec<_> =
                tokens.iter().map(|&(span, token)| (Word { span }.read(line).text, token)).collect();
            for (position, &(name, token)) in words.iter().enumerate() {
                match token {
                    Token::Quoted if self.environment.has_id(name) => self.note(name, self.id(name), None),
                    Token::Word if self.read_enum_value(&words, position) => {}
                    Token::Word => self.read_word(name, &words[..position]),
                    _ => {}
                }
            }
        }
    }

    /// Notes the word at `position` if it is a part of `Mood.Angry`, and says whether it was.
    fn read_enum_value(&mut self, words: &[(&'a str, Token)], position: usize) -> bool {
        let environment = self.environment;
        let is_enum = |before: &[(&str, Token)], owner: &str| {
            !environment.knows_id(owner) && !matches!(before, [.., (_, Token::Dot)])
        };
        let (name, key) = (words[position].0, words[position].0.to_ascii_lowercase());
        let symbol = match words.split_at(position) {
            (before, [_, (_, Token::Dot), ..]) if is_enum(before, name) => {
                Symbol::Type { file: None, name: key }
            }
            ([before @ .., (owner, Token::Word), (_, Token::Dot)], _) if is_enum(before, owner) => {
                Symbol::Component { file: None, owner: owner.to_ascii_lowercase(), name: key }
            }
            _ => return false,
        };
        self.note(name, symbol, None);
        true
    }

    fn read_word(&mut self, name: &'a str, before: &[(&str, Token)]) {
        let (environment, key) = (self.environment, name.to_ascii_lowercase());
        let everywhere = Some(self.whole());
        match before {
            [.., (owner, Token::Word), (_, Token::Dot)] => self.note(name, self.member(owner, name), None),
            [(_, Token::Global | Token::Extern), (_, Token::Type(_))] => {
                self.note(name, Symbol::Global(key), everywhere)
            }
            [(first, Token::Word)] if first.eq_ignore_ascii_case("event") => {
                self.note(name, Symbol::Event(key), everywhere)
            }
            [(_, Token::Func)] => self.note(name, Symbol::EngineFunction(key), everywhere),
            [(_, Token::Object | Token::Id)] => self.note(name, Symbol::Id(key), everywhere),
            [.., (_, Token::Start | Token::Runs)] => self.note(name, Symbol::Script(key), None),
            _ if let Some(function) = environment.functions().named(name) => {
                self.note(name, Symbol::EngineFunction(function.name.to_ascii_lowercase()), None);
            }
            _ if environment.global(name).is_some() => self.note(name, Symbol::Global(key), None),
            _ if environment.knows_id(name) => self.note(name, self.id(name), None),
            _ => {}
        }
    }
}
