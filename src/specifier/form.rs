//! The shapes that a specifier can take.

use super::local::Local;
use super::selector::Selector;

#[derive(Clone, Debug)]
pub enum Form {
    /// A bare version, range or tag.
    Plain,
    Alias(Registry),
    Git(Git),
    /// A tarball URL.
    Url,
    Local(Local),
    Workspace(SiblingTarget),
    /// The catalog's name as written; empty for `catalog:`.
    Catalog(Box<str>),
    /// Yarn's `patch:`, with the paths of its patch files.
    Patch(Vec<Box<str>>),
    /// A protocol that holds nothing we can check.
    Other,
    /// Refused, with the reason.
    Invalid(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Registry {
    Npm,
    Jsr,
    /// A registry that is named by a prefix, such as pnpm's `gh:` and `npmjs:`.
    Named,
}

#[derive(Clone, Debug)]
pub struct Git {
    /// The branch, tag or commit requested.
    pub reference: Option<Box<str>>,
    /// The repository is on one of the hosts that npm knows by name.
    pub is_hosted: bool,
}

impl Git {
    /// A full SHA-1 or SHA-256. Anything shorter could be, or become, a branch's name.
    pub fn is_pinned(&self) -> bool {
        self.reference.as_deref().is_some_and(|reference| {
            matches!(reference.len(), 40 | 64) && reference.bytes().all(|b| b.is_ascii_hexdigit())
        })
    }
}

/// What follows `workspace:`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SiblingTarget {
    /// Nothing follows the colon.
    Bare,
    /// Whatever version the sibling has. Holds what publishing puts before it: `^`, `~` or nothing.
    Current(&'static str),
    /// A range follows, and is the specifier's `range`.
    Range,
    /// `workspace:../a`, relative to the dependent.
    RelativePath(Box<str>),
    /// `workspace:packages/a`, from the root.
    RootPath(Box<str>),
}

/// What a parser for one form found.
pub(super) struct Reading {
    pub form: Form,
    pub package: Option<Box<str>>,
    pub selector: Option<Selector>,
}

/// A reading, or the reason why the manager refuses the text.
pub(super) type ReadingResult = Result<Reading, String>;

impl From<Form> for Reading {
    fn from(form: Form) -> Self {
        Self { form, package: None, selector: None }
    }
}
