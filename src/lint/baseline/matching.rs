//! Tells whether a baseline has a finding, and remembers which entries were needed.

use foldhash::HashSet;

use super::file::Baseline;
use super::identity::Identity;
use super::legacy::former_entry;
use crate::config::Subject;
use crate::rules::Finding;

/// The entries of a baseline that hid a finding of one project.
#[derive(Default)]
pub struct BaselineUse<'b> {
    pub used: HashSet<&'b Identity>,
    /// The used entries that an earlier release wrote differently, each with its current form.
    pub outdated: Vec<(&'b Identity, Identity)>,
}

impl<'b> BaselineUse<'b> {
    /// `group_entry` hides every finding that is folded with this one.
    pub fn hides(
        &mut self,
        baseline: &'b Baseline,
        finding: &Finding,
        group_entry: Option<&'b Identity>,
    ) -> bool {
        if baseline.entries.is_empty() {
            return false;
        }
        if finding.causes.is_empty() {
            return is_covered(finding, |subject| self.has_subject(baseline, finding, subject));
        }
        let needed = Identity::entries(finding, &finding.subject, baseline.folder());
        if let Some(old) = group_entry.or_else(|| entry_for_every_cause(finding, baseline)) {
            self.used.insert(old);
            self.outdated.extend(needed.into_iter().map(|entry| (old, entry)));
            return true;
        }
        let found: Vec<&Identity> =
            needed.iter().filter_map(|entry| baseline.entries.get(entry)).collect();
        self.used.extend(&found);
        found.len() == needed.len()
    }

    fn has_subject(
        &mut self,
        baseline: &'b Baseline,
        finding: &Finding,
        subject: &Subject,
    ) -> bool {
        let identity = Identity::new(finding, subject, baseline.folder());
        if let Some(entry) = baseline.entries.get(&identity) {
            self.used.insert(entry);
        } else if let Some(former) = former_entry(&baseline.entries, &identity, subject.specifier) {
            self.used.insert(former);
            self.outdated.push((former, identity));
        } else {
            return false;
        }
        subject.document.fatal_defect().is_none()
    }
}

/// The entry without a cause for a finding that has causes. It hides all of them.
pub fn entry_for_every_cause<'b>(
    finding: &Finding,
    baseline: &'b Baseline,
) -> Option<&'b Identity> {
    if finding.causes.is_empty() || baseline.entries.is_empty() {
        return None;
    }
    let identity = Identity::new(finding, &finding.subject, baseline.folder());
    let exact = baseline.entries.get(&identity);
    exact.or_else(|| former_entry(&baseline.entries, &identity, finding.subject.specifier))
}

/// A finding with groups is covered when its uncovered uses are all in one group. So a new use of the
/// common range stays quiet, and a new use of a tolerated odd range does not.
pub fn is_covered<'w>(finding: &Finding<'w>, mut covers: impl FnMut(&Subject<'w>) -> bool) -> bool {
    if finding.groups.is_empty() {
        return covers(&finding.subject);
    }
    let mut uncovered_groups = 0;
    for group in &finding.groups {
        // `covers` records what it matches, so it must see every use.
        let mut is_uncovered = false;
        for &dependency in &group.uses {
            is_uncovered |= !covers(&dependency.into());
        }
        uncovered_groups += usize::from(is_uncovered);
    }
    uncovered_groups <= 1
}
