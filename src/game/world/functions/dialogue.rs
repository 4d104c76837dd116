//! The functions that take part in a dialogue.

use super::{Answer, DONE};
use crate::base::limits;
use crate::game::world::object::Flag;
use crate::game::world::{Event, Observer, Request, World, dialogue};

/// Outside a dialogue the answers are lost, since a greeting starts afresh.
pub(super) fn choice(world: &mut World<impl Observer>, call: &Request) -> Answer {
    let mut lost = Vec::new();
    let answers =
        world.state.conversation.as_mut().map_or(&mut lost, |conversation| &mut conversation.answers);
    for position in (0..call.arguments.len()).step_by(2) {
        if answers.len() >= limits::ANSWERS {
            return Err(format!("the choice has {} answers, and room for no more", limits::ANSWERS).into());
        }
        let label = call.text(position).to_owned();
        let number = if position + 1 < call.arguments.len() { call.int(position + 1) } else { 1 };
        answers.push(dialogue::Answer { label: label.clone(), number });
        world.observer.on_event(Event::Answer { place: answers.len(), label })?;
    }
    DONE
}

pub(super) fn goodbye(world: &mut World<impl Observer>, _: &Request) -> Answer {
    if let Some(conversation) = &mut world.state.conversation {
        conversation.is_over = true;
    }
    DONE
}

pub(super) fn force_greeting(world: &mut World<impl Observer>, call: &Request) -> Answer {
    let speaker = world.subject(call)?;
    if !world.state.objects[speaker].is(Flag::Disabled) {
        world.greet_soon(speaker)?;
    }
    DONE
}

pub(super) fn get_disposition(world: &mut World<impl Observer>, call: &Request) -> Answer {
    let actor = world.subject(call)?;
    Ok(world.disposition(actor)?.into())
}
