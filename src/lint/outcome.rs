//! What a run found.

use crate::config::{FailOn, Severity};
use crate::rules::{Finding, Safety};
use crate::workspace::Document;

pub struct Outcome<'s> {
    /// The findings to report, sorted by file and position.
    pub findings: Vec<Finding<'s>>,
    pub hidden: Vec<(Finding<'s>, Hidden<'s>)>,
    /// The files that were requested.
    pub files: Vec<&'s Document>,
    pub stale: Stale,
    /// How many findings of the earlier commit are gone, if there is one to compare with.
    pub fixed_since: Option<usize>,
    /// The name of a baseline that should be rewritten in the current format.
    pub old_baseline: Option<String>,
}

/// Baseline entries that no finding needs any more.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stale {
    pub count: usize,
    /// At least one entry could hide a warning or an error if its finding came back.
    pub matters: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hidden<'s> {
    /// An entry of the config's `ignore` hides it, with this reason.
    Ignored(&'s str),
    Baselined,
    /// The earlier commit has it too.
    Inherited,
}

impl<'s> Outcome<'s> {
    /// The order is total, so that the output cannot depend on threads.
    pub(super) fn sorted(mut self) -> Self {
        self.findings.sort_by_cached_key(sort_key);
        self.hidden.sort_by_cached_key(|(finding, _)| sort_key(finding));
        self
    }

    pub fn packages(&self) -> usize {
        self.files.iter().filter(|document| document.is_manifest()).count()
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }

    pub fn fails(&self) -> bool {
        self.findings.iter().any(|finding| finding.is_failing() && finding.fail_on != FailOn::Never)
    }

    pub fn fixable(&self, safety: Safety) -> usize {
        self.findings
            .iter()
            .filter_map(|finding| finding.fix.as_ref())
            .filter(|fix| fix.safety == safety)
            .count()
    }

    /// Whether a baseline or an earlier commit hides the fact that a lockfile was not fully checked.
    pub fn hides_unchecked_lockfile(&self) -> bool {
        let mut hidden = self.hidden.iter();
        hidden.any(|(finding, why)| {
            finding.leaves_lockfile_unchecked && !matches!(why, Hidden::Ignored(_))
        })
    }

    pub fn count_hidden(&self, is_counted: impl Fn(Hidden) -> bool) -> usize {
        self.hidden.iter().filter(|(_, why)| is_counted(*why)).count()
    }
}

fn sort_key<'s>(finding: &Finding<'s>) -> impl Ord + use<'s> {
    (&*finding.document().source.name, finding.span, finding.rule.id(), finding.detail.clone())
}
