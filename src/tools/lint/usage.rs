//! How a load order uses its scripts, their locals and its dialogue.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::across::{Calls, Dialogue, Slips};
use crate::base::name::NameMap;
use crate::base::source::Source;
use crate::compiler::Role;
use crate::compiler::environment::Environment;
use crate::compiler::syntax;

/// The locals that the engine sets in any script that declares them.
const SET_BY_ENGINE: [&str; 9] = [
    "OnPCAdd",
    "OnPCEquip",
    "OnPCDrop",
    "OnPCHitMe",
    "OnPCRepair",
    "OnPCSoulGemUse",
    "MinimumProfit",
    "PCSkipEquip",
    "Companion",
];

/// Those that the engine only reads.
const READ_BY_ENGINE: [&str; 1] = ["StayOutside"];

/// For locals it goes by names, without compiling, so it errs towards "used".
#[derive(Default)]
pub(crate) struct Usage {
    /// By owner and then by name, how often `owner.name` is written. With counts, a file's part can be taken back.
    dotted: NameMap<'static, Counts>,
    /// The other names in dialogue results, which could be the locals of any speaker.
    in_results: Counts,
    /// By script, the locals that are written `owner.name` somewhere.
    members: NameMap<'static, NameMap<'static, ()>>,
    /// The same locals, whatever their scripts.
    all_members: NameMap<'static, ()>,
    /// The members of unknown owners, which could be any script's.
    anyones: NameMap<'static, ()>,
    /// Those that dialogue conditions read.
    conditions: NameMap<'static, ()>,
    /// The scripts that are on an object.
    attached: NameMap<'static, ()>,
    pub(crate) calls: Calls,
    pub(super) dialogue: Dialogue,
    slips: OnceLock<Slips>,
}

type Counts = NameMap<'static, usize>;

/// What one file adds to a [`Usage`]: names, some of them with an owner.
#[derive(Default, PartialEq)]
pub(crate) struct Uses(Vec<(Option<String>, String)>);

impl Uses {
    pub(crate) fn of(source: &Source, role: Role) -> Uses {
        let mut uses = BTreeSet::new();
        each_use(source, role, |owner, name| _ = uses.insert((owner, name)));
        Uses(uses.into_iter().map(|(owner, name)| (owner.map(str::to_owned), name.to_owned())).collect())
    }
}

fn each_use<'s>(source: &'s Source, role: Role, mut visit: impl FnMut(Option<&'s str>, &'s str)) {
    let is_result = matches!(role, Role::DialogueResult { .. });
    if is_result || source.text().contains('.') {
        syntax::each_name_in(source, |owner, name| {
            if owner.is_some() || is_result {
                visit(owner, name);
            }
        });
    }
}

/// Copies the name only if it is new.
fn entry<'m, V: Default>(map: &'m mut NameMap<'static, V>, name: &str) -> &'m mut V {
    if !map.contains(name) {
        map.insert(name.to_owned(), V::default());
    }
    map.get_mut(name).expect("it is there now")
}

impl Usage {
    pub(crate) fn new(conditions: NameMap<'static, ()>, dialogue: Dialogue) -> Usage {
        Usage { conditions, dialogue, ..Usage::default() }
    }

    /// This counts only after [`Usage::resolve`].
    pub(crate) fn add(&mut self, source: &Source, role: Role) {
        each_use(source, role, |owner, name| *entry(self.counts_of(owner), name) += 1);
    }

    /// Likewise.
    pub(crate) fn replace(&mut self, old: &Uses, new: &Uses) {
        for (owner, name) in &new.0 {
            *entry(self.counts_of(owner.as_deref()), name) += 1;
        }
        for (owner, name) in &old.0 {
            let counts = self.counts_of(owner.as_deref());
            match counts.get_mut(name) {
                Some(count @ 2..) => *count -= 1,
                _ => counts.remove(name),
            }
        }
    }

    fn counts_of(&mut self, owner: Option<&str>) -> &mut Counts {
        match owner {
            Some(owner) => entry(&mut self.dotted, owner),
            None => &mut self.in_results,
        }
    }

    /// Works out which script each owner stands for. Call it again when the uses or the environment have changed.
    pub(crate) fn resolve(&mut self, environment: &Environment) {
        (self.members, self.all_members, self.anyones, self.attached) = Default::default();
        for (_, script) in environment.scripted_objects() {
            entry(&mut self.attached, script);
        }
        for (owner, names) in self.dotted.iter().filter(|(_, names)| !names.is_empty()) {
            let known = match environment.script_of(owner) {
                Some(script) => entry(&mut self.members, script),
                None => &mut self.anyones,
            };
            for name in names.names() {
                entry(known, name);
                entry(&mut self.all_members, name);
            }
        }
    }

    /// For an id or a global that the environment has gained since the lints last ran.
    pub(crate) fn learn_id(&mut self, id: &str) {
        if self.slips.get_mut().is_some_and(|slips| !slips.try_add(id)) {
            self.slips.take();
        }
    }

    pub(super) fn is_attached_or_read(&self, script: &str) -> bool {
        self.attached.contains(script) || self.members.contains(script)
    }

    /// The id of this category that the unknown `id` is one slip away from.
    pub(super) fn meant_by(&self, id: &str, category: &str, environment: &Environment) -> Option<&str> {
        self.slips.get_or_init(|| Slips::of(environment)).meant_by(id, category, environment)
    }

    /// Whether anything but the script itself may set `local`. With no script, this is about any of them.
    pub(super) fn may_set(&self, script: Option<&str>, local: &str) -> bool {
        SET_BY_ENGINE.iter().any(|name| name.eq_ignore_ascii_case(local))
            || self.anyones.contains(local)
            || self.in_results.contains(local)
            || script
                .map_or(Some(&self.all_members), |script| self.members.get(script))
                .is_some_and(|names| names.contains(local))
    }

    pub(super) fn may_use(&self, script: Option<&str>, local: &str) -> bool {
        self.may_set(script, local)
            || self.conditions.contains(local)
            || READ_BY_ENGINE.iter().any(|name| name.eq_ignore_ascii_case(local))
    }
}

impl super::Context<'_> {
    /// Whether files that are not loaded could use this script's locals. Their dialogue can, if an actor has it.
    pub(super) fn has_unseen_users(&self) -> bool {
        let environment = self.environment;
        let mut owners = environment
            .scripted_objects()
            .filter(|(_, script)| script.eq_ignore_ascii_case(self.script_name()))
            .peekable();
        let may_speak = |(id, _)| environment.can_speak(id);
        // With no owner in sight, it may replace a master's script, or be a loose part of a larger mod.
        environment.is_open() && (owners.peek().is_none() || owners.any(may_speak))
    }
}
