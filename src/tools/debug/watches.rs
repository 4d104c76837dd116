//! Watches, which editors call data breakpoints: they stop the world just after a variable has changed.

use super::{Reason, Session, Variable};
use crate::base::name;
use crate::base::value::Value;
use crate::game::world::Observer;
use crate::runtime::vm::{Instance, Local};
use crate::tools::testing::scan::{enclosed, first_word};

pub(crate) struct Watch {
    pub(crate) id: usize,
    /// A global, or `OWNER.VARIABLE`. One copy of a script is `SCRIPT#NUMBER.VARIABLE`.
    pub(crate) name: String,
    pub(crate) condition: Option<String>,
    /// Whether it has stopped the world.
    pub(crate) is_met: bool,
    /// What it is watching in this world. It is found out when it is first needed.
    target: Option<Target>,
}

enum Target {
    Global(Value),
    Member(Box<Member>),
    /// The name means nothing, as can happen once scripts have been reloaded.
    Nothing,
}

/// A lasting variable, in each copy of a script that fits.
struct Member {
    /// A script's id, or an object's.
    owner: String,
    only_copy: Option<usize>,
    variable: Variable,
    locals: Vec<Local>,
    copies: Vec<Seen>,
    /// How many of the world's copies have been looked at. `None` before the first look.
    checked: Option<usize>,
}

/// One copy's variable as it was last seen.
struct Seen {
    copy: usize,
    bits: Vec<u32>,
    shown: String,
}

impl Watch {
    pub(crate) fn new(id: usize, name: String, condition: Option<String>) -> Watch {
        Watch { id, name, condition, is_met: false, target: None }
    }

    pub(super) fn forget_values(&mut self) {
        self.target = None;
    }
}

fn bits(value: Value) -> u32 {
    value.to_bits(value.kind())
}

impl<O: Observer> Session<'_, '_, O> {
    /// The name for a [`Watch`] of `text`, which may be a variable of the frame.
    pub(crate) fn watch_name(&mut self, text: &str, frame: Option<usize>) -> Result<String, String> {
        if let Some(variable) = self.evaluator(frame).variable(text)? {
            let refusal = || {
                format!(
                    "`{text}` is a constant, or lasts only for its block; a watch takes a global or a script's own variable"
                )
            };
            return self.shown(variable).watch_name.ok_or_else(refusal);
        }
        self.target_named(text).map(|_| text.to_owned())
    }

    fn target_named(&mut self, text: &str) -> Result<Target, String> {
        let (owner, rest) = enclosed(text).filter(|_| text.starts_with('"')).unwrap_or(first_word(text));
        let environment = self.console.environment;
        if rest.is_empty() {
            return self.world.global_value(owner).map(Target::Global).ok_or_else(|| {
                let hint = name::did_you_mean(owner, environment.global_names());
                format!("there is no global `{owner}` (a script's variable is `SCRIPT.{owner}`){hint}")
            });
        }
        let (copy, path) = rest.split_once('.').ok_or_else(|| format!("`{text}` is not a variable"))?;
        let only_copy = match copy.strip_prefix('#').map(str::parse) {
            Some(Ok(number)) => Some(number),
            None if copy.is_empty() => None,
            _ => return Err(format!("`{text}` is not a variable")),
        };
        let info = self.world.debug_info_of(owner);
        let info = info.ok_or_else(|| format!("`{owner}` is neither a script nor an object with one"))?;
        let (name, selections) = first_word(path);
        let whole = Variable::lasting(&info, name, 0, self.world).ok_or_else(|| {
            let hint = name::did_you_mean(name, info.lasting.iter().map(|binding| &*binding.name));
            format!("`{owner}` has no variable `{name}`{hint}")
        })?;
        let variable = self.evaluator(None).select(whole, selections)?;
        let (owner, locals) = (owner.to_owned(), variable.locals());
        Ok(Target::Member(Box::new(Member {
            owner,
            only_copy,
            variable,
            locals,
            copies: Vec::new(),
            checked: None,
        })))
    }

    /// Takes the watched variables as they now are, without a stop.
    pub(crate) fn accept_changes(&mut self) {
        for position in 0..self.debugger.watches.len() {
            self.change_of(position);
        }
    }

    /// `is_by_script` says that a statement has just run. Otherwise, the change was made before this line.
    pub(super) fn first_change(&mut self, is_by_script: bool) -> Option<Reason> {
        let mut reason = None;
        for position in 0..self.debugger.watches.len() {
            let Some(mut change) = self.change_of(position) else { continue };
            let condition = self.debugger.watches[position].condition.clone();
            match self.holds(condition.as_deref()) {
                Ok(true) => {}
                Ok(false) => continue,
                Err(cause) => change += &format!("; the condition cannot be worked out: {cause}"),
            }
            if !is_by_script {
                change += ", before this line";
            }
            let watch = &mut self.debugger.watches[position];
            watch.is_met = true;
            match &mut reason {
                Some(Reason::Changed { change: earlier, .. }) => *earlier += &format!("; {change}"),
                _ => reason = Some(Reason::Changed { id: watch.id, change }),
            }
        }
        reason
    }

    /// Says how a watch's variable has changed since the last look.
    fn change_of(&mut self, position: usize) -> Option<String> {
        let mut target = self.debugger.watches[position].target.take().unwrap_or_else(|| {
            let name = self.debugger.watches[position].name.clone();
            self.target_named(&name).unwrap_or(Target::Nothing)
        });
        let name = &self.debugger.watches[position].name;
        let change = match &mut target {
            Target::Global(seen) => self.change_in_global(name, seen),
            Target::Member(member) => self.change_in_member(member),
            Target::Nothing => None,
        };
        self.debugger.watches[position].target = Some(target);
        change
    }

    fn change_in_global(&self, name: &str, seen: &mut Value) -> Option<String> {
        let now = self.world.global_value(name).filter(|&now| bits(now) != bits(*seen))?;
        let (old, new) = (self.console.show_global(name, *seen), self.console.show_global(name, now));
        *seen = now;
        Some(format!("{name} changed from {old} to {new}"))
    }

    fn change_in_member(&self, member: &mut Member) -> Option<String> {
        let Member { owner, only_copy, variable, locals, copies, checked } = member;
        let look_at = |copy: usize, instance: &Instance| Seen {
            copy,
            bits: locals.iter().map(|&local| bits(instance.get(local))).collect(),
            shown: variable.show_in(instance),
        };
        let mut next = checked.unwrap_or(0);
        while let Some(script) = self.world.copy_of_script(next) {
            let is_named = script.script.eq_ignore_ascii_case(owner)
                || script.owner.is_some_and(|id| id.eq_ignore_ascii_case(owner));
            if is_named && only_copy.is_none_or(|only| only == next) {
                // A copy that is new since the last look started blank. The store that made it is a change too.
                let blank = Instance::new();
                let start = if checked.is_some() { &blank } else { self.world.locals_of(next)? };
                copies.push(look_at(next, start));
            }
            next += 1;
        }
        *checked = Some(next);
        let mut change = None;
        for seen in copies {
            let Some(instance) = self.world.locals_of(seen.copy) else { continue };
            if !locals.iter().map(|&local| bits(instance.get(local))).eq(seen.bits.iter().copied()) {
                let now = look_at(seen.copy, instance);
                let old = std::mem::replace(seen, now);
                change = Some((seen.copy, old.shown, seen.shown.clone()));
            }
        }
        let (copy, old, new) = change?;
        let owner = self.world.copy_of_script(copy)?.owner.unwrap_or(&variable.info.script);
        Some(format!("{owner}.{} changed from {old} to {new}", variable.path))
    }
}
