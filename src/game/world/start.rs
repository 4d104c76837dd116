//! What a new game starts with.

use super::event_locals::EventLocal;
use super::object::{Object, PLAYER};
use super::{Observer, World};
use crate::compiler::environment::Environment;
use crate::game::plugin::store::{Store, StoreError};
use crate::runtime::vm::HostError;

/// The game starts this script unasked.
const MAIN: &str = "Main";

/// What is there before the player goes anywhere. Finding it takes a pass over the load order, so one is made for
/// all the worlds of a run.
pub(crate) struct Cast {
    /// The scripted objects that no plugin places. They stay with the player, so that their scripts can be tried.
    stand_ins: Vec<String>,
    start_scripts: Vec<String>,
}

impl Cast {
    /// It has only the scripts that are wanted, and their objects.
    ///
    /// # Errors
    /// If a cell is damaged.
    pub(crate) fn new(
        environment: &Environment,
        store: &Store,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<Cast, StoreError> {
        // Where there are cells, an item that is in none is in an inventory or nowhere.
        let has_cells = !store.cells()?.all.is_empty();
        let mut stand_ins = Vec::new();
        for (object, script) in environment.scripted_objects() {
            if is_wanted(script)
                && !(has_cells && environment.is_item(object))
                && store.count_references(object, 1)? == 0
            {
                stand_ins.push(object.to_owned());
            }
        }
        let start_scripts = environment.start_scripts().chain([MAIN]).filter(|script| is_wanted(script));
        Ok(Cast { stand_ins, start_scripts: start_scripts.map(str::to_owned).collect() })
    }
}

impl<O: Observer> World<'_, O> {
    /// # Errors
    /// If a script cannot be loaded, a record is damaged, or there are too many objects.
    pub(crate) fn populate(&mut self, cast: &Cast) -> Result<(), HostError> {
        self.state.objects[PLAYER].record = self.record("player")?;
        self.start_from_record(PLAYER)?;
        // What the player has from the start has not been added.
        for item in self.state.objects.indexes() {
            self.set_event_local(item, EventLocal::Added, false);
        }
        for id in &cast.stand_ins {
            if self.state.objects.with_id(id).is_empty() {
                self.create(Object::new(id))?;
            }
        }
        cast.start_scripts.iter().try_for_each(|script| self.start_script(script, None))
    }
}
