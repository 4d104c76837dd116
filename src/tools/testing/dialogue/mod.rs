//! The steps and expectations of dialogue, and its coverage.

mod coverage;

pub(crate) use coverage::DialogueCoverage;

use super::Record;
use crate::base::diagnostic::{Diagnostic, codes};
use crate::base::source::Span;
use crate::compiler::environment::Environment;
use crate::game::world::{Assumption, Event, JournalEntry, Observer, World};
use crate::runtime::vm::HostError;

#[derive(Clone, Debug)]
pub(crate) enum DialogueAct {
    Topic(String),
    Choose(String),
    Goodbye,
    Assume {
        actor: String,
        assumptions: Vec<Assumption>,
    },
    ListTopics,
    ListJournal,
    /// About a topic, or with none about the greetings.
    Why(Option<String>),
}

/// About how things stand, rather than about an event.
#[derive(Clone, Debug)]
pub(crate) enum DialogueFact {
    TopicIsListed(String),
    /// A part of an entry's text.
    JournalHolds(String),
}

/// These verbs came after the others, so a line that was a statement before must stay one.
pub(super) fn is_statement(verb: &str, line: &str, words: &[&str], environment: &Environment) -> bool {
    match verb {
        "journal" | "goodbye" => words.len() > 1,
        "talk" | "topic" | "choose" | "topics" | "why" | "assume" => {
            environment.functions().named(verb).is_some() || reads_global(words, line, environment)
        }
        _ => false,
    }
}

/// Whether the words are a global and an operator, as in `topic > 1`.
pub(super) fn reads_global(words: &[&str], line: &str, environment: &Environment) -> bool {
    let [name, next, ..] = words else { return false };
    environment.global(name).is_some()
        && next.starts_with(['=', '!', '<', '>', '+', '-', '*', '/'])
        && !line.contains(&format!("\"{next}\""))
}

pub(super) fn parse(verb: &str, words: &[&str]) -> Option<DialogueAct> {
    Some(match (verb, words) {
        ("topic", [name]) => DialogueAct::Topic((*name).to_owned()),
        ("choose", [label]) => DialogueAct::Choose((*label).to_owned()),
        ("goodbye", []) => DialogueAct::Goodbye,
        ("topics", []) => DialogueAct::ListTopics,
        ("journal", []) => DialogueAct::ListJournal,
        ("why", []) => DialogueAct::Why(None),
        ("why", [name]) => DialogueAct::Why(Some((*name).to_owned())),
        ("assume", [actor, pairs @ ..]) if !pairs.is_empty() => DialogueAct::Assume {
            actor: (*actor).to_owned(),
            assumptions: pairs.chunks(2).map(assumption).collect::<Option<_>>()?,
        },
        _ => return None,
    })
}

fn assumption(words: &[&str]) -> Option<Assumption> {
    Some(match *words {
        ["race", id] => Assumption::Race(id.to_owned()),
        ["class", id] => Assumption::Class(id.to_owned()),
        ["faction", id] => Assumption::Faction(id.to_owned()),
        ["rank", number] => Assumption::Rank(number.parse().ok()?),
        ["sex", sex @ ("male" | "female")] => Assumption::IsFemale(sex == "female"),
        _ => return None,
    })
}

/// Only what the player says takes a frame.
pub(super) fn act(act: &DialogueAct, world: &mut World<impl Observer>) -> Result<(), HostError> {
    let lines = match act {
        DialogueAct::Topic(name) => return world.raise_topic(name).and_then(|()| world.frame()),
        DialogueAct::Choose(label) => return world.choose(label).and_then(|()| world.frame()),
        DialogueAct::Goodbye => return world.say_goodbye().and_then(|()| world.frame()),
        DialogueAct::Assume { actor, assumptions } => {
            return assumptions.iter().try_for_each(|assumption| world.assume(actor, assumption));
        }
        DialogueAct::ListTopics => world.listed_topics()?.iter().map(|name| format!("  - {name}")).collect(),
        DialogueAct::ListJournal => world.journal_entries().iter().map(entry_line).collect(),
        DialogueAct::Why(topic) => world.why(topic.as_deref())?,
    };
    lines.into_iter().try_for_each(|line| world.observer.on_event(Event::Report(line)))
}

fn entry_line(entry: &JournalEntry) -> String {
    let mark = if entry.finishes_quest { " (finished)" } else { "" };
    format!("{} {}{mark}: {}", entry.quest, entry.index, entry.text)
}

/// What contradicts the expectation, if anything does.
pub(super) fn contradiction(
    fact: &DialogueFact,
    is_wanted: bool,
    world: &mut World<Record>,
) -> Result<Option<String>, HostError> {
    Ok(match fact {
        DialogueFact::TopicIsListed(name) => match world.why_unlisted(name)? {
            Some(reason) => is_wanted.then_some(reason),
            None => (!is_wanted).then(|| "the topic is listed".to_owned()),
        },
        DialogueFact::JournalHolds(part) => {
            let entries = world.journal_entries();
            match (entries.iter().find(|entry| entry.text.contains(part)), entries.last()) {
                (Some(entry), _) => (!is_wanted).then(|| format!("the journal has {}", entry_line(entry))),
                (None, Some(last)) => is_wanted.then(|| format!("the last entry is {}", entry_line(last))),
                (None, None) => is_wanted.then(|| "the journal is empty".to_owned()),
            }
        }
    })
}

/// The failure of an `expect said`, with what kept each response that has the text from being given.
pub(super) fn not_said(part: &str, span: Span, world: &World<Record>) -> Diagnostic {
    let reasons = match world.why_not_said(part) {
        Ok(reasons) if reasons.is_empty() => "no response has this text; case matters".to_owned(),
        Ok(reasons) => reasons.join("\n"),
        Err(error) => error.to_string(),
    };
    codes::TEST_FAILED.at(span, "this was not said").with_label("expected here").with_hint(reasons)
}
