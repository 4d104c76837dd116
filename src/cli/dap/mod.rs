//! `scrib dap`: the debugger for editors, by the Debug Adapter Protocol.

mod breakpoints;
mod inspect;
mod launch;
mod wire;

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError};

use serde::Deserialize;
use serde_json::{Value, json};

use super::disk::Disk;
use super::{Outcome, Verdict};
use crate::base::source::Source;
use crate::game::world::Abandoned;
use crate::tools::debug::{Debugger, Frontend, Reason, Resume, Session, Stride};
use crate::tools::testing::Record;
use launch::Launched;
use wire::{Incoming, Outbox, Request};

/// Scripts take turns, so an editor sees one thread.
const THREAD: u32 = 1;

type Answer = Result<Value, String>;

struct Adapter {
    inbox: Receiver<Incoming>,
    outbox: Rc<Outbox>,
    /// Whether the world's events are not shown, because the user has seen them already.
    is_muted: Rc<Cell<bool>>,
    /// What the editor calls the first line and the first column.
    first_line: usize,
    first_column: usize,
    launched: Option<Rc<Launched>>,
    is_configured: bool,
    is_disconnected: bool,
    /// What each `variablesReference` of this stop stands for.
    references: Vec<inspect::Reference>,
    /// The sources in plugins that have been given a `sourceReference`.
    sources: Vec<Arc<Source>>,
}

pub(super) fn main() -> Outcome {
    let adapter = RefCell::new(Adapter {
        inbox: wire::listen().map_err(|error| format!("cannot read from the editor: {error}"))?,
        outbox: Rc::default(),
        is_muted: Rc::default(),
        first_line: 1,
        first_column: 1,
        launched: None,
        is_configured: false,
        is_disconnected: false,
        references: Vec::new(),
        sources: Vec::new(),
    });
    let debugger = RefCell::new(Debugger::new(&Disk));
    let ready = adapter.borrow_mut().serve_until_ready(&mut debugger.borrow_mut());
    let outcome = ready.and_then(|launched| launched.play(&debugger, &adapter));
    let mut adapter = adapter.into_inner();
    adapter.report_end(outcome);
    while let Some(request) = adapter.next_request() {
        let answer = adapter.answer(&request, &mut debugger.borrow_mut());
        adapter.outbox.respond(&request, answer);
    }
    Ok(Verdict::Success)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Initialize {
    lines_start_at1: Option<bool>,
    columns_start_at1: Option<bool>,
}

fn capabilities() -> Value {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsLogPoints": true,
        "supportsDataBreakpoints": true,
        "supportsStepBack": true,
        "supportsSetVariable": true,
        "supportsSetExpression": true,
        "supportsEvaluateForHovers": true,
        "supportsExceptionInfoRequest": true,
        "supportsTerminateRequest": true,
        "exceptionBreakpointFilters": [
            { "filter": breakpoints::FAULTS, "label": "Faults in scripts", "default": true },
            { "filter": breakpoints::FAILURES, "label": "Failed tests", "default": true },
        ],
    })
}

fn resumption(command: &str) -> Option<Resume> {
    Some(match command {
        "continue" => Resume::Continue,
        "next" => Resume::Step(Stride::Over),
        "stepIn" => Resume::Step(Stride::Into),
        "stepOut" => Resume::Step(Stride::Out),
        "stepBack" => Resume::StepBack,
        "reverseContinue" => Resume::ContinueBack,
        "disconnect" | "terminate" => Resume::Quit,
        _ => return None,
    })
}

impl Adapter {
    /// Waits for one. `None` once the editor has gone.
    fn next_request(&mut self) -> Option<Request> {
        while !self.is_disconnected {
            match self.inbox.recv() {
                Ok(incoming) => {
                    if let Some(request) = self.accept(incoming) {
                        return Some(request);
                    }
                }
                Err(_) => self.is_disconnected = true,
            }
        }
        None
    }

    fn accept(&mut self, incoming: Incoming) -> Option<Request> {
        match incoming {
            Ok(request) => {
                self.is_disconnected |= request.command == "disconnect";
                Some(request)
            }
            Err(cause) => {
                self.outbox
                    .print("console", &format!("a message from the editor could not be read: {cause}"));
                None
            }
        }
    }

    /// The run starts when both `launch` and `configurationDone` have come, in either order.
    fn serve_until_ready(&mut self, debugger: &mut Debugger) -> Option<Rc<Launched>> {
        loop {
            let request = self.next_request()?;
            let answer = self.answer(&request, debugger);
            let has_succeeded = answer.is_ok();
            self.outbox.respond(&request, answer);
            match &*request.command {
                "initialize" if has_succeeded => self.outbox.event("initialized", Value::Null),
                "launch" if has_succeeded => self.place_early_breakpoints(debugger),
                "terminate" => return None,
                _ => {}
            }
            if let Some(launched) = &self.launched
                && (self.is_configured || launched.no_debug)
            {
                return Some(Rc::clone(launched));
            }
        }
    }

    /// There is no outcome if the editor has ended the run.
    fn report_end(&self, outcome: Option<Outcome>) {
        if let Some(Err(failure)) = &outcome {
            self.outbox.print("stderr", &format!("error: {failure}"));
        }
        if let Some(outcome) = outcome {
            let status = outcome.map_or(2, |verdict| u8::from(verdict != Verdict::Success));
            self.outbox.event("exited", json!({ "exitCode": status }));
        }
        self.outbox.event("terminated", Value::Null);
    }

    /// For the requests that need no stopped world.
    fn answer(&mut self, request: &Request, debugger: &mut Debugger) -> Answer {
        match &*request.command {
            "initialize" => {
                let Initialize { lines_start_at1, columns_start_at1 } = request.arguments()?;
                self.first_line = lines_start_at1.unwrap_or(true).into();
                self.first_column = columns_start_at1.unwrap_or(true).into();
                return Ok(capabilities());
            }
            "launch" if self.launched.is_some() => return Err("a run has been launched already".to_owned()),
            "launch" => self.launched = Some(Rc::new(Launched::open(request.arguments()?, &self.outbox)?)),
            "configurationDone" => self.is_configured = true,
            "threads" => return Ok(json!({ "threads": [{ "id": THREAD, "name": "scripts" }] })),
            "setBreakpoints" => return self.set_breakpoints(request.arguments()?, debugger),
            "setDataBreakpoints" => return Ok(breakpoints::set_watches(request.arguments()?, debugger, &[])),
            "setExceptionBreakpoints" => breakpoints::set_exceptions(request.arguments()?, debugger),
            "source" => return self.source_text(request.arguments()?),
            "disconnect" | "terminate" => {}
            "pause" => return Err("`pause` does not fit now: no script is running".to_owned()),
            other if resumption(other).is_some() || inspect::COMMANDS.contains(&other) => {
                return Err(format!("`{other}` does not fit now: no script is stopped"));
            }
            other => return Err(format!("there is no request `{other}`")),
        }
        Ok(Value::Null)
    }

    /// For the requests that fit while there is a world, whether or not it is stopped.
    fn answer_in_world(&mut self, request: &Request, session: &mut Session<Record>) -> Answer {
        match &*request.command {
            "setDataBreakpoints" => breakpoints::check_and_set_watches(request.arguments()?, session),
            _ => self.answer(request, session.debugger),
        }
    }
}

impl Frontend<Record> for Adapter {
    fn stopped(&mut self, reason: &Reason, session: &mut Session<Record>) -> Resume {
        self.is_muted.set(false);
        self.references.clear();
        let (kind, id, text) = match reason {
            Reason::Entry => ("entry", None, None),
            Reason::Step => ("step", None, None),
            Reason::Pause => ("pause", None, None),
            Reason::Breakpoint { id, note } => ("breakpoint", Some([id]), note.as_ref()),
            Reason::Changed { id, change } => ("data breakpoint", Some([id]), Some(change)),
            Reason::Fault(cause) | Reason::Failure(cause) => ("exception", None, Some(cause)),
        };
        if let Some(text) = text.filter(|_| kind != "exception") {
            self.outbox.print("console", text);
        }
        self.outbox.event(
            "stopped",
            json!({
                "reason": kind, "threadId": THREAD, "allThreadsStopped": true,
                "hitBreakpointIds": id, "description": text, "text": text,
            }),
        );
        while let Some(request) = self.next_request() {
            if let Some(resume) = resumption(&request.command) {
                self.outbox.respond(&request, Ok(json!({ "allThreadsContinued": true })));
                self.is_muted.set(resume.goes_back());
                return resume;
            }
            let answer = match &*request.command {
                "pause" => Ok(Value::Null),
                command if inspect::COMMANDS.contains(&command) => self.inspect(&request, reason, session),
                _ => self.answer_in_world(&request, session),
            };
            self.outbox.respond(&request, answer);
        }
        Resume::Quit
    }

    fn poll(&mut self, session: &mut Session<Record>) -> Result<(), Abandoned> {
        loop {
            let incoming = match self.inbox.try_recv() {
                Ok(incoming) => incoming,
                Err(TryRecvError::Empty) => return Ok(()),
                Err(TryRecvError::Disconnected) => return Err(Abandoned),
            };
            let Some(request) = self.accept(incoming) else { continue };
            let answer = match &*request.command {
                "pause" => {
                    // A replay stops by itself.
                    if !session.debugger.is_replaying()
                        && !self.launched.as_ref().is_some_and(|run| run.no_debug)
                    {
                        session.debugger.halt(Reason::Pause);
                    }
                    Ok(Value::Null)
                }
                _ => self.answer_in_world(&request, session),
            };
            self.outbox.respond(&request, answer);
            if resumption(&request.command) == Some(Resume::Quit) {
                return Err(Abandoned);
            }
        }
    }

    fn log(&mut self, line: &str) {
        self.outbox.print("console", line);
    }
}
