//! From the live state to the saved form.

use std::collections::BTreeMap;

use super::schema;
use crate::base::value::Value;
use crate::game::plugin::store::{CellId, Destination};
use crate::game::world::cells::CellState;
use crate::game::world::clock::Date;
use crate::game::world::object::{AiPackage, Flag, Object};
use crate::game::world::scripts::ScriptCopy;
use crate::game::world::state::Standing;
use crate::game::world::stats::Stats;
use crate::game::world::{Observer, World};

pub(super) fn state(world: &World<impl Observer>) -> schema::State {
    let state = &world.state;
    schema::State {
        random: state.random.state.cast_signed(),
        buttons: state.buttons.clone(),
        pressed: state.pressed,
        menu_open: state.menu_open,
        cell_changed: state.cell_changed,
        cell_changing: false,
        draws: state.draws.state.cast_signed(),
        true_date: state.true_date.map(|Date { hour, day, month, year }| schema::Date {
            hour,
            day,
            month,
            year,
        }),
        nearby: state.nearby.iter().map(|index| index.0).collect(),
        cells: state.cells.iter().map(|(id, live)| cell(id, live)).collect(),
        unplaced: state.unplaced.clone(),
        stock: state.stock.clone(),
        lists: state.lists.clone(),
        faulted: state.faulted.clone(),
        conversation: state.conversation.as_ref().map(Into::into),
        journal_entries: state.journal_entries.iter().map(Into::into).collect(),
        assumptions: state.assumptions.clone(),
        topics: state.topics.clone(),
        disabled_controls: state.disabled_controls.iter().map(ToString::to_string).collect(),
        variables: state.variables.iter().map(|(name, &value)| (name.clone(), number(value))).collect(),
        journal: state.journal.clone(),
        deaths: state.deaths.clone(),
        factions: state.factions.iter().map(|(id, live)| (id.clone(), standing(live))).collect(),
        gauges: state.gauges.iter().map(|(gauge, &value)| (gauge.to_string(), value)).collect(),
        objects: state.objects.iter().map(object).collect(),
        scripts: state.scripts.iter().map(|live| script(live, world)).collect(),
    }
}

fn cell_id(id: &CellId) -> schema::CellId {
    match *id {
        CellId::Interior(ref name) => schema::CellId::Interior(name.clone()),
        CellId::Exterior(x, y) => schema::CellId::Exterior([x, y]),
    }
}

fn cell(id: &CellId, state: &CellState) -> schema::Cell {
    schema::Cell {
        id: cell_id(id),
        name: state.name.clone(),
        visited: state.is_visited,
        met: state.met.clone(),
        water_level: state.water_level,
    }
}

fn standing(standing: &Standing) -> schema::Standing {
    schema::Standing {
        rank: standing.rank,
        reputation: standing.reputation,
        expelled: standing.is_expelled,
        reactions: standing.reactions.clone(),
    }
}

fn object(object: &Object) -> schema::Object {
    schema::Object {
        id: object.id.clone(),
        script: object.script.map(|index| index.0),
        cell: object.cell.as_ref().map(cell_id),
        reference: object.reference,
        count: Some(object.count).filter(|&count| count != 1),
        key: object.key.clone(),
        destination: object.destination.clone().map(|Destination { interior, placement }| {
            schema::Destination { interior, position: placement.position, rotation: placement.rotation }
        }),
        next_ai_package: object.next_ai_package.map(AiPackage::number),
        holder: object.holder.map(|index| index.0),
        position: object.pose.position.0,
        angle: object.pose.angle.0,
        start: [object.starting_pose.position.0, object.starting_pose.angle.0],
        scale: object.scale,
        target: object.combat_target.clone(),
        ai_package: object.ai_package.map(AiPackage::number),
        flags: object.flags.iter().copied().map(flag).collect(),
        equipped: object.inventory.equipped.clone(),
        spells: object.spells.clone(),
        sounds: object.looping_sounds.clone(),
        inventory: object.inventory.counts.clone(),
        stats: stats(&object.stats),
    }
}

fn stats(stats: &Stats) -> BTreeMap<String, f32> {
    let mut saved = BTreeMap::new();
    for (stat, &value) in &stats.current {
        saved.insert(stat.to_string(), value);
    }
    for (stat, &value) in &stats.maximum {
        saved.insert(format!("{}{stat}", schema::MAXIMUM_PREFIX), value);
    }
    saved
}

fn flag(flag: Flag) -> schema::Flag {
    match flag {
        Flag::Disabled => schema::Flag::Disabled,
        Flag::Deleted => schema::Flag::Deleted,
        Flag::Locked => schema::Flag::Locked,
        Flag::Dying => schema::Flag::Dying,
        Flag::Opened => schema::Flag::Opened,
        Flag::FollowsPlayer => schema::Flag::FollowsPlayer,
        Flag::Guest => schema::Flag::Guest,
        Flag::Dead => schema::Flag::Dead,
        Flag::JustDied => schema::Flag::JustDied,
        Flag::Murdered => schema::Flag::Murdered,
        Flag::KnockedOut => schema::Flag::KnockedOut,
        Flag::JustKnockedOut => schema::Flag::JustKnockedOut,
        Flag::HoldsActivation => schema::Flag::HoldsActivation,
        Flag::JustActivated => schema::Flag::JustActivated,
        Flag::AwaitsActivate => schema::Flag::AwaitsActivate,
        Flag::Attacked => schema::Flag::Attacked,
        Flag::TalkedToPlayer => schema::Flag::TalkedToPlayer,
        Flag::ForceRun => schema::Flag::ForceRun,
        Flag::ForceJump => schema::Flag::ForceJump,
        Flag::ForceMoveJump => schema::Flag::ForceMoveJump,
        Flag::ForceSneak => schema::Flag::ForceSneak,
    }
}

fn script(script: &ScriptCopy, world: &World<impl Observer>) -> schema::ScriptCopy {
    let mut locals = BTreeMap::new();
    let program = world.program_of(script);
    if let Some(program) = program {
        for (name, local) in program.locals() {
            locals.insert(name.to_ascii_lowercase(), number(script.instance.get(local)));
        }
    }
    schema::ScriptCopy {
        id: script.id.clone(),
        is_global: script.is_global,
        object: script.object.map(|index| index.0),
        is_running: script.is_running,
        has_run: script.has_run,
        slots: match program {
            Some(program) if program.symbols().is_some() => Vec::new(),
            Some(program) => program.unnamed_locals(&script.instance),
            None => script.instance.locals.clone(),
        },
        locals,
        texts: script.instance.made.texts.clone(),
    }
}

fn number(value: Value) -> schema::Number {
    match value {
        Value::Int(int) => schema::Number::Int(int),
        Value::Float(float) => schema::Number::Float(float),
    }
}
