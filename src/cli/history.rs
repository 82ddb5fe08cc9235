//! The git queries for `--staged`, `--since` and `changes`.

use std::path::Path;
use std::sync::Arc;

use super::{Failure, selection};
use crate::config::ConfigChoice;
use crate::files::{Files, GitError, GitTree, Repository, paths};
use crate::lint::{BaselineChoice, LoadError, Plan, Session};

pub struct History {
    repository: Arc<Repository>,
    disk: Files,
    is_staged: bool,
    has_paths: bool,
    /// The working tree, or the index.
    pub today: Files,
}

/// The commits that a change started from.
pub struct Earlier {
    /// The merge base. `None` before the first commit.
    pub commit: Option<String>,
    /// The session of the merge base, and during a merge also those of the commits being merged.
    pub sessions: Vec<Session>,
    /// Any one of the commits. They all record a failure of git in the same place.
    files: Files,
}

impl History {
    /// Opens the repository that contains the selection.
    pub fn open(
        disk: &Files,
        selection: &selection::Args,
        is_staged: bool,
    ) -> Result<Self, Failure> {
        // Git reports real paths, and the working directory may be a junction or a short name.
        let disk = &disk.with_real_working_directory();
        let first = paths::resolve(&disk.working_directory, selection.first_path());
        let folder = first.ancestors().find(|folder| disk.is_folder(folder)).unwrap_or(&first);
        let real = disk.real_path(folder).unwrap_or_else(|| folder.to_owned());
        let repository = Repository::around(&real, &disk.describe(folder))?;
        let today =
            if is_staged { disk.of_tree(GitTree::of_index(&repository)?) } else { disk.clone() };
        Ok(Self {
            repository,
            disk: disk.clone(),
            is_staged,
            has_paths: selection.has_paths(),
            today,
        })
    }

    /// Restricts `plan` to the repository, because files outside it are the same in every commit.
    pub fn adapt(&mut self, plan: &mut Plan) -> Result<(), Failure> {
        let top = &self.repository.top;
        for target in plan.targets.iter_mut().filter(|target| !target.path().starts_with(top)) {
            let real = target.real(&self.disk).filter(|real| real.path().starts_with(top));
            *target = real.ok_or_else(|| GitError::Outside(self.disk.name(target.path())))?;
        }
        plan.tracked_only = self.is_staged;
        plan.allows_no_manifest |= self.is_staged && !self.has_paths;
        if let ConfigChoice::File(path) = &plan.config {
            self.take_from_disk(path);
        }
        if let BaselineChoice::File(path) = &plan.baseline {
            self.take_from_disk(path);
        }
        Ok(())
    }

    /// A file that a flag names need not be staged.
    fn take_from_disk(&mut self, path: &Path) {
        if !self.today.is_listed(path)
            && let Some(source) = self.disk.read_record(path.to_owned())
        {
            self.today.overlay(source.path, source.text, source.encoding);
        }
    }

    pub fn load(&self, plan: &Plan) -> Result<Session, Failure> {
        let session = Session::load(&self.today, plan);
        self.today.git_failure().map_or(Ok(()), Err)?;
        session.map_err(|error| match error {
            LoadError::NothingFound(folder) if self.is_staged => Failure::Usage(format!(
                "git's index has no package.json in {folder}; stage one with `git add`, or run \
                 without --staged"
            )),
            other => other.into(),
        })
    }

    /// Today's session, and that of the merge base of `reference` and HEAD.
    pub fn load_both(&self, plan: &Plan, reference: &str) -> Result<(Session, Earlier), Failure> {
        // Waiting for git would block one of the pool's threads, so it gets its own if it can.
        let (listed, today) = std::thread::scope(|scope| {
            let listing =
                std::thread::Builder::new().spawn_scoped(scope, || self.list_base(reference));
            let today = self.load(plan);
            let listed = listing.ok().and_then(|thread| thread.join().ok());
            (listed.unwrap_or_else(|| self.list_base(reference)), today)
        });
        let (trees, commit) = listed?;
        let today = today?;
        let mut earlier = Earlier { commit, sessions: Vec::new(), files: self.disk.clone() };
        for tree in trees {
            earlier.files = self.disk.of_tree(tree);
            earlier.sessions.push(today.load_earlier(
                &earlier.files,
                &self.repository.top,
                plan,
            )?);
        }
        Ok((today, earlier))
    }

    /// The files of the merge base and of each commit that is being merged, and the merge base.
    fn list_base(&self, reference: &str) -> Result<(Vec<GitTree>, Option<String>), GitError> {
        let commit = self.repository.merge_base(reference)?;
        let mut trees = vec![GitTree::of_commit(&self.repository, commit.as_deref())?];
        for merged in self.repository.commits_being_merged() {
            trees.push(GitTree::of_commit(&self.repository, Some(&merged))?);
        }
        Ok((trees, commit))
    }
}

impl Earlier {
    /// Fails if git could not supply one of the files that were read so far.
    pub fn require_whole(&self) -> Result<(), GitError> {
        self.files.git_failure().map_or(Ok(()), Err)
    }
}
