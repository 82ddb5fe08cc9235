//! Brings baselines up to date with what a run found, leaving alone what it did not look at.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::baseline::{Baseline, render};
use super::identity::Identity;
use super::outcome::Stale;
use super::session::{Project, Session};
use super::sift::Sifted;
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
    /// Pruning has nothing to write for a baseline that does not exist.
    pub fn record(&self, update: Update) -> Vec<Recording> {
        let sifted = self.sift();
        let record = |(index, baseline): (usize, &Baseline)| {
            let stale: HashSet<&Identity> =
                self.stale_entries(index, &sifted).into_iter().collect();
            let mut entries: BTreeSet<Identity> =
                baseline.entries.iter().filter(|it| !stale.contains(it)).cloned().collect();
            for (former, present) in
                self.governed_by(index, &sifted).flat_map(|(_, it)| &it.outdated_entries)
            {
                entries.remove(former);
                entries.insert(present.clone());
            }
            let kept = entries.len();
            for (_, sifted) in self.governed_by(index, &sifted).filter(|_| update == Update::Write)
            {
                let new =
                    sifted.shown.iter().flat_map(|finding| identities(finding, baseline.folder()));
                entries.extend(new);
            }
            Recording {
                path: baseline.path.clone(),
                text: render(&entries),
                entries: entries.len(),
                added: entries.len() - kept,
                dropped: stale.len(),
            }
        };
        let baselines = self.baselines.all.iter().enumerate();
        baselines
            .filter(|(_, it)| update == Update::Write || self.files.exists(&it.path))
            .map(record)
            .collect()
    }

    pub(super) fn count_stale(&self, sifted: &[Sifted]) -> Stale {
        let all = (0..self.baselines.all.len()).flat_map(|index| self.stale_entries(index, sifted));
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
        sifted: &'s [Sifted<'s>],
    ) -> impl Iterator<Item = (&'s Project, &'s Sifted<'s>)> + Clone {
        self.projects
            .iter()
            .zip(sifted)
            .filter(move |(project, _)| project.baseline == Some(baseline))
    }

    /// Entries that hid nothing although their file was fully judged, or whose file is gone.
    pub(super) fn stale_entries(&self, index: usize, sifted: &[Sifted]) -> Vec<&Identity> {
        let baseline = &self.baselines.all[index];
        if baseline.entries.is_empty() {
            return Vec::new();
        }
        let governed = self.governed_by(index, sifted);
        let used: HashSet<&Identity> =
            governed.clone().flat_map(|(_, it)| it.used_entries.iter().copied()).collect();
        // While one file is unread, findings elsewhere may be missing for that reason alone.
        let readable = governed.clone().filter(|(project, _)| {
            let workspace = &project.workspace;
            workspace.documents.iter().all(|it| it.fatal_defect().is_none())
                && !workspace.locks.iter().any(|it| it.is_broken())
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

/// For a finding with camps, every use outside the largest. A file that cannot be read is never
/// recorded, because its entry would hide whatever is in it.
fn identities(finding: &Finding, base: &Path) -> Vec<Identity> {
    let subjects: Vec<Subject> = match finding.camps.split_last() {
        Some((_, odd)) => odd.iter().flat_map(|camp| &camp.uses).map(|&it| it.into()).collect(),
        None => vec![finding.subject],
    };
    let readable = subjects.iter().filter(|subject| subject.document.fatal_defect().is_none());
    readable.map(|subject| Identity::new(finding, subject, base)).collect()
}
