//! The names that one file gives to all the others, as a value that can be compared, added and taken back.

use std::sync::Arc;

use super::{Declarations, Environment, Members, members_of};
use crate::base::value::Type;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FileNames {
    pub(crate) scripts: Vec<ScriptNames>,
    pub(crate) declarations: Declarations,
}

#[derive(Clone, Debug)]
pub(crate) struct ScriptNames {
    pub(crate) id: String,
    members: Arc<Members>,
    /// The locals that hold a handle, each with its type.
    handles: Vec<(String, String)>,
}

impl ScriptNames {
    pub(crate) fn new<'n>(
        id: &str,
        locals: impl IntoIterator<Item = (Type, &'n str)>,
        handles: Vec<(String, String)>,
    ) -> Self {
        ScriptNames { id: id.to_owned(), members: members_of(locals), handles }
    }
}

/// Spelling and order count, since messages show them.
impl PartialEq for ScriptNames {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.members.iter().eq(other.members.iter()) && self.handles == other.handles
    }
}

impl Environment {
    pub(crate) fn add_names(&mut self, names: &FileNames) {
        for ScriptNames { id, members, handles } in &names.scripts {
            self.share_members(id, members.clone());
            for (local, handle) in handles {
                self.add_handle_member(id, local.clone(), handle.clone());
            }
        }
        self.add_declarations(names.declarations.clone());
    }
}

#[cfg(feature = "tools")]
impl FileNames {
    /// Those of its scripts, objects and other records.
    pub(crate) fn ids(&self) -> impl Iterator<Item = &str> {
        let scripts = self.scripts.iter().map(|script| &script.id);
        let objects = self.declarations.objects.iter().map(|(id, _)| id);
        scripts.chain(objects).chain(&self.declarations.ids).map(String::as_str)
    }

    pub(crate) fn is_same_but_for_locals(&self, other: &FileNames) -> bool {
        self.ids().eq(other.ids()) && self.declarations == other.declarations
    }
}

#[cfg(feature = "tools")]
impl Environment {
    /// Becomes `earlier` again, from which it differs only by `added`. This gives back whatever those names hid.
    /// The tables of ids are not copied, since a game has very many.
    pub(crate) fn rewind<'n>(&mut self, earlier: &Environment, added: impl Iterator<Item = &'n FileNames>) {
        let ids = Vec::from_iter(added.flat_map(FileNames::ids));
        *self = Environment {
            objects: rewound(&mut self.objects, &earlier.objects, &ids),
            scripts: rewound(&mut self.scripts, &earlier.scripts, &ids),
            records: rewound(&mut self.records, &earlier.records, &ids),
            // Only plugins add to it.
            store: std::mem::take(&mut self.store),
            functions: earlier.functions.clone(),
            globals: earlier.globals.clone(),
            events: earlier.events.clone(),
            start_scripts: earlier.start_scripts.clone(),
            open_world: earlier.open_world,
            handles: earlier.handles.clone(),
            handle_globals: earlier.handle_globals.clone(),
            handle_members: earlier.handle_members.clone(),
            is_morrowind: earlier.is_morrowind,
            built_in: earlier.built_in.clone(),
        };
    }
}

#[cfg(feature = "tools")]
type Table<V> = crate::base::name::NameMap<'static, V>;

/// A new id was added at the end, and one that was there before has kept its place.
#[cfg(feature = "tools")]
fn rewound<V: Clone>(table: &mut Table<V>, earlier: &Table<V>, changed: &[&str]) -> Table<V> {
    let mut table = std::mem::take(table);
    table.truncate(earlier.len());
    for id in changed {
        if let (Some(value), Some(old)) = (table.get_mut(id), earlier.get(id)) {
            value.clone_from(old);
        }
    }
    table
}
