//! The names that locals have in the game.
//!
//! In MWScript a variable hides an id, so a script with `short gate` cannot read `Gate.open`. In the dialect it can,
//! and that local gets another name. Every other local keeps its own, since saved games know locals by name.

use std::borrow::Cow;

use crate::base::name::NameMap;
use crate::compiler::Analysis;
use crate::compiler::backend::branches;
use crate::compiler::environment::Environment;
use crate::compiler::typed::{Action, Block, Place, Term, Variable, walk};

/// The renamed locals of all the scripts that are shipped together, which may use each other's.
pub(crate) struct GameNames<'e> {
    /// What the written scripts see.
    pub(super) environment: Cow<'e, Environment>,
    /// For each script, each renamed local's new name.
    renamed: NameMap<'static, NameMap<'static, String>>,
}

impl<'e> GameNames<'e> {
    pub(crate) fn new(environment: &'e Environment) -> Self {
        GameNames { environment: Cow::Borrowed(environment), renamed: NameMap::default() }
    }

    /// Renames each local of this script that would hide an id that the script needs.
    pub(crate) fn add(&mut self, analysis: &Analysis) {
        // If this fails, so does writing the script.
        let expanded = branches::expand(analysis).ok().flatten();
        let analysis = expanded.as_ref().unwrap_or(analysis);
        let ids = names_that_variables_hide(&analysis.script.body);
        let mut fresh = FreshNames::new(analysis);
        for local in analysis.script.locals.iter().filter(|local| ids.contains(&local.name)) {
            let new_name = fresh.make(&local.name);
            self.environment.to_mut().rename_member(analysis.script_name(), &local.name, &new_name);
            self.renamed
                .or_default(analysis.script_name().to_owned())
                .insert(local.name.to_string(), new_name);
        }
    }

    /// The new name of a script's local, if it has one.
    pub(crate) fn of(&self, script: &str, local: &str) -> Option<&str> {
        self.renamed.get(script)?.get(local).map(String::as_str)
    }

    /// The name that a script's local has in the game, new or not.
    pub(super) fn in_game<'n>(&'n self, script: &str, local: &'n str) -> &'n str {
        self.of(script, local).unwrap_or(local)
    }

    /// The new name of the local in `owner.local`, if it has one.
    pub(super) fn of_member(&self, owner: &str, local: &str) -> Option<&str> {
        self.of(self.environment.script_of(owner)?, local)
    }

    /// The old names of a script's renamed locals.
    pub(crate) fn renamed_in(&self, script: &str) -> impl Iterator<Item = &str> {
        self.renamed.get(script).into_iter().flat_map(NameMap::names)
    }

    /// A line for each renamed local.
    pub(crate) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for (script, locals) in self.renamed.iter() {
            for (old, new) in locals.iter() {
                notes.push(format!(
                    "the local `{old}` of `{script}` is `{new}` in the game, where it would hide an id"
                ));
            }
        }
        notes
    }
}

/// Makes names that hide nothing that a script uses.
pub(super) struct FreshNames<'a> {
    environment: &'a Environment,
    taken: NameMap<'a, ()>,
    /// For each stem, the last number that was tried.
    numbers: NameMap<'static, usize>,
}

impl<'a> FreshNames<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> Self {
        let mut taken = names_that_variables_hide(&analysis.script.body);
        for local in &analysis.script.locals {
            taken.insert(&*local.name, ());
        }
        FreshNames { environment: analysis.environment, taken, numbers: NameMap::default() }
    }

    pub(super) fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_owned(), ());
    }

    pub(super) fn make(&mut self, stem: &str) -> String {
        let number = self.numbers.or_default(stem.to_owned());
        loop {
            *number += 1;
            let name = format!("{stem}_{number}");
            if !self.taken.contains(&name) && self.environment.global(&name).is_none() {
                self.reserve(&name);
                return name;
            }
        }
    }
}

/// The owners of members, and the references of calls that do not start a line. A local that is declared in backticks
/// can also hide a global, or a function that has no reference.
fn names_that_variables_hide<'a>(body: &Block<'a>) -> NameMap<'a, ()> {
    let mut ids = NameMap::default();
    walk::statements(body, &mut |statement| {
        if let Action::Set(variable, _) = &statement.action
            && let Some(name) = first_name(variable)
        {
            ids.insert(name, ());
        }
        let values: Vec<_> = match &statement.action {
            Action::Discard(call) => call.parts().collect(),
            _ => statement.expressions().collect(),
        };
        for value in values {
            value.walk(&mut |part| match &part.term {
                Term::Load(variable) if let Some(name) = first_name(variable) => ids.insert(name, ()),
                Term::Call(call) => ids.insert(call.known_reference().unwrap_or(&call.function.name), ()),
                Term::SquareRoot(_) => ids.insert("GetSquareRoot", ()),
                _ => {}
            });
        }
    });
    ids
}

/// The name that a variable starts with, unless it is a local.
fn first_name<'a>(variable: &Variable<'a>) -> Option<&'a str> {
    match &variable.place {
        Place::Local(_) => None,
        Place::Global(name) => Some(name),
        Place::Member(member) => Some(member.owner),
    }
}
