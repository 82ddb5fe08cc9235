//! Brings baselines up to date with what a run found, leaving alone what it did not look at.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::baseline::render;
use super::filter::Filtered;
use super::identity::Identity;
use super::outcome::{Outcome, Stale};
use super::session::{Project, Session};
use crate::config::{Severity, Subject};
use crate::files::paths;
use crate::rules::{Finding, RULES};
use crate::workspace::{Exposure, Field};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Update {
    /// Accept every present finding.
    Write,
    /// Accept nothing new.
    Prune,
}

/// A baseline as it should now be written.
pub struct Recording {
    pub path: PathBuf,
    pub text: String,
    pub entries: usize,
    pub added: usize,
    pub dropped: usize,
}

impl Session {
    /// The baselines to write, and the outcome of a run with them in place. Pruning has nothing
    /// to write for a baseline that does not exist.
    pub fn record(&self, update: Update) -> (Vec<Recording>, Outcome<'_>) {
        let mut filtered = self.filter_findings();
        let mut recordings = Vec::new();
        for (index, baseline) in self.baselines.all.iter().enumerate() {
            if update == Update::Prune && !self.files.exists(&baseline.path) {
                continue;
            }
            let stale: HashSet<&Identity> =
                self.stale_entries(index, &filtered).into_iter().collect();
            let mut entries = self.current_entries(index, &filtered, &stale);
            let kept = entries.len();
            if update == Update::Write {
                let shown = self.governed_by(index, &filtered).flat_map(|(_, found)| &found.shown);
                entries.extend(shown.flat_map(|finding| identities(finding, baseline.folder())));
                for (project, found) in self.projects.iter().zip(&mut filtered) {
                    if project.baseline == Some(index) {
                        found.hide_recorded(&entries, baseline.folder());
                    }
                }
            }
            recordings.push(Recording {
                path: baseline.path.clone(),
                text: render(&entries),
                entries: entries.len(),
                added: entries.len() - kept,
                dropped: stale.len(),
            });
        }
        let outcome = self.outcome(filtered, Stale::default());
        (recordings, Outcome { old_baseline: None, ..outcome })
    }

    /// A baseline's entries without the stale ones, each as it is written today.
    fn current_entries(
        &self,
        index: usize,
        filtered: &[Filtered],
        stale: &HashSet<&Identity>,
    ) -> BTreeSet<Identity> {
        let stored = self.baselines.all[index].entries.iter();
        let mut entries: BTreeSet<Identity> =
            stored.filter(|entry| !stale.contains(entry)).cloned().collect();
        for (former, present) in
            self.governed_by(index, filtered).flat_map(|(_, found)| &found.outdated_entries)
        {
            entries.remove(former);
            entries.insert(present.clone());
        }
        entries
    }

    pub(super) fn count_stale(&self, filtered: &[Filtered]) -> Stale {
        let all =
            (0..self.baselines.all.len()).flat_map(|index| self.stale_entries(index, filtered));
        all.fold(Stale::default(), |stale, entry| Stale {
            count: stale.count + 1,
            matters: stale.matters || self.could_hide_more_than_an_info(entry),
        })
    }

    /// An entry records no severity, so this goes by its rule and its field.
    fn could_hide_more_than_an_info(&self, entry: &Identity) -> bool {
        let Some(rule) = RULES.iter().find(|rule| rule.id() == entry.rule) else { return true };
        let exposure =
            (entry.field.as_deref() == Some(Field::Dev.name())).then_some(Exposure::Tool);
        // The first is the default config, which counts only where no file was found.
        self.configs.iter().skip(usize::from(self.configs.len() > 1)).any(|config| {
            let severity = config
                .chosen_severity(rule.info, &[])
                .unwrap_or(rule.info.default.min(rule.ceiling_for(exposure)));
            severity > Severity::Info || config.varies(rule.info)
        })
    }

    fn governed_by<'s>(
        &'s self,
        baseline: usize,
        filtered: &'s [Filtered<'s>],
    ) -> impl Iterator<Item = (&'s Project, &'s Filtered<'s>)> + Clone {
        self.projects
            .iter()
            .zip(filtered)
            .filter(move |(project, _)| project.baseline == Some(baseline))
    }

    /// Entries that hid nothing although their file was fully judged, or whose file is gone.
    pub(super) fn stale_entries(&self, index: usize, filtered: &[Filtered]) -> Vec<&Identity> {
        let baseline = &self.baselines.all[index];
        if baseline.entries.is_empty() {
            return Vec::new();
        }
        let governed = self.governed_by(index, filtered);
        let used: HashSet<&Identity> =
            governed.clone().flat_map(|(_, found)| found.used_entries.iter().copied()).collect();
        // While one file is unread, findings elsewhere may be missing for that reason alone.
        let readable = governed.clone().filter(|(project, _)| {
            let workspace = &project.workspace;
            workspace.documents.iter().all(|document| document.fatal_defect().is_none())
                && !workspace.locks.iter().any(|lock| lock.is_broken())
        });
        let judged: HashSet<&Path> = (readable.flat_map(|(project, _)| project.workspace.files()))
            .filter(|document| document.is_selected())
            .map(|document| document.source.path.as_path())
            .collect();
        let is_stale = |entry: &&Identity| {
            let path = paths::resolve(baseline.folder(), &entry.file);
            let was_run = self.configs.iter().all(|config| self.has_run(config, &entry.rule));
            was_run && (judged.contains(path.as_path()) || !self.files.is_listed(&path))
        };
        baseline.entries.iter().filter(|entry| !used.contains(entry)).filter(is_stale).collect()
    }
}

/// For a finding with groups, every use outside the largest. A file that cannot be read is never
/// recorded, because its entry would hide whatever is in it.
fn identities(finding: &Finding, base: &Path) -> Vec<Identity> {
    let subjects: Vec<Subject> = match finding.groups.split_last() {
        Some((_, odd)) => {
            odd.iter().flat_map(|group| &group.uses).map(|&dependency| dependency.into()).collect()
        }
        None => vec![finding.subject],
    };
    let readable = subjects.iter().filter(|subject| subject.document.fatal_defect().is_none());
    readable.flat_map(|subject| Identity::entries(finding, subject, base)).collect()
}
