//! Searches a tree that no declaration describes.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::root::MARKERS;
use crate::files::Files;
use crate::syntax::Source;

/// Folders that tools fill with other people's packages, or with no packages at all.
const STORES: [&str; 7] = ["node_modules", ".git", ".hg", ".jj", ".svn", ".yarn", ".pnpm-store"];
const FIXTURES: [&str; 2] = ["fixtures", "__fixtures__"];

pub(super) struct Walked {
    /// The folders that may be a project's root, shallowest first.
    pub folders: Vec<PathBuf>,
    pub unreadable: Vec<Source>,
}

pub(super) fn enters(name: &OsStr, with_fixtures: bool) -> bool {
    let name = name.to_str().unwrap_or_default();
    !STORES.contains(&name) && (with_fixtures || !FIXTURES.contains(&name))
}

pub(super) fn find_projects(files: &Files, top: &Path, with_fixtures: bool) -> Walked {
    let is_marker = |name: &OsStr| MARKERS.iter().any(|marker| name == *marker);
    let mut walk = files.walk(top, |name| enters(name, with_fixtures), is_marker);
    let marked = walk.found.iter().filter_map(|marker| marker.parent());
    let mut folders: Vec<PathBuf> = marked.chain([top]).map(Path::to_owned).collect();
    folders.sort_by_cached_key(|folder| (folder.components().count(), folder.clone()));
    folders.dedup();
    walk.failures.sort_by(|a, b| a.0.cmp(&b.0));
    let unreadable = walk.failures.iter().map(|(path, error)| files.unreadable(path, error));
    Walked { folders, unreadable: unreadable.collect() }
}
