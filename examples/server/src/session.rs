//! The conversation with an editor: its phases, the open files, and what answers each message.

use std::collections::HashMap;
use std::io::{self, BufRead, Write};
use std::process::ExitCode;
use std::rc::Rc;

use ll1_runtime::Language;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    CodeActionOrCommand, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    MessageType, PublishDiagnosticsParams, SemanticTokens, ShowMessageParams, TextDocumentSyncKind, Uri,
};
use serde_json::{Value, from_value, json};

use crate::diagnostics::{diagnostic, quick_fix};
use crate::document::{self, Document};
use crate::source::Source;
use crate::syntax::Syntax;
use crate::{highlight, transport};

struct Served {
    extensions: &'static [&'static str],
    parse: Box<dyn Fn(Source) -> Box<dyn Document>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    Running,
    ShutDown,
}

type Answer = Result<Value, (ErrorCode, String)>;

/// A server for some languages.
#[derive(Default)]
pub struct Server {
    languages: Vec<Served>,
    /// By their URIs.
    documents: HashMap<String, Box<dyn Document>>,
    phase: Phase,
}

impl Server {
    /// Adds a language.
    #[must_use]
    pub fn with<L: Language>(mut self, syntax: Syntax<L>) -> Self {
        let (extensions, syntax) = (syntax.extensions, Rc::new(syntax));
        let parse = Box::new(move |source| document::parse(syntax.clone(), source));
        self.languages.push(Served { extensions, parse });
        self
    }

    /// Serves on standard input and output. It succeeds if the editor has asked it to shut down.
    pub fn run(mut self) -> ExitCode {
        if let Err(error) = self.serve(&mut io::stdin().lock(), &mut io::stdout().lock()) {
            eprintln!("the connection to the editor has failed: {error}");
        }
        if self.phase == Phase::ShutDown { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    fn serve(&mut self, input: &mut impl BufRead, output: &mut impl Write) -> io::Result<()> {
        while let Some(message) = transport::read(input)? {
            match message {
                Err(malformed) => malformed.answer(output)?,
                Ok(Message::Request(Request { id, method, params })) => {
                    let response = match self.answer(&method, params) {
                        Ok(result) => Response::new_ok(id, result),
                        Err((code, message)) => Response::new_err(id, code as i32, message),
                    };
                    Message::from(response).write(output)?;
                }
                Ok(Message::Notification(told)) if told.method == notification::Exit::METHOD => break,
                Ok(Message::Notification(told)) if self.phase == Phase::Running => {
                    // A notification has no answer to put an error in.
                    let method = told.method.clone();
                    let reply = self.note(told).unwrap_or_else(|error| Some(complaint(&method, &*error)));
                    reply.map_or(Ok(()), |reply| Message::from(reply).write(output))?;
                }
                Ok(_) => {}
            }
        }
        Ok(())
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (self.phase, method) {
            (Phase::Starting, request::Initialize::METHOD) => {
                self.phase = Phase::Running;
                Ok(json!({ "capabilities": capabilities() }))
            }
            (Phase::Starting, _) => Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into())),
            (Phase::ShutDown, _) | (_, request::Initialize::METHOD) => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (_, request::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => self.answer_about_a_file(method, params),
        }
    }

    fn answer_about_a_file(&self, method: &str, params: Value) -> Answer {
        match method {
            request::CodeActionRequest::METHOD => reply::<request::CodeActionRequest>(params, |asked| {
                let (uri, document) = (&asked.text_document.uri, self.document(&asked.text_document.uri)?);
                let is_wanted =
                    asked.context.only.is_none_or(|kinds| kinds.iter().any(|it| it.as_str() == "quickfix"));
                let errors = document.errors().iter().filter(|_| is_wanted);
                let fixes = errors.filter_map(|error| quick_fix(error, asked.range, document.source(), uri));
                Ok(Some(fixes.map(CodeActionOrCommand::from).collect()))
            }),
            request::Completion::METHOD => reply::<request::Completion>(params, |asked| {
                let document = self.document(&asked.text_document_position.text_document.uri)?;
                Ok(Some(
                    document
                        .completions(document.source().offset(asked.text_document_position.position)?)
                        .into(),
                ))
            }),
            request::SemanticTokensFullRequest::METHOD => {
                reply::<request::SemanticTokensFullRequest>(params, |asked| {
                    let data = self.document(&asked.text_document.uri)?.semantic_tokens();
                    Ok(Some(SemanticTokens { result_id: None, data }.into()))
                })
            }
            request::FoldingRangeRequest::METHOD => reply::<request::FoldingRangeRequest>(params, |asked| {
                Ok(Some(self.document(&asked.text_document.uri)?.folds()))
            }),
            request::SelectionRangeRequest::METHOD => {
                reply::<request::SelectionRangeRequest>(params, |asked| {
                    let document = self.document(&asked.text_document.uri)?;
                    let at = |position| Ok(document.selection(document.source().offset(position)?));
                    asked.positions.into_iter().map(at).collect::<Result<_, _>>().map(Some)
                })
            }
            request::DocumentSymbolRequest::METHOD => {
                reply::<request::DocumentSymbolRequest>(params, |asked| {
                    Ok(Some(self.document(&asked.text_document.uri)?.outline().into()))
                })
            }
            _ => Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }
    }

    fn document(&self, uri: &Uri) -> Result<&dyn Document, String> {
        let document = self.documents.get(uri.as_str()).map(|document| &**document);
        document.ok_or_else(|| format!("{} is not open", uri.as_str()))
    }

    /// Gives the diagnostics, if a file has changed. After an error the file is as it was.
    fn note(&mut self, told: Notification) -> Result<Option<Notification>, Box<dyn std::error::Error>> {
        let (uri, version, document) = match &*told.method {
            notification::DidOpenTextDocument::METHOD => {
                let file = from_value::<DidOpenTextDocumentParams>(told.params)?.text_document;
                let document = (self.language(&file.uri)?.parse)(Source::new(file.text));
                (file.uri, Some(file.version), Some(document))
            }
            notification::DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document: file, content_changes } =
                    from_value(told.params)?;
                let old = self.document(&file.uri)?;
                let source = content_changes.into_iter().try_fold(old.source().clone(), Source::edited)?;
                (file.uri, Some(file.version), Some(old.with_source(source)))
            }
            notification::DidCloseTextDocument::METHOD => {
                (from_value::<DidCloseTextDocumentParams>(told.params)?.text_document.uri, None, None)
            }
            _ => return Ok(None),
        };
        self.documents.remove(uri.as_str());
        let mut diagnostics = Vec::new();
        if let Some(document) = document {
            diagnostics
                .extend(document.errors().iter().map(|error| diagnostic(error, document.source(), &uri)));
            self.documents.insert(uri.as_str().into(), document);
        }
        let params = PublishDiagnosticsParams { uri, diagnostics, version };
        Ok(Some(Notification::new(notification::PublishDiagnostics::METHOD.into(), params)))
    }

    fn language(&self, uri: &Uri) -> Result<&Served, String> {
        let extension = uri.path().as_str().rsplit_once('.').map_or("", |(_, extension)| extension);
        let fits =
            |language: &&Served| language.extensions.iter().any(|it| it.eq_ignore_ascii_case(extension));
        self.languages
            .iter()
            .find(fits)
            .ok_or_else(|| format!("no language has the extension of {}", uri.as_str()))
    }
}

fn reply<R: request::Request>(
    params: Value,
    make: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Answer {
    let result = from_value(params).map_err(|error| error.to_string()).and_then(make);
    result.map(|result| json!(result)).map_err(|message| (ErrorCode::InvalidParams, message))
}

fn complaint(method: &str, error: &dyn std::error::Error) -> Notification {
    let params =
        ShowMessageParams { typ: MessageType::ERROR, message: format!("`{method}` was ignored: {error}") };
    Notification::new(notification::ShowMessage::METHOD.into(), params)
}

fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::INCREMENTAL },
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "completionProvider": {},
        "semanticTokensProvider": { "legend": { "tokenTypes": highlight::LEGEND, "tokenModifiers": [] }, "full": true },
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "documentSymbolProvider": true,
    })
}
