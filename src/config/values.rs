//! The kinds of value that the options of several rules have.

use std::borrow::Borrow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::glob::Glob;
use crate::glob_index::GlobIndex;
use crate::phrase::quoted;
use crate::semver::Range;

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

    pub fn followed_by(mut self, mut later: Self) -> Self {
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
        deserializer.deserialize_map(EntriesVisitor(PhantomData)).map(Self::new)
    }
}

struct EntriesVisitor<K, V>(PhantomData<(K, V)>);

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Visitor<'de> for EntriesVisitor<K, V> {
    type Value = Vec<(K, V)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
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
