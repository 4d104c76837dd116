//! Compiles the statements and expressions that a test or the console says.

use super::calls::{Called, Functions};
use super::ids::{Ids, Named};
use super::mistakes::{Checked, as_error};
use super::translate::{OperandKind, Translation, Translator};
use super::typed::Typed;
use super::view::View;
use crate::base::arithmetic::Comparison;
use crate::base::name::NameMap;
use crate::base::source::{Source, Span};
use crate::base::value::{Kind, Value};
use crate::compiler::environment::Environment;
use crate::compiler::syntax::dialect::ParsedModule;
use crate::compiler::typed::{
    Action, Argument, Choice, Expression, Local, Message, Place, Statement, Term, Text, Variable,
};
use crate::compiler::{Analysis, Options, Role, analyze};
use crate::game::world::Executable;
use crate::runtime::bytecode::Symbols;
use crate::tools::project::Project;

/// It is stricter than the game, so that a misspelt expectation cannot pass: every warning is an error, and a name
/// is not assumed to exist unless some script uses it.
pub(crate) struct Console<'a> {
    pub(crate) environment: &'a Environment,
    pub(super) ids: Ids<'a>,
    pub(super) functions: Functions<'a>,
    pub(super) view: View<'a>,
    /// `environment` with every local as a member. Other scripts cannot reach a large array, but a test can.
    wider_environment: Option<Environment>,
}

/// Code that leaves a condition's value in its only local, or the two sides of a comparison in two.
pub(super) struct Condition<'c> {
    pub(super) code: Executable,
    pub(super) comparison: Option<(Comparison, Kind)>,
    /// For each of those locals.
    pub(super) sides: Vec<Side<'c>>,
    /// Each id that it asks about, with what that must be the id of.
    pub(super) ids: Vec<(String, String)>,
}

/// How a value is shown.
pub(super) enum Side<'c> {
    Number,
    Typed(Typed<'c>),
    Written(String),
}

impl Side<'_> {
    pub(super) fn show(&self, value: Value) -> String {
        match self {
            Side::Number => value.to_string(),
            Side::Typed(typed) => typed.show_cell(value),
            Side::Written(text) => text.clone(),
        }
    }
}

/// Stands before an expression, which is read as the condition of an `if`.
const OPENING: &str = "if ";

impl<'a> Console<'a> {
    /// `scripts` are the project's compiled ones, by id.
    pub(crate) fn of_project(project: &'a Project, scripts: &'a NameMap<'static, Executable>) -> Console<'a> {
        Console::new(project, project.one_unit_a_source().map(|unit| &*unit.source), scripts.iter())
    }

    pub(super) fn new(
        Project { environment, store, .. }: &'a Project,
        sources: impl Iterator<Item = &'a Source>,
        scripts: impl Iterator<Item = (&'a str, &'a Executable)>,
    ) -> Console<'a> {
        let (mut ids, mut view, mut functions) =
            (Ids::new(environment, store), View::default(), Functions::default());
        view.add_handles(environment);
        for source in sources {
            ids.add_source(source);
            if source.is_dialect() {
                let parsed = ParsedModule::parse(source);
                view.add_source(source, &parsed);
                functions.add_source(source, &parsed);
            }
        }
        for (id, script) in scripts {
            ids.add_script(script);
            if let Some(symbols) = &script.symbols {
                view.add_script(id, symbols);
            }
        }
        let mut wider_environment = None;
        for (id, Symbols { locals, variables, .. }) in view.typed_scripts() {
            let cells = locals.iter().take(variables.cell_count()).map(|(ty, name)| (*ty, name.as_str()));
            wider_environment.get_or_insert_with(|| environment.clone()).add_members(id, cells.collect());
        }
        Console { environment, ids, functions, view, wider_environment }
    }

    pub(super) fn translator<'c>(&'c self, text: &'c str, calls: &'c [Called]) -> Translator<'c> {
        Translator { view: &self.view, environment: self.environment, text, calls }
    }

    /// Gives `compile` the MWScript for a stretch of `source`, and moves the errors back to that.
    fn translated<'c, T>(
        &'c self,
        source: &'c Source,
        span: Span,
        calls: &'c [Called],
        compile: impl FnOnce(&Translation<'c>) -> Checked<T>,
    ) -> Checked<T> {
        let translation = self.translator(source.slice(span), calls).translate();
        let translation = translation.map_err(|error| vec![as_error(*error).moved(|at| span.start + at)])?;
        let moved = |at: u32| (span.start + translation.original(at)).min(span.end);
        compile(&translation).map_err(|errors| {
            let errors = Vec::from_iter(errors.into_iter().map(|error| error.moved(moved)));
            match errors.iter().find_map(|error| self.unknown_function(source, error)) {
                Some(unknown) => vec![unknown],
                None => errors,
            }
        })
    }

    pub(super) fn statements(&self, source: &Source, span: Span, calls: &[Called]) -> Checked<Executable> {
        self.translated(source, span, calls, |translation| self.compile(translation.text.clone(), |_| {}))
    }

    pub(super) fn condition<'c>(
        &'c self,
        source: &'c Source,
        span: Span,
        calls: &'c [Called],
    ) -> Checked<Condition<'c>> {
        self.translated(source, span, calls, |translation| {
            let side = |place: Span| {
                let [start, end] = [place.start, place.end].map(|at| at.saturating_sub(OPENING.len() as u32));
                let place = Span { start, end };
                let bare = |span: Span| {
                    translation.text.get(span.range()).map(|text| text.trim_matches([' ', '(', ')']))
                };
                let operand = translation.operands.iter().find(|(own, _)| {
                    own.start < place.end && place.start < own.end && bare(*own) == bare(place)
                });
                match operand.map(|(_, operand)| (operand.kind, operand.span)) {
                    Some((OperandKind::Variable(typed) | OperandKind::EnumValue(typed), _)) => {
                        Side::Typed(typed)
                    }
                    Some((OperandKind::Text, written)) => {
                        Side::Written(source.slice(span)[written.range()].to_owned())
                    }
                    None => Side::Number,
                }
            };
            self.plain_condition(&translation.text, side)
        })
    }

    pub(super) fn plain_condition<'c>(
        &'c self,
        text: &str,
        side: impl Fn(Span) -> Side<'c>,
    ) -> Checked<Condition<'c>> {
        let (mut sides, mut ids) = (Vec::new(), Vec::new());
        let mut comparison = None;
        let code = self.expression(text, |condition, locals| {
            condition.walk(&mut |part| {
                if let Term::Call(call) = &part.term {
                    let object = call.known_reference().map(Named::object);
                    let named = object.into_iter().chain(Named::arguments_of(call));
                    ids.extend(named.map(|named| (named.id.to_owned(), named.category.to_owned())));
                }
            });
            let parts = match condition.term {
                Term::Compare(test, operands) => {
                    comparison = Some((test, operands[0].kind));
                    Vec::from(*operands)
                }
                _ => vec![condition],
            };
            let mut stores = Vec::new();
            for (part, index) in parts.into_iter().zip(0..) {
                sides.push(self.handle_given_by(&part).map_or_else(|| side(part.span), Side::Typed));
                let (name, ty) = (format!("side{index}").into(), part.kind.widest_type());
                locals.push(Local { name, ty, index, declared_at: part.span, is_hidden: true });
                stores.push(Action::Set(Variable { ty, place: Place::Local(index) }, part));
            }
            stores
        })?;
        Ok(Condition { code, comparison, sides, ids })
    }

    /// The type of handle, if this is a call that gives one.
    fn handle_given_by(&self, value: &Expression) -> Option<Typed<'_>> {
        let Term::Call(call) = &value.term else { return None };
        self.view.handle_named(&call.function.result_type)
    }

    /// Code that reports an expression's value.
    pub(super) fn question(&self, source: &Source, span: Span, calls: &[Called]) -> Checked<Executable> {
        self.translated(source, span, calls, |translation| self.plain_question(&translation.text))
    }

    fn plain_question(&self, text: &str) -> Checked<Executable> {
        self.expression(text, |value, _| {
            let (format, value) = if matches!(&value.term, Term::Call(call) if call.function.gives_text()) {
                let text = Choice { number: value, candidates: [].into() };
                ("\"%s\"", Argument::Text(Text::Chosen(Box::new(text))))
            } else {
                (if value.kind == Kind::Int { "%d" } else { "%.7g" }, Argument::Number(value))
            };
            let (format, values) = (format.into(), vec![value]);
            vec![Action::Message(Box::new(Message { format, values, buttons: Vec::new(), is_report: true }))]
        })
    }

    /// Reads an expression as the condition of an `if`, and runs what `with` makes of it instead.
    fn expression(
        &self,
        text: &str,
        with: impl for<'t> FnOnce(Expression<'t>, &mut Vec<Local<'t>>) -> Vec<Action<'t>>,
    ) -> Checked<Executable> {
        let compiled = self.compile(format!("{OPENING}{text}\nendif"), |analysis| {
            let script = &mut analysis.script;
            if let Some(Statement { action: Action::If(mut branches, _), span, .. }) = script.body.pop() {
                let actions = with(branches.remove(0).condition, &mut script.locals);
                script.body.extend(actions.into_iter().map(|action| Statement::written(action, span)));
            }
        });
        let moved = |at: u32| at.saturating_sub(OPENING.len() as u32);
        compiled.map_err(|errors| errors.into_iter().map(|error| error.moved(moved)).collect())
    }

    fn compile(&self, text: String, rewrite: impl FnOnce(&mut Analysis)) -> Checked<Executable> {
        let source = Source::new("", text);
        let environment = self.wider_environment.as_ref().unwrap_or(self.environment);
        let mut analysis = analyze(&source, Role::DialogueResult { speaker: Some("player") }, environment);
        self.report_unknown_names(&mut analysis);
        if analysis.diagnostics.is_empty() {
            rewrite(&mut analysis);
        }
        let compilation = analysis.generate(&Options::default());
        if compilation.diagnostics.is_empty()
            && let Some(compiled) = compilation.script
        {
            return Ok(compiled.into());
        }
        Err(compilation.diagnostics.into_iter().map(as_error).collect())
    }
}
