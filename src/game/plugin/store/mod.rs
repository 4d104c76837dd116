//! The records of a load order, merged as the game merges them.
//!
//! Adding a plugin only keeps its bytes. A record is decoded when it is asked for, and each index is made when it is
//! first needed, so a test on a large master pays only for what it touches.

mod calculated;
mod cell;
mod dialogue;
mod faction;
mod fields;
mod keywords;
mod mentions;
mod object;
mod partial_topics;
mod reference;

use std::ops::Range;
use std::sync::OnceLock;

pub(crate) use cell::{CELL_SIZE, CellId};
pub(crate) use dialogue::{Condition, ConditionKind, QuestMark, Response, Topic, TopicKind};
pub(crate) use object::{ActorStats, LevelledList, NpcDetails, ObjectRecord, Slot};
pub(crate) use reference::{Destination, Placement, Reference};

use super::record::{self, Record, Tag};
use super::{CodePage, PluginError, decode, kind_of};
use crate::base::name::NameMap;
use crate::compiler::environment::RecordKind;
use fields::Fields;

#[derive(Default)]
pub(crate) struct Store {
    plugins: Vec<Plugin>,
    by_id: OnceLock<NameMap<'static, Vec<Position>>>,
    cells: OnceLock<Decoded<cell::Cells>>,
    whereabouts: OnceLock<reference::Whereabouts>,
    skills: OnceLock<Decoded<[calculated::Skill; 27]>>,
    holders: OnceLock<NameMap<'static, Vec<String>>>,
    lists: OnceLock<NameMap<'static, Vec<String>>>,
    mentioned: OnceLock<mentions::Mentioned>,
    topics: OnceLock<Decoded<NameMap<'static, Topic>>>,
    topic_names: OnceLock<Decoded<aho_corasick::AhoCorasick>>,
    greeting_ids: OnceLock<Vec<String>>,
}

struct Plugin {
    /// Its file's name, by which later plugins list it as a master.
    name: String,
    masters: Vec<String>,
    code_page: CodePage,
    /// The bodies of the records that are kept, one after another.
    bytes: Vec<u8>,
    records: Vec<KeptRecord>,
}

struct KeptRecord {
    tag: Tag,
    body: Range<usize>,
    offset_in_file: usize,
}

/// A record, by the position of its plugin in the load order and its own in that plugin.
#[derive(Clone, Copy, Debug)]
struct Position {
    plugin: usize,
    record: usize,
}

/// A damaged record, with its plugin and its place.
#[derive(Clone, Debug)]
pub(crate) struct StoreError(String);

impl std::fmt::Display for StoreError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for StoreError {}

type Decoded<T> = Result<T, StoreError>;

impl Store {
    /// Adds the next plugin of the load order, in binary form.
    pub(crate) fn add_plugin(
        &mut self,
        name: &str,
        file: &[u8],
        code_page: CodePage,
    ) -> Result<(), PluginError> {
        let (mut bytes, mut records) = (Vec::new(), Vec::new());
        for record in record::records(file)? {
            let record = record?;
            let is_wanted = kind_of(&record.tag).is_some()
                || matches!(&record.tag, b"CELL" | b"DIAL" | b"INFO" | b"CLAS" | b"GMST" | b"SKIL");
            if is_wanted && !record.is_ignored() {
                bytes.try_reserve(record.body.len())?;
                let body = bytes.len()..bytes.len() + record.body.len();
                records.push(KeptRecord { tag: record.tag, body, offset_in_file: record.offset });
                bytes.extend_from_slice(record.body);
            }
        }
        let masters = super::masters(file, code_page)?.into_iter().map(|name| self.kept_as(name)).collect();
        let mut plugins = std::mem::take(&mut self.plugins);
        plugins.push(Plugin { name: name.to_owned(), masters, code_page, bytes, records });
        // Every index is out of date now.
        *self = Store { plugins, ..Store::default() };
        Ok(())
    }

    /// The name of the file that stands for a master: `Base.esm` may be kept as `Base.esm.json` or `Base.json`.
    fn kept_as(&self, master: String) -> String {
        super::file_names_of_master(&master).into_iter().find(|name| self.has_plugin(name)).unwrap_or(master)
    }

    fn has_plugin(&self, name: &str) -> bool {
        self.plugins.iter().any(|plugin| plugin.name.eq_ignore_ascii_case(name))
    }

    /// The first master that a plugin lists, and that is not in the load order.
    pub(crate) fn missing_master(&self) -> Option<&str> {
        self.plugins.iter().find_map(|plugin| {
            let others = self.plugins.iter().filter(|other| other.name != plugin.name);
            let is_missing = |master: &&String| !others.clone().any(|other| stands_for(&other.name, master));
            plugin.masters.iter().find(is_missing).map(String::as_str)
        })
    }

    /// Whether there are plugins, and all their masters are among them.
    pub(crate) fn is_whole_game(&self) -> bool {
        let mut masters = self.plugins.iter().flat_map(|plugin| &plugin.masters);
        !self.plugins.is_empty() && masters.all(|name| self.has_plugin(name))
    }

    fn positions(&self) -> impl Iterator<Item = (Position, Tag)> {
        self.plugins.iter().enumerate().flat_map(|(plugin, kept)| {
            kept.records.iter().enumerate().map(move |(record, kept)| (Position { plugin, record }, kept.tag))
        })
    }

    /// The records of these types, in load order.
    fn records_of<const N: usize>(&self, tags: [&'static Tag; N]) -> impl Iterator<Item = Fields<'_>> {
        self.positions()
            .filter(move |(_, tag)| tags.contains(&tag))
            .map(|(position, _)| self.fields(position))
    }

    fn fields(&self, position: Position) -> Fields<'_> {
        let plugin = &self.plugins[position.plugin];
        let KeptRecord { tag, body, offset_in_file } = &plugin.records[position.record];
        let record =
            Record { tag: *tag, flags: 0, body: &plugin.bytes[body.clone()], offset: *offset_in_file };
        Fields { record, plugin }
    }

    /// The newest record with this id whose type passes `is_wanted`, unless it has been deleted.
    fn newest(&self, id: &str, is_wanted: impl Fn(&Tag) -> bool) -> Decoded<Option<Fields<'_>>> {
        let by_id = self.by_id.get_or_init(|| self.index_by_id());
        let mut deleted = Vec::new();
        for &position in by_id.get(id).into_iter().flatten().rev() {
            let fields = self.fields(position);
            if !is_wanted(&fields.record.tag) || deleted.contains(&fields.record.tag) {
                continue;
            }
            if fields.get(b"DELE")?.is_none() {
                return Ok(Some(fields));
            }
            deleted.push(fields.record.tag);
        }
        Ok(None)
    }

    fn index_by_id(&self) -> NameMap<'static, Vec<Position>> {
        let mut by_id = NameMap::<Vec<Position>>::default();
        for (position, _) in self.positions().filter(|(_, tag)| !matches!(tag, b"CELL" | b"DIAL" | b"INFO")) {
            let fields = self.fields(position);
            // Damage after the id shows when the record is decoded.
            if let Some(id) = fields.record.fields().flatten().find(|field| &field.tag == b"NAME") {
                by_id.or_default(decode(id.body, fields.plugin.code_page)).push(position);
            }
        }
        by_id
    }

    /// The name that the player sees for a race, a class or a faction, by the type of its record.
    pub(crate) fn display_name(&self, tag: &Tag, id: &str) -> Decoded<Option<String>> {
        self.newest(id, |other| other == tag)?.map_or(Ok(None), |fields| fields.text(b"FNAM"))
    }

    /// A damaged record counts too.
    pub(crate) fn has_class(&self, id: &str) -> bool {
        !matches!(self.newest(id, |tag| tag == b"CLAS"), Ok(None))
    }

    /// A game setting that is a number.
    pub(crate) fn setting(&self, name: &str) -> Decoded<Option<f32>> {
        self.newest(name, |tag| tag == b"GMST")?.map_or(Ok(None), |fields| fields.number_value())
    }
}

#[cfg(any(test, fuzzing))]
impl Store {
    /// Decodes every record, for the fuzzer. Damage is no failure.
    pub(crate) fn decode_all(&self) {
        for id in self.by_id.get_or_init(|| self.index_by_id()).names() {
            _ = (self.object(id), self.levelled_list(id), self.faction(id), self.setting(id));
            _ = (self.display_name(b"RACE", id), self.value_as_clothing(id), self.holders_of(id));
            _ = (self.count_references(id, usize::MAX), self.lists_with(id));
        }
        for cell in self.cells().iter().flat_map(|cells| cells.all.keys()) {
            _ = (self.references(cell), self.moved_into(cell).map(Iterator::count));
        }
        _ = (self.greetings(), self.mentioned_ids("object").count());
    }
}

/// A master may be there as JSON, or under an extension that OpenMW gives it.
fn stands_for(file: &str, master: &str) -> bool {
    let stem = master.rsplit_once('.').map_or(master, |(stem, _)| stem);
    let of_openmw = [format!("{stem}.omwgame"), format!("{stem}.omwaddon")];
    super::file_names_of_master(master).iter().chain(&of_openmw).any(|name| name.eq_ignore_ascii_case(file))
}

fn is_object(tag: &Tag) -> bool {
    kind_of(tag).is_some_and(|kind| RecordKind::OBJECTS.contains(&kind))
}
