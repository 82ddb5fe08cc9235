//! Findings to text, with one file per format. Nothing here decides what is reported.

mod diagnostic;
mod excerpt;
mod fingerprint;
mod github;
mod gitlab;
mod json;
pub mod json_writer;
mod junit;
mod markdown;
pub mod markdown_writer;
mod output;
mod palette;
mod place;
mod pretty;
mod sarif;
mod short;
mod snippet;
mod summary;

use std::io;
use std::path::Path;

pub use diagnostic::help_line;
pub use output::Output;
pub(crate) use output::say;
pub use palette::Palette;
pub use sarif::MAX_RESULTS as MAX_SARIF_RESULTS;
pub use snippet::snippet;
pub use summary::{NotQueried, Summary};

use crate::rules::Finding;
use crate::workspace::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum ReportFormat {
    Pretty,
    Short,
    Json,
    Github,
    Sarif,
    Gitlab,
    Junit,
    Markdown,
    /// Annotations, and the readable report for the log.
    #[value(skip)]
    GithubWithPretty,
}

pub struct Report<'r> {
    /// Sorted by file and position.
    pub findings: Vec<&'r Finding<'r>>,
    pub files: &'r [&'r Document],
    pub summary: &'r Summary,
    /// The top of the repository, which services expect paths to be relative to.
    pub repository: &'r Path,
    pub palette: Palette,
    /// Nothing is folded away.
    pub is_verbose: bool,
}

impl ReportFormat {
    /// Whether a person reads it, so that the summary can follow it.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Pretty | Self::Short | Self::Github | Self::GithubWithPretty)
    }

    /// Whether it has a place for the summary.
    pub fn has_summary(self) -> bool {
        self.is_text() || matches!(self, Self::Json | Self::Markdown)
    }

    pub fn write(self, report: &Report, out: &mut Output) -> io::Result<()> {
        match self {
            Self::Pretty => pretty::write(report, out),
            Self::Short => short::write(report, out),
            Self::Json => json::write(report, out),
            Self::Github => github::write(report, out),
            Self::GithubWithPretty => github::write_with_pretty(report, out),
            Self::Sarif => sarif::write(report, out),
            Self::Gitlab => gitlab::write(report, out),
            Self::Markdown => markdown::write(report, out),
            Self::Junit => junit::write(report, out),
        }
    }
}
