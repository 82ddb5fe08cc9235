//! Whether git is told to ignore a path, which marks it as something that a build makes.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::Workspace;
use super::files::read_text;

/// Each folder's .gitignore, read on the first question.
pub(super) type Gitignores = Mutex<HashMap<PathBuf, Gitignore>>;

impl Workspace {
    /// `path` need not exist. Only .gitignore files count, since they are the same on every machine.
    pub fn is_gitignored(&self, path: &Path, is_folder: bool) -> bool {
        let mut known = self.gitignores.lock().unwrap_or_else(PoisonError::into_inner);
        let folders =
            path.ancestors().skip(1).take_while(|it| it.starts_with(&self.surroundings.top));
        let mut verdicts = folders.filter_map(|folder| {
            let rules = known.entry(folder.to_owned()).or_insert_with(|| read(folder));
            let verdict =
                rules.matched_path_or_any_parents(path.strip_prefix(folder).ok()?, is_folder);
            (!verdict.is_none()).then(|| verdict.is_ignore())
        });
        verdicts.next().unwrap_or(false)
    }
}

fn read(folder: &Path) -> Gitignore {
    let mut builder = GitignoreBuilder::new(".");
    for line in read_text(&folder.join(".gitignore")).unwrap_or_default().lines() {
        // Git passes over a line that is no pattern.
        builder.add_line(None, line).ok();
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}
