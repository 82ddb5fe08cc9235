//! rangelint-baseline.json: finding it, reading it and writing it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use foldhash::HashMap;
use serde::Deserialize;

use super::identity::Identity;
use crate::files::Files;
use crate::syntax::{Source, json, shorten};

const FILE_NAME: &str = "rangelint-baseline.json";
/// Format 2 adds `cause` to the entries.
const FORMAT_VERSION: u64 = 2;

#[derive(Clone, Debug, Default)]
pub enum BaselineChoice {
    #[default]
    Nearest,
    /// A file that must exist.
    File(PathBuf),
    /// A file that is about to be written.
    NewFile(PathBuf),
    None,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot use the baseline {name}: {cause}")]
pub struct BaselineError {
    pub path: PathBuf,
    name: String,
    cause: String,
}

/// A baseline file. One that does not exist yet has no entries.
pub struct Baseline {
    pub path: PathBuf,
    /// `None` if the file does not exist.
    pub version: Option<u64>,
    pub entries: BTreeSet<Identity>,
}

impl Baseline {
    pub fn has_old_format(&self) -> bool {
        self.version.is_some_and(|version| version < FORMAT_VERSION)
    }

    /// The folder that the entries' file names are relative to.
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }
}

/// The baselines of one run, each read once.
pub struct Baselines {
    pub all: Vec<Baseline>,
    /// `None` if the command line selects the baseline.
    by_folder: Option<HashMap<PathBuf, usize>>,
}

impl Baselines {
    pub fn new(files: &Files, choice: &BaselineChoice) -> Result<Self, BaselineError> {
        let mut baselines = Self { all: Vec::new(), by_folder: None };
        match choice {
            BaselineChoice::File(path) if !files.exists(path) => {
                let cause = "the file does not exist; create it with --write-baseline".to_owned();
                return Err(BaselineError { path: path.clone(), name: files.name(path), cause });
            }
            BaselineChoice::File(path) | BaselineChoice::NewFile(path) => {
                baselines.all.push(read(files, path.clone())?)
            }
            BaselineChoice::Nearest => baselines.by_folder = Some(HashMap::default()),
            BaselineChoice::None => {}
        }
        Ok(baselines)
    }

    /// The index of the nearest baseline at or above `root`. If there is none, a new one belongs in
    /// the folder that was `searched` to find the root.
    pub fn governing(
        &mut self,
        files: &Files,
        root: &Path,
        searched: Option<&Path>,
    ) -> Result<Option<usize>, BaselineError> {
        let Some(by_folder) = &mut self.by_folder else { return Ok(self.all.len().checked_sub(1)) };
        let nearest = root.ancestors().find(|folder| {
            by_folder.contains_key(*folder) || files.is_listed(&folder.join(FILE_NAME))
        });
        let folder = nearest.or(searched).unwrap_or(root);
        if !by_folder.contains_key(folder) {
            by_folder.insert(folder.to_owned(), self.all.len());
            self.all.push(read(files, folder.join(FILE_NAME))?);
        }
        Ok(by_folder.get(folder).copied())
    }
}

fn read(files: &Files, path: PathBuf) -> Result<Baseline, BaselineError> {
    let Some(source) = files.read_record(path.clone()) else {
        return Ok(Baseline { path, version: None, entries: BTreeSet::new() });
    };
    match parse(&source) {
        Ok((version, entries)) => Ok(Baseline { path, version: Some(version), entries }),
        Err(cause) => Err(BaselineError { name: files.name(&path), path, cause }),
    }
}

/// The format version and the entries.
fn parse(source: &Source) -> Result<(u64, BTreeSet<Identity>), String> {
    #[derive(Deserialize)]
    struct Stored {
        findings: Vec<Identity>,
    }

    if let Some(failure) = &source.failure {
        return Err(failure.to_string());
    }
    let advice = "fix it, or delete it and run --write-baseline";
    let top = json::parse(&source.text, |key| key == "version").map_err(|error| {
        format!("{} (line {}); {advice}", error.cause, source.position(error.span.start()).line)
    })?;
    let version = match top.get("version").and_then(|version| version.as_text()?.parse().ok()) {
        Some(version @ 1..=FORMAT_VERSION) => version,
        Some(other) => {
            return Err(format!(
                "its format version is {other}, and this rangelint reads up to {FORMAT_VERSION}; upgrade rangelint"
            ));
        }
        None => return Err(format!("it has no format version; {advice}")),
    };
    let stored: Stored = serde_json::from_str(&source.text)
        .map_err(|error| format!("{}; {advice}", shorten(&error.to_string())))?;
    Ok((version, stored.findings.into_iter().map(Identity::masked).collect()))
}

/// Writes one entry per line, so that a diff shows each added or removed finding.
pub(super) fn render(entries: &BTreeSet<Identity>) -> String {
    let lines = entries.iter().filter_map(|entry| serde_json::to_string(entry).ok());
    let body = lines.map(|line| format!("\n    {line}")).collect::<Vec<_>>().join(",");
    let close = if entries.is_empty() { "" } else { "\n  " };
    format!("{{\n  \"version\": {FORMAT_VERSION},\n  \"findings\": [{body}{close}]\n}}\n")
}
