//! From MWScript's text to the original engine's bytecode, byte for byte as the Construction Set writes it.
//!
//! The format keeps the source's spelling, spacing and commas, and that compiler splits a line differently from OpenMW.
//! So this target reads the text and not the typed tree. The dialect comes here through `backend::mwscript`.
//!
//! It always gives code, with a list of [`Flaw`]s. Code with a flaw is never stored, but it tells whether a plugin's
//! stored code came from the same text.

mod arguments;
mod blocks;
mod constants;
mod expression;
mod line;
mod names;
mod staleness;
#[cfg(test)]
mod tests;

use encoding_rs::Encoding;

pub(crate) use constants::effect_names;
pub(crate) use names::Scripts;
pub(crate) use staleness::judge;

use crate::base::diagnostic::{Diagnostic, Diagnostics, codes};
use crate::base::source::Span;
use crate::compiler::environment::Environment;
use crate::runtime::original::{self as format, Program, functions};
use blocks::Blocks;
use line::{Line, Word};
use names::Locals;

/// What a script's text does not say by itself.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings<'a> {
    pub(crate) environment: &'a Environment,
    pub(crate) scripts: &'a Scripts<'a>,
    pub(crate) code_page: &'static Encoding,
}

/// Something that the Construction Set would get wrong in silence, or that cannot be stored at all.
pub(crate) struct Flaw {
    pub(crate) kind: FlawKind,
    pub(crate) diagnostic: Diagnostic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FlawKind {
    NotConstant,
    /// An argument that may be a number or a local is neither.
    NotLocal,
    CalculationBeforeComparison,
    /// A statement has two `->`, or one and a call that is meant for the script's own object.
    MixedReferences,
    LongBlock,
    /// Any other change of meaning.
    Misread,
    /// A record that is not at hand would settle it.
    UnknownName,
    /// It is not known what the Construction Set writes for it.
    Untranslatable,
}

/// Gives the code, or errors that say what to write instead. OpenMW's errors are for the front end to find first.
pub(crate) fn compile(text: &str, surroundings: Surroundings) -> Result<Program, Vec<Diagnostic>> {
    let translation = translate(text, surroundings, Rules::ConstructionSet);
    if translation.flaws.is_empty() {
        return Ok(translation.program);
    }
    let mut errors = Diagnostics::default();
    errors.extend(translation.flaws.into_iter().map(|flaw| flaw.diagnostic));
    Err(errors.into_sorted())
}

/// For lints, which know no other script's text and no code page.
pub(crate) fn flaws(text: &str, environment: &Environment) -> Vec<Flaw> {
    let (scripts, code_page) = (&Scripts::default(), encoding_rs::UTF_8);
    translate(text, Surroundings { environment, scripts, code_page }, Rules::ConstructionSet).flaws
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rules {
    ConstructionSet,
    /// MWEdit finishes a calculation before it writes a comparison. Its other differences do not change the meaning.
    MwEdit,
}

struct Translation {
    program: Program,
    /// The line of each statement.
    origins: Vec<Span>,
    flaws: Vec<Flaw>,
}

fn translate(text: &str, surroundings: Surroundings, rules: Rules) -> Translation {
    let mut translator = Translator {
        surroundings,
        rules,
        locals: Locals::declared_in(text),
        code: Vec::new(),
        reference: None,
        blocks: Blocks::default(),
        origins: Vec::new(),
        flaws: Vec::new(),
    };
    for line in line::up_to_end(text) {
        translator.line(line);
    }
    translator.refuse_open_blocks();
    translator.code.extend(format::END.to_le_bytes());
    let (counts, names) = translator.list_locals();
    let program = Program { counts, names, code: translator.code };
    Translation { program, origins: translator.origins, flaws: translator.flaws }
}

struct Translator<'a> {
    surroundings: Surroundings<'a>,
    rules: Rules,
    locals: Locals<'a>,
    code: Vec<u8>,
    /// The id before `->` in the current statement.
    reference: Option<Word<'a>>,
    blocks: Blocks,
    origins: Vec<Span>,
    flaws: Vec<Flaw>,
}

impl<'a> Translator<'a> {
    fn flaw(&mut self, kind: FlawKind, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        let diagnostic = codes::UNSUPPORTED_BY_TARGET.at(span, message).with_hint(hint);
        self.flaws.push(Flaw { kind, diagnostic });
    }

    fn line(&mut self, mut line: Line<'a>) {
        line.skip_separators();
        if line.is_empty() {
            return;
        }
        let whole = line.span();
        let mut first = line.name();
        if first.is_some() && line.eat("->") {
            self.reference = first;
            line.skip_separators();
            first = line.name();
        }
        let Some(first) = first else {
            let message = "the original engine has no statement that starts like this";
            self.flaw(FlawKind::Untranslatable, whole, message, "delete it, or put `;` before it");
            self.reference = None;
            return;
        };
        if first.is("begin") || names::declared_type(first).is_some() {
            self.reference = None;
            return;
        }

        let keyword = format::KEYWORDS.iter().find(|(name, _)| first.is(name)).map(|&(_, opcode)| opcode);
        let statement = match keyword {
            Some(opcode) => self.keyword_statement(opcode, line),
            None => self.call(first, line),
        };
        if let Some(id) = self.reference.take() {
            let id = self.id(self.spelling_of_id(id.text), id.span);
            self.code.extend(format::REFERENCE.to_le_bytes());
            self.code.extend(id);
        }
        let start = self.code.len();
        self.code.extend(statement);
        if let Some(opcode) = keyword {
            self.count_block(opcode, start, first.span);
        }
        self.origins.push(whole);
    }

    /// A block's count is left at 0 until the block ends.
    fn keyword_statement(&mut self, opcode: u16, mut line: Line<'a>) -> Vec<u8> {
        let mut bytes = opcode.to_le_bytes().to_vec();
        match opcode {
            format::IF | format::ELSE_IF | format::WHILE => {
                bytes.push(0);
                bytes.extend(self.expression(line));
            }
            format::ELSE => {
                bytes.push(0);
                if line.rest().contains(char::is_alphanumeric) {
                    let message = "the original engine drops what follows `else` on its line";
                    let hint = "write `elseif` as one word, or move this to a line of its own";
                    self.flaw(FlawKind::Misread, line.span(), message, hint);
                }
            }
            format::SET => {
                let whole = line.span();
                line.skip_separators();
                if let Some(name) = line.name() {
                    bytes.extend(self.variable(name, &mut line));
                }
                line.skip_separators();
                if line.eat_keyword("to") {
                    bytes.extend(self.expression(line));
                } else {
                    let message = "the original engine cannot read this `set`";
                    self.flaw(FlawKind::Untranslatable, whole, message, "write `set variable to value`");
                }
            }
            _ => {}
        }
        bytes
    }

    fn call(&mut self, name: Word<'a>, line: Line<'a>) -> Vec<u8> {
        let Some(function) = functions::named(name.text) else {
            self.refuse_function(name);
            return Vec::new();
        };
        [function.opcode.to_le_bytes().to_vec(), self.arguments(function, name, line)].concat()
    }

    fn refuse_function(&mut self, name: Word) {
        let message = format!("the original engine has no function `{}`", name.text);
        let hint = "do without it, or make this mod for OpenMW only";
        self.flaw(FlawKind::Untranslatable, name.span, message, hint);
    }

    fn encode(&mut self, text: &str, span: Span) -> Vec<u8> {
        let code_page = self.surroundings.code_page;
        let (bytes, _, lacks_some) = code_page.encode(text);
        if lacks_some {
            let message = format!("{} lacks a character of this", code_page.name());
            let hint = "if the mod is for another language, set its `encoding`";
            self.flaw(FlawKind::Untranslatable, span, message, hint);
        }
        bytes.into_owned()
    }

    /// `bytes` after their length, which has `width` bytes.
    fn with_length(&mut self, bytes: &[u8], width: usize, what: &str, span: Span) -> Vec<u8> {
        let most = (1 << (8 * width)) - 1;
        if bytes.len() > most {
            let message = format!(
                "this {what} takes {} bytes, and the original engine has room for {most}",
                bytes.len()
            );
            self.flaw(FlawKind::Untranslatable, span, message, "shorten it, or split it");
        }
        [&bytes.len().to_le_bytes()[..width], bytes].concat()
    }

    fn id(&mut self, id: &str, span: Span) -> Vec<u8> {
        const SHORTEST: usize = 4;
        let mut bytes = self.encode(id, span);
        bytes.resize(bytes.len().max(SHORTEST), 0);
        self.with_length(&bytes, 1, "id", span)
    }
}
