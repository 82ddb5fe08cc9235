//! An editor, as far as the tests need one.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::path::PathBuf;
use std::thread::JoinHandle;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::server::{serve, uri};

pub const NOTHING: [&str; 0] = [];

pub struct Client {
    top: TempDir,
    input: PipeWriter,
    output: BufReader<PipeReader>,
    pub server: JoinHandle<bool>,
    /// The text of each open file.
    pub texts: BTreeMap<String, String>,
    /// By URI.
    shown: BTreeMap<String, Vec<Value>>,
    /// Everything that the server sent without a request.
    pub heard: Vec<Value>,
    version: i32,
}

impl Client {
    /// Not yet initialized.
    pub fn connect(files: &[(&str, &str)]) -> Self {
        let (server_input, input) = std::io::pipe().unwrap();
        let (output, server_output) = std::io::pipe().unwrap();
        let server =
            std::thread::spawn(|| serve(BufReader::new(server_input), server_output).unwrap());
        let top = TempDir::with_prefix("a b é").unwrap();
        let output = BufReader::new(output);
        let (texts, shown, heard) = Default::default();
        let client = Self { top, input, output, server, texts, shown, heard, version: 0 };
        files.iter().for_each(|(name, text)| client.write(name, text));
        client
    }

    pub fn start(files: &[(&str, &str)]) -> Self {
        Self::connect(files).initialize(&[""], json!({}))
    }

    pub fn initialize(mut self, folders: &[&str], capabilities: Value) -> Self {
        let folders: Vec<Value> =
            folders.iter().map(|name| json!({ "uri": self.uri(name), "name": name })).collect();
        self.ask(
            "initialize",
            json!({ "capabilities": capabilities, "workspaceFolders": folders }),
        );
        self.tell("initialized", json!({}));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.top.path().join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        uri::from_path(&crate::files::paths::resolve(self.top.path(), name)).to_string()
    }

    /// Writes to the disk without notifying the server.
    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn send_raw(&mut self, bytes: &str) {
        self.input.write_all(bytes.as_bytes()).unwrap();
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send_raw(&framed(&json!({ "method": method, "params": params }).to_string()));
    }

    /// The whole response.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send_raw(&framed(&json!({ "id": 1, "method": method, "params": params }).to_string()));
        self.response()
    }

    pub fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive())
            .find(|message| message["method"].is_null())
            .unwrap()
    }

    pub fn receive(&mut self) -> Value {
        let head: Vec<String> = (&mut self.output).lines().take(2).map(Result::unwrap).collect();
        let mut body = vec![0; head[0]["Content-Length: ".len()..].parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        let params = &message["params"];
        if let Some((uri, diagnostics)) =
            params["uri"].as_str().zip(params["diagnostics"].as_array())
        {
            self.shown.insert(uri.into(), diagnostics.clone());
        }
        self.heard.extend(message["method"].is_string().then(|| message.clone()));
        message
    }

    /// Opens the file with that text, or replaces its text.
    pub fn type_in(&mut self, name: &str, text: &str) {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version, "text": text });
        let is_open = self.texts.insert(name.into(), text.into()).is_some();
        let method = if is_open { "textDocument/didChange" } else { "textDocument/didOpen" };
        self.tell(
            method,
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.tell("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Types `marked`, and asks at its `|`. `only` is for code actions.
    pub fn ask_at(&mut self, method: &str, name: &str, marked: &str, only: Option<&str>) -> Value {
        let (before, after) = marked.split_once('|').unwrap();
        self.type_in(name, &[before, after].concat());
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "diagnostics": [], "only": only.map(|kind| [kind]) },
        });
        self.ask(&format!("textDocument/{method}"), params)["result"].take()
    }

    /// The server publishes all that it knows before it answers about any document.
    fn settle(&mut self) {
        self.ask("textDocument/hover", json!({}));
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.settle();
        self.shown.get(&self.uri(name)).cloned().unwrap_or_default()
    }

    /// "file rule" for every diagnostic that is shown.
    pub fn rules(&mut self) -> Vec<String> {
        self.settle();
        let top = self.uri("") + "/";
        let each = self
            .shown
            .iter()
            .flat_map(|(uri, all)| all.iter().map(move |diagnostic| (uri, &diagnostic["code"])));
        each.map(|(uri, code)| {
            format!("{} {}", uri.replace(&top, ""), code.as_str().unwrap_or("-"))
        })
        .collect()
    }

    /// Applies an action's edits to ASCII texts, opening the files as an editor does.
    pub fn apply(&mut self, action: &Value) {
        let plain = action["edit"]["changes"]
            .as_object()
            .into_iter()
            .flatten()
            .map(|(uri, edits)| (uri.as_str(), edits));
        let versioned = action["edit"]["documentChanges"].as_array().into_iter().flatten();
        let versioned = versioned
            .filter_map(|change| Some((change["textDocument"]["uri"].as_str()?, &change["edits"])));
        for (uri, edits) in plain.chain(versioned) {
            let name = uri.replace(&(self.uri("") + "/"), "");
            let on_disk = || fs::read_to_string(self.path(&name)).unwrap_or_default();
            let mut text = self.texts.get(&name).cloned().unwrap_or_else(on_disk);
            for edit in edits.as_array().unwrap().iter().rev() {
                let [start, end] = ["start", "end"].map(|side| {
                    let [line, column] = ["line", "character"]
                        .map(|key| edit["range"][side][key].as_u64().unwrap() as usize);
                    text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
                });
                text.replace_range(start..end, edit["newText"].as_str().unwrap());
            }
            self.type_in(&name, &text);
        }
    }
}

pub fn framed(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

/// A private package at 1.0.0. `dependencies` is JSON without its braces.
pub fn package(name: &str, dependencies: &str) -> String {
    format!(
        r#"{{ "name": "{name}", "version": "1.0.0", "private": true, "dependencies": {{ {dependencies} }} }}"#
    )
}

/// pnpm's, with a catalog, and with `app` that requests `ui`.
pub fn workspace() -> Client {
    let client = Client::connect(&[
        ("package.json", r#"{ "packageManager": "pnpm@10.34.0" }"#),
        ("pnpm-workspace.yaml", "packages: [p/*]\ncatalog:\n  zod: ^3.22.0\n"),
        (
            "p/app/package.json",
            &package("app", r#""ui": "workspace:^1.0.0", "zod": "catalog:", "x": "^2.0.0""#),
        ),
        ("p/ui/package.json", &package("ui", "")),
    ]);
    let edits = json!({ "documentChanges": true, "resourceOperations": ["create"] });
    client.initialize(&[""], json!({ "workspace": { "workspaceEdit": edits } }))
}
