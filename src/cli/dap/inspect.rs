//! The requests that look at a stopped world, or change it.

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};

use super::wire::Request;
use super::{Adapter, Answer};
use crate::base::source::Source;
use crate::cli::disk::future_identity;
use crate::tools::debug::{Frame, Reason, Scope, Session, Shown, Variable};
use crate::tools::testing::{self, Record};

pub(super) const COMMANDS: [&str; 8] = [
    "stackTrace",
    "scopes",
    "variables",
    "setVariable",
    "setExpression",
    "evaluate",
    "dataBreakpointInfo",
    "exceptionInfo",
];

/// What a `variablesReference` stands for. A frame is a position in the stack.
pub(super) enum Reference {
    Scope { frame: usize, scope: Scope },
    Parts { frame: Option<usize>, whole: Variable },
}

/// Those of all these requests. Each takes the ones that it needs.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Arguments {
    /// A frame's position plus one.
    frame_id: Option<usize>,
    variables_reference: Option<usize>,
    source_reference: Option<usize>,
    #[serde(alias = "startFrame")]
    start: Option<usize>,
    #[serde(alias = "levels")]
    count: Option<usize>,
    filter: Option<String>,
    #[serde(alias = "expression")]
    name: Option<String>,
    value: Option<String>,
    context: Option<String>,
}

impl Arguments {
    fn page<T>(&self, all: impl Iterator<Item = T>) -> Vec<T> {
        all.skip(self.start.unwrap_or(0))
            .take(self.count.filter(|&count| count > 0).unwrap_or(usize::MAX))
            .collect()
    }

    fn name(&self) -> Result<&str, String> {
        Ok(self.name.as_deref().ok_or("the request has no name or expression")?)
    }

    fn value(&self) -> Result<&str, String> {
        Ok(self.value.as_deref().ok_or("the request has no value")?)
    }

    /// The innermost, unless the editor names another.
    fn frame(&self, session: &Session<Record>) -> Result<usize, String> {
        let Some(id) = self.frame_id else { return Ok(0) };
        id.checked_sub(1)
            .filter(|&frame| frame < session.frames().len())
            .ok_or(format!("there is no frame {id}"))
    }
}

impl Adapter {
    pub(super) fn inspect(
        &mut self,
        request: &Request,
        reason: &Reason,
        session: &mut Session<Record>,
    ) -> Answer {
        let arguments: Arguments = request.arguments()?;
        match (&*request.command, reason) {
            ("stackTrace", _) => {
                let frames = session.frames();
                let shown =
                    arguments.page(frames.iter().zip(1..).map(|(frame, id)| self.stack_frame(frame, id)));
                Ok(json!({ "stackFrames": shown, "totalFrames": frames.len() }))
            }
            ("scopes", _) => {
                let frame = arguments.frame(session)?;
                let scopes =
                    Vec::from_iter(session.scopes(frame).into_iter().map(|scope| self.scope(frame, scope)));
                Ok(json!({ "scopes": scopes }))
            }
            ("variables", _) => self.variables(&arguments, session),
            ("setVariable", _) => {
                let (frame, variable) = self.variable_named(&arguments, session)?;
                let path = variable
                    .path
                    .ok_or("change the object with a command in the debug console, such as `Disable`")?;
                self.assign(&path, arguments.value()?, frame, session)
            }
            ("setExpression", _) => {
                self.assign(arguments.name()?, arguments.value()?, Some(arguments.frame(session)?), session)
            }
            ("evaluate", _) => self.evaluate(&arguments, session),
            ("dataBreakpointInfo", _) => self.watch_name(&arguments, session),
            (_, Reason::Fault(cause)) => {
                Ok(json!({ "exceptionId": "fault", "description": cause, "breakMode": "always" }))
            }
            (_, Reason::Failure(cause)) => {
                Ok(json!({ "exceptionId": "failure", "description": cause, "breakMode": "always" }))
            }
            _ => Err("the world has not stopped at a fault".to_owned()),
        }
    }

    fn stack_frame(&mut self, frame: &Frame, id: usize) -> Value {
        let Some(place) = &frame.place else {
            return json!({ "id": id, "name": frame.name, "line": 0, "column": 0, "presentationHint": "label" });
        };
        let file = Path::new(&place.file);
        let source = match &place.source {
            Some(source) if !file.is_file() => {
                let known = self.sources.iter().position(|known| known.name() == source.name());
                let position = known.unwrap_or_else(|| {
                    self.sources.push(Arc::clone(source));
                    self.sources.len() - 1
                });
                json!({ "name": place.file, "sourceReference": position + 1 })
            }
            _ => {
                let path = future_identity(file);
                json!({ "name": file.file_name().map(|name| name.to_string_lossy()), "path": path.to_string_lossy() })
            }
        };
        let (line, column) = (self.editors_line(place.line), place.column - 1 + self.first_column);
        json!({ "id": id, "name": frame.name, "source": source, "line": line, "column": column })
    }

    /// The source that has been given this `sourceReference`.
    pub(super) fn source_in_plugin(&self, reference: Option<usize>) -> Option<&Arc<Source>> {
        self.sources.get(reference?.checked_sub(1)?)
    }

    pub(super) fn source_text(&self, arguments: Arguments) -> Answer {
        let source = self.source_in_plugin(arguments.source_reference);
        Ok(json!({ "content": source.ok_or("there is no such source")?.text() }))
    }

    fn refer_to(&mut self, reference: Reference) -> usize {
        self.references.push(reference);
        self.references.len()
    }

    fn scope(&mut self, frame: usize, scope: Scope) -> Value {
        json!({
            "name": format!("{scope:?}"),
            "presentationHint": (scope == Scope::Locals).then_some("locals"),
            "variablesReference": self.refer_to(Reference::Scope { frame, scope }),
            "expensive": false,
        })
    }

    /// The variables that a reference stands for, and the frame in which their paths mean them.
    fn contents(
        &self,
        arguments: &Arguments,
        session: &Session<Record>,
    ) -> Result<(Option<usize>, Vec<Shown>), String> {
        let reference =
            arguments.variables_reference.and_then(|number| self.references.get(number.checked_sub(1)?));
        Ok(match reference.ok_or("there is no such `variablesReference` at this stop")? {
            &Reference::Scope { frame, scope } => {
                (session.frame_for(frame, scope), session.variables(frame, scope))
            }
            Reference::Parts { frame, whole } => (*frame, session.parts(whole)),
        })
    }

    fn variables(&mut self, arguments: &Arguments, session: &Session<Record>) -> Answer {
        let (frame, all) = self.contents(arguments, session)?;
        let is_wanted = |shown: &Shown| {
            arguments
                .filter
                .as_ref()
                .is_none_or(|filter| (filter == "indexed") == shown.name.starts_with('['))
        };
        let page = arguments.page(all.into_iter().filter(is_wanted));
        Ok(json!({ "variables": Vec::from_iter(page.into_iter().map(|shown| self.variable(shown, frame))) }))
    }

    fn variable_named(
        &self,
        arguments: &Arguments,
        session: &Session<Record>,
    ) -> Result<(Option<usize>, Shown), String> {
        let ((frame, all), name) = (self.contents(arguments, session)?, arguments.name()?);
        let variable = all.into_iter().rfind(|shown| shown.name.eq_ignore_ascii_case(name));
        Ok((frame, variable.ok_or(format!("there is no variable `{name}` there"))?))
    }

    fn variable(
        &mut self,
        Shown { name, value, type_name, path, whole, .. }: Shown,
        frame: Option<usize>,
    ) -> Value {
        json!({
            "name": name, "value": value, "type": type_name, "evaluateName": path,
            "indexedVariables": whole.as_ref().and_then(Variable::length),
            "variablesReference": whole.map_or(0, |whole| self.refer_to(Reference::Parts { frame, whole })),
        })
    }

    fn assign(
        &mut self,
        path: &str,
        value: &str,
        frame: Option<usize>,
        session: &mut Session<Record>,
    ) -> Answer {
        let shown = session.carry_out(&format!("set {path} to {value}"), frame)?;
        Ok(json!({ "value": shown.value, "type": shown.type_name }))
    }

    fn evaluate(&mut self, arguments: &Arguments, session: &mut Session<Record>) -> Answer {
        let (text, frame) = (arguments.name()?.trim(), Some(arguments.frame(session)?));
        let shown = match arguments.context.as_deref() {
            // Pointing at `OnActivate` or `Random` must not call it.
            Some("hover") => session.look_at(text, frame)?,
            Some("watch" | "variables" | "clipboard") => session.evaluate(text, frame)?,
            _ if let Some(verdict) = testing::check_typed(text, session.console, session.world) => {
                Shown { value: verdict?, ..Shown::default() }
            }
            _ => session.carry_out(text, frame)?,
        };
        let variable = self.variable(shown, frame);
        Ok(json!({
            "result": variable["value"], "type": variable["type"],
            "variablesReference": variable["variablesReference"], "indexedVariables": variable["indexedVariables"],
        }))
    }

    fn watch_name(&self, arguments: &Arguments, session: &mut Session<Record>) -> Answer {
        let (frame, path) = match arguments.variables_reference {
            None | Some(0) => (Some(arguments.frame(session)?), Some(arguments.name()?.to_owned())),
            Some(_) => {
                self.variable_named(arguments, session).map(|(frame, variable)| (frame, variable.path))?
            }
        };
        let path = path.ok_or_else(|| "the state of an object cannot be watched".to_owned());
        Ok(match path.and_then(|path| Ok((session.watch_name(&path, frame)?, path))) {
            Ok((name, path)) => json!({ "dataId": name, "description": path, "accessTypes": ["write"] }),
            Err(cause) => json!({ "dataId": null, "description": cause }),
        })
    }
}
