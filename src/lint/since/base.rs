//! The findings of an earlier commit, and which of today's findings are the same.

use std::path::Path;

use foldhash::quality::RandomState;
use foldhash::{HashMap, HashSet};

use super::edits::EarlierEntries;
use super::marks::{Marks, PathToday, count_incompatible, is_simple};
use crate::config::Severity;
use crate::rules::{EarlierHashes, Finding, RangeGroup};
use crate::workspace::Document;

/// Holds no reference, so that it outlives the commit's files.
#[derive(Debug, Default)]
pub struct Base {
    hasher: RandomState,
    /// By parent and mark. There is more than one parent only during a merge.
    occurrences: HashMap<(usize, u64), Occurrences>,
    /// The index of the last parent, whose findings are being added.
    pub(super) parent: usize,
    /// The problems that today's run would see if they were still there.
    problems: HashSet<u64>,
    pub lockfile_hashes: EarlierHashes,
    pub(super) entries: EarlierEntries,
}

/// The earlier findings that have one mark.
#[derive(Debug)]
struct Occurrences {
    count: usize,
    highest_severity: Severity,
}

/// How many of today's findings have been matched with each mark.
type MatchCounts = HashMap<u64, usize>;

impl Base {
    /// `is_in_view` says whether the finding can count as fixed, should today's run lack it.
    pub(super) fn add<'f>(
        &mut self,
        finding: &Finding<'f>,
        path_today: PathToday<'_, 'f>,
        is_in_view: bool,
    ) {
        let marks = Marks { hasher: &self.hasher, finding, path_today };
        for mark in marks.all() {
            let known = self
                .occurrences
                .entry((self.parent, mark))
                .or_insert(Occurrences { count: 0, highest_severity: finding.severity });
            known.count += 1;
            known.highest_severity = known.highest_severity.max(finding.severity);
        }
        if is_in_view {
            self.problems.insert(marks.problem());
        }
    }

    /// Removes and returns the findings that the base has too, at the same or a higher severity.
    pub fn take_inherited<'f>(&self, findings: &mut Vec<Finding<'f>>) -> Vec<Finding<'f>> {
        // Each earlier finding hides at most one of today's. Those with the same message are
        // matched first.
        let mut claims = MatchCounts::default();
        let mut inherited: Vec<Finding> =
            findings.extract_if(.., |finding| self.has_same(finding, &mut claims)).collect();
        inherited.extend(findings.extract_if(.., |finding| {
            is_simple(finding) && self.claim(finding, self.marks(finding).subject(), &mut claims)
        }));
        for finding in findings {
            self.point_at_edit(finding);
        }
        inherited
    }

    /// Moves a new conflict to the dependency that the change edited.
    fn point_at_edit(&self, finding: &mut Finding) {
        let mut edited = None;
        for (index, group) in finding.groups.iter().enumerate() {
            if let Some(position) = group.uses.iter().position(|&user| self.entries.is_edited(user))
            {
                edited = Some((index, position));
                break;
            }
        }
        let Some((index, position)) = edited else {
            return;
        };
        finding.groups[..=index].rotate_right(1);
        let group = &mut finding.groups[0];
        group.uses[..=position].rotate_right(1);
        let user = group.uses[0];
        finding.label.clone_from(&group.label);
        finding.subject = user.into();
        finding.dependency = Some(user);
        finding.span = user.value_span();
    }

    /// How many of the base's problems are not among `findings`.
    pub fn count_fixed<'f>(&self, findings: impl Iterator<Item = &'f Finding<'f>>) -> usize {
        let today: HashSet<u64> = findings.map(|finding| self.marks(finding).problem()).collect();
        self.problems.difference(&today).count()
    }

    fn has_same(&self, finding: &Finding, claims: &mut MatchCounts) -> bool {
        let marks = self.marks(finding);
        if is_simple(finding) {
            self.claim(finding, marks.subject_and_message(), claims)
                && self.claim(finding, marks.subject(), claims)
        } else if finding.groups.is_empty() {
            marks.causes().all(|mark| self.has(finding, mark))
        } else {
            self.has_conflict(finding)
        }
    }

    /// A conflict is inherited unless it gains an incompatible group, or a package moves to a
    /// minority group.
    fn has_conflict(&self, finding: &Finding) -> bool {
        let marks = self.marks(finding);
        let groups = &finding.groups;
        let mut joined = groups
            .iter()
            .filter(|group| group.uses.iter().any(|&user| self.entries.is_added(user)));
        self.has(finding, marks.problem())
            && self.has(finding, marks.incompatible(count_incompatible(&finding.groups)))
            && joined.all(|group| suits_most_uses(group, groups))
    }

    fn claim(&self, finding: &Finding, mark: u64, claims: &mut MatchCounts) -> bool {
        let claimed = claims.entry(mark).or_default();
        *claimed += 1;
        *claimed <= self.count(finding, mark)
    }

    fn has(&self, finding: &Finding, mark: u64) -> bool {
        self.count(finding, mark) > 0
    }

    fn count(&self, finding: &Finding, mark: u64) -> usize {
        let known = (0..=self.parent).filter_map(|parent| self.occurrences.get(&(parent, mark)));
        let as_severe = known.filter(|known| known.highest_severity >= finding.severity);
        as_severe.map(|known| known.count).max().unwrap_or(0)
    }

    fn marks<'m, 'f>(&'m self, finding: &'m Finding<'f>) -> Marks<'m, 'f> {
        Marks { hasher: &self.hasher, finding, path_today: &own_path }
    }
}

fn suits_most_uses(group: &RangeGroup, all: &[RangeGroup]) -> bool {
    let total: usize = all.iter().map(|other| other.uses.len()).sum();
    let compatible = all.iter().filter(|other| other.range.intersects(group.range));
    compatible.map(|other| other.uses.len()).sum::<usize>() * 2 > total
}

fn own_path(document: &Document) -> &Path {
    &document.source.path
}
