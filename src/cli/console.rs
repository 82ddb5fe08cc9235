//! The only place that prints: reports to stdout or a file, the tool's own failures to stderr.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anstream::AutoStream;
use anstream::stream::RawStream;
use clap::ColorChoice;

use super::ci_escape::{self, CiEscape, Markers};
use super::{Failure, Status, output};
use crate::config::Severity;
use crate::report::{Output, Palette, help_line, say, snippet};
use crate::syntax::{Printable, ReadFailure, printable};
use crate::workspace::Document;

const BUFFER: usize = 64 * 1024;
const MIN_WIDTH: usize = 40;

#[derive(Clone, Copy)]
pub struct Console {
    color: ColorChoice,
    is_debugging: bool,
}

impl Console {
    pub fn new(color: ColorChoice, is_debugging: bool) -> Self {
        Self { color, is_debugging }
    }

    pub fn is_debugging(self) -> bool {
        self.is_debugging
    }

    /// Writes a line to stderr under `--debug`.
    pub fn debug(self, text: &str) {
        if self.is_debugging {
            self.remark(|out, _| say!(out, "debug: {text}", text = printable(text)));
        }
    }

    /// `auto` honours NO_COLOR, CLICOLOR_FORCE and pipes.
    fn palette(self, stream: &impl RawStream) -> Palette {
        let is_colored = match self.color {
            ColorChoice::Auto => AutoStream::choice(stream) != anstream::ColorChoice::Never,
            chosen => chosen == ColorChoice::Always,
        };
        Palette { is_colored, width: None }
    }

    pub fn print(
        self,
        write: impl FnOnce(&mut Output, Palette) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.print_escaping(ci_escape::ALL_MARKERS, write)
    }

    /// It is not a failure if the reader closes the pipe early.
    fn print_escaping(
        self,
        markers: Markers,
        write: impl FnOnce(&mut Output, Palette) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let palette = Palette { width: terminal_width(), ..self.palette(&io::stdout()) };
        let stdout = CiEscape::new(AutoStream::always(io::stdout().lock()), markers);
        let mut out = BufWriter::with_capacity(BUFFER, stdout);
        match write(&mut Output::new(&mut out), palette).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::Output("to stdout".into(), error))
            }
            _ => Ok(()),
        }
    }

    /// Like `print`, or into the file at `path` if there is one.
    pub fn print_to(
        self,
        path: Option<&Path>,
        write: impl FnOnce(&mut Output, Palette) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let Some(path) = path else { return self.print(write) };
        let mut bytes = Vec::new();
        write(&mut Output::new(&mut bytes), Palette::PLAIN)
            .and_then(|()| output::save(path, &bytes))
            .map_err(|error| Failure::Output(path.display().to_string(), error))
    }

    /// An escaped line would not match the file. So if the patch has one of GitHub's commands, the lines
    /// around it turn commands off. `git apply` skips those lines.
    pub fn print_patch(self, path: Option<&Path>, patch: &Printable) -> Result<(), Failure> {
        if path.is_some() || !patch.contains("##[") {
            return self.print_to(path, |out, _| out.text(patch));
        }
        let token = printable(&RandomState::new().hash_one(&**patch).to_string());
        self.print_escaping(ci_escape::AZURE_MARKERS, |out, _| {
            say!(out, "::stop-commands::{token}\n{patch}::{token}::", token, patch)
        })
    }

    /// Writes to stderr. If that fails too, the error cannot be reported anywhere.
    pub fn remark(self, write: impl FnOnce(&mut Output, Palette) -> io::Result<()>) {
        let mut stderr =
            CiEscape::new(AutoStream::always(io::stderr().lock()), ci_escape::ALL_MARKERS);
        write(&mut Output::new(&mut stderr), self.palette(&io::stderr())).ok();
    }

    /// Writes one line to stderr.
    pub fn tell(self, text: &str) {
        self.remark(|out, _| out.line(printable(text)));
    }

    pub fn note(self, text: &str) {
        self.remark(|out, palette| {
            let title = palette.severity(Severity::Warning, "note:");
            say!(out, "{title} {text}", title, text = printable(text))
        });
    }

    pub fn hint(self, text: &str) {
        self.remark(|out, palette| {
            say!(out, "{title} {text}", title = palette.good("hint:"), text = printable(text))
        });
    }

    /// A file that cannot be read fails the run, whatever the config says.
    pub fn complain_of_unread<'d>(
        self,
        documents: impl Iterator<Item = &'d Document>,
    ) -> Option<Status> {
        let mut status = None;
        for source in documents.map(|document| &document.source) {
            if let Some(ReadFailure::System(cause)) = &source.failure {
                self.complain(&Failure::Unreadable(source.name.to_string(), cause.clone()));
                status = Some(Status::Incomplete);
            }
        }
        status
    }

    pub fn complain(self, failure: &Failure) {
        self.remark(|out, palette| {
            let error = palette.severity(Severity::Error, "error");
            let message = palette.strong(printable(&failure.to_string()));
            say!(out, "{error}: {message}", error, message)?;
            let Some(config) = failure.config_error() else { return Ok(()) };
            if let Some(span) = config.fault.span {
                out.text(snippet(&config.file, span, "here", Some(Severity::Error), palette))?;
            }
            if let Some(help) = &config.fault.help {
                out.line(help_line(help, palette))?;
            }
            Ok(())
        });
    }
}

/// `None` if stdout is not a terminal. `COLUMNS` overrides the measurement.
fn terminal_width() -> Option<usize> {
    let chosen = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let measured = terminal_size::terminal_size_of(io::stdout());
    let width: usize = chosen.or(measured.map(|(width, _)| usize::from(width.0)))?;
    Some(width.max(MIN_WIDTH))
}
