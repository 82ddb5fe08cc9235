//! Globs for names, folders and fields.

use globset::{GlobBuilder, GlobMatcher};
use serde::Deserialize;

use crate::glob_index::GlobIndex;
use crate::phrase::{nearest, quoted};
use crate::workspace::Field;

/// A glob. In a list, a glob that starts with ! excludes matches of the earlier ones.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "String"))]
#[serde(try_from = "String")]
pub struct Glob {
    text: String,
    is_negation: bool,
    /// For names, where `*` crosses the slash of a scope, and for folders, where it does not.
    /// Plain text needs neither.
    matchers: Option<(GlobMatcher, GlobMatcher)>,
}

impl Glob {
    pub fn matches_name(&self, name: &str) -> bool {
        self.matchers.as_ref().map_or(self.text == name, |(names, _)| names.is_match(name))
    }

    /// `a/**` matches `a` itself too.
    fn matches_folder(&self, folder: &str) -> bool {
        self.matchers.as_ref().map_or(self.text == folder, |(_, folders)| {
            folders.is_match(folder)
                || (self.text.ends_with("/**") && folders.is_match(format!("{folder}/.")))
        })
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }
}

/// Globs in order: the last one that matches decides.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "Vec<Glob>", inline))]
#[serde(from = "Vec<Glob>")]
pub struct GlobList {
    globs: Vec<Glob>,
    index: GlobIndex,
}

impl GlobList {
    pub fn takes_name(&self, name: &str) -> bool {
        self.takes(&[name], &[])
    }

    /// Whether the list selects something that has any of these names and folders.
    pub fn takes(&self, names: &[&str], folders: &[&str]) -> bool {
        let by_name = self.last_match(names, Glob::matches_name);
        let by_folder = self.last_match(folders, Glob::matches_folder);
        match by_name.max(by_folder) {
            Some(nth) => !self.globs[nth].is_negation,
            None => self.starts_from_all(),
        }
    }

    /// The position of the last glob that matches one of the texts.
    fn last_match(&self, texts: &[&str], matches: fn(&Glob, &str) -> bool) -> Option<usize> {
        let matching = texts.iter().flat_map(|text| {
            self.index.candidates(text).filter(move |&nth| matches(&self.globs[nth], text))
        });
        matching.max()
    }

    /// The globs of which one must match, or `None` if the list also selects what no glob matches.
    pub fn required(&self) -> Option<impl Iterator<Item = &str>> {
        let positive = self.globs.iter().filter(|glob| !glob.is_negation);
        (!self.starts_from_all()).then(|| positive.map(Glob::text))
    }

    fn starts_from_all(&self) -> bool {
        self.globs.first().is_some_and(|first| first.is_negation)
    }

    pub fn followed_by(self, later: Self) -> Self {
        [self.globs, later.globs].concat().into()
    }
}

impl From<Vec<Glob>> for GlobList {
    fn from(globs: Vec<Glob>) -> Self {
        Self { index: globs.iter().map(Glob::text).collect(), globs }
    }
}

/// A backslash is Windows' separator, unless it escapes a character that no name starts with.
pub(super) fn with_slashes(pattern: &str) -> String {
    let mut slashed = String::with_capacity(pattern.len());
    for (at, character) in pattern.char_indices() {
        let is_separator =
            character == '\\' && !pattern[at + 1..].starts_with(['[', ']', '#', '!', ' ', '?']);
        slashed.push(if is_separator { '/' } else { character });
    }
    slashed
}

impl TryFrom<String> for Glob {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        let written = with_slashes(&written);
        let body = written.strip_prefix('!').unwrap_or(&written);
        let text = body.trim_end_matches('/').trim_start_matches("./");
        let is_plain = !text.contains(['*', '?', '[', '{']);
        let matchers =
            if is_plain { None } else { Some((compile(text, false)?, compile(text, true)?)) };
        Ok(Self { text: text.to_owned(), is_negation: body.len() < written.len(), matchers })
    }
}

fn compile(text: &str, is_folder: bool) -> Result<globset::GlobMatcher, String> {
    let glob = GlobBuilder::new(text).literal_separator(is_folder).build();

    // A set reports a pattern that is too large to compile, where a lone matcher panics.
    let checked = glob.and_then(|glob| globset::GlobSet::new([&glob]).map(|_| glob));
    match checked {
        Ok(glob) => Ok(glob.compile_matcher()),
        Err(error) => Err(format!("{} is not a valid glob: {}", quoted(text), error.kind())),
    }
}

impl std::str::FromStr for Glob {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.to_owned().try_into()
    }
}

/// A field, such as devDependencies, overrides or catalog, or a glob for several.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "String"))]
#[serde(try_from = "String")]
pub struct FieldGlob(Glob);

impl FieldGlob {
    /// Whether `list` selects a field that has these names. There are too few fields to index.
    pub(super) fn takes(list: &[Self], names: &[Option<&str>]) -> bool {
        let last =
            list.iter().rfind(|glob| names.iter().flatten().any(|name| glob.0.matches_name(name)));
        last.map_or(list.first().is_some_and(|first| first.0.is_negation), |glob| {
            !glob.0.is_negation
        })
    }
}

impl TryFrom<String> for FieldGlob {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let glob = Glob::try_from(text)?;
        let others =
            [Field::Override, Field::Catalog, Field::Extension, Field::Engines].map(Field::name);
        let sections = [
            "resolutions",
            "pnpm.overrides",
            "globalOverrides",
            "peerDependenciesMeta",
            "bundleDependencies",
            "patchedDependencies",
            "pnpm.patchedDependencies",
            "pnpm.packageExtensions",
            "imports",
        ];
        let known = Field::OF_PACKAGES.map(Field::name).into_iter().chain(others).chain(sections);
        if glob.text.starts_with("catalogs") || known.clone().any(|name| glob.matches_name(name)) {
            return Ok(Self(glob));
        }
        let suggestion =
            nearest(&glob.text, known).map(|meant| format!("; did you mean `{meant}`?"));
        Err(format!("{} matches no field{}", quoted(&glob.text), suggestion.unwrap_or_default()))
    }
}

impl std::str::FromStr for FieldGlob {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.to_owned().try_into()
    }
}
