//! From a script of a checked module to the typed tree, which has only MWScript's `set`, `if` and `while`.
//!
//! | pass | what it does |
//! | --- | --- |
//! | [`inline`] | gives each call its own copy of the function |
//! | [`order`] | makes statements of all that an expression must do first, plain loops and branches of the others, and plain locals of arrays and records |
//! | [`exits`] | removes `break`, `continue` and a function's `return` |
//! | [`tasks`], [`waits`] | turn the body and each handler that waits into a state machine |
//! | [`texts`] | finds which texts each variable can hold |
//! | [`updates`], [`renumbering`] | add the code that takes over a game that an earlier version saved |
//! | [`locals`] | names and numbers the hidden locals |
//!
//! None of them finds a mistake in the program, but for a limit. An [`Observer`] sees what each of them makes.

mod exits;
mod fingerprint;
pub(crate) mod flow;
mod initial_values;
pub(crate) mod inline;
pub(crate) mod locals;
mod order;
mod renumbering;
mod tasks;
mod texts;
mod updates;
mod waits;

use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::limits;
use crate::base::source::Span;
use crate::compiler::checked::{Constant, Function, LocalId, Module, Script};
use crate::compiler::probes::Marks;
use crate::compiler::typed::{self, Block};
use flow::Flow;
use inline::Inlined;
use locals::Locals;
use order::Ordered;
use renumbering::Renumberer;
use texts::TextFlow;

/// Is shown the result of each pass but the last, until one of them meets a limit.
pub(crate) trait Observer<'a> {
    fn after_inline(&mut self, _script: &Inlined<'_, 'a>) {}
    fn after_order(&mut self, _body: &[Flow<'a>], _locals: &Locals<'a>) {}
    fn after_exits(&mut self, _body: &[Flow<'a>], _locals: &Locals<'a>) {}
    fn after_waits(&mut self, _body: &Block<'a>, _locals: &Locals<'a>) {}
}

struct Unobserved;

impl Observer<'_> for Unobserved {}

/// The script must have no errors.
pub(crate) fn script<'a>(
    module: &Module<'a>,
    script: &Script<'a>,
) -> Result<typed::Script<'a>, Box<Diagnostic>> {
    observed_script(module, script, &mut Unobserved)
}

/// The same as [`script`], with each pass shown to `observer`.
pub(crate) fn observed_script<'a>(
    module: &Module<'a>,
    script: &Script<'a>,
    observer: &mut dyn Observer<'a>,
) -> Result<typed::Script<'a>, Box<Diagnostic>> {
    let inlined = inline::inline(module, &script.body, None);
    lower(module, inlined, &script.initial_values, script.name.span, observer, None)
}

/// The same as [`script`], but `adjust` may add to the script once each call has its own copy of its function.
#[cfg(feature = "tools")]
pub(crate) fn adjusted_script<'a>(
    module: &Module<'a>,
    script: &Script<'a>,
    adjust: impl FnOnce(&mut Inlined<'_, 'a>),
) -> Result<typed::Script<'a>, Box<Diagnostic>> {
    let mut inlined = inline::inline(module, &script.body, None);
    adjust(&mut inlined);
    lower(module, inlined, &script.initial_values, script.name.span, &mut Unobserved, None)
}

/// The same as [`script`], with notes for a debugger.
pub(super) fn marked_script<'a>(
    module: &Module<'a>,
    script: &Script<'a>,
    marks: &mut Marks,
) -> Result<typed::Script<'a>, Box<Diagnostic>> {
    let inlined = inline::inline(module, &script.body, None);
    lower(module, inlined, &script.initial_values, script.name.span, &mut Unobserved, Some(marks))
}

/// A function as if it were a script whose hidden locals hold its arguments. This is for the lints, which would
/// otherwise never see a function that nothing calls.
pub(crate) fn function<'a>(
    module: &Module<'a>,
    function: &Function<'a>,
) -> Result<typed::Script<'a>, Box<Diagnostic>> {
    let inlined = inline::inline(module, &function.body, function.result);
    lower(module, inlined, &[], function.name.span, &mut Unobserved, None)
}

fn lower<'a>(
    module: &Module<'a>,
    inlined: Inlined<'_, 'a>,
    initial_values: &[(LocalId, Constant<'a>)],
    name: Span,
    observer: &mut dyn Observer<'a>,
    mut marks: Option<&mut Marks>,
) -> Result<typed::Script<'a>, Box<Diagnostic>> {
    observer.after_inline(&inlined);

    let mut locals = Locals::default();
    let ordered = order::order(module, &inlined, initial_values, &mut locals, marks.as_deref_mut());
    let Ordered { flows, lasting, mut pools } = ordered.ok_or_else(|| too_deep(name))?;
    locals.check_count(name)?;
    check_results_come_at_once(&flows)?;
    observer.after_order(&flows, &locals);

    let flows = exits::remove(flows, &mut locals);
    observer.after_exits(&flows, &locals);

    let mut body = waits::plain(initial_values::stores(module, &lasting, &mut locals, name), None);
    let (turns, resumable) = tasks::into_block(flows, &mut locals, name, !module.environment.is_morrowind());
    body.extend(turns);
    if depth_of(&body) > limits::BLOCK_DEPTH {
        return Err(too_deep(name));
    }
    observer.after_waits(&body, &locals);
    if let Some(marks) = &mut marks {
        marks.task_states.extend(resumable.iter().filter_map(updates::Resumable::task_and_state));
    }

    let texts = pools.texts();
    let mut text_flow = TextFlow::of(&body, &locals, &pools.tables);
    text_flow.annotate(&mut body);
    let families = renumbering::families(module, &lasting, &texts, &mut text_flow);
    let fits = !text_flow.has_given_up() && texts.len() <= limits::TEXT_VALUES && !pools.is_full();
    let families = families.filter(|_| fits).ok_or_else(|| too_many_values(name))?;

    let (mut guards, guarded) =
        updates::guards(resumable, pools.numbering(module), &mut locals, module.environment, name);
    let mut renumberer = Renumberer { module, locals: &mut locals, pools: &mut pools, script: name };
    guards.extend(families.iter().map(|family| renumberer.guard(family)));
    body.splice(0..0, waits::plain(guards, None));

    if let Some(marks) = marks {
        locals.give_positions(marks);
    }
    let initial_values = locals.initial_values();
    let waiting_tasks = if module.environment.is_morrowind() { Vec::new() } else { guarded };
    let locals = locals.finish(&mut body, module.environment, name)?;
    Ok(typed::Script {
        locals,
        body,
        calls: inlined.calls,
        texts,
        tables: pools.tables,
        initial_values,
        waiting_tasks,
    })
}

/// Whether a function waits shows only once its calls are inlined.
fn check_results_come_at_once(flows: &[Flow]) -> Result<(), Box<Diagnostic>> {
    for flow in flows {
        if let Flow::Handler(handler) = flow
            && let Some(span) = handler.entry.as_ref().and_then(|entry| entry.with_result)
            && handler.response.iter().any(Flow::waits)
        {
            let late = codes::WRONG_RETURN.at(span, "an exported function with a result cannot wait");
            return Err(Box::new(
                late.with_hint("the game needs the result at once; one without a result can wait"),
            ));
        }
    }
    Ok(())
}

fn depth_of(block: &Block) -> usize {
    block.iter().flat_map(|statement| statement.blocks()).map(|inner| 1 + depth_of(inner)).max().unwrap_or(0)
}

fn too_deep(name: Span) -> Box<Diagnostic> {
    let message =
        format!("once its functions are inlined, blocks are nested more than {} deep", limits::BLOCK_DEPTH);
    Box::new(codes::LIMIT_EXCEEDED.at(name, message))
}

fn too_many_values(name: Span) -> Box<Diagnostic> {
    let message = "this script has too many texts, enum values or constant arrays for its variables";
    Box::new(codes::LIMIT_EXCEEDED.at(name, message).with_hint("split it into several scripts"))
}
