//! `--output`, which `check` and `audit` share.

use std::path::{Path, PathBuf};

use clap::{ValueEnum, ValueHint};

use super::{Console, Failure};
use crate::files::{Files, paths};
use crate::lint::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Write to this file, and print only a summary; - is stdout
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

impl Args {
    /// `None` for stdout.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    pub fn refuse_an_input(&self, files: &Files, session: &Session) -> Result<(), Failure> {
        match self.file().map(|file| paths::resolve(&files.working_directory, file)) {
            Some(path) if session.reads(&path) => Err(Failure::OutputIsInput(files.name(&path))),
            _ => Ok(()),
        }
    }

    /// Points to `--format` if the output file's name suggests a format. Only for runs that chose
    /// none.
    pub fn hint_at_format<Format: ValueEnum>(&self, console: Console) {
        let ending = self.file().and_then(|file| file.extension()?.to_str()).unwrap_or_default();
        let name = match ending {
            "xml" => "junit".to_owned(),
            "md" => "markdown".to_owned(),
            _ => ending.to_ascii_lowercase(),
        };
        if Format::from_str(&name, false).is_ok() {
            console.hint(&format!(
                "the file holds plain text; add `--format {name}` to match its name"
            ));
        }
    }
}
