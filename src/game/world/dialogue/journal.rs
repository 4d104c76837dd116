//! The entries that the player can read in the journal. Scripts see only each quest's index.

use super::ResponseId;
use crate::game::plugin::store::{QuestMark, TopicKind};
use crate::game::world::object::PLAYER;
use crate::game::world::{Observer, World};
use crate::runtime::vm::HostError;

#[derive(Clone, Debug)]
pub(crate) struct JournalEntry {
    /// Spelt as in its record.
    pub(crate) quest: String,
    pub(crate) index: i32,
    /// As it was filled in when it was written.
    pub(crate) text: String,
    pub(crate) finishes_quest: bool,
}

impl<O: Observer> World<'_, O> {
    /// In the order in which they were written.
    pub(crate) fn journal_entries(&self) -> &[JournalEntry] {
        &self.state.journal_entries
    }

    /// Does nothing if the quest has no entry with this index, or it has been written before.
    pub(in crate::game::world) fn write_journal_entry(
        &mut self,
        quest: &str,
        index: i32,
    ) -> Result<(), HostError> {
        let Some(topic) =
            self.library.store().topics()?.get(quest).filter(|topic| topic.kind == TopicKind::Journal)
        else {
            return Ok(());
        };
        let mut entries = topic.responses.iter().filter(|entry| entry.quest_mark != Some(QuestMark::Name));
        let Some(entry) = entries.find(|entry| entry.number == index) else { return Ok(()) };
        let is_same = |written: &JournalEntry| written.index == index && written.quest == topic.id;
        if self.state.journal_entries.iter().any(is_same) {
            return Ok(());
        }
        self.dialogue.tallies.entry(ResponseId::new(topic, entry)).or_default().times += 1;
        let text = self.fill_in_speech(&entry.text, self.current_object().unwrap_or(PLAYER))?;
        let finishes_quest = entry.quest_mark == Some(QuestMark::Finished);
        self.state.journal_entries.push(JournalEntry {
            quest: topic.id.clone(),
            index,
            text,
            finishes_quest,
        });
        Ok(())
    }
}
