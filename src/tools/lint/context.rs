//! What a lint is given: a script's trees, with their parts listed.
//!
//! Most lints read the typed tree, which both languages have, and which follows a dialect's calls into their
//! functions. A lint that needs the code as it was written reads [`Context::front`] or [`Context::bodies`].

use super::lasting::Declarer;
use super::{Holder, Usage};
use crate::base::function::Parameter;
use crate::base::name::NameMap;
use crate::base::source::{Source, Span};
use crate::base::value::Value;
use crate::compiler::checked::{Body, Module, Template};
use crate::compiler::environment::Environment;
use crate::compiler::optimize::evaluate;
use crate::compiler::syntax::Name;
use crate::compiler::syntax::dialect::tree::{Item, ScriptBody, Signature, TypeName};
use crate::compiler::typed::{
    Action, Argument, Block, Call, Choice, Element, Expression, Local, Message, Script, Statement, Term,
    Variable,
};
use crate::compiler::{Analysis, Front, lower};

pub(super) struct Context<'a> {
    pub(super) source: &'a Source,
    pub(super) environment: &'a Environment,
    pub(super) usage: &'a Usage,
    /// The script's id, if it is a record of a plugin.
    pub(super) record: Option<&'a str>,
    /// The id of its topic, if it is a dialogue result.
    pub(super) topic: Option<&'a str>,
    pub(super) name: Option<Name<'a>>,
    pub(super) front: &'a Front<'a>,
    /// In the dialect, the script, the template or the functions as they were written.
    pub(super) bodies: Vec<&'a Body<'a>>,
    /// In the dialect, the script or the template that declares lasting locals. A script made of a template has none.
    pub(super) declarer: Option<Declarer<'a>>,
    /// Whether it is a function or a template with a `number` parameter, which may turn out to be a float.
    pub(super) takes_any_number: bool,
    /// The texts that are used as values, by number.
    text_values: &'a [&'a str],
    /// Those that the script itself declares.
    pub(super) locals: Vec<&'a Local<'a>>,
    /// The outermost is first.
    pub(super) blocks: Vec<&'a Block<'a>>,
    pub(super) statements: Vec<&'a Statement<'a>>,
    /// With all their parts.
    pub(super) expressions: Vec<&'a Expression<'a>>,
    pub(super) calls: Vec<(&'a Call<'a>, Span)>,
}

/// Whether this is the one of a file's scripts that the lints of its functions and templates are reported with.
pub(super) fn stands_for_file(analysis: &Analysis, module: &Module) -> bool {
    analysis.name.map(|name| name.span) == module.scripts.first().map(|script| script.name.span)
}

/// Visits what a file's scripts share: its functions and templates. Their typed trees are seen in the scripts that
/// use them, so only those that no script uses are lowered here.
pub(super) fn each_shared<'a>(
    analysis: &'a Analysis<'a>,
    module: &'a Module<'a>,
    usage: &Usage,
    mut visit: impl FnMut(Context),
) {
    let nothing = Script::default();
    let bodies = module.own_functions().map(|function| &function.body).collect();
    visit(Context { bodies, ..Context::new(analysis, &nothing, usage) });

    for function in module.uncalled.iter().map(|id| &module.functions[id.0]) {
        if let Some(Item::Function(written)) = module.parsed.definition(0, function.name.text)
            && let Ok(lowered) = lower::function(module, function)
        {
            let takes_any_number = takes_any_number(&written.signature, module.source);
            visit(Context { takes_any_number, ..Context::new(analysis, &lowered, usage) });
        }
    }

    let mut used = NameMap::default();
    for script in module.parsed.own_scripts() {
        if let ScriptBody::FromTemplate(call) = &script.body {
            used.insert(module.source.slice(call.name.span), ());
        }
    }
    for Template { script, fits } in &module.templates {
        let Some(written) = module.parsed.template(0, script.name.text).filter(|_| *fits) else { continue };
        let lowered = if used.contains(script.name.text) { None } else { lower::script(module, script).ok() };
        visit(Context {
            bodies: vec![&script.body],
            declarer: Some(Declarer { module, script, written: &written.body, is_template: true }),
            takes_any_number: takes_any_number(&written.signature, module.source),
            ..Context::new(analysis, lowered.as_ref().unwrap_or(&nothing), usage)
        });
    }
}

/// Lists `block` and all that is inside it, in the order of the source.
fn gather<'a>(
    block: &'a Block<'a>,
    skips_ruled_out: bool,
    blocks: &mut Vec<&'a Block<'a>>,
    statements: &mut Vec<&'a Statement<'a>>,
) {
    blocks.push(block);
    for statement in block {
        statements.push(statement);
        let mut conditions = statement.expressions();
        for inner in statement.blocks() {
            let known = conditions.next().filter(|_| skips_ruled_out).and_then(evaluate).map(Value::as_float);
            if known != Some(0.0) {
                gather(inner, skips_ruled_out, blocks, statements);
            }
            if known.is_some_and(|value| value != 0.0) {
                break;
            }
        }
    }
}

fn takes_any_number(signature: &Signature, source: &Source) -> bool {
    signature.parameters.iter().any(|parameter| {
        matches!(parameter.ty, TypeName::Named(word) if source.slice(word.span).eq_ignore_ascii_case("number"))
    })
}

impl<'a> Context<'a> {
    pub(super) fn of_script(analysis: &'a Analysis<'a>, usage: &'a Usage, holder: Holder<'a>) -> Context<'a> {
        let mut context = Context { name: analysis.name, ..Context::new(analysis, &analysis.script, usage) };
        match holder {
            Holder::File => {}
            Holder::Script(id) => context.record = Some(id),
            Holder::Topic(id) => context.topic = Some(id),
        }
        if let Front::Dialect(module) = &analysis.front
            && let Some(script) = module.script(analysis.script_name())
            && let Some(ScriptBody::Written(written)) =
                module.parsed.script(script.name.text).map(|it| &it.body)
        {
            context.bodies.push(&script.body);
            context.declarer = Some(Declarer { module, script, written, is_template: false });
        }
        context
    }

    /// For the typed tree `script` alone.
    fn new(analysis: &'a Analysis<'a>, script: &'a Script<'a>, usage: &'a Usage) -> Context<'a> {
        let Analysis { source, environment, front, .. } = analysis;
        let (mut blocks, mut statements, mut expressions) = (Vec::new(), Vec::new(), Vec::new());
        // A constant or a template's argument may rule out a branch in which that value would be a mistake.
        gather(&script.body, source.is_dialect(), &mut blocks, &mut statements);
        for expression in statements.iter().flat_map(|statement| statement.expressions()) {
            expression.walk(&mut |part| expressions.push(part));
        }
        let commands = statements.iter().filter_map(|statement| match &statement.action {
            Action::Call(call) => Some((call, statement.span)),
            _ => None,
        });
        let questions = expressions.iter().filter_map(|expression| match &expression.term {
            Term::Call(call) => Some((&**call, expression.span)),
            _ => None,
        });
        let calls = commands.chain(questions).collect();
        let locals = script.locals.iter().filter(|local| local.declared_at != Span::default()).collect();
        Context {
            source,
            environment,
            usage,
            record: None,
            topic: None,
            name: None,
            front,
            bodies: Vec::new(),
            declarer: None,
            takes_any_number: false,
            text_values: &script.texts,
            locals,
            blocks,
            statements,
            expressions,
            calls,
        }
    }

    /// The calls of the engine's functions with these declared names.
    pub(super) fn calls_of(&self, names: &[&str]) -> impl Iterator<Item = (&'a Call<'a>, Span)> {
        let is_wanted = |name: &str| names.contains(&name) && !self.environment.is_games_own(name);
        self.calls.iter().copied().filter(move |(call, _)| is_wanted(&call.function.name))
    }

    pub(super) fn sets(&self) -> impl Iterator<Item = (&'a Variable<'a>, &'a Expression<'a>)> {
        self.statements.iter().filter_map(|statement| match &statement.action {
            Action::Set(variable, value) => Some((variable, value)),
            _ => None,
        })
    }

    /// Each variable that is read, with where.
    pub(super) fn loads(&self) -> impl Iterator<Item = (&'a Variable<'a>, Span)> {
        self.expressions.iter().filter_map(|expression| match &expression.term {
            Term::Load(variable) => Some((variable, expression.span)),
            _ => None,
        })
    }

    /// Those, and then each variable that is set, with the place of its new value.
    pub(super) fn variable_uses(&self) -> impl Iterator<Item = (&'a Variable<'a>, Span)> {
        self.loads().chain(self.sets().map(|(variable, value)| (variable, value.span)))
    }

    /// The stores at an index that is worked out.
    pub(super) fn element_sets(&self) -> impl Iterator<Item = (&'a Element<'a>, &'a Expression<'a>)> {
        self.statements.iter().filter_map(|statement| match &statement.action {
            Action::SetElement(element, value) => Some((&**element, value)),
            _ => None,
        })
    }

    /// The texts that a text value can be, but for the empty one.
    pub(super) fn candidates(&self, choice: &'a Choice) -> impl Iterator<Item = &'a str> {
        let texts =
            choice.candidates.iter().filter_map(|&number| self.text_values.get(number as usize).copied());
        texts.filter(|text| !text.is_empty())
    }

    /// The first line of what stands at `span`.
    pub(super) fn first_line(&self, span: Span) -> Span {
        let line = self.source.slice(span).lines().next().unwrap_or_default();
        Span { end: span.start + line.len() as u32, ..span }
    }

    pub(super) fn messages(&self) -> impl Iterator<Item = (&'a Message<'a>, Span)> {
        self.statements.iter().filter_map(|statement| match &statement.action {
            Action::Message(message) => Some((&**message, statement.span)),
            _ => None,
        })
    }

    /// The condition of every `if`, `elseif` and `while`.
    pub(super) fn conditions(&self) -> impl Iterator<Item = &'a Expression<'a>> {
        let tests = self
            .statements
            .iter()
            .filter(|statement| matches!(statement.action, Action::If(..) | Action::While(_)));
        tests.flat_map(|statement| statement.expressions())
    }

    /// Each text argument, with its parameter and its place. In a function that nothing calls, an `id` parameter is
    /// an empty text, and those are left out.
    pub(super) fn texts(&self) -> impl Iterator<Item = (&'a str, &'a Parameter, Span)> {
        self.calls.iter().flat_map(move |&(call, span)| {
            let given = call.arguments.iter().map(Argument::text).zip(call.function.passed());
            let known = given.filter(|(text, _)| *text != Some(""));
            known.filter_map(move |(text, parameter)| Some((text?, parameter, self.place_of(text?, span))))
        })
    }

    /// Where a name stands, with its quotes, or else `whole`.
    pub(super) fn place_of(&self, name: &str, whole: Span) -> Span {
        let Some(span) = self.source.span_of(name) else { return whole };
        // A bare word can touch the quote of a text next to it.
        let (before, after) = self.source.text().split_at(span.start as usize);
        let quotes = u32::from(before.ends_with('"') && after[name.len()..].starts_with('"'));
        Span { start: span.start - quotes, end: span.end + quotes }
    }

    /// The id by which other scripts know this one.
    pub(super) fn script_name(&self) -> &'a str {
        self.record.or(self.name.map(|name| name.text)).unwrap_or_default()
    }
}

impl<'a> Call<'a> {
    /// The id or the text in its first argument, if that is known.
    pub(super) fn subject(&self) -> Option<&'a str> {
        self.arguments.first()?.text()
    }

    /// The value of a numeric argument, if that is constant.
    pub(super) fn constant(&self, position: usize) -> Option<Value> {
        evaluate(self.arguments.get(position)?.number()?)
    }

    /// Whether both name the same thing in their first argument.
    pub(super) fn has_subject_of(&self, other: &Call) -> bool {
        self.subject()
            .zip(other.subject())
            .is_some_and(|(own, other)| !own.is_empty() && own.eq_ignore_ascii_case(other))
    }
}

impl<'a> Statement<'a> {
    /// The call that it is, if that is one of the function with this declared name.
    pub(super) fn call_of(&self, name: &str) -> Option<&Call<'a>> {
        match &self.action {
            Action::Call(call) if call.function.name == name => Some(call),
            _ => None,
        }
    }
}
