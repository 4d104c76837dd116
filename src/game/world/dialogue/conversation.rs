//! The course of a dialogue: a greeting, topics, answers and the end.

use super::search::Purpose;
use super::{Conversation, Line, Speaker};
use crate::base::limits;
use crate::game::world::object::{Flag, ObjectIndex, PLAYER};
use crate::game::world::{Event, Observer, World};
use crate::runtime::vm::HostError;

#[derive(Clone, Copy)]
pub(super) struct Approach {
    pub(super) speaker: Speaker,
    pub(super) silence: Option<Silence>,
}

/// Why an actor did not greet the player.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Silence {
    Dead,
    Fighting,
    KnockedOut,
    PlayerSneaks,
    /// Its script has asked `OnActivate`.
    HeldBack,
    NoGreeting,
}

impl<'a, O: Observer> World<'a, O> {
    /// The id of the actor that the player is talking to.
    pub(crate) fn speaker(&self) -> Option<&str> {
        Some(&self.state.objects[self.state.conversation.as_ref()?.speaker.object].id)
    }

    /// Activates an actor, and lets the frame pass in which its script may allow that.
    ///
    /// Most greetings are in the masters. If one of those is missing, the dialogue opens without a greeting.
    pub(crate) fn talk(&mut self, id: &str) -> Result<(), HostError> {
        self.require_actor(id)?;
        self.dialogue.last_approach = None;
        self.activate(id)?;
        self.stand_in_for_greeting()?;
        self.frame()?;
        let object = self.find_or_create(id)?;
        if self.dialogue.last_approach.is_none() && self.state.objects[object].is(Flag::AwaitsActivate) {
            self.note_silence(object, Silence::HeldBack);
        }
        self.stand_in_for_greeting()?;
        // It is no failure, since a test may be about just that.
        if self.dialogue.last_approach.is_some_and(|approach| approach.silence.is_some()) {
            let reason = self.why_no_dialogue();
            self.observer.on_event(Event::Note(format!("after `talk`, {reason}")))?;
        }
        Ok(())
    }

    fn stand_in_for_greeting(&mut self) -> Result<(), HostError> {
        let Some(Approach { speaker, silence: Some(Silence::NoGreeting) }) = self.dialogue.last_approach
        else {
            return Ok(());
        };
        let Some(master) = self.library.store().missing_master() else { return Ok(()) };
        self.open(speaker);
        self.observer.on_event(Event::Note(format!(
            "{master} is missing, and so are its greetings and topics: `talk` opens a dialogue even if no greeting \
             fits, and `AddTopic` teaches a topic that the player would have learnt there"
        )))
    }

    /// The usual action of whatever may be an actor.
    pub(in crate::game::world) fn approach(&mut self, object: ObjectIndex) -> Result<(), HostError> {
        let actor = &self.state.objects[object];
        if object == PLAYER || actor.record.as_ref().is_some_and(|record| record.stats.is_none()) {
            return Ok(());
        }
        let silence = if actor.is(Flag::Dead) {
            Silence::Dead
        } else if actor.is(Flag::KnockedOut) {
            Silence::KnockedOut
        } else if self.opponent(object).is_some() {
            Silence::Fighting
        } else if actor.npc().is_some() && self.holds_for_player("GetPCSneaking")? {
            Silence::PlayerSneaks
        } else {
            return self.greet_soon(object);
        };
        self.note_silence(object, silence);
        Ok(())
    }

    fn note_silence(&mut self, object: ObjectIndex, silence: Silence) {
        self.dialogue.last_approach =
            Some(Approach { speaker: self.as_speaker(object), silence: Some(silence) });
    }

    /// A running script holds its own locals, which the greeting may need. So it waits for that script's call to return.
    pub(in crate::game::world) fn greet_soon(&mut self, object: ObjectIndex) -> Result<(), HostError> {
        if self.current_run.is_none() {
            return self.greet(object);
        }
        self.dialogue.waiting_to_greet = Some(object);
        Ok(())
    }

    pub(in crate::game::world) fn is_greeting_due(&self) -> bool {
        self.dialogue.waiting_to_greet.is_some()
    }

    pub(in crate::game::world) fn give_due_greeting(&mut self) -> Result<(), HostError> {
        match self.dialogue.waiting_to_greet.take() {
            Some(object) => self.greet(object),
            None => Ok(()),
        }
    }

    pub(super) fn as_speaker(&self, object: ObjectIndex) -> Speaker {
        Speaker { object, has_talked: self.state.objects[object].is(Flag::TalkedToPlayer) }
    }

    fn greet(&mut self, object: ObjectIndex) -> Result<(), HostError> {
        if self.dialogue.running.is_none() {
            self.dialogue.searches.clear();
        } else if self.dialogue.nested_greetings == limits::NESTED_GREETINGS {
            return Err(
                format!("one result has led to more than {} greetings", limits::NESTED_GREETINGS).into()
            );
        } else {
            self.dialogue.nested_greetings += 1;
        }
        self.walk_away();
        let speaker = self.as_speaker(object);
        let is_dead = self.state.objects[object].is(Flag::Dead);
        self.note_silence(object, if is_dead { Silence::Dead } else { Silence::NoGreeting });
        let groups = self.library.store().greetings()?;
        if is_dead || groups.is_empty() {
            return Ok(());
        }
        self.set_bounty_globals()?;
        for group in groups {
            if let Some(line) = self.search_and_remember(group, speaker, Purpose::Greeting)? {
                self.open(speaker);
                self.say(line, speaker)?;
                self.run_result(line, object)?;
                // Even if the result has made somebody else greet.
                self.turn_to(&group.id);
                return self.learn_topics(line);
            }
        }
        Ok(())
    }

    fn open(&mut self, speaker: Speaker) {
        self.state.objects[speaker.object].set(Flag::TalkedToPlayer);
        self.dialogue.last_approach = Some(Approach { speaker, silence: None });
        self.state.conversation =
            Some(Conversation { speaker, topic: String::new(), answers: Vec::new(), is_over: false });
    }

    fn turn_to(&mut self, topic: &str) {
        if let Some(conversation) = &mut self.state.conversation {
            topic.clone_into(&mut conversation.topic);
        }
    }

    fn say(&mut self, line: Line<'a>, speaker: Speaker) -> Result<(), HostError> {
        self.dialogue.tallies.entry(line.id()).or_default().times += 1;
        let text = self.fill_in_speech(&line.response.text, speaker.object)?;
        self.observer.on_event(Event::Said { speaker: self.state.objects[speaker.object].id.clone(), text })
    }

    pub(super) fn conversation(&self) -> Result<&Conversation, HostError> {
        self.state.conversation.as_ref().ok_or_else(|| self.why_no_dialogue().into())
    }

    pub(crate) fn raise_topic(&mut self, name: &str) -> Result<(), HostError> {
        let conversation = self.conversation()?;
        let speaker = conversation.speaker;
        if conversation.is_over {
            return Err("`Goodbye` has been called, so only `goodbye` is left".into());
        }
        conversation.require_no_choice()?;
        let topic = self.listed_topic(name)?;
        let Some(line) = self.search_and_remember(topic, speaker, Purpose::Topic)? else { return Ok(()) };
        self.turn_to(&topic.id);
        self.say(line, speaker)?;
        self.run_result(line, speaker.object)?;
        self.learn_topics(line)
    }

    pub(crate) fn choose(&mut self, label: &str) -> Result<(), HostError> {
        let conversation = self.conversation()?;
        let (speaker, number) = (conversation.speaker, conversation.number_of(label)?);
        if conversation.is_over {
            self.walk_away();
            return Ok(());
        }
        let topic = self.library.store().topics()?.get(&conversation.topic);
        if let Some(conversation) = &mut self.state.conversation {
            conversation.answers.clear();
        }
        let Some(topic) = topic else { return Ok(()) };
        let Some(line) = self.search_and_remember(topic, speaker, Purpose::Answer(number))? else {
            return Ok(());
        };
        self.learn_topics(line)?;
        self.say(line, speaker)?;
        self.run_result(line, speaker.object)
    }

    pub(crate) fn say_goodbye(&mut self) -> Result<(), HostError> {
        let conversation = self.conversation()?;
        if !conversation.is_over {
            conversation.require_no_choice()?;
        }
        self.walk_away();
        Ok(())
    }

    /// Ends any dialogue, even in the middle of a choice.
    pub(crate) fn walk_away(&mut self) {
        self.state.conversation = None;
    }
}

impl Conversation {
    fn listed_answers(&self) -> String {
        let labels: Vec<_> = self.answers.iter().map(|answer| format!("\"{}\"", answer.label)).collect();
        labels.join(", ")
    }

    fn require_no_choice(&self) -> Result<(), String> {
        if self.answers.is_empty() {
            return Ok(());
        }
        Err(format!("a choice is open, so first `choose` one of {}", self.listed_answers()))
    }

    fn number_of(&self, label: &str) -> Result<i32, String> {
        match self.answers.iter().find(|answer| answer.label == label) {
            Some(answer) => Ok(answer.number),
            None if self.answers.is_empty() => Err("no choice is open".to_owned()),
            None => Err(format!("there is no answer \"{label}\", only {}", self.listed_answers())),
        }
    }
}
