//! From MWScript to its tree, in three steps: the scanner makes lexemes, the shaper turns them into tokens that an
//! LALR grammar can read, and the grammar builds the tree.

mod arena;
mod explain;
pub(crate) mod extender;
pub(crate) mod foreign;
mod lexeme;
mod locals;
mod outline;
mod scanner;
mod shape;
pub(crate) mod token;
pub(crate) mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, missing_docs, unused_imports)]
    recovering,
    "/mwscript.rs"
);
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, missing_docs, unused_imports)]
    quick,
    "/mwscript_quick.rs"
);

pub(crate) use locals::LocalNames;
pub(crate) use outline::{declared_locals, each_name, script_name};

use crate::base::diagnostic::Diagnostics;
use crate::base::limits;
use crate::base::source::Span;
use crate::compiler::environment::{Environment, Members};
use explain::Explainer;
use lexeme::Keyword;
use token::Token;

/// What MWScript reads as a space.
pub(crate) const SEPARATORS: [char; 5] = [' ', '\t', '\r', ',', ':'];

/// Whether a text is a whole script or only statements.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form<'a> {
    Script,
    /// With the locals of the speaker's script, if those are known.
    DialogueResult(Option<&'a Members>),
}

pub(crate) fn parse<'a>(
    text: &'a str,
    form: Form<'a>,
    environment: &'a Environment,
    diagnostics: &mut Diagnostics,
) -> tree::Script<'a> {
    let shape::Tokens { list: tokens, is_shallow } = shape::tokens(text, form, environment, diagnostics);
    let mut explainer = Explainer { text, tokens: &tokens, environment, diagnostics };
    let input = tokens.iter().map(|(span, token)| (span.start, token, span.end));
    let mut script = tree::Script { nodes: tree::Nodes::for_tokens(tokens.len()), ..Default::default() };
    // In a web page, a small download matters more.
    let may_be_quick = is_shallow && cfg!(not(target_family = "wasm"));
    if may_be_quick && quick::ScriptParser::new().parse(&mut explainer, &mut script, input.clone()).is_ok() {
        return script;
    }
    // The quick parser stops at the first mistake, and takes stack for each level of nesting. This one does neither.
    script = tree::Script::default();
    if let Err(error) = recovering::ScriptParser::new().parse(&mut explainer, &mut script, input) {
        explainer.report(error);
        return tree::Script::default();
    }
    script
}

/// A whole script's tokens, for tools that need what the tree forgets. Those that the source does not spell out
/// have empty spans.
pub(crate) fn tokens<'a>(text: &'a str, environment: &'a Environment) -> Vec<(Span, Token<'a>)> {
    tokens_as(Form::Script, text, environment)
}

pub(crate) fn tokens_as<'a>(
    form: Form<'a>,
    text: &'a str,
    environment: &'a Environment,
) -> Vec<(Span, Token<'a>)> {
    if text.len() > limits::SOURCE_BYTES {
        return Vec::new();
    }
    shape::tokens(text, form, environment, &mut Diagnostics::default()).list
}

/// The reserved words in their usual spelling.
pub(crate) fn keywords() -> impl Iterator<Item = &'static str> {
    Keyword::ALL.iter().map(|&(word, _)| word)
}

pub(crate) fn is_keyword(word: &str) -> bool {
    Keyword::from_word(word.as_bytes()).is_some()
}
