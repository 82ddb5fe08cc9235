//! Globs for names, folders and fields.

use globset::{GlobBuilder, GlobMatcher};
use serde::Deserialize;

use crate::phrase::{nearest, quoted};
use crate::workspace::Field;

/// A glob. In a list, one that starts with ! takes away from those before it.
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
    pub fn matches_folder(&self, folder: &str) -> bool {
        self.matchers.as_ref().map_or(self.text == folder, |(_, folders)| {
            folders.is_match(folder)
                || (self.text.ends_with("/**") && folders.is_match(format!("{folder}/.")))
        })
    }

    /// `folder` is empty for the folder that globs start from, which `.` stands for.
    pub fn matches_folder_or_parent(&self, folder: &str) -> bool {
        let parents = folder.match_indices('/').map(|(at, _)| &folder[..at]);
        match folder {
            "" => self.text == ".",
            _ => parents.chain([folder]).any(|it| self.matches_folder(it)),
        }
    }

    /// Whether a list takes what `matches` is asked about: its last matching glob decides.
    pub fn takes<'g>(
        list: impl DoubleEndedIterator<Item = &'g Self> + Clone,
        matches: impl Fn(&Self) -> bool,
    ) -> bool {
        let starts_from_all = list.clone().next().is_some_and(|first| first.is_negation);
        list.rev().find(|glob| matches(glob)).map_or(starts_from_all, |glob| !glob.is_negation)
    }
}

impl TryFrom<String> for Glob {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        let body = written.strip_prefix('!').unwrap_or(&written);
        let text = body.trim_end_matches('/').trim_start_matches("./");
        let compile = |is_folder: bool| {
            let glob = GlobBuilder::new(text).literal_separator(is_folder).build();
            let invalid =
                |error: globset::Error| format!("{} is not a glob: {}", quoted(text), error.kind());
            // A set reports a pattern that is too large to compile, where a lone matcher panics.
            let checked = glob.and_then(|it| globset::GlobSet::new([&it]).map(|_| it));
            checked.map(|glob| glob.compile_matcher()).map_err(invalid)
        };
        let is_plain = !text.contains(['*', '?', '[', '{']);
        let matchers = if is_plain { None } else { Some((compile(false)?, compile(true)?)) };
        Ok(Self { text: text.to_owned(), is_negation: body.len() < written.len(), matchers })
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
pub struct FieldGlob(pub Glob);

impl TryFrom<String> for FieldGlob {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let glob = Glob::try_from(text)?;
        let others = [Field::Override, Field::Catalog, Field::Engines].map(Field::name);
        let sections = [
            "resolutions",
            "pnpm.overrides",
            "globalOverrides",
            "peerDependenciesMeta",
            "bundleDependencies",
        ];
        let known = Field::OF_PACKAGES.map(Field::name).into_iter().chain(others).chain(sections);
        if glob.text.starts_with("catalogs") || known.clone().any(|name| glob.matches_name(name)) {
            return Ok(Self(glob));
        }
        let suggestion = nearest(&glob.text, known).map(|it| format!("; did you mean `{it}`?"));
        Err(format!("{} matches no field{}", quoted(&glob.text), suggestion.unwrap_or_default()))
    }
}

impl std::str::FromStr for FieldGlob {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.to_owned().try_into()
    }
}
