//! The state of instances and engines, kept by name so that it outlasts changes to the scripts.

use std::collections::BTreeMap;

use super::arguments::Passed;
use super::entry::Pending;
use super::layout::{Cell, Layout};
use super::question::Conversation;
use super::{Data, Engine, Error, Script, ScriptInstance};
use crate::base::name::NameMap;
use crate::base::value::Value;
use crate::compiler::environment::ASKING_GLOBAL;
use crate::runtime::bytecode::variables::VariableType;

const VERSION: u32 = 1;

/// All that a [`ScriptInstance`] holds, even in the middle of a wait. The feature `serde` lets you write and read it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct SavedInstance {
    version: u32,
    script: String,
    /// That of the script's bytecode.
    checksum: u32,
    locals: BTreeMap<String, Data>,
    /// The locals of a script that was loaded without symbols.
    unnamed: Vec<u32>,
    made_texts: Vec<String>,
    first_text_slot: u32,
    conversation: Conversation,
    pending: Vec<Pending>,
}

/// An [`Engine`]'s globals, its random numbers and the instances that it keeps. The feature `serde` lets you write and
/// read it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct SavedEngine {
    version: u32,
    globals: BTreeMap<String, Data>,
    /// In halves, since some formats have no `u64`.
    random: [u32; 2],
    /// Those that were loaded, which tells a script that is new from one that had not been started.
    scripts: Vec<String>,
    instances: Vec<(String, SavedInstance)>,
}

/// A saved instance that has been fitted to a version of its script.
pub(super) struct Restored {
    pub(super) instance: ScriptInstance,
    /// The names of what has no place in that version.
    pub(super) lost: Vec<String>,
}

fn check_version(version: u32) -> Result<(), Error> {
    if version == VERSION {
        return Ok(());
    }
    Err(Error::Mismatch(format!(
        "the saved state has version {version}, and this release of Scrib reads only {VERSION}"
    )))
}

impl ScriptInstance {
    /// A copy of its state.
    pub fn save(&self) -> SavedInstance {
        let (layout, stored) = (&self.script.0.layout, self.locals.stored());
        let lasting =
            layout.cells.iter().filter(|(_, cell)| !cell.describes_code && cell.ty != VariableType::MadeText);
        SavedInstance {
            version: VERSION,
            script: self.script.name().to_owned(),
            checksum: self.script.0.checksum,
            locals: lasting
                .filter_map(|(name, &cell)| Some((name.to_owned(), layout.decode(cell, self)?)))
                .collect(),
            unnamed: if self.script.symbols().is_none() {
                self.script.0.program.unnamed_locals(stored)
            } else {
                Vec::new()
            },
            made_texts: stored.made.texts.clone(),
            first_text_slot: stored.made.first_slot,
            conversation: self.conversation.clone(),
            pending: self.pending.clone(),
        }
    }

    /// Takes on a saved state, which may be that of another version of the script.
    ///
    /// A variable, element or field gets its saved value if it still has that name and can hold the value. The others
    /// have their initial values. A wait goes on unless the waits around it have changed: then its handler stops,
    /// or the script's body starts again. Gives the names of the locals and events that were saved
    /// and have no place now. A wait that cannot go on is listed as `Handler.wait`, or in the body as `wait`.
    ///
    /// # Errors
    ///
    /// [`Error::Mismatch`] if a later release of Scrib saved it, or if the script has changed and one of its versions
    /// was loaded without symbols. The instance stays as it was.
    pub fn restore(&mut self, saved: &SavedInstance) -> Result<Vec<String>, Error> {
        saved.check_fits(&self.script)?;
        let restored = saved.restored_with(&self.script);
        *self = restored.instance;
        Ok(restored.lost)
    }

    /// The waits that its next run will find to be of another version of the script.
    fn stopped_waits(&self) -> Vec<String> {
        let number = |local: &str| self.get(local).map_or(0, Value::as_int);
        let tasks = self.script.symbols().into_iter().flat_map(|symbols| &symbols.waiting_tasks);
        let stopped = tasks
            .filter(|task| number(&task.state) != 0 && ![0, task.fingerprint].contains(&number(&task.guard)));
        stopped
            .map(|task| task.handler.as_ref().map_or("wait".to_owned(), |handler| format!("{handler}.wait")))
            .collect()
    }
}

impl SavedInstance {
    /// The name of the script that it was saved from.
    pub fn script_name(&self) -> &str {
        &self.script
    }

    fn check_fits(&self, script: &Script) -> Result<(), Error> {
        check_version(self.version)?;
        let fits = match script.symbols() {
            Some(_) => self.unnamed.is_empty(),
            None => self.locals.is_empty() && self.checksum == script.0.checksum,
        };
        if fits {
            Ok(())
        } else {
            Err(Error::Mismatch(
                "without symbols, a saved state fits only the very script that it came from".to_owned(),
            ))
        }
    }

    pub(super) fn restored_with(&self, script: &Script) -> Restored {
        let (mut instance, mut lost) = (script.instantiate(), Vec::new());
        let (layout, is_same_code) = (&script.0.layout, self.checksum == script.0.checksum);
        if is_same_code && script.symbols().is_none() {
            instance.locals_mut().locals.clone_from(&self.unnamed);
        }
        for (name, data) in &self.locals {
            match layout.cells.get(name) {
                Some(cell) if cell.describes_code => {}
                Some(&cell) if let Some(value) = exact_value(layout, cell, data) => {
                    instance.locals_mut().set(cell.local, value)
                }
                _ => lost.push(name.clone()),
            }
        }
        lost.extend(instance.stopped_waits());
        instance.locals_mut().made.texts.clone_from(&self.made_texts);
        let after_all = self.made_texts.len() as u32;
        instance.locals_mut().made.first_slot =
            if is_same_code { self.first_text_slot.min(after_all) } else { after_all };
        instance.conversation.clone_from(&self.conversation);
        if !is_same_code {
            instance.conversation.withdraw();
        }
        for pending in &self.pending {
            if script.0.entries.can_take(pending) {
                instance.pending.push(pending.clone())
            } else {
                lost.push(pending.name.clone())
            }
        }
        Restored { instance, lost }
    }
}

/// What to store in `cell`, unless that would change the value.
fn exact_value(layout: &Layout, cell: Cell, data: &Data) -> Option<Value> {
    let value = layout.encode(cell, Passed::Data(data)).ok()?;
    (value.kind() == cell.local.ty().kind() && !cell.cuts_off(value)).then_some(value)
}

impl<G> Engine<G> {
    /// A copy of its state. Instances that you keep yourself have their own [`save`](ScriptInstance::save).
    pub fn save(&self) -> SavedEngine {
        let names = self.environment.global_names().filter(|&name| name != ASKING_GLOBAL);
        let random = self.bindings.services.random.state;
        SavedEngine {
            version: VERSION,
            globals: names.filter_map(|name| Some((name.to_owned(), self.global(name)?.into()))).collect(),
            random: [(random >> 32) as u32, random as u32],
            scripts: self.scripts.names().map(str::to_owned).collect(),
            instances: self.instances().map(|(name, instance)| (name.to_owned(), instance.save())).collect(),
        }
    }

    /// Takes on a saved state. Compile or load the scripts first: each saved instance is
    /// [restored](ScriptInstance::restore) with the version of its script that the engine's instances run, or else
    /// with the one that was loaded last.
    ///
    /// They replace the instances that the engine keeps, except those of scripts that are newer than the save, which
    /// start again. Gives the names of what was saved and has no place now, such as `gold` or `Guard.mood`.
    ///
    /// # Errors
    ///
    /// The same as [`ScriptInstance::restore`]. The engine stays as it was.
    pub fn restore(&mut self, saved: &SavedEngine) -> Result<Vec<String>, Error> {
        check_version(saved.version)?;
        let (mut named, mut lost) = (NameMap::default(), Vec::new());
        let in_use: NameMap<&Script> =
            self.instances().map(|(_, instance)| (instance.script.name(), &instance.script)).collect();
        for (name, instance) in &saved.instances {
            let Some(script) = in_use.get(&instance.script).copied().or(self.script(&instance.script)) else {
                lost.push(name.clone());
                continue;
            };
            instance.check_fits(script)?;
            let restored = instance.restored_with(script);
            named.insert(name.clone(), Some(restored.instance));
            lost.extend(restored.lost.iter().map(|part| format!("{name}.{part}")));
        }
        let known: NameMap<()> = saved.scripts.iter().map(|name| (name, ())).collect();
        for (name, instance) in self.instances() {
            if !known.contains(instance.script.name()) && !named.contains(name) {
                named.insert(name.to_owned(), Some(instance.script.instantiate()));
            }
        }
        self.bindings.named = named;
        self.bindings.services.random.state = u64::from(saved.random[0]) << 32 | u64::from(saved.random[1]);
        self.restore_globals(&saved.globals, &mut lost);
        Ok(lost)
    }

    fn restore_globals(&mut self, saved: &BTreeMap<String, Data>, lost: &mut Vec<String>) {
        for global in self.environment.global_names().filter_map(|name| self.environment.global(name)) {
            self.bindings.set_global(&global.name, Value::Float(global.initial));
        }
        for (name, data) in saved {
            let is_kept = match Passed::Data(data).simplified() {
                Passed::Number(value) => self.set_global(name, value).is_ok(),
                _ => false,
            };
            if !is_kept {
                lost.push(name.clone());
            }
        }
    }
}
