//! Searches a tree that no declaration describes.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use ignore::{DirEntry, Walk, WalkBuilder};

use super::root::MARKERS;
use crate::syntax::Source;
use crate::workspace::{Files, paths};

/// Folders that tools fill with other people's packages, or with no packages at all.
const STORES: [&str; 7] = ["node_modules", ".git", ".hg", ".jj", ".svn", ".yarn", ".pnpm-store"];
const FIXTURES: [&str; 2] = ["fixtures", "__fixtures__"];

pub(super) struct Walked {
    /// Those that may be a project's root, shallowest first.
    pub folders: Vec<PathBuf>,
    pub unreadable: Vec<Source>,
}

pub(super) fn enters(name: &OsStr, with_fixtures: bool) -> bool {
    let name = name.to_str().unwrap_or_default();
    !STORES.contains(&name) && (with_fixtures || !FIXTURES.contains(&name))
}

/// Every entry below `top` that is the project's own.
fn entries(top: &Path, with_fixtures: bool) -> Walk {
    // On one thread: the parallel walker takes longer to start than a lone package takes to lint.
    WalkBuilder::new(top)
        .hidden(false)
        // What is linted must not depend on whose machine it is.
        .git_global(false)
        // Inside a repository, this makes ignore files above its top not count.
        .require_git(paths::repository_root(top).is_some())
        .filter_entry(move |entry| enters(entry.file_name(), with_fixtures))
        .build()
}

pub(super) fn find_projects(files: &Files, top: &Path, with_fixtures: bool) -> Walked {
    let is_marker =
        |it: &DirEntry| it.file_name().to_str().is_some_and(|name| MARKERS.contains(&name));
    let mut walked = Walked { folders: vec![top.to_owned()], unreadable: Vec::new() };
    for entry in entries(top, with_fixtures) {
        match entry {
            Ok(entry) if !is_marker(&entry) => {}
            Ok(marker) => walked.folders.extend(marker.path().parent().map(Path::to_owned)),
            Err(error) => {
                let failure = path_of(&error).zip(error.io_error());
                walked
                    .unreadable
                    .extend(failure.map(|(path, error)| files.unreadable(path, error)));
            }
        }
    }
    walked.folders.sort_by_cached_key(|folder| (folder.components().count(), folder.clone()));
    walked.folders.dedup();
    walked.unreadable.sort_by(|a, b| a.path.cmp(&b.path));
    walked
}

fn path_of(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => path_of(err),
        _ => None,
    }
}
