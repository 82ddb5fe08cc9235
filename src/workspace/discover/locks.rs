//! Finds a project's lockfiles, and which of its files each one is for.

use std::collections::BTreeSet;
use std::path::Path;

use rayon::prelude::*;

use crate::files::Files;
use crate::manager::{Feature, Manager, Tool};
use crate::syntax::{Encoding, Source};
use crate::workspace::lock::{Contents, Lock};
use crate::workspace::{Role, Workspace};

const SHRINKWRAP: &str = "npm-shrinkwrap.json";

/// The one in `folder` that the manager reads.
pub(super) fn read_lock(files: &Files, folder: &Path, manager: Manager) -> Option<Lock> {
    let mut names = manager
        .profile()
        .lockfiles
        .iter()
        .filter(|&&name| name != SHRINKWRAP || !manager.lacks(Feature::Shrinkwrap));
    let path = names.by_ref().map(|name| folder.join(name)).find(|path| files.is_listed(path))?;
    files.read_record(path).map(|source| Lock::read(files, source))
}

impl Workspace {
    /// `shared` is the lockfile at the root.
    pub(super) fn attach_locks(&mut self, files: &Files, shared: Option<Lock>) {
        if self.settings.is_rush {
            return self.attach_rush_locks(files);
        }
        let is_shared = self.settings.switch("sharedWorkspaceLockfile") != Some(false);
        if let Some(lock) = shared.filter(|_| !self.settings.moves_lockfile) {
            let users = self.documents.iter_mut().filter(|document| {
                (is_shared || document.role != Role::Member) && !document.package.is_lerna_only
            });
            users.for_each(|document| document.lock = Some(0));
            self.locks.push(lock);
        }
        if !is_shared {
            let members = self
                .documents
                .par_iter()
                .enumerate()
                .filter(|(_, document)| document.role == Role::Member);
            let own = members.filter_map(|(owner, document)| {
                Some((owner, read_lock(files, document.source.folder(), self.manager)?))
            });
            for (owner, mut lock) in own.collect::<Vec<_>>() {
                (self.documents[owner].lock, lock.owner) = (Some(self.locks.len()), owner);
                self.locks.push(lock);
            }
        }
        let foreign: Vec<Lock> = self
            .foreign_lockfiles()
            .into_iter()
            .map(|name| {
                let path = self.root.join(name);
                Lock::new(
                    Source::new(
                        path.clone(),
                        files.name(&path),
                        Ok((String::new(), Encoding::PLAIN)),
                    ),
                    Contents::Foreign.into(),
                )
            })
            .collect();
        self.locks.extend(foreign);
    }

    /// Rush installs from common/temp, or from a folder below that for each subspace.
    fn attach_rush_locks(&mut self, files: &Files) {
        let config = self.root.join("common/config");
        let subspaces: BTreeSet<Option<Box<str>>> =
            self.documents.iter().map(|document| document.subspace.clone()).collect();
        for subspace in subspaces {
            let own = config.join("subspaces").join(subspace.as_deref().unwrap_or("default"));
            let places = [(own, "../../../"), (config.join("rush"), "../../")];
            let mut found = places.into_iter().take(if subspace.is_some() { 1 } else { 2 });
            let Some((mut lock, prefix)) = found.find_map(|(folder, prefix)| {
                Some((read_lock(files, &folder, self.manager)?, prefix))
            }) else {
                continue;
            };
            lock.prefix = prefix.into();
            let users = self.documents.iter_mut().filter(|document| document.subspace == subspace);
            users.for_each(|document| document.lock = Some(self.locks.len()));
            self.locks.push(lock);
        }
    }

    /// The lockfiles that the manager does not read. With no known manager, each of several is in
    /// doubt.
    fn foreign_lockfiles(&self) -> Vec<&'static str> {
        let (manager, exists) =
            (self.manager, |name: &str| self.files.exists(&self.root.join(name)));
        let is_deliberate = |name: &str| match name {
            // Deno is also used only to run or to publish, and a shrinkwrap is also for publishing.
            "deno.lock" if exists("deno.json") || exists("deno.jsonc") => true,
            SHRINKWRAP => {
                !(manager.lacks(Feature::Shrinkwrap) && manager.profile().lockfiles.contains(&name))
            }
            "yarn.lock"
                if self
                    .files
                    .read_head(&self.root.join(name))
                    .is_some_and(|head| head.contains("bun ./bun.lock")) =>
            {
                true
            }
            _ => manager.profile().lockfiles.contains(&name),
        };
        let names: BTreeSet<&str> =
            Tool::ALL.into_iter().flat_map(|tool| tool.profile().lockfiles).copied().collect();
        let found: Vec<&str> =
            names.into_iter().filter(|name| exists(name) && !is_deliberate(name)).collect();
        if manager.tool.is_some() || found.len() > 1 { found } else { Vec::new() }
    }
}
