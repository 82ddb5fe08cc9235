//! The registry's data, as one project sees it.

use std::sync::Arc;

use foldhash::HashMap;

use super::locked::LockedAdvisories;
use super::lookup::Reply;
use super::package::{Advisory, Metadata, Release};
use super::query::queried_name;
use super::settings::ReleaseAge;
use crate::semver::{Range, Version};
use crate::specifier::Specifier;
use crate::workspace::Dependency;

pub struct Answers {
    packages: HashMap<Box<str>, Arc<Metadata>>,
    /// The names that the registry does not have, each with whether it may only be hidden from this
    /// client.
    absent: HashMap<Box<str>, bool>,
    age: ReleaseAge,
    pub locked: LockedAdvisories,
    /// Every name got a complete answer, so what is not found does not exist.
    pub is_complete: bool,
}

/// A package, with the project's minimum release age.
#[derive(Clone, Copy)]
pub struct Published<'a> {
    package: &'a Metadata,
    /// A release that was published after this time is too young.
    cutoff: Option<i64>,
}

impl Answers {
    pub(super) fn new(age: ReleaseAge, is_complete: bool) -> Self {
        Self {
            packages: HashMap::default(),
            absent: HashMap::default(),
            age,
            locked: LockedAdvisories::default(),
            is_complete,
        }
    }

    pub fn with_locked(self, locked: LockedAdvisories) -> Self {
        Self { is_complete: self.is_complete && !locked.has_gaps, locked, ..self }
    }

    pub(super) fn add(&mut self, name: &str, reply: &Reply, is_anonymous: bool) {
        self.is_complete &= matches!(reply, Reply::Found(_, None) | Reply::Absent);
        match reply {
            Reply::Found(package, _) => {
                self.packages.insert(name.into(), Arc::clone(package));
            }
            Reply::Absent => {
                // A registry may hide a private package from an anonymous client, and those have scopes.
                self.absent.insert(name.into(), is_anonymous && name.starts_with('@'));
            }
            Reply::Failed(_) => {}
        }
    }

    pub fn named(&self, name: &str) -> Option<Published<'_>> {
        Some(Published { package: self.packages.get(name)?, cutoff: self.age.cutoff_for(name) })
    }

    /// Whether the exceptions to the minimum release age name single versions of the package.
    pub fn has_exempt_versions(&self, name: &str) -> bool {
        self.age.has_exempt_versions(name)
    }

    /// `Some` if the registry has no such name. The value says whether it may only be hidden from
    /// this client.
    pub fn absence_of(&self, name: &str) -> Option<bool> {
        self.absent.get(name).copied()
    }

    pub fn of(&self, entry: Dependency) -> Option<Published<'_>> {
        self.named(queried_name(entry)?)
    }
}

impl<'a> Published<'a> {
    /// Lowest first.
    pub fn releases(self) -> &'a [Release] {
        &self.package.releases
    }

    pub fn release(self, version: &Version) -> Option<&'a Release> {
        self.package.release(version)
    }

    pub fn latest(self) -> Option<&'a Release> {
        self.package.tagged("latest")
    }

    pub fn tags(self) -> impl Iterator<Item = &'a str> {
        self.package.tags.keys().map(|tag| &**tag)
    }

    /// The releases that `specifier` allows, lowest first.
    pub fn matching(self, specifier: &Specifier) -> impl DoubleEndedIterator<Item = &'a Release> {
        self.package.matching(specifier)
    }

    /// The release that an update within `range` takes: `latest` if it fits, and else the highest.
    pub fn highest_in(self, range: &Range) -> Option<&'a Release> {
        let mut candidates = self.latest().into_iter().chain(self.releases().iter().rev());
        candidates.find(|release| range.contains(&release.version) && !self.is_too_young(release))
    }

    /// The releases above `version`, up to `latest` and without prereleases.
    pub fn after(
        self,
        version: &Version,
    ) -> impl DoubleEndedIterator<Item = &'a Release> + use<'a> {
        let end = self
            .latest()
            .map_or(self.releases().len(), |latest| self.count_through(&latest.version));
        let later = self.releases().get(self.count_through(version)..end).unwrap_or_default();
        later.iter().filter(|release| !release.version.is_prerelease())
    }

    /// The number of releases up to and including `version`.
    fn count_through(self, version: &Version) -> usize {
        self.releases().partition_point(|release| release.version <= *version)
    }

    /// The advisories that cover `release`, the worst first.
    pub fn advisories_for(self, release: &'a Release) -> impl Iterator<Item = &'a Advisory> {
        self.package.advisories_of(&release.version)
    }

    pub fn has_advisories_checked(self) -> bool {
        self.package.advisories.is_some()
    }

    pub fn is_vulnerable(self, release: &'a Release) -> bool {
        self.advisories_for(release).next().is_some()
    }

    /// Whether a release is below the minimum age. As in the managers, one without a known time is
    /// old enough.
    pub fn is_too_young(self, release: &Release) -> bool {
        self.cutoff.zip(release.published).is_some_and(|(cutoff, published)| published > cutoff)
    }

    /// Whether a fix or a help may name it.
    pub fn may_offer(self, release: &Release) -> bool {
        release.deprecation.is_none() && !self.is_too_young(release)
    }

    /// What npm would install today, ignoring `engines`.
    pub fn pick(self, specifier: &Specifier) -> Option<&'a Release> {
        if specifier.tag().is_some() {
            let tagged = self.matching(specifier).next()?;
            if !self.is_too_young(tagged) {
                return Some(tagged);
            }
            let fallbacks = self.fallbacks_for(tagged);
            let latest = self
                .latest()
                .filter(|it| fallbacks.iter().any(|other| other.version == it.version));
            return latest
                .filter(|it| self.may_offer(it))
                .or_else(|| self.best_of(fallbacks.into_iter()));
        }
        let latest = self.latest().filter(|it| self.package.allows(specifier, it));
        latest.filter(|it| self.may_offer(it)).or_else(|| self.best_of(self.matching(specifier)))
    }

    /// The highest release that is old enough, and if possible not deprecated.
    fn best_of(
        self,
        releases: impl DoubleEndedIterator<Item = &'a Release>,
    ) -> Option<&'a Release> {
        let mut old_enough = releases.rev().filter(|release| !self.is_too_young(release));
        let highest = old_enough.next()?;
        if highest.deprecation.is_none() {
            return Some(highest);
        }
        old_enough.find(|release| release.deprecation.is_none()).or(Some(highest))
    }

    /// A tag that is too young falls back to lower releases, and to its own earlier prereleases.
    fn fallbacks_for(self, tagged: &Release) -> Vec<&'a Release> {
        let below = self.releases().iter().take_while(|release| release.version < tagged.version);
        below
            .filter(|release| {
                !release.version.is_prerelease()
                    || release.version.numbers() == tagged.version.numbers()
            })
            .collect()
    }

    /// The highest release up to `latest` that may be offered.
    pub fn newest_offer(self) -> Option<&'a Release> {
        self.after(&Version::new(0, 0, 0)).rfind(|release| self.may_offer(release))
    }
}
