//! What can be said about one rule.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::glob::Glob;
use super::severity::Severity;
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
    pub packages: Option<InOrder<Ban, String>>,
    /// From a name glob to the range that it must stay within. Later entries win.
    #[cfg_attr(test, schemars(with = "Option<std::collections::BTreeMap<String, String>>"))]
    pub versions: Option<InOrder<Glob, StrictRange>>,
    /// Further groups of name globs that are released in lockstep.
    pub families: Option<Vec<Vec<Glob>>>,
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

/// An object whose order matters.
#[derive(Debug)]
pub struct InOrder<K, V>(pub Vec<(K, V)>);

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Deserialize<'de> for InOrder<K, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(PhantomData)).map(Self)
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
    pub name: Glob,
    pub versions: Option<StrictRange>,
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
