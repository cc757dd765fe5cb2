//! The server's state, and what each message does to it.

use super::checker::{Checker, Done};
use super::document::{Document, Text};
use super::requests::{self, Answer, refusal};
use super::{Event, diagnostics};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{self as lsp, Uri};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub(super) struct Server<Out> {
    out: Out,
    phase: Phase,
    /// By URI.
    documents: HashMap<String, Document>,
    checker: Checker,
    /// Requests for quick fixes, until their document is checked.
    deferred: Vec<Request>,
}

impl<Out: Write> Server<Out> {
    pub fn new(checker: Checker, out: Out) -> Self {
        Server { out, phase: Phase::Starting, documents: HashMap::new(), checker, deferred: Vec::new() }
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn handle(&mut self, event: Event) -> io::Result<ControlFlow<()>> {
        match event {
            Event::InputEnded => return Ok(ControlFlow::Break(())),
            Event::Received(Ok(Message::Notification(exit))) if exit.method == notification::Exit::METHOD => {
                return Ok(ControlFlow::Break(()));
            }
            Event::Received(Ok(Message::Notification(notification))) => self.notification(notification)?,
            Event::Received(Ok(Message::Request(request))) => self.request(request)?,
            Event::Received(Ok(Message::Response(_))) => {}
            Event::Received(Err(malformed)) => malformed.write_answer(&mut self.out)?,
            Event::Checked(done) => self.checked(done)?,
        }
        Ok(ControlFlow::Continue(()))
    }

    fn request(&mut self, request: Request) -> io::Result<()> {
        let document = self.documents.get(uri_in(&request.params));
        let answer = match (self.phase, &*request.method) {
            (Phase::Starting, request::Initialize::METHOD) => {
                self.phase = Phase::Running;
                let server = json!({"name": "ll1gen", "version": env!("CARGO_PKG_VERSION")});
                Ok(json!({"capabilities": requests::capabilities(), "serverInfo": server}))
            }
            (Phase::Starting, _) => Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first")),
            (Phase::ShutDown, _) => Err(refusal(ErrorCode::InvalidRequest, "the server is shut down")),
            (_, request::Initialize::METHOD) => Err(refusal(ErrorCode::InvalidRequest, "`initialize` came twice")),
            (_, request::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                self.documents.clear();
                self.refuse_deferred(|_| true, ErrorCode::RequestCanceled, "the server is shut down")?;
                Ok(Value::Null)
            }
            (_, request::CodeActionRequest::METHOD) if document.is_some_and(|open| open.diagnostics.is_none()) => {
                self.deferred.push(request);
                return Ok(());
            }
            (_, method) => panic::catch_unwind(AssertUnwindSafe(|| requests::answer(method, request.params, document)))
                .unwrap_or_else(|_| Err(refusal(ErrorCode::InternalError, "ll1gen failed: its log has the cause"))),
        };
        self.respond(request.id, answer)
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let handled = match &*method {
            _ if self.phase != Phase::Running => return Ok(()),
            notification::DidOpenTextDocument::METHOD => serde_json::from_value(params).map(|params| self.open(params)),
            notification::DidChangeTextDocument::METHOD => {
                serde_json::from_value(params).map(|params| self.change(params))
            }
            notification::DidCloseTextDocument::METHOD => {
                serde_json::from_value(params).map(|params| self.close(params))
            }
            notification::Cancel::METHOD => serde_json::from_value(params["id"].clone()).map(|id: RequestId| {
                self.refuse_deferred(|request| request.id == id, ErrorCode::RequestCanceled, "it was cancelled")
            }),
            _ => return Ok(()),
        };
        // A notification has no answer that could carry the error.
        handled.unwrap_or_else(|error| {
            let message = format!("the parameters of `{method}` are malformed: {error}");
            self.notify::<notification::LogMessage>(lsp::LogMessageParams { typ: lsp::MessageType::ERROR, message })
        })
    }

    fn open(&mut self, params: lsp::DidOpenTextDocumentParams) -> io::Result<()> {
        let lsp::TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.take_document(&uri)?;
        let document = Document::new(uri, version, Text::new(&text), Vec::new(), &mut self.checker);
        self.documents.insert(document.uri.to_string(), document);
        Ok(())
    }

    fn change(&mut self, params: lsp::DidChangeTextDocumentParams) -> io::Result<()> {
        let lsp::VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        // The old check is given up here, before the new one is asked for.
        let Some((text, grammars)) = self.take_document(&uri)?.map(|old| (old.text, old.grammars)) else {
            return Ok(());
        };
        let text = params.content_changes.iter().fold(text, Text::changed);
        let document = Document::new(uri, version, text, grammars, &mut self.checker);
        self.documents.insert(document.uri.to_string(), document);
        Ok(())
    }

    fn close(&mut self, params: lsp::DidCloseTextDocumentParams) -> io::Result<()> {
        let uri = params.text_document.uri;
        self.take_document(&uri)?;
        self.notify::<notification::PublishDiagnostics>(lsp::PublishDiagnosticsParams::new(uri, Vec::new(), None))
    }

    fn take_document(&mut self, uri: &Uri) -> io::Result<Option<Document>> {
        let is_about_it = |request: &Request| uri_in(&request.params) == uri.as_str();
        self.refuse_deferred(is_about_it, ErrorCode::ContentModified, "the document has changed")?;
        Ok(self.documents.remove(uri.as_str()))
    }

    fn checked(&mut self, done: Done) -> io::Result<()> {
        self.checker.thread_is_idle();
        let Some(document) = self.documents.get_mut(done.uri.as_str()).filter(|_| !done.is_stale()) else {
            return Ok(());
        };
        document.finish_check(done.results);
        let published = diagnostics::published(document);
        self.notify::<notification::PublishDiagnostics>(published)?;
        std::mem::take(&mut self.deferred).into_iter().try_for_each(|request| self.request(request))
    }

    fn refuse_deferred(
        &mut self,
        is_meant: impl Fn(&Request) -> bool,
        code: ErrorCode,
        reason: &str,
    ) -> io::Result<()> {
        let refused: Vec<Request> = self.deferred.extract_if(.., |request| is_meant(request)).collect();
        refused.into_iter().try_for_each(|request| self.respond(request.id, Err(refusal(code, reason))))
    }

    fn respond(&mut self, id: RequestId, answer: Answer) -> io::Result<()> {
        Message::Response(Response { id, response_result: answer }).write(&mut self.out)
    }

    fn notify<N: notification::Notification>(&mut self, params: N::Params) -> io::Result<()> {
        Message::Notification(Notification::new(N::METHOD.to_owned(), params)).write(&mut self.out)
    }
}

/// Empty if the parameters name no document.
fn uri_in(params: &Value) -> &str {
    params["textDocument"]["uri"].as_str().unwrap_or_default()
}
