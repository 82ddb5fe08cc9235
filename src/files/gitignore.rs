//! Whether git is told to ignore a path.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// Each folder's .gitignore, read on the first question.
#[derive(Debug, Default)]
pub struct Gitignores(Mutex<HashMap<PathBuf, Gitignore>>);

impl Gitignores {
    /// `path` need not exist. Only the .gitignore files from `top` down count, since they are the
    /// same on every machine.
    pub fn ignore(
        &self,
        top: &Path,
        path: &Path,
        is_folder: bool,
        read: impl Fn(&Path) -> Option<String>,
    ) -> bool {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let folders = path.ancestors().skip(1).take_while(|folder| folder.starts_with(top));
        let mut verdicts = folders.filter_map(|folder| {
            let rules = known
                .entry(folder.to_owned())
                .or_insert_with(|| parse(&read(&folder.join(".gitignore")).unwrap_or_default()));
            let verdict =
                rules.matched_path_or_any_parents(path.strip_prefix(folder).ok()?, is_folder);
            (!verdict.is_none()).then(|| verdict.is_ignore())
        });
        verdicts.next().unwrap_or(false)
    }
}

/// The result matches paths that are relative to the file's folder.
pub(super) fn parse(text: &str) -> Gitignore {
    let mut builder = GitignoreBuilder::new(".");
    for line in text.lines() {
        // Git passes over a line that is no pattern.
        builder.add_line(None, line).ok();
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}
