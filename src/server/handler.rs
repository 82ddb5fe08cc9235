//! Answers each message. A failure in one does not stop the server.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::path::PathBuf;

use gen_lsp_types::{ErrorCodes, Position, Range};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::actions::Actions;
use super::capabilities::{self, Capabilities};
use super::state::State;
use super::transport::{Message, Refusal, Sender};
use super::{completion, hover, uri};

/// The `type` of a log message.
const ERROR: u8 = 1;

pub(super) struct Handler<W> {
    client: Sender<W>,
    phase: Phase,
    capabilities: Capabilities,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

impl<W: Write> Handler<W> {
    pub fn new(client: Sender<W>) -> Self {
        Self {
            client,
            phase: Phase::Starting,
            capabilities: Capabilities::default(),
            state: State::default(),
        }
    }

    pub fn has_news(&self) -> bool {
        self.phase == Phase::Running && self.state.has_news
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn lint(&mut self) -> io::Result<()> {
        let result = guarded(|| {
            self.state.lint();
            Ok(())
        });
        self.log_refusal(result)
    }

    pub fn publish(&mut self) -> io::Result<()> {
        let mut news = self.state.take_news().into_iter();
        news.try_for_each(|params| self.client.notify("textDocument/publishDiagnostics", params))?;
        self.state.outdated_runs.clear();
        Ok(())
    }

    pub fn handle(&mut self, message: Message) -> io::Result<ControlFlow<()>> {
        match message {
            Message::Notification { method, .. } if method == "exit" => {
                return Ok(ControlFlow::Break(()));
            }
            Message::Notification { .. } if self.phase != Phase::Running => {}
            Message::Notification { method, .. } if method == "initialized" => {
                if self.capabilities.watches_files {
                    self.client.request("client/registerCapability", capabilities::watchers())?;
                }
            }
            Message::Notification { method, params } => {
                let result = guarded(|| self.take_note(&method, &params));
                self.log_refusal(result)?;
            }
            Message::Request { id, method, params } => {
                if self.has_news() && method.starts_with("textDocument/") {
                    self.lint().and_then(|()| self.publish())?;
                }
                let result = guarded(|| self.answer(&method, &params));
                self.client.respond(id, result)?;
            }
            Message::Malformed { id, refusal } => self.client.respond(id, Err(refusal))?,
            Message::Response => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => Ok(self.initialize(params)),
            (Phase::Starting, _) => {
                refuse(ErrorCodes::ServerNotInitialized, "send `initialize` first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCodes::InvalidRequest, "the server has shut down"),
            (_, "initialize") => {
                refuse(ErrorCodes::InvalidRequest, "the server is already running")
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, "textDocument/codeAction") => self.code_actions(params),
            (_, "textDocument/hover" | "textDocument/definition" | "textDocument/completion") => {
                self.look_up(method, params)
            }
            _ => refuse(ErrorCodes::MethodNotFound, "rangelint does not support this method"),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        (self.phase, self.capabilities) =
            (Phase::Running, Capabilities::of(&params["capabilities"]));
        self.state.buffers.counts_utf8 = self.capabilities.counts_utf8;
        let mut folders = paths(&params["workspaceFolders"]);
        if folders.is_empty() {
            folders.extend(params["rootUri"].as_str().and_then(uri::to_path));
        }
        folders.into_iter().for_each(|folder| self.state.add_folder(folder));
        self.capabilities.offer()
    }

    fn look_up(&self, method: &str, params: &Value) -> Result<Value, Refusal> {
        let (buffers, position): (_, Position) = (&self.state.buffers, field(params, "/position")?);
        let buffer = document_path(params)?.and_then(|path| buffers.get(&path));
        let Some(found) = buffer.and_then(|buffer| self.state.find(buffer)) else {
            return Ok(Value::Null);
        };
        let offset = buffers.offset(&found.document.source, position);
        let entry = hover::entry_at(found, offset);
        Ok(match method {
            "textDocument/completion" => json!(completion::complete(found, offset, buffers)),
            "textDocument/definition" => {
                json!(entry.and_then(|entry| hover::definition(entry, buffers)))
            }
            _ => json!(entry.map(|entry| hover::hover(
                entry,
                buffers,
                self.capabilities.renders_markdown
            ))),
        })
    }

    fn code_actions(&self, params: &Value) -> Result<Value, Refusal> {
        let (range, only): (Range, Option<Vec<String>>) =
            (field(params, "/range")?, field(params, "/context/only")?);
        let buffers = &self.state.buffers;
        let capabilities = self.capabilities;
        let actions = document_path(params)?.and_then(|path| {
            let buffer = buffers.get(&path)?;
            let actions = Actions { found: self.state.find(buffer)?, buffers, capabilities };
            Some(actions.at(range, only.as_deref(), self.state.published_for(buffer)))
        });
        Ok(json!(actions.unwrap_or_default()))
    }

    fn take_note(&mut self, method: &str, params: &Value) -> Result<(), Refusal> {
        let state = &mut self.state;
        match method {
            // A client that does not watch files reports only saves, so any file may have changed.
            "textDocument/didSave" => state.note_any_change(),
            "workspace/didChangeWatchedFiles" => {
                for path in paths(&params["changes"]) {
                    if is_in_folder(&path, "node_modules") {
                        state.note_install(&path);
                    } else if !is_in_folder(&path, ".git") {
                        state.note_change(&path);
                    }
                }
            }
            "workspace/didChangeWorkspaceFolders" => {
                for folder in paths(&params["event"]["removed"]) {
                    state.remove_folder(&folder);
                }
                for folder in paths(&params["event"]["added"]) {
                    state.add_folder(folder);
                }
            }
            "textDocument/didOpen" | "textDocument/didChange" | "textDocument/didClose" => {
                return self.sync(method, params);
            }
            _ => {}
        }
        Ok(())
    }

    fn sync(&mut self, method: &str, params: &Value) -> Result<(), Refusal> {
        let Some(path) = document_path(params)? else { return Ok(()) };
        let version = field::<Option<i32>>(params, "/textDocument/version")?.unwrap_or_default();
        let state = &mut self.state;
        // Also checked before the change, because closing a file removes its other path.
        state.note_edit(&path);
        match method {
            "textDocument/didOpen" => {
                let (uri, text): (_, String) =
                    (field(params, "/textDocument/uri")?, field(params, "/textDocument/text")?);
                state.buffers.open(path.clone(), uri, version, &text);
            }
            "textDocument/didChange" => {
                for change in field::<Vec<Value>>(params, "/contentChanges")? {
                    let text: String = field(&change, "/text")?;
                    state.buffers.edit(&path, version, field(&change, "/range")?, &text);
                }
            }
            _ => state.buffers.close(&path),
        }
        state.note_edit(&path);
        Ok(())
    }

    /// Logs a failure to the client, since a notification cannot be answered.
    fn log_refusal(&mut self, result: Result<(), Refusal>) -> io::Result<()> {
        result.or_else(|Refusal(_, why)| {
            self.client.notify("window/logMessage", json!({ "type": ERROR, "message": why }))
        })
    }
}

fn is_in_folder(path: &Path, name: &str) -> bool {
    path.iter().any(|part| part == name)
}

fn refuse<T>(code: ErrorCodes, why: &str) -> Result<T, Refusal> {
    Err(Refusal(code, why.into()))
}

fn guarded<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| refuse(ErrorCodes::InternalError, "this is a bug in rangelint"))
}

/// What is absent reads as null. The cause quotes nothing, since a value may be a file's text.
fn field<T: DeserializeOwned>(params: &Value, pointer: &str) -> Result<T, Refusal> {
    T::deserialize(params.pointer(pointer).unwrap_or(&Value::Null)).map_err(|_| {
        Refusal(
            ErrorCodes::InvalidParams,
            format!("the parameter {pointer} is missing or malformed"),
        )
    })
}

/// `None` for a document that is not a file.
fn document_path(params: &Value) -> Result<Option<PathBuf>, Refusal> {
    Ok(uri::to_path(&field::<String>(params, "/textDocument/uri")?))
}

/// Of a list of objects that each have a `uri`.
fn paths(list: &Value) -> Vec<PathBuf> {
    list.as_array()
        .into_iter()
        .flatten()
        .filter_map(|item| uri::to_path(item["uri"].as_str()?))
        .collect()
}
