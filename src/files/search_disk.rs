//! Searches the disk with the `ignore` crate.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};

use ignore::{DirEntry, WalkBuilder, WalkState};

use super::gitignore::{GITIGNORE, IGNORE};
use super::search::{Search, SearchResults};
use super::{MANIFEST_LIMIT_MIB, paths};

/// The parallel walker starts threads that poll, which takes longer than a walk of this many folders.
const MAX_FOLDERS_ON_ONE_THREAD: usize = 200;

enum Event {
    Found(PathBuf),
    Failed(PathBuf, io::Error),
    /// The folder needs a walk of its own, with other settings.
    Deferred(PathBuf),
    /// The walk on one thread gave up.
    TooLarge,
}

#[derive(Clone, Copy)]
enum Pace {
    OneThread,
    Parallel,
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
        let events = walk(&folder, search, Pace::OneThread);
        let is_large = events.iter().any(|event| matches!(event, Event::TooLarge));
        for event in if is_large { walk(&folder, search, Pace::Parallel) } else { events } {
            match event {
                Event::Found(path) => results.paths.push(path),
                Event::Failed(path, error) => results.failures.push((path, error)),
                Event::Deferred(folder) => pending.push(folder),
                Event::TooLarge => {}
            }
        }
    }
    results
}

fn walk(top: &Path, search: Search, pace: Pace) -> Vec<Event> {
    let (sender, events) = mpsc::channel();
    let walker = Walker {
        search,
        is_in_repository: paths::repository_root(top).is_some(),
        reads_ignore_files: !top.ancestors().any(has_unsafe_ignore_file),
        events: sender,
    };
    walker.walk(top, pace);
    events.try_iter().collect()
}

impl Walker {
    fn walk(&self, top: &Path, pace: Pace) {
        let visitor = self.clone();
        let mut builder = WalkBuilder::new(top);
        builder
            .standard_filters(self.reads_ignore_files)
            .hidden(false)
            // The user's global patterns would make the result differ between machines.
            .git_global(false)
            // An exported copy of a repository still has its .gitignore files.
            .require_git(self.is_in_repository)
            .threads(rayon::current_num_threads())
            .filter_entry(move |entry| visitor.visit(entry));
        if let Pace::Parallel = pace {
            return builder.build_parallel().run(|| Box::new(|entry| self.note_failure(entry)));
        }
        for (count, entry) in builder.build().enumerate() {
            if count > MAX_FOLDERS_ON_ONE_THREAD {
                return self.send(Event::TooLarge);
            }
            self.note_failure(entry);
        }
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
