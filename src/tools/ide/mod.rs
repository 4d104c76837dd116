//! What an editor asks about a file, in byte offsets.
//!
//! What a name stands for comes from the compiler: from the checked module in the dialect, and from the shaper's
//! tokens in MWScript. Both survive half-typed lines.

mod complete;
mod describe;
mod dialect;
mod hints;
mod mwscript;
mod test_file;
mod types;
mod words;

pub(crate) use complete::{Candidate, CandidateKind};

use std::collections::HashMap;
use std::path::Path;

use crate::base::function::Function;
use crate::base::source::{Source, Span};
use crate::compiler::check::dialect::declared_types::DeclaredTypes;
use crate::compiler::checked::Module;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::Nesting;
use crate::tools::project::files;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Mwscript,
    Dialect,
    Declarations,
    Test,
}

pub(crate) fn language_of(path: &Path) -> Language {
    if files::is_dialect(path) {
        Language::Dialect
    } else if files::has_extension(path, &[files::DECLARATIONS_EXTENSION]) {
        Language::Declarations
    } else if files::has_extension(path, &[files::TEST_EXTENSION]) {
        Language::Test
    } else {
        Language::Mwscript
    }
}

/// What a name stands for. The texts are in lower case, so that equal symbols are one thing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    /// A local of a script or a template.
    Local {
        script: String,
        name: String,
    },
    /// A parameter or a block's local, by the offset of its declaration. It means nothing in another file.
    Private(u32),
    /// A function or a constant of the dialect.
    Item {
        file: String,
        name: String,
    },
    /// An enum or a record. A test does not say which file's it means.
    Type {
        file: Option<String>,
        name: String,
    },
    /// An enum's value or a record's field.
    Component {
        file: Option<String>,
        owner: String,
        name: String,
    },
    Template {
        file: String,
        name: String,
    },
    Event(String),
    Global(String),
    Script(String),
    /// An object or another record.
    Id(String),
    EngineFunction(String),
    /// The first word of a test's step.
    Verb(&'static str),
}

impl Symbol {
    /// Whether both may be one thing, though one of them does not say which file it is from.
    pub(crate) fn fits(&self, other: &Symbol) -> bool {
        let agree = |a: &Option<String>, b: &Option<String>| a == b || a.is_none() || b.is_none();
        match (self, other) {
            (Symbol::Type { file, name }, Symbol::Type { file: other_file, name: other_name }) => {
                name == other_name && agree(file, other_file)
            }
            (
                Symbol::Component { file, owner, name },
                Symbol::Component { file: other_file, owner: other_owner, name: other_name },
            ) => (owner, name) == (other_owner, other_name) && agree(file, other_file),
            _ => self == other,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Occurrence {
    /// Without quotes.
    pub(crate) span: Span,
    pub(crate) symbol: Symbol,
    /// For a definition, the stretch of the file in which the bare name can be used.
    pub(crate) defines: Option<Span>,
}

enum Callee<'a> {
    Engine(&'a Function),
    /// A function, a record or a template of the dialect, by the name in its declaration.
    Declared(Span),
}

struct CallSite<'a> {
    /// How many arguments stand outside the parentheses: 1 for the handle in `target->Damage(3)`.
    skipped: usize,
    callee: Callee<'a>,
    /// From where its arguments may start to where they must end.
    inside: Span,
    arguments: Vec<Span>,
    /// The offsets from which each argument after the first is the one being typed.
    boundaries: Vec<u32>,
}

impl<'a> CallSite<'a> {
    /// Before any argument has been read.
    fn new(callee: Callee<'a>, inside: Span) -> Self {
        CallSite { skipped: 0, callee, inside, arguments: Vec::new(), boundaries: Vec::new() }
    }
}

/// The names, calls and blocks of one file. Every question of an editor is answered from these.
pub(crate) struct Outline<'a> {
    pub(crate) source: &'a Source,
    environment: &'a Environment,
    language: Language,
    /// Only in the dialect.
    module: Option<Module<'a>>,
    types: DeclaredTypes<'a>,
    /// The offsets at which this file or its imports declare the items and the components that it names.
    declarations: HashMap<Symbol, u32>,
    /// Each script of this file that is made of a template, with the template. Both are in lower case.
    pub(crate) templates_of_scripts: Vec<(String, String)>,
    pub(crate) occurrences: Vec<Occurrence>,
    calls: Vec<CallSite<'a>>,
    /// From each keyword that opens or continues a block to the next keyword of that block, and each pair of brackets.
    pub(crate) blocks: Vec<Span>,
    /// The name of each test, without quotes.
    pub(crate) tests: Vec<Span>,
}

impl<'a> Outline<'a> {
    pub(crate) fn new(source: &'a Source, language: Language, environment: &'a Environment) -> Outline<'a> {
        let mut outline = Outline {
            source,
            environment,
            language,
            module: None,
            types: DeclaredTypes::default(),
            declarations: HashMap::new(),
            templates_of_scripts: Vec::new(),
            occurrences: Vec::new(),
            calls: Vec::new(),
            blocks: Vec::new(),
            tests: Vec::new(),
        };
        match language {
            Language::Mwscript => outline.read_mwscript(),
            Language::Dialect => outline.read_dialect(),
            Language::Declarations => outline.read_words(),
            Language::Test => outline.read_test(),
        }
        outline
    }

    fn whole(&self) -> Span {
        Span::new(0, self.source.own_text().len())
    }

    fn line_before(&self, offset: u32) -> &'a str {
        self.source.slice(Span { end: offset, ..self.source.line_around(offset) })
    }

    fn line_after(&self, offset: u32) -> &'a str {
        self.source.slice(Span { start: offset, ..self.source.line_around(offset) })
    }

    /// Adds an occurrence. `name` is a slice of the source, which is how its place is known.
    fn note(&mut self, name: &str, symbol: Symbol, defines: Option<Span>) {
        if let Some(span) = self.source.span_of(name) {
            self.occurrences.push(Occurrence { span, symbol, defines });
        }
    }

    /// A script or another record.
    fn id(&self, id: &str) -> Symbol {
        let key = id.to_ascii_lowercase();
        if self.environment.script(id).is_some() { Symbol::Script(key) } else { Symbol::Id(key) }
    }

    fn member(&self, owner: &str, name: &str) -> Symbol {
        local(self.environment.script_of(owner).unwrap_or(owner), name)
    }

    /// The name at or just before `offset`.
    pub(crate) fn at(&self, offset: u32) -> Option<&Occurrence> {
        self.occurrences.iter().find(|found| (found.span.start..=found.span.end).contains(&offset))
    }

    pub(crate) fn definition_of(&self, symbol: &Symbol) -> Option<&Occurrence> {
        self.occurrences.iter().find(|found| found.defines.is_some() && found.symbol == *symbol)
    }

    /// The innermost call whose arguments `offset` is among, and the position of the argument.
    fn call_at(&self, offset: u32) -> Option<(&CallSite<'a>, usize)> {
        let around = self.calls.iter().filter(|call| (call.inside.start..=call.inside.end).contains(&offset));
        let call = around.max_by_key(|call| call.inside.start)?;
        Some((call, call.skipped + call.boundaries.partition_point(|&start| start <= offset)))
    }
}

fn local(script: &str, name: &str) -> Symbol {
    Symbol::Local { script: script.to_ascii_lowercase(), name: name.to_ascii_lowercase() }
}

/// `keywords` are the tokens that open, continue or close a block.
fn blocks(keywords: impl Iterator<Item = (Span, Nesting)>) -> Vec<Span> {
    let (mut blocks, mut open) = (Vec::new(), Vec::<Span>::new());
    for (span, nesting) in keywords {
        if nesting != Nesting::Opens
            && let Some(opening) = open.pop()
        {
            blocks.push(opening.to(span));
        }
        if nesting != Nesting::Closes {
            open.push(span);
        }
    }
    blocks
}
