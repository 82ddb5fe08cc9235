//! The results of checking a lockfile.

use crate::span::Span;
use crate::workspace::{Dependency, DependencyId, Document, DocumentId, Lock, Workspace};

/// The checks that ran on one lockfile, each with its problems. It is empty if the file was not read.
#[derive(Debug, Default)]
pub struct LockReport {
    pub checks: Vec<(LockCheck, Vec<Problem>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LockCheck {
    /// The encoding, the format version, the keys and the layout.
    File,
    /// The references, versions and hashes of the locked packages.
    Graph,
    /// The overrides, catalogs, patches and options that the file records.
    Settings,
    /// The members and their dependencies.
    Manifests,
}

/// What a problem does to the frozen install, the mildest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Something was not checked, because of an error that has a finding of its own.
    Blocked,
    /// Something was not checked, for any other reason.
    Skipped,
    /// The frozen install passes, and the next ordinary install rewrites the file.
    Rewritten,
    /// The install passes, but takes some package from outside the lockfile.
    Unlocked,
    /// The install passes, but leaves some package out.
    NotInstalled,
    /// What is locked does not fit, and the files do not show whether the install will notice.
    Unreliable,
    /// The install fails, because the file is out of date.
    Stale,
    /// The install fails, because the file is damaged.
    Invalid,
}

#[derive(Debug)]
pub struct Problem {
    pub place: Anchor,
    pub verdict: Verdict,
    /// The package or the setting that it is about.
    pub name: Option<Box<str>>,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Dependency(DependencyId),
    Document(DocumentId, Span),
    Lockfile(Span),
}

#[derive(Debug)]
pub struct Cause {
    /// Identifies the cause among those of one file. Baselines store it, so it must never change.
    pub id: String,
    /// A clause, such as "the lockfile has `^1.0.0` for `a`".
    pub text: String,
    pub repair: Repair,
}

/// How to fix a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Repair {
    Install,
    /// An install that adds the entries that are missing.
    AddEntries,
    /// Delete the damaged entry, and then add it again.
    ReplaceEntry,
    /// A complete instruction.
    Advice(String),
}

impl LockReport {
    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.checks.iter().flat_map(|(_, problems)| problems)
    }

    /// The most severe verdict, if there is any problem.
    pub fn verdict(&self) -> Option<Verdict> {
        self.problems().map(|problem| problem.verdict).max()
    }
}

impl LockCheck {
    pub fn name(self) -> &'static str {
        match self {
            Self::File => "file format",
            Self::Graph => "locked packages",
            Self::Settings => "settings",
            Self::Manifests => "manifests",
        }
    }
}

impl Verdict {
    pub fn fails(self) -> bool {
        self >= Self::Stale
    }
}

impl Problem {
    pub(super) fn in_lockfile(span: Span, verdict: Verdict, cause: Cause) -> Self {
        Self { place: Anchor::Lockfile(span), verdict, name: None, cause }
    }

    pub(super) fn about_file(verdict: Verdict, cause: Cause) -> Self {
        Self::in_lockfile(Span::default(), verdict, cause)
    }

    pub(super) fn skipped(reason: Cause) -> Self {
        Self::about_file(Verdict::Skipped, reason)
    }

    pub(super) fn named(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The file that the problem is reported in.
    pub fn document<'w>(&self, workspace: &'w Workspace, lock: &'w Lock) -> &'w Document {
        match self.place {
            Anchor::Dependency(id) => &workspace[id.document],
            Anchor::Document(id, _) => &workspace[id],
            Anchor::Lockfile(_) => &lock.document,
        }
    }

    pub fn dependency<'w>(&self, workspace: &'w Workspace) -> Option<Dependency<'w>> {
        match self.place {
            Anchor::Dependency(id) => Some(workspace.dependency(id)),
            _ => None,
        }
    }

    pub fn span(&self, workspace: &Workspace) -> Span {
        self.place.span(workspace)
    }
}

impl Anchor {
    fn span(self, workspace: &Workspace) -> Span {
        match self {
            Self::Dependency(id) => workspace.dependency(id).value_span(),
            Self::Document(_, span) | Self::Lockfile(span) => span,
        }
    }

    /// The same place in `to`, which is another reading of the files of `from`.
    pub(super) fn translated(self, from: &Workspace, to: &Workspace) -> Self {
        let (Self::Dependency(DependencyId { document, .. }) | Self::Document(document, _)) = self
        else {
            return self;
        };
        let Some(document) = to.document_at(&from[document].source.path) else {
            return Self::Lockfile(Span::default());
        };
        let span = self.span(from);
        if let Self::Dependency(id) = self {
            let mut namesakes = to.dependencies_named(document, from.dependency(id).name());
            if let Some(same) = namesakes.find(|other| other.value_span() == span) {
                return Self::Dependency(same.id());
            }
        }
        Self::Document(document.id, span)
    }
}

impl Cause {
    pub(super) fn new(id: String, text: String) -> Self {
        Self { id, text, repair: Repair::Install }
    }

    pub(super) fn repaired_by(self, repair: Repair) -> Self {
        Self { repair, ..self }
    }

    pub(super) fn advice(self, advice: impl Into<String>) -> Self {
        self.repaired_by(Repair::Advice(advice.into()))
    }
}
