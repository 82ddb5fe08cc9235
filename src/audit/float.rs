//! How far a dependency can move without its manifest changing.

use crate::resolve::{self, Resolution, links};
use crate::semver::{Version, VersionSet};
use crate::specifier::Form;
use crate::workspace::Dependency;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Float {
    Pinned,
    Patch,
    Minor,
    SeveralMajors,
    Unbounded,
    MutableSource,
    Local,
    /// Invalid, empty, unresolved, or with a protocol whose target is not known.
    Unknown,
}

impl Float {
    pub const ALL: [Self; 8] = [
        Self::Pinned,
        Self::Patch,
        Self::Minor,
        Self::SeveralMajors,
        Self::Unbounded,
        Self::MutableSource,
        Self::Local,
        Self::Unknown,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Pinned => "pinned",
            Self::Patch => "patch",
            Self::Minor => "minor",
            Self::SeveralMajors => "several-majors",
            Self::Unbounded => "unbounded",
            Self::MutableSource => "mutable-source",
            Self::Local => "local",
            Self::Unknown => "unknown",
        }
    }

    pub fn of(dependency: Dependency) -> Self {
        // An override applies only in this workspace, so a published package keeps its own range.
        let wanted = if dependency.is_shipped() {
            resolve::definition(dependency)
        } else {
            resolve::deciding_entry(dependency)
        };
        match (wanted.form(), wanted.range()) {
            _ if wanted.is_directive() => Self::Unknown,
            (Form::Local(_) | Form::Workspace(_), _) => Self::Local,
            _ if links::linked_sibling(dependency).is_some() => Self::Local,
            _ if Resolution::of(wanted).is_placeholder() => Self::Unknown,
            (Form::Git(git), _) if git.is_pinned() => Self::Pinned,
            (Form::Git(_) | Form::Url, _) => Self::MutableSource,
            (_, Some(range)) => Self::of_set(range.set()),
            _ if wanted.specifier().tag().is_some() => Self::Unbounded,
            _ => Self::Unknown,
        }
    }

    fn of_set(set: &VersionSet) -> Self {
        let Some(lowest) = set.lowest() else { return Self::Unknown };
        if set.single().is_some() {
            Self::Pinned
        } else if !set.is_bounded() {
            Self::Unbounded
        } else if stays_below(set, lowest.next_minor()) {
            Self::Patch
        } else if stays_below(set, lowest.next_major()) {
            Self::Minor
        } else {
            Self::SeveralMajors
        }
    }
}

fn stays_below(set: &VersionSet, end: Version) -> bool {
    let releases = set.releases().last().is_none_or(|run| run.high.as_ref() <= Some(&end));
    releases && set.prereleases().last().is_none_or(|run| run.low.release() < end)
}
