//! The ways in which a change loosened a workspace's install protections.
//!
//! What is compared is the effect, so an upgrade of the manager that stops reading a setting counts too.

use std::collections::BTreeSet;

use crate::lint::FilePair;
use crate::phrase::quoted;
use crate::resolve::policy::{Protections, ReleaseAge, UnlistedScripts, duration};
use crate::workspace::Workspace;

pub(super) struct Loosening<'w> {
    pub workspace: &'w Workspace,
    /// The value of `change` in JSON.
    pub kind: &'static str,
    /// The entry of a list that it is about.
    pub entry: Option<&'w str>,
    pub description: String,
}

/// Each workspace is compared once, through the first of its files that is on both sides.
pub(super) fn loosenings<'w>(pairs: &[FilePair<'w>]) -> Vec<Loosening<'w>> {
    let mut seen = BTreeSet::new();
    let mut all = Vec::new();
    for pair in pairs {
        if let (Some(before), Some(after)) = (pair.before, pair.after)
            && before
                .workspace
                .root_documents()
                .iter()
                .any(|file| std::ptr::eq(file, before.document))
            && seen.insert(&after.workspace.root)
            && let Some((old, new)) =
                protections(before.workspace).zip(protections(after.workspace))
        {
            let mut comparison = Comparison { workspace: after.workspace, found: Vec::new() };
            comparison.scripts(&old, &new);
            comparison.release_age(&old, &new);
            comparison.trust(&old, &new);
            all.append(&mut comparison.found);
        }
    }
    all
}

/// Whatever is missing from a broken file would count as removed.
fn protections(workspace: &Workspace) -> Option<Protections<'_>> {
    if workspace.root_documents().iter().any(|file| file.fatal_defect().is_some()) {
        return None;
    }
    Protections::of(workspace)
}

struct Comparison<'w> {
    workspace: &'w Workspace,
    found: Vec<Loosening<'w>>,
}

impl<'w> Comparison<'w> {
    fn add(&mut self, kind: &'static str, entry: Option<&'w str>, description: String) {
        self.found.push(Loosening { workspace: self.workspace, kind, entry, description });
    }

    fn scripts(&mut self, old: &Protections<'w>, new: &Protections<'w>) {
        if new.ignores_scripts {
            return;
        }
        let ran_all = old.unlisted_scripts == UnlistedScripts::Run && !old.ignores_scripts;
        let runs_all = new.unlisted_scripts == UnlistedScripts::Run;
        if runs_all && (old.ignores_scripts || old.unlisted_scripts > UnlistedScripts::Unknown) {
            self.add(
                "scripts-enabled",
                None,
                "every package may now run install scripts".to_owned(),
            );
        } else if old.ignores_scripts {
            self.add(
                "scripts-enabled",
                None,
                "install scripts are no longer turned off".to_owned(),
            );
        } else if old.unlisted_scripts > UnlistedScripts::RunIfBuiltIn
            && new.unlisted_scripts == UnlistedScripts::RunIfBuiltIn
        {
            self.add(
                "scripts-enabled",
                None,
                "the packages on Bun's built-in list may now run install scripts".to_owned(),
            );
        }
        for &entry in new.approved.difference(&old.approved) {
            // If every script could run before, a first allow list only makes the policy stricter.
            if !ran_all || runs_all || old.has_approvals {
                self.add(
                    "new-approval",
                    Some(entry),
                    format!("{} may now run install scripts", quoted(entry)),
                );
            }
        }
        for &entry in old.denied.difference(&new.denied) {
            if runs_all && !new.approved.contains(entry) {
                self.add(
                    "new-approval",
                    Some(entry),
                    format!("{} is no longer denied install scripts", quoted(entry)),
                );
            }
        }
    }

    fn release_age(&mut self, old: &Protections<'w>, new: &Protections<'w>) {
        match (old.release_age, old.release_age.seconds(), new.release_age.seconds()) {
            (_, Some(before), Some(after)) if after < before => {
                let after =
                    if after == 0.0 { "none".to_owned() } else { duration::in_words(after) };
                let description = format!(
                    "the minimum release age went down: {} → {after}",
                    duration::in_words(before)
                );
                self.add("lower-age", None, description);
            }
            (ReleaseAge::Set(..), Some(before @ 1.0..), None) => {
                let description = format!(
                    "the minimum release age is no longer set to {}",
                    duration::in_words(before)
                );
                self.add("lower-age", None, description);
            }
            _ => {}
        }
        // Exceptions that come with the first minimum age exempt nothing that was protected.
        if old.release_age.seconds() != Some(0.0) {
            for &entry in new.age_exceptions.difference(&old.age_exceptions) {
                self.add(
                    "new-exception",
                    Some(entry),
                    format!("{} is now exempt from the minimum release age", quoted(entry)),
                );
            }
        }
    }

    fn trust(&mut self, old: &Protections<'w>, new: &Protections<'w>) {
        if old.has_trust_policy && !new.has_trust_policy {
            self.add("policy-off", None, "the trust policy is now off".to_owned());
        } else if old.has_trust_policy {
            for &entry in new.trust_exceptions.difference(&old.trust_exceptions) {
                self.add(
                    "new-exception",
                    Some(entry),
                    format!("{} is now exempt from the trust policy", quoted(entry)),
                );
            }
        }
        if new.blocks_exotic_sources == Some(false) && old.blocks_exotic_sources != Some(false) {
            self.add(
                "policy-off",
                None,
                "transitive packages may now come from git or a URL".to_owned(),
            );
        }
    }
}
