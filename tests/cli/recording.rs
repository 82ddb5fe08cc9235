//! Reads fixtures/frozen: projects that the real package managers locked, with their verdicts.
//!
//! `npm run --prefix tools managers:record` writes those files.

use std::collections::BTreeMap;
use std::fs;

use serde::Deserialize;

use crate::project::{Project, repository};

/// One project, and the result of its frozen install.
pub struct Trial {
    pub name: String,
    pub fails: bool,
    /// False if rangelint is known to skip the check that would tell.
    pub is_seen: bool,
    is_utf16: bool,
    files: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct StoredTrial {
    name: String,
    fails: bool,
    is_seen: bool,
    encoding: Option<String>,
    /// How each file differs from the first trial's. `None` deletes the file.
    edits: BTreeMap<String, Option<Vec<Part>>>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Part {
    Text(String),
    /// A range of lines of the first trial's file.
    Lines(usize, usize),
}

impl Trial {
    pub fn project(&self) -> Project {
        let mut project = Project::empty();
        for (path, text) in &self.files {
            project = if self.is_utf16 && path.contains("lock") {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                project.file(path, bytes)
            } else {
                project.file(path, text)
            };
        }
        project
    }
}

/// `manager` is a file name without the extension, such as `pnpm-10`.
pub fn trials(manager: &str) -> Vec<Trial> {
    let path = repository().join(format!("fixtures/frozen/{manager}.jsonl"));
    let mut trials: Vec<Trial> = Vec::new();
    for line in fs::read_to_string(path).unwrap().lines() {
        let stored: StoredTrial = serde_json::from_str(line).unwrap();
        let mut files = trials.first().map(|first| first.files.clone()).unwrap_or_default();
        for (path, parts) in stored.edits {
            let original = files.remove(&path).unwrap_or_default();
            if let Some(parts) = parts {
                files.insert(path, assemble(&parts, &original));
            }
        }
        trials.push(Trial {
            name: stored.name,
            fails: stored.fails,
            is_seen: stored.is_seen,
            is_utf16: stored.encoding.is_some(),
            files,
        });
    }
    trials
}

/// The project of one trial.
pub fn recorded(manager: &str, name: &str) -> Project {
    trials(manager).iter().find(|trial| trial.name == name).unwrap().project()
}

fn assemble(parts: &[Part], original: &str) -> String {
    let lines: Vec<&str> = original.split_inclusive('\n').collect();
    let mut text = String::new();
    for part in parts {
        match part {
            Part::Text(new) => text += new,
            Part::Lines(start, end) => text += &lines[*start..*end].concat(),
        }
    }
    text
}
