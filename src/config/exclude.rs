//! `exclude` and `--exclude`, which use .gitignore syntax.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;

use super::glob::with_slashes;
use crate::files::paths;
use crate::phrase::quoted;

/// A line of a .gitignore.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "String"))]
#[serde(try_from = "String")]
pub struct ExcludePattern(String);

impl TryFrom<String> for ExcludePattern {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let text = with_slashes(&text);
        let pattern = Self(text.strip_prefix("./").map_or(text.clone(), |rest| format!("/{rest}")));
        match compile(std::slice::from_ref(&pattern)) {
            Ok(_) => Ok(pattern),
            Err(ignore::Error::Glob { err, .. }) => {
                Err(format!("{} is not a valid glob: {err}", quoted(&text)))
            }
            Err(error) => Err(error.to_string()),
        }
    }
}

impl std::str::FromStr for ExcludePattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.to_owned().try_into()
    }
}

#[derive(Debug, Default)]
pub struct Excludes {
    base: PathBuf,
    matcher: Option<Gitignore>,
}

impl Excludes {
    pub fn new(base: &Path, patterns: &[ExcludePattern]) -> Self {
        let matcher = (!patterns.is_empty()).then(|| compile(patterns).ok()).flatten();
        Self { base: base.to_owned(), matcher }
    }

    pub fn covers(&self, file: &Path) -> bool {
        self.matcher.as_ref().is_some_and(|matcher| {
            let relative = PathBuf::from(paths::relative(&self.base, file));
            !relative.has_root() && matcher.matched_path_or_any_parents(relative, false).is_ignore()
        })
    }
}

fn compile(patterns: &[ExcludePattern]) -> Result<Gitignore, ignore::Error> {
    let mut builder = GitignoreBuilder::new(".");
    builder.allow_unclosed_class(false);
    for pattern in patterns {
        builder.add_line(None, &pattern.0)?;
    }
    builder.build()
}
