use super::prelude::*;
use crate::compiler::typed::Statement;

lint! {
    /// A global script gives an item, shows a message or the like in every frame, and nothing stops it. This is also
    /// reported if such a script stops only another script, which nothing starts. A global script is a start script, or
    /// one that a loaded file starts.
    Always "never-stops"
}

/// The functions that do more harm with each call.
const PILING_UP: [&str; 13] = [
    "AddItem",
    "AddSoulGem",
    "Cast",
    "Drop",
    "ExplodeSpell",
    "ForceGreeting",
    "PlaceAtMe",
    "PlaceAtPC",
    "PlaceItem",
    "PlaceItemCell",
    "PlaySound",
    "PCRaiseRank",
    "Say",
];

fn check(context: &Context, found: &mut Diagnostics) {
    let (name, calls) = (context.script_name(), &context.usage.calls);
    let is_global = |script| context.environment.is_start_script(script) || calls.starts(script);
    if !is_global(name) || calls.stops(name) {
        return;
    }
    let hint = format!("to run it once, end it with `StopScript {}`", crate::base::name::spelling(name));
    let mut stops =
        context.calls_of(&["StopScript"]).filter_map(|(call, span)| Some((call.subject()?, span)));
    let mut every_frame = context.blocks[0].iter().take_while(|statement| !may_end_run(statement));
    if let Some(statement) = every_frame.find(|statement| piles_up(statement)) {
        let mut endless =
            LINT.at(statement.span, format!("this happens in every frame, since nothing stops `{name}`"));
        if let Some((_, span)) = stops.next() {
            endless = endless.with_related(span, "this stops another script");
        }
        found.push(endless.with_hint(hint));
    } else if let Some((other, span)) =
        stops.find(|&(other, _)| context.environment.script(other).is_some() && !is_global(other))
    {
        let message = format!("this stops `{other}`, which nothing starts, and nothing stops `{name}`");
        found.push(LINT.at(span, message).with_hint(hint));
    }
}

/// A return while a menu is open does not count, since the rest still runs in every frame of play.
fn may_end_run(statement: &Statement) -> bool {
    let asks_for_menu = |condition: &Expression| condition.any(&|part| part.call_of("MenuMode").is_some());
    if let Action::If(branches, otherwise) = &statement.action
        && otherwise.is_empty()
        && branches.iter().all(|branch| asks_for_menu(&branch.condition) && branch.body.len() == 1)
        && branches.iter().all(|branch| matches!(branch.body[0].action, Action::Return))
    {
        return false;
    }
    matches!(statement.action, Action::Return) || statement.blocks().flatten().any(may_end_run)
}

fn piles_up(statement: &Statement) -> bool {
    match &statement.action {
        Action::Message(_) => true,
        Action::Call(call) => {
            let name = &*call.function.name;
            // A change by an amount that is worked out is often meant for every frame.
            let changes_by_constant =
                name.starts_with("Mod") && call.constant(0).is_some_and(|by| by.as_float() != 0.0);
            changes_by_constant || PILING_UP.contains(&name)
        }
        _ => false,
    }
}
