//! Places in factions, what factions think of each other, and the player's bounty.

use super::{Answer, DONE};
use crate::game::world::factions::HIGHEST_RANK;
use crate::game::world::state::{Gauge, Standing};
use crate::game::world::stats::Stat;
use crate::game::world::{Observer, Request, World};
use crate::runtime::vm::HostError;

/// The faction is the first id among the arguments, which may follow an amount. With none named, it is the actor's
/// own. For an actor that no plugin describes, that is a faction named like the actor.
fn faction(world: &mut World<impl Observer>, call: &Request) -> Result<String, HostError> {
    if let Some(position) = [0, 1].into_iter().find(|&position| !call.text(position).is_empty()) {
        return Ok(call.id(position));
    }
    let actor = world.subject_mut(call)?;
    let own = if actor.record.is_some() { actor.faction().unwrap_or_default() } else { &actor.id };
    Ok(own.to_ascii_lowercase())
}

/// `None` for the faction of an actor that has none.
fn standing<'a>(
    world: &'a mut World<impl Observer>,
    call: &Request,
) -> Result<Option<&'a mut Standing>, HostError> {
    let faction = faction(world, call)?;
    Ok((!faction.is_empty()).then(|| world.state.factions.entry(faction).or_default()))
}

fn change_standing(
    world: &mut World<impl Observer>,
    call: &Request,
    change: impl FnOnce(&mut Standing),
) -> Answer {
    if let Some(standing) = standing(world, call)? {
        change(standing);
    }
    DONE
}

/// The last rank that has a name.
fn highest_rank(world: &World<impl Observer>, faction: &str) -> Result<i32, HostError> {
    let names = world.library.store().faction(faction)?.unwrap_or_default().rank_names;
    Ok(names.iter().rposition(|name| !name.is_empty()).map_or(HIGHEST_RANK, |rank| rank as i32))
}

pub(super) fn get_rank(world: &mut World<impl Observer>, call: &Request) -> Answer {
    Ok(standing(world, call)?.and_then(|standing| standing.rank).unwrap_or(-1).into())
}

pub(super) fn join(world: &mut World<impl Observer>, call: &Request) -> Answer {
    change_standing(world, call, |standing| standing.rank = standing.rank.or(Some(0)))
}

pub(super) fn raise_rank(world: &mut World<impl Observer>, call: &Request) -> Answer {
    let faction = faction(world, call)?;
    let highest = highest_rank(world, &faction)?;
    change_standing(world, call, |standing| {
        standing.rank = Some(standing.rank.map_or(0, |rank| rank.saturating_add(1).min(highest)));
    })
}

/// From the lowest rank, the player leaves the faction, which also ends an expulsion.
pub(super) fn lower_rank(world: &mut World<impl Observer>, call: &Request) -> Answer {
    change_standing(world, call, |standing| match standing.rank {
        Some(rank) if rank > 0 => standing.rank = Some(rank - 1),
        Some(_) => (standing.rank, standing.is_expelled) = (None, false),
        None => {}
    })
}

pub(super) fn get_reputation(world: &mut World<impl Observer>, call: &Request) -> Answer {
    Ok(standing(world, call)?.map_or(0, |standing| standing.reputation).into())
}

pub(super) fn set_reputation(world: &mut World<impl Observer>, call: &Request) -> Answer {
    change_standing(world, call, |standing| standing.reputation = call.int(0))
}

pub(super) fn mod_reputation(world: &mut World<impl Observer>, call: &Request) -> Answer {
    change_standing(world, call, |standing| {
        standing.reputation = standing.reputation.wrapping_add(call.int(0))
    })
}

pub(super) fn is_expelled(world: &mut World<impl Observer>, call: &Request) -> Answer {
    Ok(standing(world, call)?.is_some_and(|standing| standing.is_expelled).into())
}

pub(super) fn expel(world: &mut World<impl Observer>, call: &Request) -> Answer {
    change_standing(world, call, |standing| standing.is_expelled = true)
}

pub(super) fn clear_expelled(world: &mut World<impl Observer>, call: &Request) -> Answer {
    change_standing(world, call, |standing| standing.is_expelled = false)
}

pub(super) fn get_reaction(world: &mut World<impl Observer>, call: &Request) -> Answer {
    Ok(world.reaction(call.text(0), call.text(1))?.into())
}

pub(super) fn set_reaction(world: &mut World<impl Observer>, call: &Request) -> Answer {
    change_standing(world, call, |standing| _ = standing.reactions.insert(call.id(1), call.int(2)))
}

pub(super) fn mod_reaction(world: &mut World<impl Observer>, call: &Request) -> Answer {
    let reaction = world.reaction(call.text(0), call.text(1))?.wrapping_add(call.int(2));
    change_standing(world, call, |standing| _ = standing.reactions.insert(call.id(1), reaction))
}

pub(super) fn same_faction(world: &mut World<impl Observer>, call: &Request) -> Answer {
    let actor = world.subject(call)?;
    let faction = world.state.objects[actor].faction();
    Ok(faction.is_some_and(|faction| world.player_rank(faction).is_some()).into())
}

pub(super) fn raise_own_rank(world: &mut World<impl Observer>, call: &Request) -> Answer {
    change_own_rank(world, call, 1)
}

pub(super) fn lower_own_rank(world: &mut World<impl Observer>, call: &Request) -> Answer {
    change_own_rank(world, call, -1)
}

fn change_own_rank(world: &mut World<impl Observer>, call: &Request, change: i32) -> Answer {
    let index = world.subject(call)?;
    let actor = &world.state.objects[index];
    if let Some(faction) = actor.faction() {
        let rank = actor.rank().saturating_add(change).clamp(0, highest_rank(world, faction)?);
        world.set_stat(index, &Stat::FactionRank, rank as f32)?;
    }
    DONE
}

pub(super) fn get_bounty(world: &mut World<impl Observer>, _: &Request) -> Answer {
    Ok(world.state.bounty().into())
}

/// A bounty is a whole number.
pub(super) fn set_bounty(world: &mut World<impl Observer>, call: &Request) -> Answer {
    world.state.gauges.insert(Gauge::PCCrimeLevel, call.int(0) as f32);
    DONE
}

pub(super) fn mod_bounty(world: &mut World<impl Observer>, call: &Request) -> Answer {
    *world.state.gauges.entry(Gauge::PCCrimeLevel).or_default() += call.int(0) as f32;
    DONE
}
