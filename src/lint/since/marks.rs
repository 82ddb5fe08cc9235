//! The hashes by which a finding is recognised in another commit.

use std::hash::{BuildHasher, Hash};
use std::path::Path;

use foldhash::quality::RandomState;

use crate::config::Subject;
use crate::rules::{Finding, RangeGroup};
use crate::semver::{Range, VersionSet};
use crate::workspace::Document;

/// Each mark counts together with the finding's rule and one file.
#[derive(Hash)]
enum Mark<'f> {
    /// What a finding is about, with or without its message.
    Subject { entry: EntryText<'f>, detail: Option<&'f str>, message: Option<&'f str> },
    /// The problem is the same, whatever its specifier or its extent.
    Problem { field: Option<&'f str>, dependency: Option<&'f str>, detail: Option<&'f str> },
    /// One of the finding's causes.
    Cause { dependency: Option<&'f str>, detail: Option<&'f str>, id: &'f str },
    /// A conflict has at least this many groups of ranges that exclude each other.
    Incompatible { dependency: Option<&'f str>, count: usize },
}

#[derive(Hash)]
struct EntryText<'f> {
    field: Option<&'f str>,
    dependency: Option<&'f str>,
    specifier: Option<&'f str>,
}

impl<'f> From<Subject<'f>> for EntryText<'f> {
    fn from(Subject { field, dependency, specifier, .. }: Subject<'f>) -> Self {
        Self { field, dependency, specifier }
    }
}

/// Returns the current path of an earlier file.
pub(super) type PathToday<'p, 'f> = &'p dyn Fn(&'f Document) -> &'f Path;

/// The marks of one finding.
pub(super) struct Marks<'m, 'f> {
    pub hasher: &'m RandomState,
    pub finding: &'m Finding<'f>,
    pub path_today: PathToday<'m, 'f>,
}

/// Whether the finding is about one thing, and has neither groups nor causes.
pub(super) fn is_simple(finding: &Finding) -> bool {
    finding.groups.is_empty() && finding.causes.is_empty()
}

/// The number of versions that it takes to satisfy all ranges. For ranges without holes this is exact.
pub(super) fn count_incompatible(groups: &[RangeGroup]) -> usize {
    let mut ranges: Vec<&Range> = groups.iter().map(|group| group.range).collect();
    ranges.sort_by_key(|range| range.lowest());
    let mut count = 0;
    let mut common = VersionSet::default();
    for range in ranges {
        common = common.intersection(range.set());
        if common.is_empty() {
            common = range.set().clone();
            count += 1;
        }
    }
    count
}

impl<'f> Marks<'_, 'f> {
    pub fn all(&self) -> Vec<u64> {
        if is_simple(self.finding) {
            return vec![self.subject_and_message(), self.subject()];
        }
        let mut marks: Vec<u64> = self.causes().chain([self.problem()]).collect();
        marks.extend(
            (1..=count_incompatible(&self.finding.groups)).map(|count| self.incompatible(count)),
        );
        marks
    }

    pub fn subject(&self) -> u64 {
        self.subject_with(None)
    }

    pub fn subject_and_message(&self) -> u64 {
        self.subject_with(Some(&self.finding.message))
    }

    fn subject_with(&self, message: Option<&str>) -> u64 {
        let finding = self.finding;
        let document = finding.document();
        // Nothing in an unreadable file is checked, so its finding is old only if the text is unchanged.
        let detail = match document.fatal_defect() {
            Some(_) => Some(document.source.text.as_str()),
            None => finding.detail.as_deref(),
        };
        self.hash(document, Mark::Subject { entry: finding.subject.into(), detail, message })
    }

    pub fn problem(&self) -> u64 {
        let finding = self.finding;
        let [_, Subject { document, field, dependency, .. }] = finding.selected_by(finding.subject);
        let detail = finding.detail.as_deref();
        if is_simple(finding) {
            self.hash(document, Mark::Problem { field, dependency, detail })
        } else if !finding.groups.is_empty() {
            self.hash(self.root(), Mark::Problem { field: None, dependency, detail: None })
        } else if let Some(fold) = &finding.fold {
            // Findings that are shown as one are one problem, whichever of them comes first.
            self.hash(
                document,
                Mark::Problem { field: None, dependency: None, detail: Some(&fold.key) },
            )
        } else {
            self.hash(document, Mark::Problem { field: None, dependency, detail })
        }
    }

    pub fn causes(&self) -> impl Iterator<Item = u64> {
        let finding = self.finding;
        let dependency = finding.subject.dependency;
        let detail = finding.detail.as_deref();
        finding
            .causes
            .iter()
            .map(move |id| self.hash(finding.document(), Mark::Cause { dependency, detail, id }))
    }

    pub fn incompatible(&self, count: usize) -> u64 {
        self.hash(
            self.root(),
            Mark::Incompatible { dependency: self.finding.subject.dependency, count },
        )
    }

    /// The file that represents the finding's workspace.
    fn root(&self) -> &'f Document {
        let first =
            self.finding.dependency.and_then(|dependency| dependency.workspace.documents.first());
        first.unwrap_or(self.finding.document())
    }

    fn hash(&self, document: &'f Document, mark: Mark) -> u64 {
        self.hasher.hash_one((
            self.finding.rule.id(),
            (self.path_today)(document).as_os_str(),
            mark,
        ))
    }
}
