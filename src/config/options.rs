//! What can be said about one rule.

use std::borrow::Borrow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::glob::{Glob, GlobList};
use super::severity::Severity;
use crate::glob_index::GlobIndex;
use crate::phrase::quoted;
use crate::semver::{Range, Style};
use crate::specifier::split_name;

/// A severity with options.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Options {
    pub severity: Option<Severity>,
    /// The styles that pass. Fixes write the first.
    #[cfg_attr(test, schemars(length(min = 1)))]
    pub allow: Option<Vec<Style>>,
    /// From a name glob, or name@range, to the message that explains the ban.
    #[cfg_attr(test, schemars(with = "Option<std::collections::BTreeMap<String, String>>"))]
    pub packages: Option<ByName<Ban, String>>,
    /// From a name glob to the range that it must stay within. Later entries win.
    #[cfg_attr(test, schemars(with = "Option<std::collections::BTreeMap<String, String>>"))]
    pub versions: Option<ByName<Glob, StrictRange>>,
    /// Further groups of name globs that are released in lockstep.
    pub families: Option<Vec<GlobList>>,
    /// Globs for the only hosts that a lockfile may fetch from.
    pub hosts: Option<GlobList>,
    /// Globs for the packages that may be locked at one version only.
    pub names: Option<GlobList>,
}

impl Options {
    /// `allow` is replaced, because a config must be able to allow less than the one it extends.
    pub(super) fn followed_by(self, later: Self) -> Self {
        Self {
            severity: later.severity.or(self.severity),
            allow: later.allow.or(self.allow),
            // Of two bans the first counts, and of two required versions the last.
            packages: joined(later.packages, self.packages, ByName::followed_by),
            versions: joined(self.versions, later.versions, ByName::followed_by),
            families: joined(self.families, later.families, |first, second| {
                [first, second].concat()
            }),
            hosts: joined(self.hosts, later.hosts, GlobList::followed_by),
            names: joined(self.names, later.names, GlobList::followed_by),
        }
    }
}

pub(super) fn joined<T>(first: Option<T>, second: Option<T>, join: fn(T, T) -> T) -> Option<T> {
    match (first, second) {
        (Some(first), Some(second)) => Some(join(first, second)),
        (first, second) => first.or(second),
    }
}

/// Options, or just their severity.
#[derive(Debug)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct RuleSetting(pub Options);

impl<'de> Deserialize<'de> for RuleSetting {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SeverityOrOptions).map(Self)
    }
}

struct SeverityOrOptions;

impl<'de> Visitor<'de> for SeverityOrOptions {
    type Value = Options;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"off\", \"info\", \"warning\", \"error\" or an object with options")
    }

    fn visit_str<E: serde::de::Error>(self, text: &str) -> Result<Options, E> {
        let severity = Severity::deserialize(text.into_deserializer())?;
        Ok(Options { severity: Some(severity), ..Options::default() })
    }

    fn visit_map<M: MapAccess<'de>>(self, map: M) -> Result<Options, M::Error> {
        Options::deserialize(MapAccessDeserializer::new(map))
    }
}

/// An object whose keys hold a name glob, in the order written.
#[derive(Debug)]
pub struct ByName<K, V> {
    entries: Vec<(K, V)>,
    index: GlobIndex,
}

impl<K: Borrow<Glob>, V> ByName<K, V> {
    fn new(entries: Vec<(K, V)>) -> Self {
        Self { index: entries.iter().map(|(key, _)| key.borrow().text()).collect(), entries }
    }

    fn followed_by(mut self, mut later: Self) -> Self {
        self.entries.append(&mut later.entries);
        Self::new(self.entries)
    }

    /// The entries whose glob matches `name`, in order.
    pub fn matching(&self, name: &str) -> impl DoubleEndedIterator<Item = &(K, V)> {
        let mut numbers: Vec<usize> = self.index.candidates(name).collect();
        numbers.retain(|&number| self.entries[number].0.borrow().matches_name(name));
        numbers.sort_unstable();
        numbers.into_iter().map(|number| &self.entries[number])
    }
}

impl<'de, K: Deserialize<'de> + Borrow<Glob>, V: Deserialize<'de>> Deserialize<'de>
    for ByName<K, V>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(PhantomData)).map(Self::new)
    }
}

struct Entries<K, V>(PhantomData<(K, V)>);

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Visitor<'de> for Entries<K, V> {
    type Value = Vec<(K, V)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Ban {
    name: Glob,
    pub versions: Option<StrictRange>,
}

impl Borrow<Glob> for Ban {
    fn borrow(&self) -> &Glob {
        &self.name
    }
}

impl TryFrom<String> for Ban {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (name, versions) = split_name(&text);
        let versions = versions.map(|range| range.to_owned().try_into()).transpose()?;
        Ok(Self { name: name.to_owned().try_into()?, versions })
    }
}

/// A policy must not be misread the way a manifest can be.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct StrictRange(pub Range);

impl TryFrom<String> for StrictRange {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let range =
            text.parse().ok().filter(|range: &Range| range.is_strict() && !range.is_empty());
        range.map(Self).ok_or_else(|| {
            format!("{} is not a strictly valid range, or no version matches it", quoted(&text))
        })
    }
}
