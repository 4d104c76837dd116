//! A saved world. These types are the file: their fields' names, order and meaning must not change.
//!
//! Version 2 adds fields to version 1, and leaves out what is empty. So the same types read both.
//!
//! Objects and scripts refer to each other by their positions in the two lists. The player is the first object.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::game::world::dialogue;

pub(super) const VERSION: u32 = 2;
/// It had no cells of its own, and took nothing from a plugin's.
pub(super) const FIRST_VERSION: u32 = 1;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// What all versions have in common.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct File<W> {
    pub(super) scrib_state: u32,
    pub(super) world: W,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct State {
    /// The bits of the generator's state. TOML has no unsigned integers.
    pub(super) random: i64,
    /// The bits of the generator for levelled lists.
    pub(super) draws: i64,
    pub(super) buttons: Vec<String>,
    pub(super) pressed: Option<usize>,
    pub(super) menu_open: bool,
    pub(super) cell_changed: bool,
    /// Only version 1 has it, which told scripts of a change of cell a frame later.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) cell_changing: bool,
    pub(super) topics: BTreeSet<String>,
    /// By the name after `Disable`.
    pub(super) disabled_controls: BTreeSet<String>,
    pub(super) variables: BTreeMap<String, Number>,
    pub(super) journal: BTreeMap<String, i32>,
    pub(super) deaths: BTreeMap<String, i32>,
    pub(super) factions: BTreeMap<String, Standing>,
    /// By the name after `Get`.
    pub(super) gauges: BTreeMap<String, f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) conversation: Option<dialogue::saved::Conversation>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) journal_entries: Vec<dialogue::saved::JournalEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) assumptions: Vec<(String, dialogue::Assumption)>,
    pub(super) true_date: Option<Date>,
    /// The objects near the player, in the order in which their scripts run.
    pub(super) nearby: Vec<usize>,
    /// The ids whose references are ignored.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) unplaced: BTreeSet<String>,
    /// The changed inventories of records.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) stock: BTreeMap<String, BTreeMap<String, i32>>,
    /// The changed levelled lists.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) lists: BTreeMap<String, Vec<(String, i32)>>,
    /// For each script, the ids of the objects on which it has faulted.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) faulted: BTreeMap<String, BTreeSet<String>>,
    /// Only those that something has happened to.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) cells: Vec<Cell>,
    pub(super) objects: Vec<Object>,
    pub(super) scripts: Vec<ScriptCopy>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Standing {
    pub(super) rank: Option<i32>,
    pub(super) reputation: i32,
    pub(super) expelled: bool,
    pub(super) reactions: BTreeMap<String, i32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Date {
    pub(super) hour: f32,
    pub(super) day: i32,
    pub(super) month: i32,
    pub(super) year: i32,
}

/// In version 1 it is always a name, which may be an exterior's, or empty for the outdoors.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum CellId {
    Interior(String),
    Exterior([i32; 2]),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Cell {
    pub(super) id: CellId,
    /// The spelling of an interior that no plugin has.
    pub(super) name: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) visited: bool,
    /// The ids whose references in it are among the objects.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) met: BTreeSet<String>,
    pub(super) water_level: Option<f32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Destination {
    pub(super) interior: Option<String>,
    pub(super) position: [f32; 3],
    /// In radians.
    pub(super) rotation: [f32; 3],
}

/// What stands before a stat's name in the name of its maximum.
pub(super) const MAXIMUM_PREFIX: &str = "Most";

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Object {
    pub(super) id: String,
    pub(super) script: Option<usize>,
    pub(super) cell: Option<CellId>,
    /// Its place among the references of the cell that a plugin has put it in.
    pub(super) reference: Option<usize>,
    /// The size of a stack of more than one.
    pub(super) count: Option<i32>,
    pub(super) key: Option<String>,
    pub(super) destination: Option<Destination>,
    pub(super) holder: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) position: [f32; 3],
    #[serde(skip_serializing_if = "is_default")]
    pub(super) angle: [f32; 3],
    /// The position and the angle that it was made with.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) start: [[f32; 3]; 2],
    pub(super) scale: f32,
    pub(super) target: Option<String>,
    /// As `GetCurrentAiPackage` answers.
    pub(super) ai_package: Option<i32>,
    pub(super) next_ai_package: Option<i32>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) flags: BTreeSet<Flag>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) equipped: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) spells: BTreeSet<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) sounds: BTreeSet<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) inventory: BTreeMap<String, i32>,
    /// By the name after `Get`, which for a maximum follows [`MAXIMUM_PREFIX`].
    #[serde(skip_serializing_if = "is_default")]
    pub(super) stats: BTreeMap<String, f32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Flag {
    Disabled,
    Deleted,
    Locked,
    Dead,
    JustDied,
    Murdered,
    KnockedOut,
    JustKnockedOut,
    HoldsActivation,
    JustActivated,
    AwaitsActivate,
    Attacked,
    TalkedToPlayer,
    ForceRun,
    ForceJump,
    ForceMoveJump,
    ForceSneak,
    Dying,
    Opened,
    FollowsPlayer,
    Guest,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct ScriptCopy {
    pub(super) id: String,
    pub(super) is_global: bool,
    pub(super) object: Option<usize>,
    pub(super) is_running: bool,
    pub(super) has_run: bool,
    /// The bits of the locals by position, for bytecode that has no names.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) slots: Vec<u32>,
    /// By name in lower case.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) locals: BTreeMap<String, Number>,
    /// The texts that it has made or been passed, by slot. A handler that waits may still need one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) texts: Vec<String>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum Number {
    Int(i32),
    Float(f32),
}
