//! What the MWScript that is written for a project's dialect must agree on.

use super::{Analyzer, Failure, Project, Unit, UnitKind};
use crate::base::name::NameMap;
use crate::compiler::Options;
use crate::compiler::backend::mwscript::GameNames;
use crate::compiler::environment::Environment;
use crate::compiler::syntax::{self, mwscript::token::Token};

impl Project {
    /// Fails if a local must be renamed that something which Scrib does not write knows by its old name.
    pub(crate) fn game_names(&self, options: &Options) -> Result<GameNames<'_>, Failure> {
        let analyzer = Analyzer::new(&self.environment);
        let mut names = GameNames::new(&self.environment);
        for unit in self.all_units().filter(|unit| unit.is_script() && unit.source.is_dialect()) {
            analyzer.analyze(unit).finish(options, |analysis| {
                names.add(analysis);
                Ok(())
            });
        }
        if !names.notes().is_empty() {
            self.refuse_old_names(&OldNames::new(&names, &self.environment))?;
        }
        Ok(names)
    }

    fn refuse_old_names(&self, old_names: &OldNames) -> Result<(), Failure> {
        let mut loose = NameMap::default();
        for unit in self.units.iter().filter(|unit| unit.is_loose_script()) {
            loose.insert(&*unit.id, ());
        }
        for unit in self.all_units().filter(|unit| !unit.source.is_dialect()) {
            let is_replaced = unit.is_script_of_plugin() && loose.contains(&unit.id);
            if !is_replaced && let Some((script, local)) = old_names.used_in(unit) {
                return Err(refusal(script, local, unit.source.name()));
            }
        }
        for condition in &self.conditions {
            if let Some(script) = old_names.script_of_speaker(condition.speaker.as_deref(), &condition.local)
            {
                return Err(refusal(script, &condition.local, &format!("a condition of {}", condition.line)));
            }
        }
        Ok(())
    }
}

fn refusal(script: &str, local: &str, user: &str) -> Failure {
    Failure::Because(format!(
        "the local `{local}` of `{script}` would hide the id `{local}` in the game, and cannot get another name there \
         because {user} uses it; rename the local in both"
    ))
}

/// Finds uses of renamed locals by their old names.
struct OldNames<'a> {
    names: &'a GameNames<'a>,
    environment: &'a Environment,
    /// Each renamed local that some NPC or creature has, and its script.
    of_speakers: NameMap<'a, &'a str>,
}

impl<'a> OldNames<'a> {
    fn new(names: &'a GameNames<'a>, environment: &'a Environment) -> Self {
        let mut of_speakers = NameMap::default();
        for (_, script) in environment.scripted_objects().filter(|(id, _)| environment.can_speak(id)) {
            for local in names.renamed_in(script) {
                of_speakers.insert(local, script);
            }
        }
        OldNames { names, environment, of_speakers }
    }

    /// The script of `owner`, if it has renamed `local`.
    fn script_of(&self, owner: &'a str, local: &str) -> Option<&'a str> {
        self.environment.script_of(owner).filter(|script| self.names.of(script, local).is_some())
    }

    /// Anyone may speak a line that names no speaker.
    fn script_of_speaker(&self, speaker: Option<&'a str>, local: &str) -> Option<&'a str> {
        match speaker {
            Some(speaker) => self.script_of(speaker, local),
            None => self.of_speakers.get(local).copied(),
        }
    }

    /// A script, and a renamed local of it that `unit` uses.
    fn used_in(&self, unit: &'a Unit) -> Option<(&'a str, &'a str)> {
        let text = unit.source.text();
        let (mut found, mut bare_uses) = (None, NameMap::<usize>::default());
        syntax::mwscript::each_name(text, |owner, name| match owner {
            Some(owner) => found = found.or(self.script_of(owner, name).map(|script| (script, name))),
            None => *bare_uses.or_default(name) += 1,
        });
        let UnitKind::DialogueResult { speaker, .. } = &unit.kind else { return found };
        // The local is named like an id, so `StartScript Gate` and `Gate.open` must not count.
        for pair in syntax::mwscript::tokens(text, self.environment).windows(2) {
            if let (Token::Text(id) | Token::Button(id), _) | (Token::Name(id), Token::Dot | Token::Arrow) =
                (pair[0].1, pair[1].1)
            {
                let uses = bare_uses.or_default(id);
                *uses = uses.saturating_sub(1);
            }
        }
        syntax::mwscript::each_name(text, |_, name| {
            if found.is_none() && bare_uses.get(name).is_some_and(|&uses| uses > 0) {
                found = self.script_of_speaker(speaker.as_deref(), name).map(|script| (script, name));
            }
        });
        found
    }
}
