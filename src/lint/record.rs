//! Brings baselines up to date with what a run found, leaving alone what it did not look at.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::baseline::render;
use super::identity::Identity;
use super::outcome::Hidden;
use super::session::{Project, Session};
use super::sift::Sifted;
use crate::config::Subject;
use crate::rules::Finding;
use crate::workspace::paths;

/// A baseline as it should now be written.
pub struct Recording {
    pub path: PathBuf,
    pub text: String,
    pub entries: usize,
}

impl Session {
    pub fn record(&self) -> Vec<Recording> {
        let sifted = self.sift();
        let record = |index: usize| {
            let baseline = &self.baselines.all[index];
            let stale: HashSet<&Identity> =
                self.stale_entries(index, &sifted).into_iter().collect();
            let mut entries: BTreeSet<Identity> =
                baseline.entries.iter().filter(|it| !stale.contains(it)).cloned().collect();
            for (_, sifted) in self.governed_by(index, &sifted) {
                let old = sifted.hidden.iter().filter(|(_, why)| *why == Hidden::Baselined);
                let findings = sifted.shown.iter().chain(old.map(|(finding, _)| finding));
                entries.extend(findings.flat_map(|finding| identities(finding, baseline.folder())));
            }
            Recording {
                path: baseline.path.clone(),
                text: render(&entries),
                entries: entries.len(),
            }
        };
        (0..self.baselines.all.len()).map(record).collect()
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
            project.workspace.documents.iter().all(|it| it.fatal_defect().is_none())
        });
        let judged: HashSet<&Path> = (readable
            .flat_map(|(project, _)| &project.workspace.documents))
        .filter(|document| document.is_selected())
        .map(|document| document.source.path.as_path())
        .collect();
        let is_stale = |entry: &&Identity| {
            let path = paths::resolve(baseline.folder(), &entry.file);
            let was_run = self.configs.iter().all(|config| !config.is_forced_off(&entry.rule));
            was_run && (judged.contains(path.as_path()) || path.symlink_metadata().is_err())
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
