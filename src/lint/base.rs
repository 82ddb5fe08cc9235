//! The findings of an earlier commit, and which of today's are the same.

use std::hash::{BuildHasher, Hash};
use std::path::Path;

use foldhash::quality::RandomState;
use foldhash::{HashMap, HashSet};

use crate::config::{Severity, Subject};
use crate::rules::{Finding, RangeGroup};
use crate::workspace::Document;

/// Holds only hashes, so that it outlives the commit's files.
#[derive(Debug, Default)]
pub struct Base {
    hasher: RandomState,
    /// How often each mark was found, and at which severity at most.
    marks: HashMap<u64, (usize, Severity)>,
    /// The problems that today's run would see if they were still there.
    problems: HashSet<u64>,
}

/// The ways to know a finding again. Each counts together with the finding's rule and one file.
#[derive(Hash)]
enum Mark<'f> {
    /// What a finding is about, with or without its message.
    Subject(Place<'f>, Option<&'f str>, Option<&'f str>),
    /// Whatever its specifier or its extent, it is the same problem.
    Problem([Option<&'f str>; 3]),
    /// One of the causes of a finding about this dependency and detail.
    Cause(Option<&'f str>, Option<&'f str>, &'f str),
    /// In a conflict: a use outside the largest group, and the range of the largest.
    OddUse(Place<'f>),
    Majority(Option<&'f str>, &'f str),
}

/// A field, a dependency and its specifier.
type Place<'f> = [Option<&'f str>; 3];

/// Makes the marks of one finding.
struct Marker<'m, 'f, PathOf> {
    hasher: &'m RandomState,
    finding: &'m Finding<'f>,
    path_of: PathOf,
}

impl Base {
    /// `path_today` is where a file has moved to. Only findings `is_in_view` can count as mended.
    pub(super) fn new<'f>(
        findings: impl Iterator<Item = &'f Finding<'f>>,
        path_today: impl Fn(&'f Document) -> Option<&'f Path>,
        is_in_view: impl Fn(&Finding) -> bool,
    ) -> Self {
        let mut base = Self::default();
        let path_of =
            |document: &'f Document| path_today(document).unwrap_or(&document.source.path);
        for finding in findings {
            let marker = Marker { hasher: &base.hasher, finding, path_of };
            for mark in marker.all() {
                let (count, severity) = base.marks.entry(mark).or_insert((0, finding.severity));
                (*count, *severity) = (*count + 1, finding.severity.max(*severity));
            }
            base.problems.extend(is_in_view(finding).then(|| marker.problem()));
        }
        base
    }

    /// Takes out those that the base has too, and at no lower severity.
    pub(super) fn take_inherited<'f>(&self, findings: &mut Vec<Finding<'f>>) -> Vec<Finding<'f>> {
        let count = |finding: &Finding, mark: u64| {
            let known = self.marks.get(&mark).filter(|(_, severity)| *severity >= finding.severity);
            known.map_or(0, |(count, _)| *count)
        };
        // One earlier finding excuses one of today's. Those that read the same have first claim.
        let mut claims: HashMap<u64, usize> = HashMap::default();
        let mut claim = |finding: &Finding, mark: u64| {
            let claimed = claims.entry(mark).or_default();
            *claimed += 1;
            *claimed <= count(finding, mark)
        };
        let mut inherited: Vec<Finding> = Vec::from_iter(findings.extract_if(.., |finding| {
            let (marker, has) = (self.marker(finding), |mark: u64| count(finding, mark) > 0);
            match is_simple(finding) {
                true => {
                    claim(finding, marker.subject(true)) && claim(finding, marker.subject(false))
                }
                false if finding.groups.is_empty() => marker.causes().all(has),
                false => marker.is_known_conflict(has),
            }
        }));
        inherited.extend(findings.extract_if(.., |finding| {
            is_simple(finding) && claim(finding, self.marker(finding).subject(false))
        }));
        inherited
    }

    /// How many of its problems are not among `findings`.
    pub(super) fn count_mended<'f>(
        &self,
        findings: impl Iterator<Item = &'f Finding<'f>>,
    ) -> usize {
        let today: HashSet<u64> = findings.map(|finding| self.marker(finding).problem()).collect();
        self.problems.difference(&today).count()
    }

    fn marker<'m, 'f>(
        &'m self,
        finding: &'m Finding<'f>,
    ) -> Marker<'m, 'f, impl Fn(&'f Document) -> &'f Path> {
        let path_of = |document: &'f Document| document.source.path.as_path();
        Marker { hasher: &self.hasher, finding, path_of }
    }
}

fn is_simple(finding: &Finding) -> bool {
    finding.groups.is_empty() && finding.causes.is_empty()
}

fn place(subject: Subject<'_>) -> Place<'_> {
    [subject.field, subject.dependency, subject.specifier]
}

impl<'f, PathOf: Fn(&'f Document) -> &'f Path> Marker<'_, 'f, PathOf> {
    fn hash(&self, document: &'f Document, mark: Mark) -> u64 {
        self.hasher.hash_one((self.finding.rule.id(), (self.path_of)(document).as_os_str(), mark))
    }

    fn all(&self) -> Vec<u64> {
        if is_simple(self.finding) {
            return vec![self.subject(true), self.subject(false)];
        }
        let mut marks: Vec<u64> = self.causes().chain([self.problem()]).collect();
        let most = self.finding.groups.iter().map(|group| group.uses.len()).max();
        for group in &self.finding.groups {
            match Some(group.uses.len()) == most {
                true => marks.push(self.majority(group)),
                false => marks.extend(self.odd_uses(group)),
            }
        }
        marks
    }

    fn subject(&self, with_message: bool) -> u64 {
        let (finding, document) = (self.finding, self.finding.document());
        // Whatever is in an unreadable file goes unjudged, so only an unchanged one is old news.
        let unread = document.fatal_defect().map(|_| document.source.text.as_str());
        let (detail, message) = (unread.or(finding.detail.as_deref()), finding.message.as_str());
        let mark = Mark::Subject(place(finding.subject), detail, with_message.then_some(message));
        self.hash(document, mark)
    }

    fn problem(&self) -> u64 {
        let finding = self.finding;
        let [_, Subject { document, field, dependency, .. }] = finding.selected_by(finding.subject);
        if is_simple(finding) {
            self.hash(document, Mark::Problem([field, dependency, finding.detail.as_deref()]))
        } else if finding.groups.is_empty() {
            // Findings that are shown as one are one problem, whichever of them comes first.
            let subject = match &finding.fold {
                Some(fold) => [None, None, Some(fold.key.as_str())],
                None => [None, dependency, finding.detail.as_deref()],
            };
            self.hash(document, Mark::Problem(subject))
        } else {
            self.hash(self.root(), Mark::Problem([None, dependency, None]))
        }
    }

    fn causes(&self) -> impl Iterator<Item = u64> {
        let finding = self.finding;
        finding.causes.iter().map(|cause| {
            let mark = Mark::Cause(finding.subject.dependency, finding.detail.as_deref(), cause);
            self.hash(finding.document(), mark)
        })
    }

    /// A conflict is old while only the usual range gains uses, or moves on as a whole.
    fn is_known_conflict(&self, has: impl Fn(u64) -> bool) -> bool {
        let groups = &self.finding.groups;
        let mut sizes: Vec<usize> = groups.iter().map(|group| group.uses.len()).collect();
        sizes.sort_unstable();
        let runner_up = sizes.iter().nth_back(1).copied().unwrap_or(0);
        let is_known = |group: &RangeGroup<'f>| {
            group.uses.len() > runner_up
                || has(self.majority(group))
                || self.odd_uses(group).all(&has)
        };
        has(self.problem()) && groups.iter().all(is_known)
    }

    fn odd_uses(&self, group: &RangeGroup<'f>) -> impl Iterator<Item = u64> {
        group.uses.iter().map(|&user| self.hash(user.document, Mark::OddUse(place(user.into()))))
    }

    fn majority(&self, group: &RangeGroup<'f>) -> u64 {
        let range = group.range.to_string();
        self.hash(self.root(), Mark::Majority(self.finding.subject.dependency, &range))
    }

    /// Stands for the finding's workspace.
    fn root(&self) -> &'f Document {
        let first =
            self.finding.dependency.and_then(|dependency| dependency.workspace.documents.first());
        first.unwrap_or(self.finding.document())
    }
}
