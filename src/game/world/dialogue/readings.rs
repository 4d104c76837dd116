//! The functions that a condition can ask for. Where a script could ask the same, a stub answers both.

use super::Speaker;
use super::filter::Reading;
use super::search::Purpose;
use crate::base::value::Value;
use crate::compiler::environment::RecordKind;
use crate::game::world::object::{Flag, ObjectIndex, PLAYER};
use crate::game::world::stats::{ATTRIBUTES, SKILLS, Stat};
use crate::game::world::{ArgumentValue, Observer, Request, World};
use crate::runtime::vm::HostError;

enum Function {
    /// An engine function, and its argument if it has one.
    OfSpeaker(&'static str, Option<&'static str>),
    OfPlayer(&'static str, Option<&'static str>),
    PlayerStat(Stat),
    HealthPercent,
    PlayerHealthPercent,
    ReactionLow,
    ReactionHigh,
    RankRequirement,
    RankDifference,
    Expelled,
    SameFaction,
    SameRace,
    SameSex,
    PlayerSex,
    ClothingModifier,
    Detected,
    Choice,
    Weather,
    TalkedToPlayer,
    CreatureTarget,
    ShouldAttack,
    /// Nothing in the simulation leads to it.
    Zero,
}

/// By the game's number. The name of a stat's function is that of the stat, after `PC`.
fn function(number: u8) -> Option<(&'static str, Function)> {
    use Function::*;
    Some(match number {
        0 => ("ReactionLow", ReactionLow),
        1 => ("ReactionHigh", ReactionHigh),
        2 => ("RankRequirement", RankRequirement),
        3 => ("Reputation", OfSpeaker("GetReputation", None)),
        4 => ("HealthPercent", HealthPercent),
        5 => ("PCReputation", OfPlayer("GetReputation", None)),
        6 => ("PCLevel", OfPlayer("GetLevel", None)),
        7 => ("PCHealthPercent", PlayerHealthPercent),
        8 => ("PCMagicka", OfPlayer("GetMagicka", None)),
        9 => ("PCFatigue", OfPlayer("GetFatigue", None)),
        10 => ("PCStrength", OfPlayer("GetStrength", None)),
        11..=37 => ("PC", PlayerStat(SKILLS[usize::from(number - 11)].clone())),
        38 => ("PCSex", PlayerSex),
        39 => ("PCExpelled", Expelled),
        40 => ("PCCommonDisease", OfPlayer("GetCommonDisease", None)),
        41 => ("PCBlightDisease", OfPlayer("GetBlightDisease", None)),
        42 => ("PCClothingModifier", ClothingModifier),
        43 => ("PCCrimeLevel", OfPlayer("GetPCCrimeLevel", None)),
        44 => ("SameSex", SameSex),
        45 => ("SameRace", SameRace),
        46 => ("SameFaction", SameFaction),
        47 => ("FactionRankDifference", RankDifference),
        48 => ("Detected", Detected),
        49 => ("Alarmed", Zero),
        50 => ("Choice", Choice),
        51..=57 => ("PC", PlayerStat(ATTRIBUTES[usize::from(number - 50)].clone())),
        58 => ("PCCorprus", OfPlayer("GetEffect", Some("sEffectCorpus"))),
        59 => ("Weather", Weather),
        60 => ("PCVampire", OfPlayer("GetEffect", Some("sEffectVampirism"))),
        61 => ("Level", OfSpeaker("GetLevel", None)),
        62 => ("Attacked", OfSpeaker("GetAttacked", None)),
        63 => ("TalkedToPC", TalkedToPlayer),
        64 => ("PCHealth", OfPlayer("GetHealth", None)),
        65 => ("CreatureTarget", CreatureTarget),
        66 => ("FriendHit", Zero),
        67 => ("Fight", OfSpeaker("GetFight", None)),
        68 => ("Hello", OfSpeaker("GetHello", None)),
        69 => ("Alarm", OfSpeaker("GetAlarm", None)),
        70 => ("Flee", OfSpeaker("GetFlee", None)),
        71 => ("ShouldAttack", ShouldAttack),
        72 => ("Werewolf", OfSpeaker("IsWerewolf", None)),
        73 => ("PCWerewolfKills", OfPlayer("GetWerewolfKills", None)),
        _ => return None,
    })
}

pub(super) fn function_name(number: u8) -> String {
    match function(number) {
        Some((prefix, Function::PlayerStat(stat))) => format!("{prefix}{stat}"),
        Some((name, _)) => name.to_owned(),
        None => format!("function {number}"),
    }
}

pub(super) fn number(value: Value) -> f64 {
    match value {
        Value::Int(int) => int.into(),
        Value::Float(float) => float.into(),
    }
}

impl<O: Observer> World<'_, O> {
    /// What a stub or the simulation answers to a call that no script has made. It is no event.
    fn engine_answer(
        &mut self,
        function: &str,
        on: ObjectIndex,
        text: Option<&str>,
    ) -> Result<Option<f64>, HostError> {
        let arguments = text.map(|text| ArgumentValue::Text(text.to_owned())).into_iter().collect();
        let request = Request { function: function.into(), on: None, arguments };
        Ok(self.answer_quietly(&request, on)?.map(number))
    }

    /// A function that is neither stubbed nor simulated gives 0.
    pub(super) fn engine_value(
        &mut self,
        function: &str,
        on: ObjectIndex,
        text: Option<&str>,
    ) -> Result<f64, HostError> {
        Ok(self.engine_answer(function, on, text)?.unwrap_or(0.0))
    }

    pub(super) fn holds_for_player(&mut self, function: &str) -> Result<bool, HostError> {
        Ok(self.engine_value(function, PLAYER, None)? != 0.0)
    }

    pub(super) fn read_function(
        &mut self,
        number: u8,
        speaker: Speaker,
        purpose: Purpose,
    ) -> Result<Reading, HostError> {
        let Some((_, function)) = function(number) else { return Ok(Reading::Passes) };
        let object = speaker.object;
        let (actor, player) = (&self.state.objects[object], &self.state.objects[PLAYER]);
        let is_player_female = player.npc().is_some_and(|npc| npc.is_female);
        let faction = actor.faction();
        Ok(Reading::Number(match function {
            Function::OfSpeaker(name, text) => self.engine_value(name, object, text)?,
            Function::OfPlayer(name, text) => self.engine_value(name, PLAYER, text)?,
            Function::PlayerStat(stat) => self.engine_value(&format!("Get{stat}"), PLAYER, None)?.trunc(),
            Function::HealthPercent => self.health_percent(object)?,
            Function::PlayerHealthPercent => self.health_percent(PLAYER)?,
            Function::ReactionLow => self.reactions_to_player(faction)?.into_iter().fold(0, i32::min).into(),
            Function::ReactionHigh => self.reactions_to_player(faction)?.into_iter().fold(0, i32::max).into(),
            Function::RankRequirement => {
                faction.map_or(Ok(0), |faction| self.rank_requirement(faction))?.into()
            }
            Function::RankDifference => faction.map_or(0.0, |faction| {
                f64::from(self.player_rank(faction).unwrap_or(-1)) - f64::from(actor.rank())
            }),
            Function::Expelled => faction.is_some_and(|faction| self.is_expelled_from(faction)).into(),
            Function::SameFaction => {
                faction.is_some_and(|faction| self.player_rank(faction).is_some()).into()
            }
            Function::SameRace => self.shares_player_race(object).into(),
            Function::SameSex => actor.npc().is_some_and(|npc| npc.is_female == is_player_female).into(),
            Function::PlayerSex => is_player_female.into(),
            Function::ClothingModifier => self.value_of_clothing()?,
            // The player stands in front of the speaker.
            Function::Detected => self.engine_answer("GetDetected", object, Some("player"))?.unwrap_or(1.0),
            Function::Choice => match purpose {
                // To the game, -1 means that there is no answer.
                Purpose::Answer(number) if number != -1 => number.into(),
                _ => return Ok(Reading::Fails("no answer is being given")),
            },
            Function::Weather => {
                if self.holds_for_player("GetInterior")? {
                    return Ok(Reading::Fails("the player is indoors"));
                }
                self.engine_value("GetCurrentWeather", PLAYER, None)?
            }
            Function::TalkedToPlayer => speaker.has_talked.into(),
            Function::CreatureTarget => match self.opponent(object) {
                Some(id) => self.environment.kinds_of(id).contains(&RecordKind::Creature).into(),
                None => 0.0,
            },
            Function::ShouldAttack => self.should_attack(object)?.into(),
            Function::Zero => 0.0,
        }))
    }

    fn health_percent(&mut self, actor: ObjectIndex) -> Result<f64, HostError> {
        let ratio = self.engine_value("GetHealthGetRatio", actor, None)? as f32;
        Ok((ratio * 100.0).trunc().into())
    }

    fn value_of_clothing(&self) -> Result<f64, HostError> {
        let mut sum = 0.0;
        for item in &self.state.objects[PLAYER].inventory.equipped {
            sum += f64::from(self.library.store().value_as_clothing(item)?);
        }
        Ok(sum)
    }

    /// The id of whom an actor is fighting. Nobody fights the dead.
    pub(super) fn opponent(&self, actor: ObjectIndex) -> Option<&str> {
        let objects = &self.state.objects;
        let id = objects[actor].combat_target.as_deref()?;
        let met = objects.with_id(id);
        (met.is_empty() || met.iter().any(|&other| !objects[other].is(Flag::Dead))).then_some(id)
    }

    fn should_attack(&mut self, actor: ObjectIndex) -> Result<bool, HostError> {
        let is_creature = self.state.objects[actor].has_type(b"CREA");
        let disposition =
            if is_creature { 50.0 } else { self.engine_value("GetDisposition", actor, None)? as f32 };
        let distance = self.engine_value("GetDistance", actor, Some("player"))? as f32;
        let for_distance = self.setting("iFightDistanceBase", 20.0)?
            - self.setting("fFightDistanceMultiplier", 0.005)? * distance;
        let for_dislike = (50.0 - disposition) * self.setting("fFightDispMult", 0.2)?;
        Ok(self.engine_value("GetFight", actor, None)? as f32 + (for_distance + for_dislike).trunc() >= 100.0)
    }
}
