//! Gives a workspace its lockfiles, and each manifest the lockfile that covers it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::detect;
use super::locks::{is_secondary, other_lockfiles, parse_lock, read_lock};
use crate::files::Files;
use crate::manager::Manager;
use crate::manager::files::{LOCKFILES, RUSH_CONFIG_FOLDER, SHRINKWRAP};
use crate::syntax::{Encoding, Source};
use crate::workspace::{Contents, DocumentId, Lock, LockId, Role, Standing, Switch, Workspace};

/// Listing a member's folder costs as much as reading its manifest, so a workspace with more members
/// than this is not searched for lockfiles that its manager ignores.
pub const MAX_SEARCHED_MEMBERS: usize = 2000;

/// `shared` is the manager's lockfile at the root, and `others` are those of other managers there.
pub(super) fn attach_locks(
    workspace: &mut Workspace,
    files: &Files,
    shared: Option<Lock>,
    others: Vec<Lock>,
) {
    let is_shared = workspace.settings.has_shared_lockfile();
    if workspace.settings.is_on(Switch::GitBranchLockfile) {
        workspace.settings.pnpm.branch_lockfile = branch_lockfile(files, &workspace.root);
    }
    let pnpm = &workspace.settings.pnpm;
    let is_displaced = pnpm.lockfile_dir.is_some() || pnpm.branch_lockfile.is_some();
    if let Some(lock) = shared
        && !is_displaced
    {
        for document in &mut workspace.documents {
            let is_covered = is_shared || document.role != Role::Member;
            if is_covered && !document.package.is_lerna_only {
                document.lock = Some(LockId::new(0));
            }
        }
        workspace.locks.push(lock);
    }
    if !is_shared {
        attach_own_locks_of_members(workspace, files);
    }
    workspace.locks.extend(others);
    if workspace.members().len() <= MAX_SEARCHED_MEMBERS {
        attach_ignored_locks_of_members(workspace, files);
    }
}

fn attach_own_locks_of_members(workspace: &mut Workspace, files: &Files) {
    let first_member = workspace.root_documents().len();
    let members = workspace.members().par_iter();
    let locks: Vec<Option<Lock>> =
        members.map(|member| read_lock(files, member.source.folder(), workspace.manager)).collect();
    for (owner, lock) in (first_member..).zip(locks) {
        if let Some(mut lock) = lock {
            lock.owner = DocumentId::new(owner);
            workspace.documents[owner].lock = Some(LockId::new(workspace.locks.len()));
            workspace.locks.push(lock);
        }
    }
}

/// The lockfiles in `root` that `own_manager` does not read.
pub(super) fn read_other_locks(files: &Files, root: &Path, own_manager: Manager) -> Vec<Lock> {
    let others = other_lockfiles(files, root, own_manager).into_par_iter();
    let locks = others.filter_map(|(path, tool)| {
        let manager = detect::of_lockfile(files, &path, tool);
        let standing = if is_secondary(files, root, tool) {
            Standing::Secondary
        } else if own_manager.tool.is_some() {
            Standing::Foreign
        } else {
            Standing::Candidate
        };
        Some(parse_lock(files, files.read_record(path)?, manager, standing))
    });
    locks.collect()
}

fn attach_ignored_locks_of_members(workspace: &mut Workspace, files: &Files) {
    let first_member = workspace.root_documents().len();
    let members = workspace.members().par_iter();
    let found: Vec<Vec<PathBuf>> =
        members.map(|member| lockfiles_in(files, member.source.folder())).collect();
    let mut seen: BTreeSet<PathBuf> =
        workspace.locks.iter().map(|lock| lock.document.source.path.clone()).collect();
    for (owner, paths) in (first_member..).zip(found) {
        for path in paths {
            if seen.insert(path.clone()) && !files.is_gitignored(&path) {
                let mut lock = unopened(files, path, workspace.manager);
                lock.owner = DocumentId::new(owner);
                workspace.locks.push(lock);
            }
        }
    }
}

/// Each subspace has a lockfile of its own.
pub(super) fn attach_rush_locks(workspace: &mut Workspace, files: &Files) {
    let subspaces: BTreeSet<Option<Box<str>>> =
        workspace.documents.iter().map(|document| document.subspace.clone()).collect();
    let locks: Vec<Option<Lock>> = subspaces
        .par_iter()
        .map(|subspace| read_rush_lock(workspace, files, subspace.as_deref()))
        .collect();
    for (subspace, lock) in subspaces.into_iter().zip(locks) {
        let Some(lock) = lock else {
            continue;
        };
        for document in &mut workspace.documents {
            if document.subspace == subspace {
                document.lock = Some(LockId::new(workspace.locks.len()));
            }
        }
        workspace.locks.push(lock);
    }
}

/// Rush installs from common/temp, or from a folder below that for each subspace.
fn read_rush_lock(workspace: &Workspace, files: &Files, subspace: Option<&str>) -> Option<Lock> {
    let config = workspace.root.join(RUSH_CONFIG_FOLDER);
    let folder = config.join("subspaces").join(subspace.unwrap_or("default"));
    let mut prefix = "../../../";
    let mut lock = read_lock(files, &folder, workspace.manager);
    if lock.is_none() && subspace.is_none() {
        prefix = "../../";
        lock = read_lock(files, &config.join("rush"), workspace.manager);
    }
    lock.as_mut()?.prefix = prefix.into();
    lock
}

fn unopened(files: &Files, path: PathBuf, manager: Manager) -> Lock {
    let name = files.name(&path);
    let source = Source::new(path, name, Ok((String::new(), Encoding::PLAIN)));
    Lock::new(source, Contents::Unopened.into(), manager, Standing::InMember)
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
        if entry.name != SHRINKWRAP && LOCKFILES.iter().any(|name| entry.name == *name) {
            paths.push(folder.join(entry.name));
        }
    }
    paths.sort();
    paths
}
