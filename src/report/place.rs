//! Where a finding is, in the terms that reports use.

use std::fmt;
use std::path::Path;

use crate::files::paths;
use crate::rules::Finding;
use crate::span::Span;
use crate::syntax::{Harmless, Position, Source, printable};
use crate::workspace::Document;

#[derive(Clone, Copy)]
pub(super) struct Place<'s> {
    pub source: &'s Source,
    pub span: Span,
}

impl<'s> Place<'s> {
    pub fn new(document: &'s Document, span: Span) -> Self {
        Self { source: &document.source, span }
    }

    pub fn of(finding: &Finding<'s>) -> Self {
        Self::new(finding.document(), finding.span)
    }

    pub fn start(self) -> Position {
        self.source.position(self.span.start())
    }

    /// The position just after the span.
    pub fn end(self) -> Position {
        self.source.position(self.span.end())
    }

    pub fn path_from(self, base: &Path) -> String {
        paths::relative(base, &self.source.path)
    }
}

/// `file:line:column`, which terminals and editors turn into a link.
impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.start();
        // A line that starts with `::` is a command to GitHub's runner.
        let lead = if self.source.name.trim_start().starts_with("::") { "./" } else { "" };
        write!(f, "{lead}{}:{line}:{column}", printable(&self.source.name))
    }
}

impl Harmless for Place<'_> {}
