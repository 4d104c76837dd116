//! Dialogue: what actors say, and what follows from it.
//!
//! - `conversation` is its course, from the greeting to the goodbye. `topics` is what the player can ask about.
//! - `search` finds a response. It asks `filter`, which asks `readings` and `standing` for the values to compare.
//! - `result` runs a response's statements, and `journal` keeps the entries that have been written.
//! - `explain` puts into words why a response was not taken. `assumption` stands in for an actor's record.

mod assumption;
mod conversation;
mod explain;
mod filter;
mod journal;
mod readings;
mod result;
pub(super) mod saved;
mod search;
mod standing;
mod topics;

use std::collections::HashMap;
use std::rc::Rc;

pub(crate) use assumption::Assumption;
pub(crate) use journal::JournalEntry;
pub(super) use result::SPEAKER;
pub(crate) use result::lines_of_result;

use super::object::ObjectIndex;
use crate::game::plugin::store::{Response, Topic};
use crate::runtime::vm::{Fault, Program};

/// An open dialogue.
#[derive(Debug)]
pub(super) struct Conversation {
    speaker: Speaker,
    /// The id of the last topic or group of greetings, in which an answer's response is sought.
    topic: String,
    pub(super) answers: Vec<Answer>,
    /// `Goodbye` has been called.
    pub(super) is_over: bool,
}

#[derive(Clone, Copy, Debug)]
struct Speaker {
    object: ObjectIndex,
    /// Whether it had greeted the player before this dialogue.
    has_talked: bool,
}

/// One of those that `Choice` has offered.
#[derive(Debug)]
pub(super) struct Answer {
    pub(super) label: String,
    pub(super) number: i32,
}

/// A response with the topic that it is listed under.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    topic: &'a Topic,
    response: &'a Response,
}

/// Names a response within a load order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ResponseId {
    topic: String,
    response: String,
}

impl ResponseId {
    pub(crate) fn new(topic: &Topic, response: &Response) -> ResponseId {
        ResponseId { topic: topic.id.clone(), response: response.id.clone() }
    }
}

impl Line<'_> {
    fn id(self) -> ResponseId {
        ResponseId::new(self.topic, self.response)
    }
}

/// For coverage: how often a response was given, and each line of its result ran.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) times: u64,
    pub(crate) lines: HashMap<usize, u64>,
}

/// What a world keeps about dialogue that is no part of a saved game.
#[derive(Default)]
pub(super) struct Transient<'a> {
    /// An actor that a running script has made greet the player. It does so as soon as that call returns.
    waiting_to_greet: Option<ObjectIndex>,
    /// The response whose result is running.
    pub(super) running: Option<Line<'a>>,
    /// How many greetings the outermost running result has led to.
    nested_greetings: usize,
    /// By the response and the id of its speaker, whose locals it is compiled with.
    results: HashMap<(ResponseId, String), Result<Rc<Program>, Rc<Fault>>>,
    /// The latest search of each topic in the latest dialogue.
    searches: Vec<search::Search<'a>>,
    /// The actor that was last asked for a greeting, and why it gave none if so.
    last_approach: Option<conversation::Approach>,
    tallies: HashMap<ResponseId, Tally>,
}
