//! What all the scripts and dialogue results of a load order start, stop, add, offer and write in the journal.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::base::name::NameMap;
use crate::base::source::Source;
use crate::compiler::Analysis;
use crate::compiler::typed::{Action, Argument, Call, Script, Text, walk};

/// Ids are in lower case. Where a number is `None`, it is worked out when the line runs.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Fact {
    Starts(String),
    Stops(String),
    AddsTopic(String),
    SetsIndex(String, Option<i32>),
    /// A script's `Choice` has no topic, since it may be offered in any.
    Offers(Option<String>, Option<i32>),
}

#[derive(Default)]
pub(crate) struct Calls {
    /// How many calls there are of each.
    counts: BTreeMap<Fact, usize>,
    /// By the full id of the script or the result that has them, so that a later version can take its place.
    by_caller: NameMap<'static, Facts>,
}

/// The calls of one script or dialogue result.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Facts(Vec<Fact>);

impl Facts {
    /// A dialogue result has a `topic`.
    pub(crate) fn of(topic: Option<&str>, analysis: &Analysis) -> Facts {
        let mut facts = Vec::new();
        walk::statements(&analysis.script.body, &mut |statement| {
            if let Action::Call(call) = &statement.action {
                facts.extend(facts_of(call, topic, &analysis.script));
            }
        });
        // MWSE runs the Lua that stands in a result's `;lua` comments.
        if let Some(topic) = topic
            && analysis.source.text().contains("tes3ui.choice")
        {
            facts.push(Fact::Offers(Some(topic.to_ascii_lowercase()), None));
        }
        Facts(facts)
    }
}

impl Calls {
    /// Whether it is worth compiling `source` to learn its calls.
    pub(crate) fn may_be_in(source: &Source) -> bool {
        const WORDS: [&str; 5] = ["journal", "choice", "addtopic", "startscript", "stopscript"];
        let text = source.text().to_ascii_lowercase();
        WORDS.iter().any(|word| text.contains(word))
    }

    /// Gives back the facts that `caller` had.
    pub(crate) fn replace(&mut self, caller: String, facts: Facts) -> Facts {
        for fact in &facts.0 {
            *self.counts.entry(fact.clone()).or_default() += 1;
        }
        let old = std::mem::replace(self.by_caller.or_default(caller), facts);
        for fact in &old.0 {
            match self.counts.get_mut(fact) {
                Some(count @ 2..) => *count -= 1,
                _ => _ = self.counts.remove(fact),
            }
        }
        old
    }

    fn has(&self, fact: Fact) -> bool {
        self.counts.contains_key(&fact)
    }

    pub(in crate::tools::lint) fn starts(&self, script: &str) -> bool {
        self.has(Fact::Starts(script.to_ascii_lowercase()))
    }

    pub(in crate::tools::lint) fn stops(&self, script: &str) -> bool {
        self.has(Fact::Stops(script.to_ascii_lowercase()))
    }

    pub(in crate::tools::lint) fn adds_topic(&self, topic: &str) -> bool {
        self.has(Fact::AddsTopic(topic.to_ascii_lowercase()))
    }

    pub(in crate::tools::lint) fn may_offer(&self, topic: &str, number: i32) -> bool {
        let topics = [None, Some(topic.to_ascii_lowercase())];
        topics
            .iter()
            .any(|topic| [None, Some(number)].iter().any(|&it| self.has(Fact::Offers(topic.clone(), it))))
    }

    pub(super) fn may_set_index(&self, quest: &str, indices: RangeInclusive<i32>) -> bool {
        let sets = |index| Fact::SetsIndex(quest.to_ascii_lowercase(), index);
        let known = sets(Some(*indices.start()))..=sets(Some(*indices.end()));
        self.has(sets(None)) || self.counts.range(known).next().is_some()
    }
}

fn facts_of(call: &Call, topic: Option<&str>, script: &Script) -> Vec<Fact> {
    let number = |position| call.constant(position).map(|value| value.as_int());
    let subjects = || subjects(call, script).into_iter().map(str::to_ascii_lowercase);
    match &*call.function.name {
        "StartScript" => subjects().map(Fact::Starts).collect(),
        "StopScript" => subjects().map(Fact::Stops).collect(),
        "AddTopic" => subjects().map(Fact::AddsTopic).collect(),
        "Journal" | "SetJournalIndex" => subjects().map(|quest| Fact::SetsIndex(quest, number(1))).collect(),
        "Choice" => {
            let numbers = (1..call.arguments.len()).step_by(2).map(number);
            numbers.map(|number| Fact::Offers(topic.map(str::to_ascii_lowercase), number)).collect()
        }
        _ => Vec::new(),
    }
}

/// Each text that the first argument can be.
fn subjects<'a>(call: &Call<'a>, script: &Script<'a>) -> Vec<&'a str> {
    let Some(Argument::Id(text) | Argument::Text(text)) = call.arguments.first() else { return Vec::new() };
    match text {
        Text::Known(text) => vec![text],
        Text::Chosen(choice) => choice
            .candidates
            .iter()
            .filter_map(|&number| script.texts.get(number as usize).copied())
            .collect(),
    }
}
