//! Everything that changes as the game is played. What is added here must also be added to `save`.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use strum::{Display, EnumString};

use super::cells::CellState;
use super::clock::Date;
use super::dialogue::{Assumption, Conversation, JournalEntry};
use super::object::{Object, ObjectIndex, Objects, PLAYER};
use super::scripts::{ScriptCopy, ScriptIndex};
use super::space::FIRST_CELL;
use crate::base::random::Generator;
use crate::base::value::Value;
use crate::game::plugin::store::CellId;

/// Ids and variables' names are in lower case.
#[derive(Debug, Default)]
pub(super) struct State {
    pub(super) random: Generator,
    /// For levelled lists, so that what a cell holds does not change what `Random` gives.
    pub(super) draws: Generator,
    /// Set while the globals of the calendar hold what a script has written, which may be no date.
    pub(super) true_date: Option<Date>,
    /// Those of the open message box.
    pub(super) buttons: Vec<String>,
    /// One slot for the whole game, which reading empties.
    pub(super) pressed: Option<usize>,
    pub(super) menu_open: bool,
    /// The player has changed cell, and no frame has ended since.
    pub(super) cell_changed: bool,
    pub(super) conversation: Option<Conversation>,
    pub(super) journal_entries: Vec<JournalEntry>,
    /// Each with the id of its actor, in the order in which they were made.
    pub(super) assumptions: Vec<(String, Assumption)>,
    pub(super) topics: BTreeSet<String>,
    pub(super) disabled_controls: BTreeSet<Control>,
    /// Globals that have been set, and the members of scripts that are not loaded, as `owner.name`.
    pub(super) variables: BTreeMap<String, Value>,
    pub(super) journal: BTreeMap<String, i32>,
    pub(super) deaths: BTreeMap<String, i32>,
    pub(super) factions: BTreeMap<String, Standing>,
    pub(super) gauges: BTreeMap<Gauge, f32>,
    pub(super) objects: Objects,
    /// In the order in which their scripts run. Some may have gone since the frame began.
    pub(super) nearby: Vec<ObjectIndex>,
    pub(super) cells: BTreeMap<CellId, CellState>,
    /// The ids whose references are ignored, since a world that was saved without cells has its own objects for them.
    pub(super) unplaced: BTreeSet<String>,
    /// What the records of containers and actors hold, where scripts have changed that.
    pub(super) stock: BTreeMap<String, BTreeMap<String, i32>>,
    /// The entries of the levelled lists that scripts have changed, each with its level.
    pub(super) lists: BTreeMap<String, Vec<(String, i32)>>,
    pub(super) scripts: Vec<ScriptCopy>,
    /// The global ones among `scripts`, which run in this order.
    pub(super) global_scripts: BTreeMap<Rc<str>, ScriptIndex>,
    /// For each script that has faulted, the ids of the objects on which it did. For a global script it is empty.
    pub(super) faulted: BTreeMap<String, BTreeSet<String>>,
}

impl State {
    pub(super) fn new(seed: u64) -> State {
        let (random, draws) = (Generator { state: seed }, Generator { state: !seed });
        let mut state = State { random, draws, ..State::default() };
        state.objects.push(Object { cell: Some(FIRST_CELL.clone()), ..Object::new("player") });
        state.enlist(PLAYER);
        state
    }

    pub(super) fn bounty(&self) -> f32 {
        self.gauges.get(&Gauge::PCCrimeLevel).copied().unwrap_or(0.0)
    }

    pub(super) fn is_in_menu(&self) -> bool {
        self.menu_open || self.conversation.is_some() || !self.buttons.is_empty()
    }
}

/// Something that the player can be kept from doing, by the name after `Disable`. Saved worlds hold that name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Display, EnumString)]
pub(super) enum Control {
    PlayerControls,
    PlayerFighting,
    PlayerJumping,
    PlayerLooking,
    PlayerMagic,
    PlayerViewSwitch,
    VanityMode,
    Teleporting,
    Levitation,
    /// One that only a declaration file or a saved world names.
    #[strum(default)]
    Other(Rc<str>),
}

/// A number of the game as a whole, by the name after `Get`. Saved worlds hold that name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Display, EnumString)]
pub(super) enum Gauge {
    PCCrimeLevel,
    /// The level in every interior that has none of its own. Only a world that was saved without cells has it.
    WaterLevel,
    /// One that only a saved world names.
    #[strum(default)]
    Other(Rc<str>),
}

/// The player's place in a faction, and that faction's feelings.
#[derive(Debug, Default)]
pub(super) struct Standing {
    /// `None` if the player is not a member.
    pub(super) rank: Option<i32>,
    pub(super) reputation: i32,
    pub(super) is_expelled: bool,
    /// By the other faction's id.
    pub(super) reactions: BTreeMap<String, i32>,
}
