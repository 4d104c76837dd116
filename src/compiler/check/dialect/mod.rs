//! Checks a file of the dialect, once, and gives its [`Module`].
//!
//! A function is checked once for each different set of types and ids that it is called with, and never at the
//! call: only its signature matters there.

mod aggregate;
mod arguments;
mod ask;
mod assignment;
mod call;
mod call_graph;
mod constant;
mod conversion;
mod declare;
#[cfg(feature = "tools")]
pub(crate) mod declared_types;
mod entry;
mod expression;
mod function;
mod handler;
mod item;
mod loops;
mod matching;
mod member;
mod message;
mod scope;
mod script;
mod statement;
mod text;
mod types;

use std::sync::Arc;

pub(crate) use declare::declare;
#[cfg(feature = "tools")]
pub(crate) use declare::declared_names;
use rustc_hash::FxHashMap;

use super::ids::Ids;
use crate::base::diagnostic::{Diagnostic, Diagnostics, codes};
use crate::base::limits;
use crate::base::name::NameMap;
use crate::base::source::{Source, Span};
use crate::compiler::checked::{Body, CallSite, Module, Reference, Script, Target, Ty, Types};
use crate::compiler::environment::Environment;
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect::ParsedModule;
use crate::compiler::syntax::dialect::tree::Word;
use call_graph::Finished;
use constant::ConstantState;
use function::Instances;
use scope::{Frame, Owner};
use types::SignatureTypes;

/// What `parsed` declares must be in `environment` already: see [`declare`].
pub(crate) fn check<'a>(
    source: &'a Source,
    parsed: Arc<ParsedModule>,
    environment: &'a Environment,
) -> Module<'a> {
    check_and_then(source, parsed, environment, |_| {})
}

/// `afterwards` can ask the checker for more, once the file's own items are done.
fn check_and_then<'a>(
    source: &'a Source,
    parsed: Arc<ParsedModule>,
    environment: &'a Environment,
    afterwards: impl FnOnce(&mut Checker<'a, '_>),
) -> Module<'a> {
    let mut checker = Checker::new(source, &parsed, environment);
    let scripts = checker.items();
    afterwards(&mut checker);
    checker.check_pending_functions();

    let Checker { instances, top_level, mut references, case_types, templates, types, constants, .. } =
        checker;
    let mut constants =
        Vec::from_iter(constants.into_iter().filter_map(|(at, state)| Some((at, state.known()?))));
    constants.sort_by_key(|&(at, _)| at);
    references.sort_by_key(|reference| reference.span.start);
    let mut diagnostics = parsed.diagnostics.clone();
    let Finished { functions, scripts, templates, uncalled } =
        call_graph::finish(source, instances, top_level, scripts, templates, &mut diagnostics);
    // Of two scripts with one name, the first counts.
    let script_positions =
        scripts.iter().enumerate().rev().map(|(at, script)| (script.name.text, at)).collect();
    Module {
        source,
        environment,
        parsed,
        scripts,
        script_positions,
        templates,
        functions,
        types,
        uncalled,
        diagnostics,
        references,
        case_types,
        constants,
    }
}

struct Checker<'a, 'p> {
    source: &'a Source,
    parsed: &'p ParsedModule,
    environment: &'a Environment,
    ids: Ids<'a>,
    types: Types<'a>,
    /// What has been found out about each kind of item, by the offset of the item's name. A type is `None` while its
    /// fields are checked.
    constants: FxHashMap<u32, ConstantState<'a>>,
    named_types: FxHashMap<u32, Option<Ty>>,
    signatures: FxHashMap<u32, Arc<SignatureTypes>>,
    global_types: FxHashMap<u32, Ty>,
    lasting_types: FxHashMap<u32, NameMap<'a, Ty>>,
    /// The statements and operands that have been checked, each time that they were.
    work: usize,
    instances: Instances<'a, 'p>,
    /// What the constants and the other declarations outside the scripts call, and their mistakes.
    top_level: TopLevel,
    references: Vec<Reference<'a>>,
    case_types: Vec<(Span, Ty)>,
    templates: Vec<(Script<'a>, Findings)>,
    frame: Frame<'a>,
    /// The depth of all the frames that wait for this one, which bounds the checker's own recursion.
    outer_depth: usize,
}

#[derive(Default)]
struct TopLevel {
    calls: Vec<CallSite>,
    diagnostics: Diagnostics,
}

/// What checking one script or one function finds out, besides its tree.
#[derive(Default)]
struct Findings {
    diagnostics: Diagnostics,
    /// Its statements and operands.
    size: usize,
    /// How deeply those nest.
    depth: usize,
}

impl<'a, 'p> Checker<'a, 'p> {
    fn new(source: &'a Source, parsed: &'p ParsedModule, environment: &'a Environment) -> Self {
        Checker {
            source,
            parsed,
            environment,
            ids: Ids::new(environment),
            types: Types::default(),
            constants: FxHashMap::default(),
            named_types: FxHashMap::default(),
            signatures: FxHashMap::default(),
            global_types: FxHashMap::default(),
            lasting_types: FxHashMap::default(),
            work: 0,
            instances: Instances::default(),
            top_level: TopLevel::default(),
            references: Vec::new(),
            case_types: Vec::new(),
            templates: Vec::new(),
            frame: Frame::new(0, Owner::Declaration),
            outer_depth: 0,
        }
    }

    fn read(&self, word: Word) -> Name<'a> {
        word.read(self.source.text())
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.frame.findings.diagnostics.push(diagnostic);
    }

    /// Instances, templates and options check one text many times. This is the error once that has gone too far.
    fn excess_of_copies(&self, span: Span) -> Option<Diagnostic> {
        if self.work <= limits::INSTANCE_SIZE + self.source.text().len() {
            return None;
        }
        let message = "this file makes too many copies of its functions, templates and options";
        let excess = codes::LIMIT_EXCEEDED.at(span, message).with_label("the limit is reached here");
        Some(
            excess
                .with_hint("each different id or text that a function is given makes a copy; split the file"),
        )
    }

    /// Writes down what a name stands for.
    fn note(&mut self, name: Name<'a>, target: Target<'a>) {
        self.note_with_scope(name, target, None);
    }

    fn note_with_scope(&mut self, name: Name<'a>, target: Target<'a>, scope: Option<Span>) {
        if self.frame.notes_references {
            let quotes = u32::from(name.is_quoted());
            let span = Span { start: name.span.start + quotes, end: name.span.end - quotes };
            self.references.push(Reference { span, target, scope });
        }
    }

    /// Does `work` in another script, function or declaration, and comes back.
    fn in_frame<T>(
        &mut self,
        frame: Frame<'a>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (T, Body<'a>, Findings) {
        let outer = std::mem::replace(&mut self.frame, frame);
        self.outer_depth += outer.depth;
        let done = work(self);
        self.outer_depth -= outer.depth;
        let Frame { body, findings, .. } = std::mem::replace(&mut self.frame, outer);
        (done, body, findings)
    }

    /// Does `work` for a declaration that stands at `span`, outside every script.
    fn at_top_level<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> T) -> T {
        let frame = Frame::new(self.source.part_at(span.start), Owner::Declaration);
        let (done, body, findings) = self.in_frame(frame, work);
        self.top_level.calls.extend(body.calls);
        self.top_level.diagnostics.extend(findings.diagnostics.iter().cloned());
        done
    }

    /// Does `work` for one statement or operand, unless that nests too deeply.
    fn nested<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.outer_depth + self.frame.depth >= limits::EXPANSION_DEPTH {
            if !std::mem::replace(&mut self.frame.is_too_deep, true) {
                let message = format!("this code nests more than {} deep", limits::EXPANSION_DEPTH);
                let deep = codes::LIMIT_EXCEEDED.at(span, message).with_label("it gets there here");
                self.report(deep.with_hint("work a part of it out in a local first"));
            }
            return None;
        }
        self.frame.depth += 1;
        self.frame.findings.size += 1;
        self.work += 1;
        self.frame.findings.depth = self.frame.findings.depth.max(self.frame.depth);
        let done = work(self);
        self.frame.depth -= 1;
        Some(done)
    }
}
