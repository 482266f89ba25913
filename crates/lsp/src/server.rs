//! The course of a conversation: its start, each message, and its end.

use std::io::{self, BufReader, Read, Write};
use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{LogMessageParams, MessageType, PublishDiagnosticsParams};
use serde_json::{Value, from_value};
use toolchain_pipeline::Settings;

use crate::capabilities::{self, Client};
use crate::documents::Documents;
use crate::requests::{self, Refusal};
use crate::{transport, uri};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The editor asked it to shut down first.
    Orderly,
    Abrupt,
}

#[derive(Clone, Copy)]
enum Phase {
    Waiting,
    Serving(Client),
    ShutDown,
}

struct Server<Output> {
    output: Output,
    phase: Phase,
    documents: Documents,
}

/// Answers an editor until it says to exit, or closes the input. Each program gets the macros of `libraries`.
pub fn serve(
    input: impl Read + Send + 'static,
    output: impl Write,
    settings: Settings,
    libraries: Vec<PathBuf>,
) -> io::Result<Ending> {
    // Reading on another thread lets the server see whether more is waiting, and keeps the editor from being blocked.
    let (sender, inbox) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(input);
        std::iter::from_fn(|| transport::read(&mut input)).try_for_each(|incoming| sender.send(incoming).ok())
    })?;

    let mut server = Server { output, phase: Phase::Waiting, documents: Documents::new(settings, libraries) };
    loop {
        let incoming = match inbox.try_recv() {
            Ok(incoming) => incoming,
            // Only the last of several edits that arrive together is worth checking.
            Err(_) => {
                server.publish_messages()?;
                let Ok(incoming) = inbox.recv() else { break };
                incoming
            }
        };
        match incoming {
            Ok(Message::Notification(notification)) if notification.method == told::Exit::METHOD => break,
            Ok(Message::Notification(notification)) => server.take_note(notification)?,
            Ok(Message::Request(request)) => server.answer(request)?,
            Ok(Message::Response(_)) => {}
            Err(malformed) => malformed.answer(&mut server.output)?,
        }
    }
    Ok(if matches!(server.phase, Phase::ShutDown) { Ending::Orderly } else { Ending::Abrupt })
}

impl<Output: Write> Server<Output> {
    fn tell<Kind: told::Notification>(&mut self, params: Kind::Params) -> io::Result<()> {
        Message::from(Notification::new(Kind::METHOD.to_string(), params)).write(&mut self.output)
    }

    fn publish_messages(&mut self) -> io::Result<()> {
        let changed: Vec<PublishDiagnosticsParams> = self.documents.take_unpublished();
        changed.into_iter().try_for_each(|params| self.tell::<told::PublishDiagnostics>(params))
    }

    fn answer(&mut self, Request { id, method, mut params }: Request) -> io::Result<()> {
        uri::mend_in(&mut params);
        let result = match (self.phase, method.as_str()) {
            (Phase::Waiting, Initialize::METHOD) => {
                self.phase = Phase::Serving(Client::from(&params));
                serde_json::to_value(capabilities::of_server()).map_err(Refusal::from)
            }
            (Phase::Waiting, _) => Err(Refusal::new(ErrorCode::ServerNotInitialized, "`initialize` must come first")),
            (Phase::Serving(_), Initialize::METHOD) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "this has been done"))
            }
            (Phase::Serving(_), Shutdown::METHOD) => {
                self.publish_messages()?;
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving(client), _) => requests::answer(&self.documents, client, &method, params),
            (Phase::ShutDown, _) => Err(Refusal::new(ErrorCode::InvalidRequest, "the server has been shut down")),
        };
        let response = match result {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal { code, reason }) => Response::new_err(id, code as i32, reason),
        };
        Message::from(response).write(&mut self.output)
    }

    fn take_note(&mut self, Notification { method, mut params }: Notification) -> io::Result<()> {
        uri::mend_in(&mut params);
        let documents = &mut self.documents;
        let taken = match method.as_str() {
            _ if !matches!(self.phase, Phase::Serving(_)) => Ok(()),
            told::DidOpenTextDocument::METHOD => from_value(params).map(|params| documents.open(params)),
            told::DidChangeTextDocument::METHOD => from_value(params).map(|params| documents.change(params)),
            told::DidCloseTextDocument::METHOD => from_value(params).map(|params| documents.close(params)),
            _ => Ok(()),
        };
        // A notification has no answer, so only the log can say what was wrong with it.
        let Err(error) = taken else { return Ok(()) };
        let message = format!("`{method}` is ignored: {error}");
        self.tell::<told::LogMessage>(LogMessageParams { typ: MessageType::ERROR, message })
    }
}
