//! Sets the lints to work on a whole project.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Analyzer, Failure, Project, Unit, UnitKind, manifest};
use crate::base::diagnostic::Diagnostic;
use crate::tools::lint::{Calls, Dialogue, Facts, GameEngine, Levels, Linter, OwnKind, RecordReport, Usage};

impl Project {
    /// A linter with the levels of `scrib.toml`, which knows what the whole load order has and does.
    pub(crate) fn linter(&self, engine: Option<GameEngine>) -> Result<Linter, Failure> {
        let mut linter = self.linter_without_calls(engine)?;
        self.learn_calls(&mut linter.usage.calls);
        Ok(linter)
    }

    pub(super) fn linter_without_calls(&self, engine: Option<GameEngine>) -> Result<Linter, Failure> {
        let mut levels = Levels::new(self.engine(engine)?);
        for (code, &level) in &self.manifest.lints {
            levels.set(code, level).map_err(|cause| format!("{}: {cause}", manifest::FILE_NAME))?;
        }
        let tested = self.conditions.iter().map(|condition| (condition.local.clone(), ())).collect();
        // `damaged_dialogue` tells of a failure.
        let mut usage = Usage::new(tested, Dialogue::of(&self.store).unwrap_or_default());
        for unit in self.one_unit_a_source() {
            usage.add(&unit.source, unit.role());
        }
        usage.resolve(&self.environment);
        Ok(Linter { levels, usage })
    }

    /// Each unit takes the place of an earlier one with its id.
    pub(super) fn learn_calls(&self, calls: &mut Calls) {
        for (caller, facts) in self.calls_in(self.all_units()) {
            calls.replace(caller, facts);
        }
    }

    /// Each script and dialogue result by its full id, with what it calls.
    pub(super) fn calls_in<'p>(&'p self, units: impl Iterator<Item = &'p Unit>) -> Vec<(String, Facts)> {
        let analyzer = Analyzer::new(&self.environment);
        // The scripts of one file share its source, which is searched only once.
        let mut may_call = FxHashMap::default();
        let mut all = Vec::new();
        for unit in units.filter(|unit| unit.is_script() || unit.is_result()) {
            let mut facts = Facts::default();
            if *may_call.entry(Arc::as_ptr(&unit.source)).or_insert_with(|| Calls::may_be_in(&unit.source)) {
                facts = Facts::of(unit.topic(), &analyzer.analyze(unit));
            }
            all.push((unit.kind.full_id(&unit.id), facts));
        }
        all
    }

    /// A note, if the lints cannot read the topics.
    pub(crate) fn damaged_dialogue(&self) -> Option<String> {
        self.store
            .topics()
            .err()
            .map(|error| format!("responses and journal entries are not linted: {error}"))
    }

    /// A unit for each record without a script's text in which the lints find something, in load order.
    pub(crate) fn lint_records(&self, linter: &Linter) -> Vec<(Unit, Vec<Diagnostic>)> {
        let with_unit = |RecordReport { position, text, diagnostics }| {
            let record = &self.own_records[position];
            let topic =
                if let OwnKind::Response { topic } = &record.kind { Some(topic.clone()) } else { None };
            (Unit::in_plugin(&record.file, &record.id, UnitKind::Record { topic }, text), diagnostics)
        };
        linter
            .check_records(&self.own_records, &self.environment, &self.store)
            .into_iter()
            .map(with_unit)
            .collect()
    }
}
