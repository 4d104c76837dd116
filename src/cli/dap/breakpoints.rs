//! The requests that say where to stop.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};

use super::{Adapter, Answer};
use crate::cli::debug::place_breakpoints;
use crate::tools::debug::{Breakpoint, Debugger, FaultStops, Session, Watch};
use crate::tools::testing::Record;

/// The filters of `setExceptionBreakpoints`.
pub(super) const FAULTS: &str = "fault";
pub(super) const FAILURES: &str = "failure";

#[derive(Deserialize)]
pub(super) struct SetBreakpoints {
    source: SourceName,
    breakpoints: Option<Vec<Wanted>>,
    /// The older form of `breakpoints`.
    #[serde(default)]
    lines: Vec<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SourceName {
    path: Option<PathBuf>,
    source_reference: Option<usize>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Wanted {
    line: usize,
    condition: Option<String>,
    log_message: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct SetWatches {
    breakpoints: Vec<WantedWatch>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct WantedWatch {
    data_id: String,
    condition: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct SetExceptions {
    filters: Vec<String>,
}

/// Editors send an empty text for a field that the user has cleared.
fn if_given(text: Option<String>) -> Option<String> {
    text.filter(|text| !text.trim().is_empty())
}

impl Adapter {
    pub(super) fn set_breakpoints(&self, arguments: SetBreakpoints, debugger: &mut Debugger) -> Answer {
        let SetBreakpoints { source, breakpoints, lines } = arguments;
        let file = match (self.source_in_plugin(source.source_reference), source.path) {
            (Some(source), _) => PathBuf::from(source.name()),
            (None, Some(path)) => std::path::absolute(&path).unwrap_or(path),
            (None, None) => return Err("the source has no path".to_owned()),
        };
        debugger.breakpoints.remove(|breakpoint| breakpoint.file == file);
        let wanted = breakpoints
            .unwrap_or_else(|| lines.iter().map(|&line| Wanted { line, ..Wanted::default() }).collect());
        let wanted = wanted.into_iter().map(|Wanted { line, condition, log_message }| Breakpoint {
            id: debugger.new_id(),
            file: file.clone(),
            line: line.saturating_add(1 - self.first_line),
            condition: if_given(condition),
            message: if_given(log_message),
            is_met: false,
        });
        let wanted = wanted.collect();
        Ok(json!({ "breakpoints": self.add_breakpoints(wanted, debugger) }))
    }

    /// They are all in one file. Before `launch` there are no scripts to look at, so they are taken as they are.
    fn add_breakpoints(&self, wanted: Vec<Breakpoint>, debugger: &mut Debugger) -> Vec<Value> {
        let lines = Vec::from_iter(wanted.iter().map(|breakpoint| breakpoint.line));
        let places = match (&self.launched, wanted.first()) {
            (Some(launched), Some(first)) => {
                place_breakpoints(&first.file, &lines, &launched.scripts, &mut debugger.breakpoints)
            }
            (None, Some(first)) if !first.file.is_file() => {
                vec![Err(format!("there is no file {}", first.file.display())); lines.len()]
            }
            _ => lines.into_iter().map(Ok).collect(),
        };
        let add = |(breakpoint, place): (Breakpoint, Result<usize, String>)| match place {
            Ok(line) => {
                let answer =
                    json!({ "id": breakpoint.id, "verified": true, "line": self.editors_line(line) });
                debugger.breakpoints.add(Breakpoint { line, ..breakpoint });
                answer
            }
            Err(cause) => json!({ "id": breakpoint.id, "verified": false, "message": cause }),
        };
        wanted.into_iter().zip(places).map(add).collect()
    }

    /// Moves those that were set before `launch` to lines with code, and tells the editor.
    pub(super) fn place_early_breakpoints(&self, debugger: &mut Debugger) {
        let mut early = debugger.breakpoints.remove(|_| true);
        early.sort_by(|a, b| a.file.cmp(&b.file));
        for in_file in early.chunk_by(|a, b| a.file == b.file) {
            for breakpoint in self.add_breakpoints(in_file.to_vec(), debugger) {
                self.outbox.event("breakpoint", json!({ "reason": "changed", "breakpoint": breakpoint }));
            }
        }
    }

    pub(super) fn editors_line(&self, line: usize) -> usize {
        line.saturating_sub(1 - self.first_line)
    }
}

pub(super) fn check_and_set_watches(arguments: SetWatches, session: &mut Session<Record>) -> Answer {
    let refusals = Vec::from_iter(
        arguments.breakpoints.iter().map(|watch| session.watch_name(&watch.data_id, None).err()),
    );
    let answer = set_watches(arguments, session.debugger, &refusals);
    session.accept_changes();
    Ok(answer)
}

/// `refusals` says for each why it cannot be watched. Without a world, there are none.
pub(super) fn set_watches(
    arguments: SetWatches,
    debugger: &mut Debugger,
    refusals: &[Option<String>],
) -> Value {
    debugger.watches.clear();
    let mut answers = Vec::new();
    for (position, WantedWatch { data_id, condition }) in arguments.breakpoints.into_iter().enumerate() {
        let (id, refusal) = (debugger.new_id(), refusals.get(position).and_then(Option::as_ref));
        if refusal.is_none() {
            debugger.watches.push(Watch::new(id, data_id, if_given(condition)));
        }
        answers.push(json!({ "id": id, "verified": refusal.is_none(), "message": refusal }));
    }
    json!({ "breakpoints": answers })
}

pub(super) fn set_exceptions(SetExceptions { filters }: SetExceptions, debugger: &mut Debugger) {
    let has = |wanted| filters.iter().any(|filter| filter == wanted);
    debugger.fault_stops = if has(FAULTS) { FaultStops::All } else { FaultStops::None };
    debugger.stops_at_failure = has(FAILURES);
}
