//! One file's text, from disk or from memory.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::encoding::Encoding;
use super::lines::{Lines, Position};
use super::secrets::file_secret_spans;
use crate::span::Span;

/// A longer line is searched for secrets only once, along with the rest of its file.
const LONG_LINE: usize = 32 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Json,
    Yaml,
}

/// Why a file that exists has no text.
#[derive(Clone, Debug, thiserror::Error)]
pub enum ReadFailure {
    /// An error of the machine, and not of the repository.
    #[error("{0}")]
    System(String),
    #[error("it is {0}, not a file")]
    NotAFile(&'static str),
    #[error("it is larger than rangelint's limit of {0} MiB")]
    TooLarge(u64),
}

#[derive(Debug)]
pub struct Source {
    /// Absolute.
    pub path: PathBuf,
    /// The path as reports show it: from the working directory, with `/`.
    pub name: Box<str>,
    pub text: String,
    pub encoding: Encoding,
    pub failure: Option<ReadFailure>,
    /// A lockfile may be huge, but no secret in it spans lines, so it is searched a line at a time.
    pub is_lockfile: bool,
    /// Any line may be a secret in a form that is not recognised, so a snippet shows no other lines.
    pub may_hold_credentials: bool,
    lines: OnceLock<Lines>,
    secrets: OnceLock<Vec<Span>>,
}

impl Source {
    pub fn new(path: PathBuf, name: String, text: Result<(String, Encoding), ReadFailure>) -> Self {
        let ((text, encoding), failure) = match text {
            Ok(decoded) => (decoded, None),
            Err(failure) => ((String::new(), Encoding::PLAIN), Some(failure)),
        };
        let (lines, secrets) = Default::default();
        Self {
            path,
            name: name.into(),
            text,
            encoding,
            failure,
            is_lockfile: false,
            may_hold_credentials: false,
            lines,
            secrets,
        }
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    pub fn file_name(&self) -> &str {
        &self.name[self.name.bytes().rposition(|byte| byte == b'/').map_or(0, |at| at + 1)..]
    }

    pub fn language(&self) -> Language {
        let is_yaml = self.name.ends_with(".yaml") || self.name.ends_with(".yml");
        if is_yaml { Language::Yaml } else { Language::Json }
    }

    fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }

    pub fn position(&self, offset: usize) -> Position {
        self.lines().position(&self.text, offset)
    }

    pub fn line(&self, line: usize) -> Option<Span> {
        self.lines().line(&self.text, line)
    }

    /// What must not be shown of the line that holds `offset`, and perhaps of others, in order.
    pub fn secrets_around(&self, offset: usize) -> Cow<'_, [Span]> {
        let line = self.is_lockfile.then(|| self.line(self.position(offset).line)).flatten();
        match line.filter(|line| line.len() < LONG_LINE) {
            Some(line) => file_secret_spans(line.text(&self.text))
                .iter()
                .map(|span| span.shifted(line.start()))
                .collect(),
            None => self.secrets().into(),
        }
    }

    /// Everything in the file that must not be shown, in order.
    pub fn secrets(&self) -> &[Span] {
        self.secrets.get_or_init(|| file_secret_spans(&self.text))
    }
}
