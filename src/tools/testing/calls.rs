//! Calls of the dialect's functions in a step.
//!
//! The game has no calls, so each becomes a little script at the end of the function's own file. That runs first, and
//! its result then takes the call's place in the step.

use std::collections::HashMap;
use std::convert::Infallible;
use std::path::Path;
use std::rc::Rc;

use super::Console;
use super::mistakes::Checked;
use super::scan::{code_lines, through_closing_parenthesis, word_or_quoted};
use super::step;
use super::typed::{Typed, type_in};
use crate::base::diagnostic::{Diagnostic, Severity, codes};
use crate::base::name::{self, NameMap};
use crate::base::source::{Source, Span};
use crate::base::value::{Type, Value};
use crate::compiler::checked::{StatementKind, Ty};
use crate::compiler::syntax::dialect::tree::Item;
use crate::compiler::syntax::dialect::{self, ParsedModule, is_in_word};
use crate::compiler::syntax::mwscript;
use crate::compiler::{Analysis, Front, Options, Role, analyze};
use crate::game::world::{Event, Observer, World};
use crate::runtime::bytecode::variables::{VariableType, Variables};

const SCRIPT: &str = "CallFromATest";
/// Its locals.
pub(super) const RESULT: &str = "result_for_the_test";
const FINISHED: &str = "finished_for_the_test";

/// The files from which each function can be called.
#[derive(Default)]
pub(super) struct Functions<'a> {
    own: NameMap<'a, Vec<&'a Source>>,
    /// For those that are only imported, as the built-in ones are.
    imported: NameMap<'a, &'a Source>,
}

/// A call as a step writes it: `name(...)`, `file.name(...)`, `script.name(...)` or `send script name(...)`.
pub(super) struct Written<'t> {
    callee: Callee<'t>,
    file: Option<&'t str>,
    name: &'t str,
    /// From the name to the closing parenthesis.
    call: &'t str,
    /// With the file's name.
    whole: &'t str,
}

#[derive(Clone, Copy)]
enum Callee<'t> {
    Function,
    /// A handler or an exported function. `owner` is a script or an object.
    Entry {
        owner: &'t str,
        is_event: bool,
    },
}

/// A call that has been made.
pub(super) struct Called {
    /// Within its step.
    pub(super) span: Span,
    /// `None` if the function has no result, or has faulted.
    result: Option<Returned>,
}

/// What a function has given.
pub(super) struct Returned {
    pub(super) variables: Variables,
    pub(super) ty: VariableType,
    /// Among them are [`RESULT`] and its parts.
    pub(super) cells: NameMap<'static, Value>,
}

impl Called {
    pub(super) fn typed(&self) -> Option<Typed<'_>> {
        self.result.as_ref().map(|result| Typed { variables: &result.variables, ty: result.ty })
    }

    pub(super) fn cell(&self, name: &str) -> Value {
        self.result.as_ref().and_then(|result| result.cells.get(name)).copied().unwrap_or(Value::Int(0))
    }

    /// Whether the step at `span` is this call and nothing more.
    pub(super) fn is_all_of(&self, span: Span) -> bool {
        self.span == Span::new(0, span.range().len())
    }

    /// The result as the dialect would write it, if there is one.
    pub(super) fn show(&self) -> Option<String> {
        let Ok(shown) = self.typed()?.show(RESULT, &mut |cell| Ok::<_, Infallible>(self.cell(cell)));
        Some(shown)
    }
}

impl<'a> Functions<'a> {
    pub(super) fn add_source(&mut self, source: &'a Source, parsed: &ParsedModule) {
        for item in parsed.all_items() {
            let Item::Function(function) = item else { continue };
            let name = function.signature.name.read(source.text());
            if source.part_at(name.span.start) == 0 {
                self.own.or_default(name.text).push(source);
            } else if parsed.definition(0, name.text).is_some() && !self.imported.contains(name.text) {
                self.imported.insert(name.text, source);
            }
        }
    }

    fn contains(&self, name: &str) -> bool {
        self.own.contains(name) || self.imported.contains(name)
    }

    fn file_of(&self, &Written { file, name, .. }: &Written) -> Result<&'a Source, String> {
        let stem =
            |source: &Source| Path::new(source.name()).file_stem().unwrap_or_default().display().to_string();
        let mut files = self.own.get(name).cloned().unwrap_or_default();
        match file {
            Some(file) => files.retain(|source| stem(source).eq_ignore_ascii_case(file)),
            None if files.is_empty() => files.extend(self.imported.get(name)),
            None => {}
        }
        match files[..] {
            [only] => Ok(only),
            [] => Err(format!("no file `{}.scrib` has a function `{name}`", file.unwrap_or_default())),
            [first, second, ..] => Err(format!(
                "{} and {} both have a function `{name}`; say which, as in `{}.{name}(...)`",
                first.name(),
                second.name(),
                stem(first)
            )),
        }
    }
}

/// `file` with one more script, which has these lines, and with the imports that it had.
fn with_script(file: &Source, lines: &str) -> Source {
    let text = format!("{}\nbegin {SCRIPT}\n{lines}\nend\n", file.own_text());
    let mut imports: HashMap<_, _> =
        file.parts.iter().map(|part| (&*part.name, part.imports.iter())).collect();
    dialect::link(file.name().to_owned(), text, &mut |importer, _| {
        let Some(import) = imports.get_mut(importer).and_then(Iterator::next) else { return Ok(None) };
        let part = &file.parts[import.clone()?];
        Ok((!part.is_built_in).then(|| (part.name.clone(), file.slice(part.span).to_owned())))
    })
}

/// The name of the type of the call that is the script's first statement, if it has a result.
fn result_type(analysis: &Analysis) -> Option<(String, Ty)> {
    let Front::Dialect(module) = &analysis.front else { return None };
    match &module.script(SCRIPT)?.body.statements.first()?.kind {
        StatementKind::Evaluate(call) if call.ty != Ty::Nothing => {
            Some((module.types.name(call.ty), call.ty))
        }
        _ => None,
    }
}

impl Console<'_> {
    /// The outermost calls in `text`. An engine function keeps its meaning, unless a file's name comes before it.
    pub(super) fn calls_in<'t>(&self, text: &'t str) -> Vec<Written<'t>> {
        let mut calls = Vec::new();
        for line in code_lines(text) {
            if let Some((owner, call)) = step::sent_event(line, self.environment) {
                calls.push(Written {
                    callee: Callee::Entry { owner, is_event: true },
                    file: None,
                    name: call,
                    call,
                    whole: line,
                });
                continue;
            }
            let mut at = 0;
            while let Some(next) = line[at..].chars().next() {
                let rest = &line[at..];
                let path = rest.len() - rest.trim_start_matches(|c| is_in_word(c) || c == '.').len();
                let (file, name) = match rest[..path].split_once('.') {
                    Some((file, name)) => (Some(file), name),
                    None => (None, &rest[..path]),
                };
                if rest[path..].trim_start().starts_with('(')
                    && let Some(callee) = self.callee(file, name)
                {
                    let whole = &rest[..path + through_closing_parenthesis(&rest[path..])];
                    calls.push(Written { callee, file, name, call: &whole[path - name.len()..], whole });
                    at += whole.len();
                } else if next == '"' {
                    at += word_or_quoted(rest).len();
                } else {
                    at += path.max(next.len_utf8());
                }
            }
        }
        calls
    }

    /// `qualifier` is what stands before the dot.
    fn callee<'t>(&self, qualifier: Option<&'t str>, name: &str) -> Option<Callee<'t>> {
        let is_function = self.functions.contains(name);
        let Some(qualifier) = qualifier else {
            return (is_function && self.environment.functions().named(name).is_none())
                .then_some(Callee::Function);
        };
        // A script often has the name of its file.
        let entries =
            self.view.symbols_of(qualifier, self.environment).map_or(&[][..], |symbols| &symbols.entries);
        let is_exported =
            entries.iter().any(|entry| !entry.is_event && entry.name.eq_ignore_ascii_case(name));
        if is_exported || !is_function && !entries.is_empty() {
            return Some(Callee::Entry { owner: qualifier, is_event: false });
        }
        is_function.then_some(Callee::Function)
    }

    /// A better error, if this one is about `name(` and there is no such function.
    pub(super) fn unknown_function(&self, source: &Source, error: &Diagnostic) -> Option<Diagnostic> {
        let (before, after) = source.text().split_at_checked(error.span.start as usize)?;
        let start = before.trim_end_matches(is_in_word).len();
        let end = source.text().len() - after.trim_start_matches(is_in_word).len();
        let name = &source.text()[start..end];
        // `short(x)` is a cast in the dialect, so whoever writes it here means a function.
        let is_keyword = mwscript::is_keyword(name) && Type::from_keyword(name).is_none()
            || name.eq_ignore_ascii_case("expect");
        if !source.text()[end..].starts_with('(')
            || !name.starts_with(char::is_alphabetic)
            || is_keyword
            || self.environment.has_name(name)
            || self.functions.contains(name)
        {
            return None;
        }
        let similar = name::nearest(name, self.functions.own.names().chain(self.functions.imported.names()));
        if similar.is_none() && error.code == &codes::UNKNOWN_FUNCTION {
            // That one may suggest a function of the engine.
            return None;
        }
        let unknown =
            codes::UNKNOWN_FUNCTION.at(Span::new(start, end), format!("there is no function `{name}`"));
        Some(unknown.suggesting(similar))
    }

    /// Makes the calls of a step, from left to right.
    pub(super) fn make_calls(
        &self,
        source: &Source,
        step: Span,
        world: &mut World<impl Observer>,
    ) -> Checked<Vec<Called>> {
        let text = source.slice(step);
        let mut made = Vec::new();
        for written in self.calls_in(text) {
            let place = source.span_of(written.whole).unwrap_or(step);
            if text.trim().contains('\n') {
                let message = "a function of the dialect cannot be called inside an `if` or a `while` here";
                return Err(vec![codes::FAILED_STEP.at(place, message)]);
            }
            let span = Span { start: place.start - step.start, end: place.end - step.start };
            let refused = |cause: String| vec![codes::FAILED_STEP.at(place, cause)];
            let result = match written.callee {
                Callee::Function => self.call_function(&written, place, place == step, world)?,
                Callee::Entry { owner, is_event } => {
                    self.enter(owner, written.call, is_event, world).map_err(refused)?
                }
            };
            made.push(Called { span, result });
        }
        Ok(made)
    }

    /// The fault of a call that `is_whole_step` is an event, which a test can expect. Any other call owes a result.
    fn call_function(
        &self,
        written: &Written,
        place: Span,
        is_whole_step: bool,
        world: &mut World<impl Observer>,
    ) -> Checked<Option<Returned>> {
        let refused = |cause: String| vec![codes::FAILED_STEP.at(place, cause)];
        let (file, call) = (self.functions.file_of(written).map_err(refused)?, written.call);

        // The type of the result may depend on the arguments, so the call is first checked by itself.
        let alone = with_script(file, call);
        let result = result_type(&self.analyze_call(&alone, call, place)?);
        let mut lines = format!("short {FINISHED}\n");
        if let Some((ty, _)) = &result {
            let (element, lengths) = ty.split_at(ty.find('[').unwrap_or(ty.len()));
            lines += &format!("{element} {RESULT}{lengths}\n{RESULT} = ");
        }
        let source = with_script(file, &format!("{lines}{call}\n{FINISHED} = 1"));
        let compilation = self.analyze_call(&source, call, place)?.generate(&Options::default());
        let Some(compiled) = compilation.script else {
            return Err(at_call(compilation.diagnostics, &source, call, place));
        };

        let symbols = compiled.symbols.clone();
        let failed = |cause: String| vec![codes::TEST_FAILED.at(place, cause).with_label("in this call")];
        let outcome = world.perform_observed(&compiled.into()).map_err(|error| failed(error.to_string()))?;
        let values = match outcome {
            Ok(values) => values,
            Err(fault) if is_whole_step => {
                let event = Event::Fault { fault: Rc::new(fault), object: None };
                world.observer.on_event(event).map_err(|error| failed(error.to_string()))?;
                return Ok(None);
            }
            Err(fault) => return Err(failed(fault.reason().to_string())),
        };
        let cells: NameMap<Value> = symbols.locals.into_iter().map(|(_, name)| name).zip(values).collect();
        if cells.get(FINISHED).is_none_or(|finished| finished.as_int() == 0) {
            let name = written.name;
            return Err(refused(format!("`{name}` waits, so only a script can call it")));
        }
        let ty = match result {
            Some((_, Ty::Number(number))) => Some(VariableType::Number(number)),
            _ => type_in(&symbols.variables.declared, RESULT),
        };
        Ok(ty.map(|ty| Returned { variables: symbols.variables, ty, cells }))
    }

    fn analyze_call<'s>(&'s self, source: &'s Source, call: &str, place: Span) -> Checked<Analysis<'s>> {
        let mut analysis = analyze(source, Role::Dialect { script: Some(SCRIPT) }, self.environment);
        self.report_unknown_names(&mut analysis);
        let within = place_in(source, call);
        // A warning about the rest of the file is no fault of the test's.
        let counts = |found: &&Diagnostic| {
            found.severity == Severity::Error
                || found.code == &codes::UNKNOWN_ID && within.range().contains(&(found.span.start as usize))
        };
        let errors = Vec::from_iter(analysis.diagnostics.iter().filter(counts).cloned());
        if errors.is_empty() { Ok(analysis) } else { Err(at_call(errors, source, call, place)) }
    }
}

/// Where the call stands in the script that was made for it.
fn place_in(source: &Source, call: &str) -> Span {
    let start = source.own_text().rfind(call).unwrap_or_default();
    Span::new(start, start + call.len())
}

/// Moves errors to the step, where the call ends with `place`. One in the function itself says where that is.
fn at_call(errors: Vec<Diagnostic>, source: &Source, call: &str, place: Span) -> Vec<Diagnostic> {
    let within = place_in(source, call);
    let moved = errors.into_iter().map(|mut error| {
        (error.severity, error.related, error.fix) = (Severity::Error, Default::default(), None);
        let start = error.span.start;
        if (within.start..=within.end).contains(&start) {
            return error.moved(|at| place.end - (within.end - at.clamp(within.start, within.end)));
        }
        error.message = format!("{}:{}: {}", source.name_at(start), source.line_at(start), error.message);
        Diagnostic { span: place, ..error }
    });
    moved.collect()
}
