//! Tells whether .gitignore files exclude a path.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

pub const GITIGNORE: &str = ".gitignore";
/// A file in the same syntax, which search tools read and git does not.
pub const IGNORE: &str = ".ignore";

/// The .gitignore of each folder, read when it is first needed.
#[derive(Debug, Default)]
pub struct Gitignores(Mutex<HashMap<PathBuf, Gitignore>>);

impl Gitignores {
    /// `path` need not exist. Only the .gitignore files from `top` down count, because they are the
    /// same on every machine.
    pub fn ignore(
        &self,
        top: &Path,
        path: &Path,
        is_folder: bool,
        read: impl Fn(&Path) -> Option<String>,
    ) -> bool {
        let mut by_folder = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for folder in path.ancestors().skip(1).take_while(|folder| folder.starts_with(top)) {
            let patterns = by_folder
                .entry(folder.to_owned())
                .or_insert_with(|| parse(&read(&folder.join(GITIGNORE)).unwrap_or_default()));
            let relative = path.strip_prefix(folder).unwrap_or(path);
            let verdict = patterns.matched_path_or_any_parents(relative, is_folder);
            if !verdict.is_none() {
                return verdict.is_ignore();
            }
        }
        false
    }
}

/// The result matches paths that are relative to the file's folder.
pub(super) fn parse(text: &str) -> Gitignore {
    let mut builder = GitignoreBuilder::new(".");
    for line in text.lines() {
        // Git skips a line that is not a valid pattern.
        builder.add_line(None, line).ok();
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}
