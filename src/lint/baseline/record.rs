//! Brings baselines up to date with what a run found, and keeps the entries of what it did not check.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::file::render;
use super::identity::Identity;
use super::matching::is_covered;
use crate::config::{Severity, Subject};
use crate::files::paths;
use crate::lint::filter::Filtered;
use crate::lint::outcome::{Hidden, Outcome, Stale};
use crate::lint::session::{Project, Session};
use crate::resolve::Exposure;
use crate::rules::{Finding, rule_by_id};
use crate::workspace::{Field, Lock, Workspace};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Update {
    /// Accept every present finding.
    Write,
    /// Accept nothing new.
    Prune,
}

/// A baseline as it should now be written.
pub struct UpdatedBaseline {
    pub path: PathBuf,
    pub text: String,
    pub entries: usize,
    pub added: usize,
    pub dropped: usize,
}

impl Session {
    /// The baselines to write, and the outcome of a run with them in place. Pruning has nothing
    /// to write for a baseline that does not exist.
    pub fn record(&self, update: Update) -> (Vec<UpdatedBaseline>, Outcome<'_>) {
        let mut filtered = self.filter_findings();
        let mut baselines = Vec::new();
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
                        hide_recorded(found, &entries, baseline.folder());
                    }
                }
            }
            baselines.push(UpdatedBaseline {
                path: baseline.path.clone(),
                text: render(&entries),
                entries: entries.len(),
                added: entries.len() - kept,
                dropped: stale.len(),
            });
        }
        let outcome = self.outcome(filtered, Stale::default());
        (baselines, Outcome { old_baseline: None, ..outcome })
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
            self.governed_by(index, filtered).flat_map(|(_, found)| &found.baseline.outdated)
        {
            entries.remove(former);
            entries.insert(present.clone());
        }
        entries
    }

    pub(in crate::lint) fn count_stale(&self, filtered: &[Filtered]) -> Stale {
        let mut stale = Stale::default();
        for index in 0..self.baselines.all.len() {
            for entry in self.stale_entries(index, filtered) {
                stale.count += 1;
                stale.matters = stale.matters || self.could_hide_more_than_an_info(entry);
            }
        }
        stale
    }

    /// An entry records no severity, so this uses its rule and its field.
    fn could_hide_more_than_an_info(&self, entry: &Identity) -> bool {
        let Some(rule) = rule_by_id(&entry.rule) else { return true };
        let exposure =
            (entry.field.as_deref() == Some(Field::Dev.name())).then_some(Exposure::Tool);
        // The first is the default config, which counts only where no file was found.
        self.configs.iter().skip(usize::from(self.configs.len() > 1)).any(|config| {
            let severity = config
                .chosen_severity(rule.info, &[])
                .unwrap_or(rule.info.default.min(rule.upper_bound_for(exposure)));
            severity > Severity::Info || config.varies(rule.info)
        })
    }

    fn governed_by<'s>(
        &'s self,
        baseline: usize,
        filtered: &'s [Filtered<'s>],
    ) -> impl Iterator<Item = (&'s Project, &'s Filtered<'s>)> {
        self.projects
            .iter()
            .zip(filtered)
            .filter(move |(project, _)| project.baseline == Some(baseline))
    }

    /// The entries that hid nothing although their file was fully checked, or whose file is gone.
    fn stale_entries(&self, index: usize, filtered: &[Filtered]) -> Vec<&Identity> {
        let baseline = &self.baselines.all[index];
        if baseline.entries.is_empty() {
            return Vec::new();
        }
        let mut used: HashSet<&Identity> = HashSet::default();
        let mut checked: HashSet<&Path> = HashSet::default();
        for (Project { workspace, .. }, found) in self.governed_by(index, filtered) {
            used.extend(&found.baseline.used);
            if is_readable(workspace) {
                let selected = workspace.files().filter(|document| document.is_selected());
                checked.extend(selected.map(|document| document.source.path.as_path()));
            }
        }
        let mut stale = Vec::new();
        for entry in baseline.entries.iter().filter(|entry| !used.contains(entry)) {
            let path = paths::resolve(baseline.folder(), &entry.file);
            let has_run = self.configs.iter().all(|config| self.has_run(config, &entry.rule));
            if has_run && (checked.contains(path.as_path()) || !self.files.is_listed(&path)) {
                stale.push(entry);
            }
        }
        stale
    }
}

/// While one file is unreadable, findings elsewhere may be missing for that reason alone.
fn is_readable(workspace: &Workspace) -> bool {
    workspace.documents.iter().all(|document| document.fatal_defect().is_none())
        && !workspace.locks.iter().any(Lock::is_broken)
}

/// Hides what a baseline in `folder` hides once it has these entries.
fn hide_recorded(filtered: &mut Filtered, entries: &BTreeSet<Identity>, folder: &Path) {
    let recorded = filtered.shown.extract_if(.., |finding| {
        is_covered(finding, |subject| {
            subject.document.fatal_defect().is_none()
                && Identity::entries(finding, subject, folder)
                    .iter()
                    .all(|entry| entries.contains(entry))
        })
    });
    filtered.hidden.extend(recorded.map(|finding| (finding, Hidden::Baselined)));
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
