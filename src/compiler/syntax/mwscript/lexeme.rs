//! What the scanner finds, before anything is known about what names mean.

use crate::base::arithmetic::{Comparison, Operator};
use crate::base::source::Span;
use crate::base::value::Type;
use crate::compiler::syntax::spells;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lexeme {
    pub(super) class: Class,
    /// Includes the quotes of a quoted word.
    pub(super) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Class {
    /// Quoted or not. Wherever a name fits, it is a name.
    Keyword(Keyword),
    /// Quoted or not. It may be a function.
    Word,
    /// A name that can no longer be a keyword or a function, such as quoted text on a message's line.
    Text,
    /// Like [`Class::Text`], and its quotes are a part of it.
    Verbatim,
    Int(i32),
    Float(f32),
    Operator(Operator),
    Comparison(Comparison),
    Open,
    Close,
    Dot,
    Arrow,
    /// A quote with nothing after it on its line, whose line break it takes along.
    LoneQuote,
    LineEnd,
    FileEnd,
    /// Something that the scanner has reported as an error.
    Invalid,
}

impl Class {
    pub(super) fn is_name(self) -> bool {
        matches!(self, Class::Keyword(_) | Class::Word | Class::Text | Class::Verbatim)
    }

    pub(super) fn ends_line(self) -> bool {
        matches!(self, Class::LineEnd | Class::FileEnd)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Begin,
    End,
    Type(Type),
    Set,
    To,
    If,
    ElseIf,
    Else,
    EndIf,
    While,
    EndWhile,
    Return,
    MessageBox,
}

impl Keyword {
    /// Each keyword in its usual spelling, the most frequent first.
    pub(super) const ALL: [(&str, Keyword); 15] = [
        ("if", Keyword::If),
        ("endif", Keyword::EndIf),
        ("set", Keyword::Set),
        ("to", Keyword::To),
        ("elseif", Keyword::ElseIf),
        ("return", Keyword::Return),
        ("short", Keyword::Type(Type::Short)),
        ("else", Keyword::Else),
        ("MessageBox", Keyword::MessageBox),
        ("Begin", Keyword::Begin),
        ("End", Keyword::End),
        ("float", Keyword::Type(Type::Float)),
        ("long", Keyword::Type(Type::Long)),
        ("while", Keyword::While),
        ("endwhile", Keyword::EndWhile),
    ];

    #[inline(always)]
    pub(super) fn from_word(word: &[u8]) -> Option<Keyword> {
        Keyword::ALL.iter().find(|(keyword, _)| spells(keyword, word)).map(|&(_, keyword)| keyword)
    }
}
