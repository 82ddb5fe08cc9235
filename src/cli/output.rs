//! `--output`, which `check` and `audit` share.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use clap::{ValueEnum, ValueHint};

use super::{Console, Failure, interrupt};
use crate::atomic;
use crate::files::{Files, paths};
use crate::lint::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Write to this file, and print only a summary; `-` means stdout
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
            console
                .hint(&format!("the file has plain text; add `--format {name}` to match its name"));
        }
    }
}

/// Replaces the file atomically where that is possible, and creates its folder.
pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    // /dev/stdout may lead to a regular file that the shell has open.
    let is_stream = path.starts_with("/dev")
        || path.starts_with("/proc")
        || path.metadata().is_ok_and(|existing| !existing.is_file());
    if is_stream {
        return fs::write(path, bytes);
    }
    match interrupt::postponed(|| atomic::write(&std::path::absolute(path)?, bytes)) {
        // A file that is mounted into a container, or is in a read-only folder, cannot be replaced.
        Err(error)
            if matches!(error.kind(), ErrorKind::ResourceBusy | ErrorKind::PermissionDenied) =>
        {
            fs::write(path, bytes)
        }
        result => result,
    }
}
