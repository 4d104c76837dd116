//! The language server: the only part that knows the protocol.

mod assist;
mod check;
mod client;
mod home;
mod navigate;
mod position;
mod stamps;
mod structure;
mod text;
mod transport;
mod uri;
mod watch;
mod workspace;

use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request as asked;
use serde_json::{Value, json};

use crate::tools::project::{Failure, Game};
use client::Client;
use transport::Received;
use uri::Spellings;
use workspace::Workspace;

/// How long the editor must be silent before the server turns to the other files.
const PAUSE: Duration = Duration::from_millis(50);

/// Editors ask these after every key, so they do not wait until the other files have been checked.
const ASKED_WHILE_TYPING: [&str; 6] = [
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/inlayHint",
    "textDocument/codeAction",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Uninitialized,
    Serving,
    ShutDown,
}

struct Server<'o, W> {
    phase: Phase,
    workspace: Workspace,
    spellings: Spellings,
    output: &'o mut W,
}

/// Answers until the client says `exit` or goes away. Gives whether it had said `shutdown` first.
pub(crate) fn serve(
    game: Option<Game>,
    input: impl Read + Send + 'static,
    output: &mut impl Write,
) -> Result<bool, Failure> {
    let workspace = Workspace { game, ..Workspace::default() };
    let mut server =
        Server { phase: Phase::Uninitialized, workspace, spellings: Spellings::default(), output };
    let inbox = read_in_background(input);
    while let Some(received) = server.work_until_next(&inbox)? {
        match received.map_err(|error| format!("cannot read from the editor: {error}"))? {
            Ok(Message::Notification(notification)) if notification.method == told::Exit::METHOD => break,
            Ok(Message::Notification(notification)) => server.hear(notification),
            Ok(Message::Request(request)) => server.respond(request),
            // Nothing depends on the editor's answers.
            Ok(Message::Response(_)) => {}
            Err(refusal) => server.workspace.outbox.push(refusal),
        }
        server.send()?;
    }
    Ok(server.phase == Phase::ShutDown)
}

fn read_in_background(input: impl Read + Send + 'static) -> Receiver<io::Result<Received>> {
    /// So many messages may wait. The rest stay in the pipe.
    const WAITING: usize = 64;
    let (sender, inbox) = mpsc::sync_channel(WAITING);
    std::thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(received) = transport::read(&mut input).transpose() {
            let is_last = received.is_err();
            if sender.send(received).is_err() || is_last {
                break;
            }
        }
    });
    inbox
}

impl<W: Write> Server<'_, W> {
    /// `None` at the end of the input, when all the work is done.
    fn work_until_next<T>(&mut self, inbox: &Receiver<T>) -> io::Result<Option<T>> {
        let mut pause = PAUSE;
        while self.phase == Phase::Serving && self.workspace.has_work() {
            match inbox.recv_timeout(pause) {
                Ok(received) => return Ok(Some(received)),
                Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => pause = Duration::ZERO,
            }
            self.workspace.catch_up();
            self.send()?;
        }
        Ok(inbox.recv().ok())
    }

    fn send(&mut self) -> io::Result<()> {
        for mut message in self.workspace.outbox.drain(..) {
            self.spellings.restore(&mut message);
            transport::write(message, self.output)?;
        }
        Ok(())
    }

    fn hear(&mut self, mut notification: Notification) {
        if self.phase == Phase::Serving {
            self.spellings.mend(&mut notification.params);
            self.workspace.hear(notification);
        }
    }

    fn respond(&mut self, Request { id, method, mut params }: Request) {
        self.spellings.mend(&mut params);
        let refuse = |code, cause: &str| Err((code, cause.to_owned()));
        let answer = match (self.phase, method.as_str()) {
            (Phase::Uninitialized, "initialize") => {
                (self.phase, self.workspace.client) = (Phase::Serving, Client::new(&params));
                Ok(self.workspace.client.offer())
            }
            (Phase::Uninitialized, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Phase::Serving, "initialize") => {
                refuse(ErrorCode::InvalidRequest, "the server is initialized already")
            }
            (Phase::Serving, "shutdown") => {
                while self.workspace.catch_up() {}
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, _) => self.workspace.answer(&method, params),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
        };
        self.workspace.outbox.push(match answer {
            Ok(result) => json!({ "id": id, "result": result }),
            Err((code, cause)) => transport::failure(json!(id), code, &cause),
        });
    }
}

type Answer<T = Value> = Result<T, (ErrorCode, String)>;

impl Workspace {
    fn answer(&mut self, method: &str, params: Value) -> Answer {
        if !ASKED_WHILE_TYPING.contains(&method) {
            while self.catch_up() {}
        }
        // Serde would take a list for a structure too, and then no document would be in focus.
        match params["textDocument"]["uri"].as_str() {
            Some(uri) => self.focus(uri),
            None if method.starts_with("textDocument/") => {
                return Err((ErrorCode::InvalidParams, "the request names no document".to_owned()));
            }
            None => {}
        }
        match method {
            "textDocument/completion" => self.by::<asked::Completion>(params, Self::completion),
            "textDocument/signatureHelp" => {
                self.by::<asked::SignatureHelpRequest>(params, Self::signature_help)
            }
            "textDocument/hover" => self.by::<asked::HoverRequest>(params, Self::hover),
            "textDocument/inlayHint" => self.by::<asked::InlayHintRequest>(params, Self::inlay_hints),
            "textDocument/formatting" => self.by::<asked::Formatting>(params, Self::formatting),
            "textDocument/codeAction" => self.by::<asked::CodeActionRequest>(params, Self::code_actions),
            "textDocument/definition" => self.by::<asked::GotoDefinition>(params, Self::definition),
            "textDocument/references" => self.by::<asked::References>(params, Self::references),
            "textDocument/prepareRename" => {
                self.by::<asked::PrepareRenameRequest>(params, Self::prepare_rename)
            }
            "textDocument/documentSymbol" => self.by::<asked::DocumentSymbolRequest>(params, Self::symbols),
            "textDocument/foldingRange" => self.by::<asked::FoldingRangeRequest>(params, Self::folding),
            "textDocument/rename" => {
                let edit =
                    self.rename(&parameters(params)?).map_err(|cause| (ErrorCode::RequestFailed, cause))?;
                Ok(json!(edit))
            }
            "workspace/executeCommand" if params["command"] == client::APPLY_EDIT => {
                let edit: lsp_types::WorkspaceEdit = parameters(params["arguments"][0].clone())?;
                self.ask("workspace/applyEdit", json!({ "edit": edit }));
                Ok(Value::Null)
            }
            other => Err((ErrorCode::MethodNotFound, format!("there is no method `{other}`"))),
        }
    }

    fn by<R: asked::Request>(&self, params: Value, handler: fn(&Self, &R::Params) -> R::Result) -> Answer {
        Ok(json!(handler(self, &parameters(params)?)))
    }

    fn hear(&mut self, Notification { method, params }: Notification) {
        let mut heard = Ok(());
        match &*method {
            told::Initialized::METHOD => self.watch_workspace(),
            told::DidSaveTextDocument::METHOD => self.doubt_disk(),
            told::DidOpenTextDocument::METHOD => heard = parameters(params).map(|opened| self.open(opened)),
            told::DidChangeTextDocument::METHOD => {
                heard = parameters(params).map(|changed| self.change(changed))
            }
            told::DidCloseTextDocument::METHOD => heard = parameters(params).map(|closed| self.close(closed)),
            told::DidChangeWatchedFiles::METHOD => {
                heard = parameters(params).map(|changed| self.hear_of_changes(changed));
            }
            _ => {}
        }
        // A notification has no answer to fail with.
        if let Err((_, cause)) = heard {
            self.show_error(&format!("the editor's `{method}` cannot be read: {cause}"));
        }
    }

    fn tell<N: told::Notification>(&mut self, parameters: N::Params) {
        self.outbox.push(json!({ "method": N::METHOD, "params": parameters }));
    }

    fn ask(&mut self, method: &str, parameters: Value) {
        self.requests_sent += 1;
        self.outbox.push(json!({ "id": self.requests_sent, "method": method, "params": parameters }));
    }

    fn show_error(&mut self, message: &str) {
        self.tell::<told::ShowMessage>(lsp_types::ShowMessageParams {
            typ: lsp_types::MessageType::ERROR,
            message: message.to_owned(),
        });
    }
}

fn parameters<P: serde::de::DeserializeOwned>(json: Value) -> Answer<P> {
    serde_json::from_value(json).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}
