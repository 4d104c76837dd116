//! A dialogue result in a file of its own. Comments at its top say which response it belongs to:
//!
//! ```text
//! ; topic: "lost ledger"
//! ; response: "20417"
//! ; speaker: "clerk"
//! ; text: "Bring it back to me."
//!
//! Journal ledger_quest 10
//! ```

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::extracted::{plain_lines, reads_as};
use super::files::{self, Stems};
use super::{Failure, Project, Unit, UnitKind};
use crate::game::plugin::store::Store;
use crate::game::plugin::{Content, Entry, Topic};

/// The folder in which `extract` makes one for each topic.
pub(crate) const FOLDER: &str = "dialogue";

pub(super) const NO_HEADING: &str = "a dialogue result starts with the lines `; topic: \"NAME\"` and \
    `; response: \"ID\"`, which say where it belongs; `scrib extract` writes them";

pub(crate) struct Heading {
    pub(crate) topic: Topic,
    pub(crate) response: String,
    pub(crate) speaker: Option<String>,
}

/// A response's topic and id in lower case, which tell it from all others.
pub(crate) type Key = (String, String);

pub(crate) fn key(topic: &str, response: &str) -> Key {
    (topic.to_ascii_lowercase(), response.to_ascii_lowercase())
}

/// A file's heading, and the result below it.
pub(crate) fn parse(mut text: &str) -> Option<(Heading, &str)> {
    let topic = match take_line(&mut text, "topic") {
        Some(id) => Topic { id: id.into(), is_journal: false },
        None => Topic { id: take_line(&mut text, "journal")?.into(), is_journal: true },
    };
    let response = take_line(&mut text, "response")?;
    let speaker = take_line(&mut text, "speaker");
    // This one is only for the reader.
    take_line(&mut text, "text");
    let result = match text.split_once('\n') {
        Some((first, rest)) if first.trim().is_empty() => rest,
        _ => text,
    };
    Some((Heading { topic, response, speaker }, result))
}

/// Takes the first line off `text` if it is `; name: "value"`. The value is quoted as in JSON.
fn take_line(text: &mut &str, name: &str) -> Option<String> {
    let (line, rest) = text.split_once('\n').unwrap_or((text, ""));
    let quoted = line.trim().strip_prefix(';')?.trim_start().strip_prefix(name)?.strip_prefix(':')?;
    let value = serde_json::from_str(quoted).ok()?;
    *text = rest;
    Some(value)
}

/// A response as its plugin has it.
pub(crate) struct Response {
    pub(crate) heading: Heading,
    /// With plain line feeds. It may be empty.
    pub(crate) result: String,
}

impl Response {
    /// `said` is what the speaker says, or the journal's entry.
    pub(crate) fn file_text(&self, said: &str) -> String {
        /// Enough to know a response by.
        const SHOWN: usize = 100;
        let line = |name: &str, value: &str| format!("; {name}: {}\n", serde_json::Value::from(value));
        let Heading { topic, response, speaker } = &self.heading;
        let mut text = line(if topic.is_journal { "journal" } else { "topic" }, &topic.id);
        text += &line("response", response);
        text.extend(speaker.iter().map(|speaker| line("speaker", speaker)));
        match said.char_indices().nth(SHOWN) {
            Some((end, _)) => text += &line("text", &format!("{}...", &said[..end])),
            None => text += &line("text", said),
        }
        text + "\n" + &self.result
    }

    /// Whether `result` is what stands below the heading in its file, until someone edits that.
    pub(crate) fn has_result(&self, result: &str) -> bool {
        reads_as(&self.result, result) || self.result.trim_end() == plain_lines(result).trim_end()
    }

    /// Whether a file with this text is this response's, and has its result.
    pub(crate) fn is_in(&self, text: &str) -> bool {
        parse(text)
            .is_some_and(|(heading, result)| heading.key() == self.heading.key() && self.has_result(result))
    }
}

impl Heading {
    pub(crate) fn key(&self) -> Key {
        key(&self.topic.id, &self.response)
    }
}

/// Those that a plugin ends up with, in its order.
pub(crate) fn responses(entries: &[Entry]) -> IndexMap<Key, Response> {
    let mut all = IndexMap::new();
    for Entry { id, deleted, content } in entries {
        if let Content::Dialogue { topic: Some(topic), speaker, result, .. } = content {
            let heading = Heading { topic: topic.clone(), response: id.clone(), speaker: speaker.clone() };
            let result = plain_lines(result.as_deref().unwrap_or_default());
            all.insert(heading.key(), (!deleted).then_some(Response { heading, result }));
        }
    }
    all.into_iter().filter_map(|(key, response)| Some((key, response?))).collect()
}

/// Gives out the paths `dialogue/TOPIC/ID.mwresult`, each once.
#[derive(Default)]
pub(crate) struct Paths(HashMap<String, Stems>);

impl Paths {
    pub(crate) fn claim(&mut self, heading: &Heading) -> PathBuf {
        let topic = files::file_stem_for(&heading.topic.id);
        let folder = Path::new(FOLDER).join(&topic);
        self.0.entry(topic).or_default().claim(&folder, &heading.response, files::RESULT_EXTENSION)
    }
}

/// Puts a result that is kept as a file in the place of its response's own, so that the world runs it. The response
/// also says who speaks it now, whatever the heading says. False if `unit` is a result that has no response.
pub(super) fn attach(unit: &mut Unit, store: &mut Store) -> bool {
    let UnitKind::DialogueResult { topic: Some(topic), speaker } = &mut unit.kind else { return true };
    let Some(response) = store.replace_result(&topic.id, &unit.id, &unit.source) else { return false };
    speaker.clone_from(&response.speaker);
    true
}

impl Project {
    pub(super) fn attach_result_files(&mut self) {
        for unit in self.background.iter_mut().chain(&mut self.units).filter(|unit| unit.storage.is_some()) {
            if !attach(unit, &mut self.store) {
                self.stray_results.push(unit.file.clone());
            }
        }
    }

    /// About the files whose results belong to no response of the load order, and so never run.
    pub(crate) fn note_on_stray_results(&self) -> Option<String> {
        let first = self.stray_results.first()?.display();
        let others = match self.stray_results.len() - 1 {
            0 => String::new(),
            count => format!(", nor those of {count} more files"),
        };
        Some(format!(
            "no plugin here has the response that {first} belongs to{others}; such a result does not run"
        ))
    }

    /// Fails if two files have a result for one response.
    pub(crate) fn refuse_duplicate_results(&self) -> Result<(), Failure> {
        let mut files = HashMap::new();
        for unit in self.units.iter().filter(|unit| unit.is_result() && unit.storage.is_some()) {
            if let Some(other) = files.insert(key(unit.topic().unwrap_or_default(), &unit.id), &unit.file) {
                let (other, file, id) = (other.display(), unit.file.display(), unit.kind.full_id(&unit.id));
                return Err(format!("{other} and {file} both have the result of `{id}`").into());
            }
        }
        Ok(())
    }
}
