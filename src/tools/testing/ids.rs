//! Tells a misspelt id in a test from the id of something in a master that is not there.

use crate::base::name::{self, NameMap};
use crate::base::source::Source;
use crate::compiler::environment::{Environment, RecordKind};
use crate::compiler::syntax;
use crate::compiler::typed::{Argument, Call};
use crate::game::plugin::store::Store;
use crate::game::world::{ArgumentValue, Executable, Request, TargetCode};
use crate::tools::slip::{are_siblings, is_slip};

pub(super) const HOW_TO_DECLARE: &str =
    "if the id is right, declare it in a .decl file, with a line `id NAME`";

pub(super) struct Ids<'a> {
    environment: &'a Environment,
    store: &'a Store,
    /// Every name in every script. Only an open world needs them.
    pub(super) mentioned: NameMap<'a, ()>,
    /// The texts in the scripts' code, among which are the ids that they use.
    used: NameMap<'a, ()>,
}

/// An id in a step, and what it must be the id of, as in `id<item>`.
#[derive(Clone, Copy)]
pub(super) struct Named<'t> {
    pub(super) id: &'t str,
    pub(super) category: &'t str,
}

impl<'t> Named<'t> {
    pub(super) fn object(id: &'t str) -> Self {
        Named { id, category: "object" }
    }

    /// An axis or a file's name is no record's id.
    fn is_of_record(&self) -> bool {
        !self.id.is_empty()
            && (self.category == "script" || !RecordKind::of_category(self.category).is_empty())
    }

    pub(super) fn arguments_of(call: &Call<'t>) -> Vec<Named<'t>> {
        let texts = call.arguments.iter().zip(call.function.passed()).filter_map(|(argument, parameter)| {
            let (Argument::Id(text) | Argument::Text(text)) = argument else { return None };
            Some(Named { id: text.known()?, category: &parameter.refers_to })
        });
        texts.filter(Named::is_of_record).collect()
    }

    /// The object and the arguments of a `stub` or an `expect call`.
    pub(super) fn in_pattern(pattern: &'t Request, environment: &'t Environment) -> Vec<Named<'t>> {
        let parameters =
            environment.functions().named(&pattern.function).into_iter().flat_map(|it| it.passed());
        let texts = pattern.arguments.iter().zip(parameters).filter_map(|(argument, parameter)| {
            let ArgumentValue::Text(id) = argument else { return None };
            Some(Named { id, category: &parameter.refers_to })
        });
        let object = pattern.on.as_deref().map(Named::object);
        object.into_iter().chain(texts).filter(Named::is_of_record).collect()
    }
}

impl<'a> Ids<'a> {
    pub(super) fn new(environment: &'a Environment, store: &'a Store) -> Self {
        Ids { environment, store, mentioned: NameMap::default(), used: NameMap::default() }
    }

    pub(super) fn add_source(&mut self, source: &'a Source) {
        if self.environment.is_open() {
            syntax::each_name_in(source, |_, name| self.mentioned.insert(name, ()));
        }
    }

    pub(super) fn add_script(&mut self, script: &'a Executable) {
        if let TargetCode::Words(bytecode) = &script.code {
            bytecode.strings().for_each(|text| self.used.insert(text, ()));
        }
    }

    fn is_known(&self, Named { id, category }: Named) -> bool {
        // The start of a cell's name stands for that cell.
        let starts_a_cell =
            || self.environment.ids_of_category("cell").any(|cell| name::starts_with(cell, id));
        self.environment.knows_id(id)
            || self.mentioned.contains(id)
            || self.used.contains(id)
            || category == "cell" && starts_a_cell()
    }

    /// The known ids that this one might stand for.
    fn candidates(&self, category: &str) -> impl Iterator<Item = &str> {
        let declared = self.environment.ids_of_category(category);
        declared.chain(self.used.names()).chain(self.store.mentioned_ids(category))
    }

    /// The known id that is nearest to this one, and how many edits away it is.
    fn nearest(&self, Named { id, category }: Named<'_>) -> Option<(String, usize)> {
        let similar = name::nearest(id, self.candidates(category).filter(|other| !are_siblings(id, other)))?;
        Some((similar.to_owned(), strsim::osa_distance(&name::lower_case(id), &name::lower_case(similar))))
    }

    /// Fails if there is a `similar` id, unless a plugin names this one, as it may a master's item in a chest.
    fn refuse(&self, id: &str, similar: Option<String>) -> Result<(), String> {
        let Some(similar) = similar.filter(|_| !self.store.mentions(id)) else { return Ok(()) };
        Err(format!("nothing declares `{id}`; did you mean `{similar}`?"))
    }

    /// For an object that a step acts on.
    pub(super) fn check_object(&self, id: &str) -> Result<(), String> {
        if self.is_known(Named::object(id)) {
            return Ok(());
        }
        self.refuse(id, name::nearest(id, self.environment.ids()).map(str::to_owned))?;
        self.check_argument(Named::object(id))
    }

    /// A test may well bring in a master's item or cell, so only what is one slip away from a known id fails.
    pub(super) fn check_argument(&self, named: Named) -> Result<(), String> {
        if self.is_known(named) {
            return Ok(());
        }
        let meant = self.candidates(named.category).find(|known| is_slip(named.id, known));
        self.refuse(named.id, meant.map(str::to_owned))
    }

    /// For the race, class or faction of an `assume`. Only a missing master can have one that nothing names.
    pub(super) fn check_assumed(&self, named: Named) -> Result<(), String> {
        if self.environment.is_open() {
            self.check_argument(named)
        } else {
            self.check_question(named).map(drop)
        }
    }

    /// For an id in an expectation or a stub, which the test has not brought in. Nothing can have happened to one
    /// that nothing knows. If it may yet be a master's, this gives a note.
    pub(super) fn check_question(&self, named: Named) -> Result<Option<String>, String> {
        const MOST_EDITS: usize = 2;
        if self.is_known(named) || self.store.mentions(named.id) {
            return Ok(None);
        }
        let (id, is_open) = (named.id, self.environment.is_open());
        let nearest = self.nearest(named).filter(|&(_, edits)| edits <= MOST_EDITS || !is_open);
        self.refuse(id, nearest.map(|(similar, _)| similar))?;
        if !is_open && named.category != "cell" {
            return Err(format!("nothing declares `{id}`"));
        }
        Ok(Some(format!("a test asks about `{id}`, which no script, plugin or declaration names")))
    }
}
