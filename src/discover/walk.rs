//! Searches for projects in a folder that no workspace declaration describes.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::root::MARKERS;
use crate::files::{Files, Search};
use crate::syntax::Source;

/// Folders that tools fill with third-party packages, or that never contain a package.
const STORES: [&str; 7] = ["node_modules", ".git", ".hg", ".jj", ".svn", ".yarn", ".pnpm-store"];
const FIXTURES: [&str; 2] = ["fixtures", "__fixtures__"];

pub(super) struct ProjectFolders {
    /// The folders that may be a project's root, shallowest first.
    pub folders: Vec<PathBuf>,
    pub unreadable: Vec<Source>,
}

pub(super) fn find_projects(files: &Files, top: &Path, with_fixtures: bool) -> ProjectFolders {
    let enters = if with_fixtures { is_not_a_store } else { may_hold_projects };
    let mut results = files.search(top, Search { enters, is_wanted: is_marker });
    let marked = results.paths.iter().filter_map(|marker| marker.parent());
    let mut folders: Vec<PathBuf> = marked.chain([top]).map(Path::to_owned).collect();
    folders.sort_by_cached_key(|folder| (folder.components().count(), folder.clone()));
    folders.dedup();
    results.failures.sort_by(|(a, _), (b, _)| a.cmp(b));
    let unreadable = results.failures.iter().map(|(path, error)| files.unreadable(path, error));
    ProjectFolders { folders, unreadable: unreadable.collect() }
}

pub(super) fn may_hold_projects(folder_name: &OsStr) -> bool {
    is_not_a_store(folder_name) && !is_among(folder_name, &FIXTURES)
}

fn is_not_a_store(folder_name: &OsStr) -> bool {
    !is_among(folder_name, &STORES)
}

fn is_marker(file_name: &OsStr) -> bool {
    is_among(file_name, &MARKERS)
}

fn is_among(name: &OsStr, names: &[&str]) -> bool {
    names.iter().any(|other| name == *other)
}
