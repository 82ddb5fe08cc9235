//! What the client can do, and what it is told that the server can.

use serde_json::{Value, json};

use crate::discover::names_read;

pub(super) const FIX_ALL: &str = "source.fixAll.rangelint";

/// The `kind` of a watcher: 1 is created, and 4 deleted.
const CREATED_OR_DELETED: u8 = 1 | 4;

/// Each is read separately, so that one malformed capability does not reject the client.
#[derive(Clone, Copy, Default)]
pub(super) struct Capabilities {
    /// Columns are bytes, and not UTF-16 units.
    pub counts_utf8: bool,
    pub watches_files: bool,
    pub has_versioned_edits: bool,
    pub creates_files: bool,
    pub renders_markdown: bool,
}

impl Capabilities {
    pub fn of(client: &Value) -> Self {
        let creates_files = lists(client, "/workspace/workspaceEdit/resourceOperations", "create");
        Self {
            counts_utf8: lists(client, "/general/positionEncodings", "utf-8"),
            watches_files: is_set(client, "/workspace/didChangeWatchedFiles/dynamicRegistration"),
            has_versioned_edits: is_set(client, "/workspace/workspaceEdit/documentChanges"),
            creates_files,
            renders_markdown: lists(client, "/textDocument/hover/contentFormat", "markdown"),
        }
    }

    /// The answer to `initialize`.
    pub fn offer(self) -> Value {
        json!({
            "serverInfo": { "name": "rangelint", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": if self.counts_utf8 { "utf-8" } else { "utf-16" },
                // Whole texts, so that one lost edit cannot leave the client and the server out of
                // sync.
                "textDocumentSync": { "openClose": true, "change": 1, "save": true },
                "hoverProvider": true,
                "definitionProvider": true,
                "completionProvider": { "triggerCharacters": ["\"", ":", "@"] },
                "codeActionProvider": { "codeActionKinds": ["quickfix", FIX_ALL] },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }
}

fn is_set(client: &Value, pointer: &str) -> bool {
    client.pointer(pointer) == Some(&Value::Bool(true))
}

fn lists(client: &Value, pointer: &str, word: &str) -> bool {
    client.pointer(pointer).and_then(Value::as_array).is_some_and(|all| all.contains(&word.into()))
}

/// The parameters of `client/registerCapability`.
pub(super) fn watchers() -> Value {
    let names = names_read().collect::<Vec<_>>().join(",");
    // Creating or deleting a folder is one event, and a dependency may point at any path.
    let watchers = json!([
        { "globPattern": format!("**/{{{names}}}") },
        { "globPattern": "**/*.{json,jsonc,yaml,yml,patch}" },
        { "globPattern": "**/*", "kind": CREATED_OR_DELETED },
    ]);
    let method = "workspace/didChangeWatchedFiles";
    json!({ "registrations": [{ "id": method, "method": method, "registerOptions": { "watchers": watchers } }] })
}
