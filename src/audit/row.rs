//! One declared dependency, as the audit shows it.

use super::float::Float;
use crate::resolve::locked;
use crate::semver::Version;
use crate::span::Span;
use crate::workspace::Dependency;

pub struct Row<'s> {
    pub dependency: Dependency<'s>,
    /// An index into the inventory's workspaces.
    pub workspace: usize,
    pub float: Float,
    pub locked: Option<Box<Version>>,
    /// Indices into the inventory's findings.
    pub findings: Box<[usize]>,
}

pub(super) fn kind(dependency: Dependency) -> &'static str {
    if dependency.is_directive() { "directive" } else { dependency.specifier().kind() }
}

impl<'s> Row<'s> {
    /// `marks` pairs keys in its file with the findings that concern them, and is sorted.
    pub fn new(dependency: Dependency<'s>, workspace: usize, marks: &[(Span, usize)]) -> Self {
        let key = dependency.key_span();
        let own = marks[marks.partition_point(|mark| mark.0 < key)..]
            .iter()
            .take_while(|mark| mark.0 == key);
        Self {
            dependency,
            workspace,
            float: Float::of(dependency),
            locked: locked::version(dependency).map(Box::new),
            findings: own.map(|mark| mark.1).collect(),
        }
    }

    pub fn kind(&self) -> &'static str {
        kind(self.dependency)
    }

    pub fn line(&self) -> usize {
        self.dependency.document.source.position(self.dependency.key_span().start()).line
    }
}
