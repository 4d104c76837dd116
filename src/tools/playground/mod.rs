//! What the playground in `web/` asks for. A request is JSON, and so is its answer; `web/src/protocol.ts` has their types.

mod checking;
mod editing;
mod listing;
mod play;
mod scripts;
mod shipping;
#[cfg(test)]
mod tests;
mod trial;
mod variables;
mod workspace;

use serde::{Deserialize, Serialize};

use super::project::Failure;
use checking::Attachment;
use play::{Action, Session};
use workspace::Workspace;

type Outcome<T> = Result<T, Failure>;

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "camelCase")]
enum Request {
    Check { files: Workspace },
    CheckPlugins { plugins: Vec<Attachment> },
    Complete { files: Workspace, file: String, offset: u32 },
    Describe { files: Workspace, file: String, offset: u32 },
    Format { files: Workspace, file: String },
    List { files: Workspace, script: String },
    Ship { files: Workspace, script: String },
    Build { files: Workspace, script: String },
    Pack { files: Workspace },
    Test { files: Workspace },
    Start { files: Workspace },
    Play { action: Action },
}

/// The tools behind one page. All that it keeps between requests is the game that is being played.
#[derive(Default)]
pub struct Playground {
    session: Option<Session>,
}

impl Playground {
    /// `message` is a line of JSON, followed by the bytes of the plugins that it names.
    /// The answer is `{"ok": ...}` or `{"error": "..."}`.
    pub fn answer(&mut self, message: &[u8]) -> String {
        let line_end = memchr::memchr(b'\n', message).unwrap_or(message.len());
        let attached = message.get(line_end + 1..).unwrap_or_default();
        let answer = match serde_json::from_slice(&message[..line_end]) {
            Ok(request) => self.perform(request, attached),
            Err(error) => Err(format!("cannot read the request: {error}").into()),
        };
        match answer {
            Ok(json) => format!("{{\"ok\":{json}}}"),
            Err(failure) => serde_json::json!({ "error": failure.to_string() }).to_string(),
        }
    }

    fn perform(&mut self, request: Request, attached: &[u8]) -> Outcome<String> {
        match request {
            Request::Check { files } => json(checking::check(&files)),
            Request::CheckPlugins { plugins } => json(checking::check_plugins(&plugins, attached)?),
            Request::Complete { files, file, offset } => json(editing::complete(&files, &file, offset)?),
            Request::Describe { files, file, offset } => json(editing::describe(&files, &file, offset)?),
            Request::Format { files, file } => json(editing::format(&files, &file)?),
            Request::List { files, script } => json(listing::list(&files, &script)?),
            Request::Ship { files, script } => json(shipping::mwscript(&files, &script)?),
            Request::Build { files, script } => json(shipping::bytecode(&files, &script)?),
            Request::Pack { files } => json(shipping::plugin(&files)?),
            Request::Test { files } => json(trial::run_tests(&files)?),
            Request::Start { files } => {
                self.session = None;
                json(self.session.insert(Session::start(&files)?).play(Action::Frames(0))?)
            }
            Request::Play { action } => {
                json(self.session.as_mut().ok_or("no game is running")?.play(action)?)
            }
        }
    }
}

fn json(answer: impl Serialize) -> Outcome<String> {
    serde_json::to_string(&answer).map_err(|error| error.to_string().into())
}
