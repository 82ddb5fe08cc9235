//! Searches the disk with the `ignore` crate.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};

use ignore::{DirEntry, WalkBuilder, WalkState};

use super::gitignore::{GITIGNORE, IGNORE};
use super::search::{Search, SearchResults};
use super::{MANIFEST_LIMIT_MIB, paths};

enum Event {
    Found(PathBuf),
    Failed(PathBuf, io::Error),
    /// The folder needs a walk of its own, with other settings.
    Deferred(PathBuf),
}

#[derive(Clone)]
struct Walker {
    search: Search,
    is_in_repository: bool,
    reads_ignore_files: bool,
    events: Sender<Event>,
}

pub(super) fn run(top: &Path, search: Search) -> SearchResults {
    let mut results = SearchResults::default();
    let mut pending = vec![top.to_owned()];
    while let Some(folder) = pending.pop() {
        let (sender, events) = mpsc::channel();
        let walker = Walker {
            search,
            is_in_repository: paths::repository_root(&folder).is_some(),
            reads_ignore_files: !folder.ancestors().any(has_unsafe_ignore_file),
            events: sender,
        };
        walker.walk(&folder);
        for event in events.try_iter() {
            match event {
                Event::Found(path) => results.paths.push(path),
                Event::Failed(path, error) => results.failures.push((path, error)),
                Event::Deferred(folder) => pending.push(folder),
            }
        }
    }
    results
}

impl Walker {
    fn walk(&self, top: &Path) {
        let visitor = self.clone();
        WalkBuilder::new(top)
            .standard_filters(self.reads_ignore_files)
            .hidden(false)
            // The user's global patterns would make the result differ between machines.
            .git_global(false)
            // An exported copy of a repository still has its .gitignore files.
            .require_git(self.is_in_repository)
            .threads(rayon::current_num_threads())
            .filter_entry(move |entry| visitor.visit(entry))
            .build_parallel()
            .run(|| Box::new(|entry| self.note_failure(entry)));
    }

    /// Returns whether to enter `entry`, which no ignore file excludes.
    fn visit(&self, entry: &DirEntry) -> bool {
        let path = entry.path();
        if (self.search.is_wanted)(entry.file_name()) {
            self.send(Event::Found(path.to_owned()));
        }
        let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
        if !is_folder || !(self.search.enters)(entry.file_name()) {
            return false;
        }
        // Without `require_git`, the .gitignore files above a repository would reach into it.
        let is_new_repository = !self.is_in_repository && path.join(paths::GIT).exists();
        if is_new_repository || (self.reads_ignore_files && has_unsafe_ignore_file(path)) {
            self.send(Event::Deferred(path.to_owned()));
            return false;
        }
        true
    }

    /// Other errors are about lines of ignore files, which git skips too.
    fn note_failure(&self, entry: Result<DirEntry, ignore::Error>) -> WalkState {
        if let Err(error) = entry
            && let Some(folder) = failed_folder(&error).map(Path::to_owned)
            && let Some(error) = error.into_io_error()
        {
            self.send(Event::Failed(folder, error));
        }
        WalkState::Continue
    }

    fn send(&self, event: Event) {
        // The receiver outlives the walk.
        self.events.send(event).ok();
    }
}

fn failed_folder(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithDepth { err, .. } => failed_folder(err),
        ignore::Error::WithPath { path, .. } if path.is_dir() => Some(path),
        _ => None,
    }
}

/// The crate reads an ignore file without any limit, even if it is a pipe or a link to a device.
fn has_unsafe_ignore_file(folder: &Path) -> bool {
    [GITIGNORE, IGNORE].iter().any(|name| {
        folder.join(name).metadata().is_ok_and(|file| {
            !file.is_dir() && (!file.is_file() || file.len() > MANIFEST_LIMIT_MIB << 20)
        })
    })
}
