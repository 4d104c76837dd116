//! What the engine's functions do in the simulation.
//!
//! To simulate another function, give it a line in `table`. If no [`Handler`] fits, write a function in the file
//! for its topic, and name that with [`Handler::Run`].

mod actors;
mod cells;
mod declared;
mod dialogue;
mod factions;
mod game;
mod items;
mod lists;
mod motion;
mod objects;
mod placing;
mod quests;
mod sounds;
mod table;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use super::object::{AiPackage, Flag, Object, ObjectIndex};
use super::state::Control;
use super::stats::Stat;
use super::{Observer, Request, World};
use crate::base::value::Value;
use crate::compiler::environment::Environment;
use crate::runtime::vm::HostError;

type Answer = Result<Value, HostError>;

/// What a function without a result answers.
const DONE: Answer = Ok(Value::Int(0));

/// A part of the fault of a global script that has no target.
pub(super) const NEEDS_AN_OBJECT: &str = "needs an object";

/// The engine's functions that can be called on an object, and yet do without one.
#[rustfmt::skip]
const OBJECT_IS_OPTIONAL: [&str; 20] = [
    "GetItemCount", "GetDistance", "GetSoundPlaying", "Journal", "StartScript", "ShowRestMenu", "ShowVars", "Show",
    "BetaComment", "ShowSceneGraph", "GetPCRank", "PCJoinFaction", "PCRaiseRank", "PCLowerRank", "GetPCFacRep",
    "SetPCFacRep", "ModPCFacRep", "PCExpelled", "PCExpell", "PCClearExpelled",
];

/// How the world carries out a function. Functions that differ only in what they act on share a variant.
pub(super) enum Handler<O> {
    Run(fn(&mut World<'_, O>, &Request) -> Answer),
    /// It changes nothing that a script can see, so the call is only reported.
    Logged,

    GetStat(Stat),
    GetStatRatio(Stat),
    SetStat(Stat),
    ModStat(Stat),
    ModCurrentStat(Stat),

    GetFlag(Flag),
    SetFlag(Flag),
    ClearFlag(Flag),

    GetControlDisabled(Control),
    DisableControl(Control),
    EnableControl(Control),

    StartPackage(AiPackage),
}

impl<O: Observer> Handler<O> {
    pub(super) fn call(&self, world: &mut World<'_, O>, call: &Request) -> Answer {
        match self {
            Handler::Run(function) => return function(world, call),
            Handler::Logged => {}

            Handler::GetStat(stat) => return Ok(world.subject_mut(call)?.stat(stat).into()),
            Handler::GetStatRatio(stat) => return Ok(world.subject_mut(call)?.stat_ratio(stat).into()),
            Handler::SetStat(stat) => {
                let actor = world.subject(call)?;
                world.set_stat(actor, stat, call.float(0))?;
            }
            Handler::ModCurrentStat(stat) if stat.is_dynamic() => {
                world.subject_mut(call)?.change_current(stat, call.float(0));
            }
            Handler::ModStat(stat) | Handler::ModCurrentStat(stat) => {
                let actor = world.subject(call)?;
                world.change_stat(actor, stat, call.float(0))?;
            }

            Handler::GetFlag(flag) => return Ok(world.subject_mut(call)?.is(*flag).into()),
            Handler::SetFlag(flag) => world.subject_mut(call)?.set(*flag),
            Handler::ClearFlag(flag) => {
                world.subject_mut(call)?.clear(*flag);
            }

            Handler::GetControlDisabled(control) => {
                return Ok(world.state.disabled_controls.contains(control).into());
            }
            Handler::DisableControl(control) => {
                world.state.disabled_controls.insert(control.clone());
            }
            Handler::EnableControl(control) => {
                world.state.disabled_controls.remove(control);
            }

            Handler::StartPackage(package) => actors::start_package(world, call, *package)?,
        }
        DONE
    }
}

/// The handler of the function with this declared name, or `None` if it is not simulated.
pub(super) fn handler_for<O: Observer>(name: &str) -> Option<Handler<O>> {
    for (listed, handler) in table::handlers() {
        if listed == name {
            return Some(handler);
        }
    }
    declared::handler_for(name)
}

/// How much of a function the world carries out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Support {
    Simulated,
    Logged,
    NotSimulated,
}

/// `name` is the function's declared name.
pub(crate) fn support_for(name: &str) -> Support {
    match handler_for::<()>(name) {
        Some(Handler::Logged) => Support::Logged,
        Some(_) => Support::Simulated,
        None => Support::NotSimulated,
    }
}

impl<O: Observer> World<'_, O> {
    /// The object that a call is about: the one before `->`, or else the script's own.
    pub(super) fn subject(&mut self, call: &Request) -> Result<ObjectIndex, HostError> {
        if let Some(id) = &call.on {
            return self.find_or_create(id);
        }
        let name = &call.function;
        self.current_object().ok_or_else(|| {
            format!("`{name}` {NEEDS_AN_OBJECT}, and this global script has none; write `id->{name}`").into()
        })
    }

    fn subject_mut(&mut self, call: &Request) -> Result<&mut Object, HostError> {
        let subject = self.subject(call)?;
        Ok(&mut self.state.objects[subject])
    }

    /// `None` for a call without a reference in a global script that has no target.
    fn optional_subject(&mut self, call: &Request) -> Result<Option<ObjectIndex>, HostError> {
        match &call.on {
            Some(id) => self.find_or_create(id).map(Some),
            None => Ok(self.current_object()),
        }
    }

    /// Faults where the engine would for lack of an object, even if the function is not simulated.
    pub(super) fn require_object_for(&mut self, call: &Request) -> Result<(), HostError> {
        static ENGINE: LazyLock<Environment> = LazyLock::new(Environment::morrowind);
        if call.on.is_none()
            && self.current_object().is_none()
            && ENGINE
                .functions()
                .named(&call.function)
                .is_some_and(|function| function.opcode_with_reference.is_some())
            && !OBJECT_IS_OPTIONAL.contains(&&*call.function)
        {
            self.subject(call)?;
        }
        Ok(())
    }
}
