//! Which functions, globals, ids and members exist, wherever they were read from.

mod declarations;
mod engine;
mod file_names;
mod record;
mod standalone;
mod store;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use declarations::{Declarations, Event, Global, Signal};
pub(crate) use file_names::{FileNames, ScriptNames};
pub(crate) use record::RecordKind;
pub(crate) use store::StoredRecord;

use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::function::{Function, Functions};
use crate::base::name::NameMap;
use crate::base::source::{Source, Span};
use crate::base::value::Type;

/// Where this global is declared, the dialect's questions use it to take turns.
pub(crate) const ASKING_GLOBAL: &str = "scrib_asking";

/// The names that scripts can use besides their own locals.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    functions: Functions,
    globals: NameMap<'static, Global>,
    events: NameMap<'static, Event>,
    /// Each object's id, and the id of the script attached to it.
    objects: NameMap<'static, Option<String>>,
    /// They are shared with [`FileNames`], so that adding a project's names again copies little.
    scripts: NameMap<'static, Arc<Members>>,
    /// What each id of a plugin or a declaration stands for. Different kinds of record can share an id.
    records: NameMap<'static, Vec<RecordKind>>,
    /// The records of plugins that stand behind `objects` and `records`, by id, with the newest last.
    store: NameMap<'static, Vec<StoredRecord>>,
    /// The scripts that start with the game.
    start_scripts: NameMap<'static, ()>,
    open_world: bool,
    /// By name, its spelling.
    handles: NameMap<'static, String>,
    /// The globals that hold a handle, each with its type. To MWScript they are numbers.
    handle_globals: NameMap<'static, String>,
    /// The same for the locals of each script.
    handle_members: NameMap<'static, NameMap<'static, String>>,
    /// Whether scripts must be able to become MWScript.
    is_morrowind: bool,
    /// The functions that every game has, unless it has declared something else with their names.
    built_in: Vec<&'static str>,
}

/// A script's locals as other scripts see them, in order of declaration.
pub(crate) type Members = NameMap<'static, Type>;

/// Of two locals with one name, the first counts.
fn members_of<'n>(locals: impl IntoIterator<Item = (Type, &'n str)>) -> Arc<Members> {
    let mut members = Members::default();
    for (ty, name) in locals {
        if !members.contains(name) {
            members.insert(name.to_owned(), ty);
        }
    }
    Arc::new(members)
}

impl Global {
    /// The one that is called [`ASKING_GLOBAL`].
    pub(crate) fn for_asking() -> Global {
        Global { name: ASKING_GLOBAL.into(), ty: Type::Long, initial: 0.0, documentation: "".into() }
    }
}

impl Declarations {
    /// Each declaration starts with one of these.
    #[cfg(feature = "tools")]
    pub(crate) const KEYWORDS: [&str; 8] =
        ["func", "event", "handle", "global", "extern", "object", "id", "start"];

    pub(crate) fn read(source: &Source) -> Result<Declarations, Box<Diagnostic>> {
        declarations::parse(source.text()).map_err(|expected| {
            let span = Span::new(expected.range.start, expected.range.end);
            let malformed = codes::MALFORMED_DECLARATION.at(span, "this declaration cannot be read");
            Box::new(malformed.with_label(format!("expected {}", expected.what)))
        })
    }
}

impl Environment {
    /// An environment with no functions, globals or objects.
    pub fn new() -> Environment {
        Environment::default()
    }

    /// The functions and globals of Morrowind's engine, and `player`.
    pub fn morrowind() -> Environment {
        let mut environment = Environment {
            functions: Functions::borrowing(engine::FUNCTIONS),
            is_morrowind: true,
            ..Environment::new()
        };
        engine::GLOBALS.iter().for_each(|global| environment.add_global(global.clone()));
        engine::EVENTS.iter().for_each(|event| environment.add_event(event.clone()));
        engine::OBJECTS.iter().for_each(|&id| environment.add_object(id, None));
        environment
    }

    /// Adds what a declaration file declares. After an error nothing has been added.
    pub fn declare(&mut self, source: &Source) -> Result<(), Box<Diagnostic>> {
        self.add_declarations(Declarations::read(source)?);
        Ok(())
    }

    pub(crate) fn add_declarations(&mut self, declared: Declarations) {
        for function in declared.functions {
            self.add_function(function);
        }
        for handle in declared.handles {
            self.add_handle(handle);
        }
        for event in declared.events {
            self.add_event(event);
        }
        for global in declared.externs {
            // A master that is loaded knows better what its global starts at.
            if self.global(&global.name).is_none() {
                self.add_global(global);
            }
        }
        for global in declared.globals {
            self.add_global(global);
        }
        for (global, handle) in declared.handle_globals {
            self.handle_globals.insert(global, handle);
        }
        for (id, script) in declared.objects {
            self.add_object(id, script);
        }
        for id in declared.ids {
            self.add_record(id, RecordKind::Declared, None);
        }
        for id in &declared.start_scripts {
            self.set_starting(id, true);
        }
    }

    pub(crate) fn add_members(&mut self, id: &str, locals: Vec<(Type, &str)>) {
        self.share_members(id, members_of(locals));
    }

    fn share_members(&mut self, id: &str, members: Arc<Members>) {
        self.scripts.insert(id.to_owned(), members);
        self.handle_members.remove(id);
    }

    pub(crate) fn rename_member(&mut self, script: &str, old: &str, new: &str) {
        if let Some(members) = self.scripts.get_mut(script)
            && let Some(&ty) = members.get(old)
        {
            let members = Arc::make_mut(members);
            members.remove(old);
            members.insert(new.to_owned(), ty);
        }
    }

    pub(crate) fn add_function(&mut self, function: Function) {
        self.drop_built_in(&function.name);
        self.functions.add(function);
    }

    pub(crate) fn add_event(&mut self, event: Event) {
        self.events.insert(event.name.clone(), event);
    }

    pub(crate) fn add_global(&mut self, global: Global) {
        self.drop_built_in(&global.name);
        self.handle_globals.remove(&global.name);
        self.globals.insert(global.name.clone(), global);
    }

    pub(crate) fn add_object(&mut self, id: impl Into<Cow<'static, str>>, script: Option<String>) {
        self.objects.insert(id, script);
    }

    /// Whether there may be ids and globals that this environment has not been told of.
    pub(crate) fn is_open(&self) -> bool {
        self.open_world
    }

    /// The declared functions, which loading a program needs.
    pub fn functions(&self) -> &Functions {
        &self.functions
    }

    pub(crate) fn global(&self, name: &str) -> Option<&Global> {
        self.globals.get(name)
    }

    pub(crate) fn event(&self, name: &str) -> Option<&Event> {
        self.events.get(name)
    }

    /// The event that the game tells of through this function or local.
    pub(crate) fn event_through(&self, signal: &str) -> Option<&Event> {
        self.events.iter().map(|(_, event)| event).find(|event| event.through.eq_ignore_ascii_case(signal))
    }

    pub(crate) fn event_names(&self) -> impl Iterator<Item = &str> {
        self.events.names()
    }

    pub(crate) fn global_names(&self) -> impl Iterator<Item = &str> {
        self.globals.names()
    }

    pub(crate) fn script(&self, id: &str) -> Option<&Members> {
        self.scripts.get(id).map(Arc::as_ref)
    }

    /// `None` for an unknown object, and otherwise the id of its script, if it has one.
    pub(crate) fn script_on(&self, object: &str) -> Option<Option<&str>> {
        self.objects.get(object).map(Option::as_deref)
    }

    /// Whether some object that can speak has a script with this local.
    pub(crate) fn is_local_of_any_speaker(&self, name: &str) -> bool {
        let has_local = |script| self.script(script).is_some_and(|members| members.contains(name));
        self.scripted_objects().any(|(id, script)| has_local(script) && self.can_speak(id))
    }

    /// Only NPCs and creatures have dialogue. A declared object may be either.
    pub(crate) fn can_speak(&self, id: &str) -> bool {
        let speakers = [RecordKind::Npc, RecordKind::Creature, RecordKind::Declared];
        self.kinds_of(id).iter().any(|kind| speakers.contains(kind))
    }

    /// The id of the script whose locals `owner.name` means.
    pub(crate) fn script_of<'s>(&'s self, owner: &'s str) -> Option<&'s str> {
        self.script(owner).map(|_| owner).or(self.script_on(owner).flatten())
    }

    pub(crate) fn has_id(&self, id: &str) -> bool {
        self.objects.contains(id) || self.scripts.contains(id)
    }

    /// Whether it is the id of any kind of record.
    pub(crate) fn knows_id(&self, id: &str) -> bool {
        self.has_id(id) || !self.kinds_of(id).is_empty()
    }

    /// Whether a local of that name would hide something in MWScript.
    pub(crate) fn has_name(&self, name: &str) -> bool {
        self.global(name).is_some() || self.has_id(name) || self.functions.named(name).is_some()
    }

    pub(crate) fn may_have_id(&self, id: &str) -> bool {
        self.open_world || self.has_id(id)
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = &str> {
        self.objects.names().chain(self.scripts.names())
    }
}

/// Records, as a load order of plugins adds and removes them.
impl Environment {
    pub(crate) fn set_open(&mut self, open_world: bool) {
        self.open_world = open_world;
    }

    #[cfg(feature = "tools")]
    pub(crate) fn spelling_of_object(&self, id: &str) -> Option<&str> {
        self.objects.spelling_of(id)
    }

    pub(crate) fn remove_global(&mut self, name: &str) {
        self.globals.remove(name);
    }

    /// Forgets the globals that come from `Morrowind.esm` and not from the engine. Call it before reading a
    /// game's own file, which declares those that it has.
    pub(crate) fn remove_globals_of_morrowind_esm(&mut self) {
        for name in ["CharGenState", "PCHasGoldDiscount", "NPCVoiceDistance"] {
            self.remove_global(name);
        }
    }

    pub(crate) fn add_record(&mut self, id: String, kind: RecordKind, script: Option<String>) {
        self.remove_record(&id, kind);
        if RecordKind::OBJECTS.contains(&kind) {
            self.add_object(id.clone(), script);
        }
        self.records.or_default(id).push(kind);
    }

    /// To a script, all objects share one set of ids.
    fn remove_record(&mut self, id: &str, kind: RecordKind) {
        let is_object = RecordKind::OBJECTS.contains(&kind);
        if is_object {
            self.objects.remove(id);
        }
        if let Some(kinds) = self.records.get_mut(id) {
            kinds.retain(|old| *old != kind && !(is_object && RecordKind::OBJECTS.contains(old)));
        }
    }

    pub(crate) fn kinds_of(&self, id: &str) -> &[RecordKind] {
        match self.records.get(id) {
            Some(kinds) if !kinds.is_empty() => kinds,
            _ if self.objects.contains(id) => &[RecordKind::Declared],
            _ => &[],
        }
    }

    pub(crate) fn is_item(&self, id: &str) -> bool {
        self.kinds_of(id).iter().any(|kind| matches!(kind, RecordKind::Item | RecordKind::Consumable))
    }

    /// The ids that a parameter declared as `id<category>` can take.
    pub(crate) fn ids_of_category(&self, category: &str) -> impl Iterator<Item = &str> {
        let wanted = RecordKind::of_category(category);
        let may_be = move |kind: &RecordKind| {
            wanted.contains(kind) || *kind == RecordKind::Declared && !wanted.is_empty()
        };
        let records = self.records.iter().filter(move |(_, kinds)| kinds.iter().any(may_be));
        let takes_objects = wanted.iter().any(|kind| RecordKind::OBJECTS.contains(kind));
        let declared = self.objects.names().filter(move |id| takes_objects && !self.records.contains(id));
        let scripts = (category == "script").then(|| self.scripts.names());
        records.map(|(id, _)| id).chain(declared).chain(scripts.into_iter().flatten())
    }

    /// Each object that has a script, with that script's id.
    pub(crate) fn scripted_objects(&self) -> impl Iterator<Item = (&str, &str)> {
        self.objects.iter().filter_map(|(id, script)| Some((id, script.as_deref()?)))
    }

    pub(crate) fn start_scripts(&self) -> impl Iterator<Item = &str> {
        self.start_scripts.names()
    }

    pub(crate) fn is_start_script(&self, script: &str) -> bool {
        self.start_scripts.contains(script)
    }

    pub(crate) fn record_ids(&self) -> impl Iterator<Item = &str> {
        self.records.names()
    }

    pub(crate) fn set_starting(&mut self, script: &str, starts: bool) {
        if starts {
            self.start_scripts.insert(script.to_owned(), ())
        } else {
            self.start_scripts.remove(script)
        }
    }

    pub(crate) fn remove_script(&mut self, id: &str) {
        self.scripts.remove(id);
    }
}
