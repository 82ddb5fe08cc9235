//! Searches a git tree. That is a flat list of paths, so it only needs to be filtered, by the same
//! rules that the `ignore` crate applies on disk.

use std::path::{Path, PathBuf};

use foldhash::HashMap;
use ignore::gitignore::Gitignore;

use super::gitignore::{self, GITIGNORE, IGNORE};
use super::search::{Search, SearchResults};
use super::{Files, paths};

/// The patterns that one folder holds.
struct IgnoreFiles {
    ignore: Gitignore,
    gitignore: Gitignore,
    /// `.git/info/exclude`, if the folder is the top of a repository.
    exclude: Option<Gitignore>,
}

struct PathFilter<'f> {
    files: &'f Files,
    by_folder: HashMap<PathBuf, IgnoreFiles>,
}

/// `names` are the paths of the files below `top`, relative to it.
pub(super) fn run(files: &Files, top: &Path, names: &[String], search: Search) -> SearchResults {
    let mut filter = PathFilter { files, by_folder: HashMap::default() };
    let mut found = Vec::new();
    for name in names {
        let parts = name.split('/').map(AsRef::as_ref);
        if !parts.clone().any(search.is_wanted) {
            continue;
        }
        let folders = parts.clone().count() - 1;
        let mut path = top.to_owned();
        for (depth, part) in parts.enumerate() {
            path.push(part);
            if filter.excludes(&path, depth < folders) {
                break;
            }
            if (search.is_wanted)(part) {
                found.push(path.clone());
            }
            if !(search.enters)(part) {
                break;
            }
        }
    }
    SearchResults { paths: found, failures: Vec::new() }
}

impl PathFilter<'_> {
    /// A .ignore file takes precedence over git's files, and a nearer file takes precedence over one
    /// further up.
    fn excludes(&mut self, path: &Path, is_folder: bool) -> bool {
        let mut by_git = None;
        let mut has_left_repository = false;
        for folder in path.ancestors().skip(1) {
            let relative = path.strip_prefix(folder).unwrap_or(path);
            let patterns = self.ignore_files_in(folder);
            if let Some(is_excluded) = verdict(&patterns.ignore, relative, is_folder) {
                return is_excluded;
            }
            if by_git.is_none() && !has_left_repository {
                let mut of_git = [&patterns.gitignore].into_iter().chain(&patterns.exclude);
                by_git = of_git.find_map(|patterns| verdict(patterns, relative, is_folder));
            }
            has_left_repository |= patterns.exclude.is_some();
        }
        by_git.unwrap_or(false)
    }

    fn ignore_files_in(&mut self, folder: &Path) -> &IgnoreFiles {
        let files = self.files;
        self.by_folder.entry(folder.to_owned()).or_insert_with(|| {
            let is_repository = files.is_listed(&folder.join(paths::GIT));
            IgnoreFiles {
                ignore: read(files, folder, IGNORE),
                gitignore: read(files, folder, GITIGNORE),
                exclude: is_repository.then(|| read(files, folder, ".git/info/exclude")),
            }
        })
    }
}

fn read(files: &Files, folder: &Path, name: &str) -> Gitignore {
    gitignore::parse(&files.read_text(&folder.join(name)).unwrap_or_default())
}

/// Whether `patterns` exclude the path, or `None` if none of them matches it.
fn verdict(patterns: &Gitignore, path: &Path, is_folder: bool) -> Option<bool> {
    let matched = patterns.matched(path, is_folder);
    if matched.is_none() { None } else { Some(matched.is_ignore()) }
}
