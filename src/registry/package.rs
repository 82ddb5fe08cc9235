//! A package as its registry has it. The cache stores these types.

use std::collections::BTreeMap;
use std::ops;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::semver::{Range, Version};
use crate::specifier::Specifier;
use crate::url;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Metadata {
    /// Lowest first.
    pub(super) releases: Vec<Release>,
    pub(super) tags: BTreeMap<Box<str>, Tagged>,
    /// When anything about it last changed. Times are Unix seconds.
    pub(super) modified: Option<i64>,
    /// The releases carry all the publication times that the registry knows.
    pub(super) has_times: bool,
    /// The releases carry their dependencies.
    #[serde(default)]
    pub(super) has_dependencies: bool,
    /// `None` if they were not requested, or could not be fetched.
    pub(super) advisories: Option<Vec<Advisory>>,
    /// For each release, the positions of its advisories. It is built on first use.
    #[serde(skip)]
    pub(super) advisories_by_release: OnceLock<Vec<Vec<u32>>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Release {
    #[serde(with = "as_text")]
    pub version: Version,
    /// The publisher's note.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub deprecation: Option<Box<str>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) published: Option<i64>,
    /// The specifier of each dependency and peer. They take much space, so they are kept on request.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dependencies: Option<BTreeMap<Box<str>, Box<str>>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Advisory {
    /// The registry's own id.
    #[serde(default)]
    pub(super) number: Box<str>,
    pub title: Box<str>,
    pub severity: Box<str>,
    pub url: Box<str>,
    #[serde(serialize_with = "write_range", deserialize_with = "read_range")]
    pub(super) range: Range,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Tagged(#[serde(with = "as_text")] pub Version);

impl Metadata {
    pub(super) fn release(&self, version: &Version) -> Option<&Release> {
        let found = self.releases.binary_search_by(|release| release.version.cmp(version));
        self.releases.get(found.ok()?)
    }

    pub(super) fn tagged(&self, tag: &str) -> Option<&Release> {
        self.release(&self.tags.get(tag)?.0)
    }

    /// The releases that `specifier` allows, lowest first.
    pub(super) fn matching<'m>(
        &'m self,
        specifier: &Specifier,
    ) -> impl DoubleEndedIterator<Item = &'m Release> {
        let candidates = match specifier.range() {
            Some(range) => &self.releases[self.positions_around(range)],
            None => {
                let tagged = specifier.tag().and_then(|tag| self.tagged(tag));
                tagged.map_or(&[][..], std::slice::from_ref)
            }
        };
        candidates.iter().filter(|release| self.allows(specifier, release))
    }

    pub(super) fn allows(&self, specifier: &Specifier, release: &Release) -> bool {
        let tag = match specifier.range() {
            Some(range) if range.contains(&release.version) => return true,
            // `*` accepts `latest` even if that is a prerelease.
            Some(range) if is_star(range) => "latest",
            Some(_) => return false,
            None => specifier.tag().unwrap_or_default(),
        };
        self.tags.get(tag).is_some_and(|tagged| tagged.0 == release.version)
    }

    /// The worst comes first.
    pub(super) fn advisories_of(
        &self,
        version: &Version,
    ) -> impl Iterator<Item = &Advisory> + use<'_> {
        let all = self.advisories.as_deref().unwrap_or_default();
        let by_release = self.advisories_by_release.get_or_init(|| self.index_advisories(all));
        let release = self.releases.binary_search_by(|release| release.version.cmp(version));
        let positions = release.map_or(&[][..], |release| &by_release[release]);
        positions.iter().map(move |&position| &all[position as usize])
    }

    fn index_advisories(&self, advisories: &[Advisory]) -> Vec<Vec<u32>> {
        let mut by_release = vec![Vec::new(); self.releases.len()];
        for (position, advisory) in (0..).zip(advisories) {
            for release in self.positions_around(&advisory.range) {
                if advisory.affects(&self.releases[release].version) {
                    by_release[release].push(position);
                }
            }
        }
        by_release
    }

    /// The positions of the releases between the bounds of `range`. A package can have thousands.
    fn positions_around(&self, range: &Range) -> ops::Range<usize> {
        if is_star(range) {
            return 0..self.releases.len();
        }
        let set = range.set();
        let start = self.releases.partition_point(|it| Some(&it.version) < range.lowest());
        let mut end = start;
        for last in [set.releases().last(), set.prereleases().last()].into_iter().flatten() {
            let high = last.high.as_ref();
            end = end.max(
                self.releases.partition_point(|it| high.is_none_or(|high| it.version < *high)),
            );
        }
        start..end
    }
}

fn is_star(range: &Range) -> bool {
    matches!(range.text().trim(), "*" | "")
}

impl Advisory {
    pub fn affects(&self, version: &Version) -> bool {
        self.range.contains(version)
    }

    /// The end of the URL, which is the GHSA id on the public registry, or else the registry's own id.
    pub fn id(&self) -> String {
        let last = url::without_query(&self.url).trim_end_matches('/').rsplit('/').next();
        let ids = [last.unwrap_or_default(), &self.number, &self.title];
        ids.into_iter().find(|id| !id.is_empty()).unwrap_or_default().to_owned()
    }

    pub fn has_id(&self, id: &str) -> bool {
        !id.is_empty()
            && (*id == *self.number || *id == *self.url || id.eq_ignore_ascii_case(&self.id()))
    }

    /// The severity as a number, where higher is worse.
    pub(super) fn rank(&self) -> Option<usize> {
        ["low", "moderate", "high", "critical"]
            .iter()
            .position(|severity| *severity == &*self.severity)
    }
}

fn write_range<S: serde::Serializer>(range: &Range, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(range.text())
}

fn read_range<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Range, D::Error> {
    as_text::deserialize(deserializer).map(|range: Range| range.including_prereleases())
}

/// Keeps serde out of the public types.
mod as_text {
    use std::fmt::Display;
    use std::str::FromStr;

    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(
        value: &impl Display,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.collect_str(value)
    }

    pub fn deserialize<'de, T: FromStr<Err: Display>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}
