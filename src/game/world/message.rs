//! `^PCName`, `%Name` and the like, which the game fills in when it shows a message or a response.

use super::factions::HIGHEST_RANK;
use super::object::{Object, ObjectIndex, PLAYER};
use super::{Observer, World};
use crate::base::message_format::Placeholder;
use crate::base::name;
use crate::base::value::Value;
use crate::game::plugin::store::StoreError;

/// Those of a player whom no plugin describes.
pub(super) const USUAL_RACE: &str = "Dark Elf";
pub(super) const USUAL_CLASS: &str = "Adventurer";

/// In bytes. Looking for longer names would make each mark cost as much as the whole text.
const LONGEST_GLOBAL: usize = 128;

#[derive(Clone, Copy)]
enum BuiltIn {
    /// What an action is bound to until the player changes that.
    Key(&'static str),
    Name,
    Race,
    Class,
    Faction,
    Rank,
    PlayerName,
    PlayerRace,
    PlayerClass,
    PlayerRank,
    NextPlayerRank,
    Bounty,
    Cell,
}

const BUILT_INS: [(&str, BuiltIn); 31] = [
    ("ActionSlideRight", BuiltIn::Key("D")),
    ("ActionSlideLeft", BuiltIn::Key("A")),
    ("ActionForward", BuiltIn::Key("W")),
    ("ActionBack", BuiltIn::Key("S")),
    ("ActionUse", BuiltIn::Key("Left Mouse")),
    ("ActionActivate", BuiltIn::Key("Space")),
    ("ActionMenuMode", BuiltIn::Key("Right Mouse")),
    ("ActionJump", BuiltIn::Key("E")),
    ("ActionJournal", BuiltIn::Key("J")),
    ("ActionReadyItem", BuiltIn::Key("F")),
    ("ActionReadyMagic", BuiltIn::Key("R")),
    ("ActionPrevWeapon", BuiltIn::Key("[")),
    ("ActionNextWeapon", BuiltIn::Key("]")),
    ("ActionPrevSpell", BuiltIn::Key("-")),
    ("ActionNextSpell", BuiltIn::Key("=")),
    ("ActionRestMenu", BuiltIn::Key("T")),
    ("ActionCrouch", BuiltIn::Key("Left Ctrl")),
    ("ActionRun", BuiltIn::Key("Left Shift")),
    ("Name", BuiltIn::Name),
    ("Race", BuiltIn::Race),
    ("Class", BuiltIn::Class),
    ("Faction", BuiltIn::Faction),
    ("Rank", BuiltIn::Rank),
    ("PCName", BuiltIn::PlayerName),
    ("PCRace", BuiltIn::PlayerRace),
    ("PCClass", BuiltIn::PlayerClass),
    ("PCRank", BuiltIn::PlayerRank),
    ("NextPCRank", BuiltIn::NextPlayerRank),
    ("PCNextRank", BuiltIn::NextPlayerRank),
    ("PCCrimeLevel", BuiltIn::Bounty),
    ("Cell", BuiltIn::Cell),
];

struct Replacement {
    /// The length of the name after the mark.
    name_length: usize,
    text: String,
}

impl<O: Observer> World<'_, O> {
    /// A message has no speaker, so even `^Name` is the player's.
    pub(super) fn fill_in(&self, message: &str) -> Result<String, StoreError> {
        if !self.environment.is_morrowind() {
            return Ok(message.to_owned());
        }
        self.fill_in_speech(message, PLAYER)
    }

    pub(super) fn fill_in_speech(&self, mut text: &str, speaker: ObjectIndex) -> Result<String, StoreError> {
        let mut filled = String::new();
        while let Some(mark) = text.find(['^', '%']) {
            let rest = &text[mark + 1..];
            if let Some(replacement) = self.built_in_at(rest, speaker)?.or_else(|| self.global_at(rest)) {
                filled.push_str(&text[..mark]);
                filled.push_str(&replacement.text);
                text = &rest[replacement.name_length..];
            } else {
                filled.push_str(&text[..=mark]);
                text = rest;
            }
        }
        Ok(filled + text)
    }

    /// The game's own name that `text` starts with.
    fn built_in_at(&self, text: &str, speaker: ObjectIndex) -> Result<Option<Replacement>, StoreError> {
        match BUILT_INS.iter().find(|(known, _)| name::starts_with(text, known)) {
            Some(&(name, built_in)) => {
                Ok(Some(Replacement { name_length: name.len(), text: self.meaning(built_in, speaker)? }))
            }
            None => Ok(None),
        }
    }

    fn meaning(&self, built_in: BuiltIn, speaker: ObjectIndex) -> Result<String, StoreError> {
        let (actor, player) = (&self.state.objects[speaker], &self.state.objects[PLAYER]);
        let player_rank = actor.faction().and_then(|faction| self.player_rank(faction));
        match built_in {
            BuiltIn::Name if speaker != PLAYER => Ok(actor.name().to_owned()),
            BuiltIn::Race if speaker != PLAYER => {
                self.shown_name(b"RACE", actor.npc().map_or("", |npc| &npc.race))
            }
            BuiltIn::Class if speaker != PLAYER => {
                self.shown_name(b"CLAS", actor.npc().map_or("", |npc| &npc.class))
            }
            BuiltIn::Name | BuiltIn::PlayerName => {
                Ok(if player.record.is_some() { player.name() } else { "Player" }.to_owned())
            }
            BuiltIn::Race | BuiltIn::PlayerRace => self.shown_name(b"RACE", self.player_race()),
            BuiltIn::Class | BuiltIn::PlayerClass => {
                self.shown_name(b"CLAS", player.npc().map_or(USUAL_CLASS, |npc| &npc.class))
            }
            BuiltIn::Faction => self.shown_name(b"FACT", actor.faction().unwrap_or_default()),
            BuiltIn::Rank => self.rank_name(actor, actor.rank()),
            BuiltIn::PlayerRank => self.rank_name(actor, player_rank.unwrap_or(0)),
            BuiltIn::NextPlayerRank => {
                self.rank_name(actor, player_rank.map_or(0, |rank| rank.saturating_add(1).min(HIGHEST_RANK)))
            }
            BuiltIn::Bounty => Ok((self.state.bounty() as i32).to_string()),
            BuiltIn::Cell => Ok(self.cell_name(PLAYER).to_owned()),
            BuiltIn::Key(key) => Ok(key.to_owned()),
        }
    }

    pub(super) fn player_race(&self) -> &str {
        self.state.objects[PLAYER].npc().map_or(USUAL_RACE, |npc| &npc.race)
    }

    /// The id stands in for the name of a record that is missing.
    fn shown_name(&self, tag: &[u8; 4], id: &str) -> Result<String, StoreError> {
        Ok(self.library.store().display_name(tag, id)?.unwrap_or_else(|| id.to_owned()))
    }

    /// In the faction of `member`. Its number stands in for it if that faction's record is missing.
    fn rank_name(&self, member: &Object, rank: i32) -> Result<String, StoreError> {
        let Some(faction) = member.faction() else { return Ok(String::new()) };
        Ok(match self.library.store().faction(faction)? {
            Some(record) => record.rank_names.get(rank as usize).cloned().unwrap_or_default(),
            None => format!("rank {rank}"),
        })
    }

    /// The global with the longest name that `text` starts with.
    fn global_at(&self, text: &str) -> Option<Replacement> {
        let starts = (1..=text.len().min(LONGEST_GLOBAL)).filter_map(|length| text.get(..length));
        let name = starts.rev().find(|name| self.has_global(name))?;
        let mut shown = String::new();
        match self.global(name) {
            Value::Float(float) => {
                Placeholder { letter: b'g', ..Placeholder::default() }.write_float(&mut shown, float)
            }
            whole => shown = whole.to_string(),
        }
        Some(Replacement { name_length: name.len(), text: shown })
    }
}
