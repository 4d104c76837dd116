//! Remembers what happens during a test.

use std::collections::HashMap;
use std::rc::Rc;

use super::step::EventPattern;
use crate::base::limits;
use crate::game::world::{Event, Observer};
use crate::runtime::vm::HostError;

/// Is given each line of the transcript as it happens.
pub(crate) type Listener = Rc<dyn Fn(&str)>;

#[derive(Default)]
pub(crate) struct Record {
    listener: Option<Listener>,
    /// The transcript: each line, and how often it came in a row.
    lines: Vec<(String, usize)>,
    /// What expectations look at, each event once, by its line.
    recent: HashMap<String, Event>,
    /// The faults that no expectation has claimed.
    pub(super) faults: Vec<Event>,
    /// About what is not simulated, and about ids that nothing knows.
    pub(crate) notes: Vec<String>,
    /// For coverage: how often each statement ran.
    pub(crate) reached: Vec<u64>,
}

impl Observer for Record {
    fn on_event(&mut self, event: Event) -> Result<(), HostError> {
        let line = match &event {
            &Event::Reached(statement) => {
                self.reached.resize(self.reached.len().max(statement + 1), 0);
                self.reached[statement] += 1;
                return Ok(());
            }
            Event::NotSimulated(_) | Event::Note(_) => {
                if let Some(listener) = &self.listener {
                    listener(&format!("note: {event}"));
                }
                self.notes.push(event.to_string());
                return Ok(());
            }
            // Scripts ask the same questions every frame, which would drown the transcript.
            Event::Call { request, own_id, answer: Some(_) } => format!("{own_id:?} {request}"),
            Event::Fault { fault, .. } => {
                self.faults.push(event.clone());
                self.write(format!("[fault: {}]", fault.reason()))
            }
            _ => self.write(event.with_its_object()),
        };
        self.recent.insert(line, event);
        if self.lines.len().max(self.recent.len()) > limits::EVENTS {
            return Err(format!("the test has more than {} events", limits::EVENTS).into());
        }
        Ok(())
    }
}

impl Record {
    pub(crate) fn heard_by(listener: Listener) -> Record {
        Record { listener: Some(listener), ..Record::default() }
    }

    /// So that a long run that is no test takes no more memory than a short one. Gives whether a script had faulted.
    pub(crate) fn forget_all(&mut self) -> bool {
        let old = std::mem::take(self);
        self.listener = old.listener;
        !old.faults.is_empty()
    }

    /// The first fault that no expectation has claimed.
    pub(crate) fn unexpected_fault(&self) -> Option<String> {
        let Event::Fault { fault, .. } = self.faults.first()? else { return None };
        Some(fault.to_string())
    }

    pub(super) fn write(&mut self, line: String) -> String {
        if let Some(listener) = &self.listener {
            listener(&line);
        }
        match self.lines.last_mut() {
            Some((last, times)) if *last == line => *times += 1,
            _ => self.lines.push((line.clone(), 1)),
        }
        line
    }

    pub(super) fn forget_recent(&mut self) {
        self.recent.clear();
    }

    /// The line of a recent event that matches. A fault that is found counts as expected.
    pub(super) fn find(&mut self, pattern: &EventPattern) -> Option<String> {
        self.faults.retain(|fault| !pattern.matches(fault));
        self.recent.values().filter(|event| pattern.matches(event)).map(Event::to_string).min()
    }

    /// The last `most` lines.
    pub(crate) fn transcript(&self, most: usize) -> String {
        let first = self.lines.len().saturating_sub(most);
        let mut transcript = String::new();
        for (line, times) in &self.lines[first..] {
            transcript += line;
            if *times > 1 {
                transcript += &format!(" ({times} times)");
            }
            transcript.push('\n');
        }
        transcript
    }
}

impl EventPattern {
    fn matches(&self, event: &Event) -> bool {
        match (self, event) {
            (EventPattern::Message(part), Event::Message { text, .. }) => text.contains(part),
            (EventPattern::Said(part), Event::Said { text, .. }) => text.contains(part),
            (EventPattern::Fault(part), Event::Fault { fault, .. }) => fault.reason().contains(part),
            (EventPattern::Call(pattern), Event::Call { request, own_id, .. }) => {
                pattern.matches(request, own_id.as_deref())
            }
            (EventPattern::Activation(wanted), Event::Activated(id)) => wanted.eq_ignore_ascii_case(id),
            _ => false,
        }
    }
}
