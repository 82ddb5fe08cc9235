//! Gives a workspace its lockfiles, and each manifest the lockfile that covers it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::detect;
use super::locks::{SHRINKWRAP, is_secondary, other_lockfiles, read_lock};
use crate::files::Files;
use crate::manager::Tool;
use crate::workspace::lock::{Lock, Standing};
use crate::workspace::{Role, Switch, Workspace};

/// Listing a member's folder costs as much as reading its manifest, so a workspace with more members
/// than this is not searched for lockfiles that its manager ignores.
pub const MAX_SEARCHED_MEMBERS: usize = 2000;

impl Workspace {
    /// `shared` is the manager's lockfile at the root.
    pub(super) fn attach_locks(&mut self, files: &Files, shared: Option<Lock>) {
        if self.settings.is_rush {
            return self.attach_rush_locks(files);
        }
        let is_shared = self.settings.has_shared_lockfile();
        if self.settings.is_on(Switch::GitBranchLockfile) {
            self.settings.pnpm.branch_lockfile = branch_lockfile(files, &self.root);
        }
        let pnpm = &self.settings.pnpm;
        let is_displaced = pnpm.lockfile_dir.is_some() || pnpm.branch_lockfile.is_some();
        if let Some(lock) = shared
            && !is_displaced
        {
            for document in &mut self.documents {
                let is_covered = is_shared || document.role != Role::Member;
                if is_covered && !document.package.is_lerna_only {
                    document.lock = Some(0);
                }
            }
            self.locks.push(lock);
        }
        if !is_shared {
            self.attach_own_locks_of_members(files);
        }
        self.attach_other_locks(files);
        if self.members().len() <= MAX_SEARCHED_MEMBERS {
            self.attach_ignored_locks_of_members(files);
        }
    }

    fn attach_own_locks_of_members(&mut self, files: &Files) {
        let first_member = self.root_documents().len();
        let members = self.members().par_iter();
        let locks: Vec<Option<Lock>> =
            members.map(|member| read_lock(files, member.source.folder(), self.manager)).collect();
        for (owner, lock) in (first_member..).zip(locks) {
            if let Some(mut lock) = lock {
                lock.owner = owner;
                self.documents[owner].lock = Some(self.locks.len());
                self.locks.push(lock);
            }
        }
    }

    fn attach_other_locks(&mut self, files: &Files) {
        for (path, tool) in other_lockfiles(files, &self.root, self.manager) {
            let manager = detect::of_lockfile(files, &path, tool);
            let standing = if is_secondary(files, &self.root, tool) {
                Standing::Secondary
            } else if self.manager.tool.is_some() {
                Standing::Foreign
            } else {
                Standing::Candidate
            };
            if let Some(source) = files.read_record(path) {
                self.locks.push(Lock::read(files, source, manager, standing));
            }
        }
    }

    fn attach_ignored_locks_of_members(&mut self, files: &Files) {
        let first_member = self.root_documents().len();
        let members = self.members().par_iter();
        let found: Vec<Vec<PathBuf>> =
            members.map(|member| lockfiles_in(files, member.source.folder())).collect();
        let mut seen: BTreeSet<PathBuf> =
            self.locks.iter().map(|lock| lock.document.source.path.clone()).collect();
        for (owner, paths) in (first_member..).zip(found) {
            for path in paths {
                if seen.insert(path.clone()) && !files.is_gitignored(&path) {
                    let mut lock = Lock::unopened(files, path, self.manager, Standing::InMember);
                    lock.owner = owner;
                    self.locks.push(lock);
                }
            }
        }
    }

    /// Rush installs from common/temp, or from a folder below that for each subspace.
    fn attach_rush_locks(&mut self, files: &Files) {
        let config = self.root.join("common/config");
        let subspaces: BTreeSet<Option<Box<str>>> =
            self.documents.iter().map(|document| document.subspace.clone()).collect();
        for subspace in subspaces {
            let folder = config.join("subspaces").join(subspace.as_deref().unwrap_or("default"));
            let mut prefix = "../../../";
            let mut lock = read_lock(files, &folder, self.manager);
            if lock.is_none() && subspace.is_none() {
                prefix = "../../";
                lock = read_lock(files, &config.join("rush"), self.manager);
            }
            let Some(mut lock) = lock else {
                continue;
            };
            lock.prefix = prefix.into();
            for document in &mut self.documents {
                if document.subspace == subspace {
                    document.lock = Some(self.locks.len());
                }
            }
            self.locks.push(lock);
        }
    }
}

/// The first `pnpm-lock.BRANCH.yaml` in `folder`. Without one, pnpm uses its usual lockfile.
fn branch_lockfile(files: &Files, folder: &Path) -> Option<Box<str>> {
    let entries = files.list(folder).ok()?.into_iter();
    let names = entries.filter_map(|entry| entry.name.into_string().ok());
    let of_branches = names
        .filter(|name| name.strip_prefix("pnpm-lock.").is_some_and(|rest| rest.ends_with(".yaml")));
    of_branches.min().map(Into::into)
}

/// The lockfiles in a member's folder, sorted. A shrinkwrap there is meant to be published.
fn lockfiles_in(files: &Files, folder: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for entry in files.list(folder).unwrap_or_default() {
        let mut names = Tool::ALL.into_iter().flat_map(|tool| tool.profile().lockfiles);
        if entry.name != SHRINKWRAP && names.any(|name| entry.name == *name) {
            paths.push(folder.join(entry.name));
        }
    }
    paths.sort();
    paths
}
