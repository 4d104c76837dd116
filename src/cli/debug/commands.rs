//! The debugger's commands at a console.

use std::path::PathBuf;

use super::{Prompt, place_breakpoints, whereabouts};
use crate::game::world::Observer;
use crate::tools::debug::{Breakpoint, Resume, Scope, Session, Stride, Watch};

const BREAK: &str = "break FILE:LINE [if CONDITION]";

/// Each command, and how it is written.
pub(in crate::cli) const USAGES: [(&str, &str); 8] = [
    ("break", BREAK),
    ("watch", "watch VARIABLE [if CONDITION]"),
    ("delete", "delete [NUMBER]"),
    ("step", "step"),
    ("next", "next"),
    ("finish", "finish"),
    ("continue", "continue"),
    ("where", "where"),
];

#[derive(Clone, Copy)]
pub(in crate::cli) enum Command<'l> {
    Break(&'l str),
    Watch(&'l str),
    Delete(&'l str),
    /// `break` or `watch` alone.
    List,
    Where,
    Resume(Resume),
    /// The console has its own meaning for the rest, while nothing is stopped.
    Variables(&'l str),
    Help,
    NotWhileStopped(&'l str),
}

impl<'l> Command<'l> {
    pub(in crate::cli) fn parse(line: &'l str) -> Option<Command<'l>> {
        let (verb, rest) = line.split_once(' ').map_or((line, ""), |(verb, rest)| (verb, rest.trim()));
        // A variable or an object may have a command's name, as in `watch + 1` or `watch ->Disable`.
        if rest.starts_with(['-', '+', '*', '=', '<', '>', '!', '%']) || rest.starts_with("/ ") {
            return None;
        }
        Some(match (verb, rest) {
            ("break" | "watch", "") => Command::List,
            ("break", _) => Command::Break(rest),
            ("watch", _) => Command::Watch(rest),
            ("delete", _) => Command::Delete(rest),
            ("where", "") => Command::Where,
            ("step", "") => Command::Resume(Resume::Step(Stride::Into)),
            ("next", "") => Command::Resume(Resume::Step(Stride::Over)),
            ("finish", "") => Command::Resume(Resume::Step(Stride::Out)),
            ("continue", "") => Command::Resume(Resume::Continue),
            ("back", "") => Command::Resume(Resume::StepBack),
            ("rewind", "") => Command::Resume(Resume::ContinueBack),
            ("restart", "") => Command::Resume(Resume::Restart),
            ("vars", _) => Command::Variables(rest),
            ("help", "") => Command::Help,
            ("reload", "") | ("save", _) => Command::NotWhileStopped(verb),
            _ => return None,
        })
    }
}

fn without_condition(text: &str) -> (&str, Option<String>) {
    match text.split_once(" if ") {
        Some((subject, condition)) => (subject.trim(), Some(condition.trim().to_owned())),
        None => (text, None),
    }
}

impl Prompt<'_> {
    /// For any command that leaves the world where it is. Gives what to print.
    pub(in crate::cli) fn obey(
        &self,
        command: Command,
        session: &mut Session<impl Observer>,
    ) -> Result<String, String> {
        match command {
            Command::Break(text) => self.add_breakpoint(text, session),
            Command::Watch(text) => {
                let (text, condition) = without_condition(text);
                let (name, id) = (session.watch_name(text, Some(0))?, session.debugger.new_id());
                session.debugger.watches.push(Watch::new(id, name, condition));
                session.accept_changes();
                Ok(format!("watch {id} on {text}"))
            }
            Command::Delete(number) => {
                let is_meant = |id: usize| number.is_empty() || number.parse() == Ok(id);
                let breakpoints =
                    session.debugger.breakpoints.remove(|breakpoint| is_meant(breakpoint.id)).len();
                let watches = session.debugger.watches.extract_if(.., |watch| is_meant(watch.id)).count();
                if breakpoints + watches == 0 && !number.is_empty() {
                    return Err(format!("there is no breakpoint or watch {number}; `break` lists them"));
                }
                Ok(String::new())
            }
            Command::List => Ok(list(session)),
            Command::Where if session.frames().is_empty() => Err("no script is stopped".to_owned()),
            Command::Where => Ok(session.frames().iter().map(|frame| whereabouts(frame) + "\n").collect()),
            Command::Variables("") if session.scopes(0).contains(&Scope::Locals) => {
                let own = session
                    .scopes(0)
                    .into_iter()
                    .filter(|scope| !matches!(scope, Scope::Globals | Scope::Object));
                let variables = own.flat_map(|scope| session.variables(0, scope));
                Ok(variables.map(|variable| format!("{} = {}\n", variable.name, variable.value)).collect())
            }
            Command::Variables(owner) => {
                Ok(session.console.show_variables(owner.trim_matches('"'), session.world))
            }
            Command::Help => {
                let backwards = if self.can_replay { "back\nrewind\nrestart\n" } else { "" };
                let usages: String = USAGES.iter().map(|(_, usage)| format!("{usage}\n")).collect();
                Ok(format!(
                    "{usages}{backwards}vars [OBJECT or SCRIPT]\nquit\nor an expression, an assignment or a test's step"
                ))
            }
            Command::NotWhileStopped(verb) => {
                Err(format!("`{verb}` works between frames, in `scrib repl`; `continue` first"))
            }
            Command::Resume(_) => Err("no script is stopped".to_owned()),
        }
    }

    fn add_breakpoint(&self, text: &str, session: &mut Session<impl Observer>) -> Result<String, String> {
        let (place, condition) = without_condition(text);
        let (file, line) = place.rsplit_once(':').ok_or(format!("write {BREAK}"))?;
        let line =
            line.parse().map_err(|_| format!("`{line}` is not the number of a line; write {BREAK}"))?;
        let file = PathBuf::from(file.trim_matches('"'));
        let line =
            place_breakpoints(&file, &[line], self.scripts, &mut session.debugger.breakpoints).remove(0)?;
        let id = session.debugger.new_id();
        let said = format!("breakpoint {id} at {}:{line}", file.display());
        session.debugger.breakpoints.add(Breakpoint { id, file, line, condition, ..Breakpoint::default() });
        Ok(said)
    }
}

fn list(session: &Session<impl Observer>) -> String {
    let only_if =
        |condition: &Option<String>| condition.as_ref().map_or(String::new(), |text| format!(" if {text}"));
    let mut lines = Vec::new();
    for Breakpoint { id, file, line, condition, .. } in session.debugger.breakpoints.iter() {
        lines.push((id, format!("breakpoint {id} at {}:{line}{}\n", file.display(), only_if(condition))));
    }
    for Watch { id, name, condition, .. } in &session.debugger.watches {
        lines.push((id, format!("watch {id} on {name}{}\n", only_if(condition))));
    }
    lines.sort();
    lines.into_iter().map(|(_, line)| line).collect()
}
