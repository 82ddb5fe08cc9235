//! Searches a tree, leaving out what .ignore and .gitignore files do. No link is followed.

use std::ffi::OsStr;
use std::io;
use std::iter::successors;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::Gitignore;
use rayon::prelude::*;

use super::{Files, Kind, gitignore, paths};

/// What a walk found, in no particular order.
#[derive(Default)]
pub struct Walk {
    pub found: Vec<PathBuf>,
    /// The folders that could not be listed.
    pub failures: Vec<(PathBuf, io::Error)>,
}

/// The ignore files of a folder, and of those above it.
#[derive(Clone, Default)]
struct Filters {
    /// The patterns of .ignore files, which outrank git's.
    own: Option<Arc<Filter>>,
    git: Option<Arc<Filter>>,
}

struct Filter {
    folder: PathBuf,
    rules: Gitignore,
    outer: Option<Arc<Filter>>,
}

impl Files {
    /// The entries below `top` whose name `is_wanted` takes, in the folders that `enters` takes.
    pub fn walk(
        &self,
        top: &Path,
        enters: impl Fn(&OsStr) -> bool + Sync,
        is_wanted: impl Fn(&OsStr) -> bool + Sync,
    ) -> Walk {
        let visit = |(folder, outer): &(PathBuf, Filters)| {
            let (mut walk, mut subfolders) = (Walk::default(), Vec::new());
            let entries = self.list(folder).unwrap_or_else(|error| {
                walk.failures.push((folder.clone(), error));
                Vec::new()
            });
            let filters =
                outer.entering(self, folder, |name| entries.iter().any(|entry| entry.name == name));
            for entry in &entries {
                let is_folder = entry.kind == Kind::Folder;
                let (is_entered, is_found) =
                    (is_folder && enters(&entry.name), is_wanted(&entry.name));
                let path = (is_entered || is_found).then(|| folder.join(&entry.name));
                let Some(path) = path.filter(|path| !filters.ignore(path, is_folder)) else {
                    continue;
                };
                walk.found.extend(is_found.then(|| path.clone()));
                subfolders.extend(is_entered.then(|| (path, filters.clone())));
            }
            (walk, subfolders)
        };
        let (mut whole, mut level) = (Walk::default(), vec![(top.to_owned(), self.above(top))]);
        while !level.is_empty() {
            let visited: Vec<_> = level.par_iter().map(visit).collect();
            level.clear();
            for (mut walk, mut subfolders) in visited {
                whole.found.append(&mut walk.found);
                whole.failures.append(&mut walk.failures);
                level.append(&mut subfolders);
            }
        }
        whole
    }

    fn above(&self, top: &Path) -> Filters {
        let ancestors: Vec<&Path> = top.ancestors().skip(1).collect();
        ancestors.into_iter().rev().fold(Filters::default(), |filters, folder| {
            filters.entering(self, folder, |name| self.is_listed(&folder.join(name)))
        })
    }
}

impl Filters {
    /// `has` says whether the folder has an entry of that name.
    fn entering(&self, files: &Files, folder: &Path, has: impl Fn(&str) -> bool) -> Self {
        let over = |outer: Option<Arc<Filter>>, name: &str| {
            let Some(text) = files.read_text(&folder.join(name)) else { return outer };
            Some(Arc::new(Filter { folder: folder.into(), rules: gitignore::parse(&text), outer }))
        };
        let Self { mut own, mut git } = self.clone();
        if has(paths::GIT) {
            // The .gitignore files above a repository do not reach into it.
            git = over(None, ".git/info/exclude");
        }
        if has(".gitignore") {
            git = over(git, ".gitignore");
        }
        if has(".ignore") {
            own = over(own, ".ignore");
        }
        Self { own, git }
    }

    fn ignore(&self, path: &Path, is_folder: bool) -> bool {
        let nearest_first = [&self.own, &self.git]
            .into_iter()
            .flat_map(|nearest| successors(nearest.as_deref(), |filter| filter.outer.as_deref()));
        let mut verdicts = nearest_first.filter_map(|filter| {
            let verdict = filter.rules.matched(path.strip_prefix(&filter.folder).ok()?, is_folder);
            (!verdict.is_none()).then(|| verdict.is_ignore())
        });
        verdicts.next().unwrap_or(false)
    }
}
