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
pub struct Gitignores(Mutex<HashMap<PathBuf, IgnoreFile>>);

/// Compiling a whole file takes milliseconds. So for the first paths, only the few lines that could
/// match are compiled.
#[derive(Debug)]
struct IgnoreFile {
    text: String,
    queries: usize,
    whole: Option<Gitignore>,
}

const MAX_PARTIAL_QUERIES: usize = 100;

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
            let file = by_folder.entry(folder.to_owned()).or_insert_with(|| {
                let text = read(&folder.join(GITIGNORE)).unwrap_or_default();
                IgnoreFile { text, queries: 0, whole: None }
            });
            let relative = path.strip_prefix(folder).unwrap_or(path);
            if let Some(is_ignored) = file.verdict(relative, is_folder) {
                return is_ignored;
            }
        }
        false
    }
}

impl IgnoreFile {
    /// `None` if no line matches.
    fn verdict(&mut self, path: &Path, is_folder: bool) -> Option<bool> {
        self.queries += 1;
        let partial;
        let patterns = if self.queries > MAX_PARTIAL_QUERIES {
            self.whole.get_or_insert_with(|| parse(&self.text))
        } else {
            let name = path.to_string_lossy();
            let lines: Vec<&str> =
                self.text.lines().filter(|line| may_match(line, &name)).collect();
            if lines.is_empty() {
                return None;
            }
            partial = parse(&lines.join("\n"));
            &partial
        };
        let verdict = patterns.matched_path_or_any_parents(path, is_folder);
        if verdict.is_none() { None } else { Some(verdict.is_ignore()) }
    }
}

/// Every word before the first bracket of a pattern has to occur in the path.
fn may_match(line: &str, path: &str) -> bool {
    let plain = line.split(['[', '{']).next().unwrap_or_default();
    let mut words = plain.split(|character: char| !character.is_ascii_alphanumeric());
    !line.is_empty() && !line.starts_with('#') && words.all(|word| path.contains(word))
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
