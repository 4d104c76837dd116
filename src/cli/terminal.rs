//! Shows the events of a run, for people or as JSON, and asks which button to press.

use std::io::{self, BufWriter, IsTerminal, Write};

use serde::Serialize;

use super::interrupt::Interrupt;
use super::report::write_json_line;
use super::{Outcome, even_if_unread};
use crate::base::diagnostic::{one_line, printable};
use crate::base::value::Value;
use crate::game::world::{ArgumentValue, Event, Observer};
use crate::runtime::vm::HostError;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// Only what the player would see.
    Messages,
    /// Also the calls that have no result, each with its object.
    Commands,
    /// Also every call.
    Calls,
    /// Everything, as JSON.
    Trace,
}

pub(super) struct Terminal {
    out: BufWriter<Stdout>,
    style: Style,
    /// Whether someone is watching, who should not wait for a buffer to fill.
    is_live: bool,
    asks_for_buttons: bool,
    has_faulted: bool,
    /// The file to blame for a fault that has no line.
    pub(super) fallback_file: Option<String>,
    /// Ends the wait for a button, in a run that catches Ctrl-C.
    interrupt: Option<Interrupt>,
}

/// Standard output, for a run that may have to go on without a reader.
struct Stdout {
    /// Whether to drop the output once its reader has gone, rather than fail.
    outlives_reader: bool,
}

impl Stdout {
    fn forgives(&self, error: &io::Error) -> bool {
        self.outlives_reader && error.kind() == io::ErrorKind::BrokenPipe
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match io::stdout().write(bytes) {
            Err(error) if self.forgives(&error) => Ok(bytes.len()),
            written => written,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match io::stdout().flush() {
            Err(error) if self.forgives(&error) => Ok(()),
            flushed => flushed,
        }
    }
}

/// One line of `--trace`.
#[derive(Serialize)]
#[serde(untagged)]
enum Line<'a> {
    Call { call: String, on: Option<&'a str>, args: Vec<serde_json::Value> },
    Message { message: &'a str, buttons: &'a [String] },
    Report { report: &'a str },
    Said { speaker: &'a str, says: &'a str },
    Fault { fault: String },
}

impl Terminal {
    pub(super) fn new(style: Style, asks_for_buttons: bool) -> Terminal {
        let out = BufWriter::new(Stdout { outlives_reader: false });
        let is_live = io::stdout().is_terminal() || !asks_for_buttons;
        Terminal {
            out,
            style,
            is_live,
            asks_for_buttons,
            has_faulted: false,
            fallback_file: None,
            interrupt: None,
        }
    }

    /// For a run that must reach the end of a frame: neither Ctrl-C nor a closed pipe stops it before.
    pub(super) fn hold_out_for_saving(&mut self, interrupt: Interrupt) {
        self.interrupt = Some(interrupt);
        self.out.get_mut().outlives_reader = true;
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(Interrupt::has_come)
    }

    /// Gives whether any script faulted.
    pub(super) fn finish(mut self) -> Outcome<bool> {
        even_if_unread(self.out.flush())?;
        Ok(self.has_faulted)
    }

    fn remark(&mut self, kind: &str, text: &str) -> io::Result<()> {
        self.out.flush()?;
        writeln!(io::stderr(), "{kind}: {}", one_line(text))
    }

    fn trace(&mut self, event: &Event) -> io::Result<()> {
        let line = match event {
            Event::Call { request, .. } => Line::Call {
                call: request.function.to_ascii_lowercase(),
                on: request.on.as_deref(),
                args: request.arguments.iter().map(to_json).collect(),
            },
            Event::Message { text, buttons } => Line::Message { message: text, buttons },
            Event::Said { speaker, text } => Line::Said { speaker, says: text },
            Event::Report(report) => Line::Report { report },
            Event::Fault { fault, .. } => Line::Fault { fault: fault.reason() },
            _ => return Ok(()),
        };
        write_json_line(&mut self.out, &line)
    }
}

impl Observer for Terminal {
    fn on_event(&mut self, event: Event) -> Result<(), HostError> {
        let is_shown = match &event {
            Event::Fault { fault, .. } => {
                // Our own failure to write is no fault of the script's.
                if let Some(error) = fault.host_error().and_then(|error| error.downcast_ref::<io::Error>()) {
                    return Err(io::Error::new(error.kind(), error.to_string()).into());
                }
                self.has_faulted = true;
                let place = self
                    .fallback_file
                    .as_ref()
                    .filter(|_| fault.line().is_none())
                    .map(|file| format!("{file}: "));
                self.remark("fault", &format!("{}{event}", place.unwrap_or_default()))?;
                if fault.is_out_of_fuel() {
                    self.remark("hint", "if the loop is just long, raise `--fuel`")?;
                }
                false
            }
            Event::NotSimulated(_) | Event::Note(_) => {
                self.remark("note", &event.to_string())?;
                false
            }
            Event::Call { answer: Some(_), .. } => self.style == Style::Calls,
            Event::Call { .. } | Event::Activated(_) => self.style != Style::Messages,
            _ => true,
        };
        if self.style == Style::Trace {
            self.trace(&event)?;
        } else if is_shown {
            let line =
                if self.style == Style::Commands { event.with_its_object() } else { event.to_string() };
            writeln!(self.out, "{}", printable(&line))?;
        }
        if self.is_live {
            self.out.flush()?;
        }
        Ok(())
    }

    /// At the end of the input, no button is pressed.
    fn choose_button(&mut self, buttons: usize) -> Result<Option<usize>, HostError> {
        while self.asks_for_buttons {
            self.out.flush()?;
            if io::stdin().is_terminal() {
                write!(io::stderr(), "button (1 to {buttons})> ")?;
            }
            let reply = match &self.interrupt {
                Some(interrupt) => interrupt.read_line(),
                None => io::stdin().lines().next(),
            };
            let Some(reply) = reply else { break };
            let reply = reply.map_err(|error| format!("cannot read the choice of a button: {error}"))?;
            match reply.trim().parse::<usize>() {
                Ok(number) if (1..=buttons).contains(&number) => return Ok(Some(number - 1)),
                _ if io::stdin().is_terminal() => {}
                _ => return Err(format!("`{reply}` is not a button from 1 to {buttons}").into()),
            }
        }
        self.asks_for_buttons = false;
        Ok(None)
    }
}

fn to_json(argument: &ArgumentValue) -> serde_json::Value {
    match *argument {
        ArgumentValue::Number(Value::Int(int)) => int.into(),
        ArgumentValue::Number(Value::Float(float)) if float.is_finite() => float.into(),
        ArgumentValue::Number(Value::Float(float)) => float.to_string().to_ascii_lowercase().into(),
        ArgumentValue::Text(ref text) => text.as_str().into(),
        ArgumentValue::Handle { .. } => argument.to_string().into(),
    }
}
