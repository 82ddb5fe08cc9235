//! The exact set of versions that a range allows.

use super::comparator::Comparator;
use super::intervals::{Interval, Intervals};
use super::version::Version;

/// npm's prerelease rule leaves gaps in a range: `^1.0.0` has 1.1.0 and 1.2.0, but not 1.2.0-rc.1
/// between them. Stored separately, releases and prereleases are both plain intervals.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct VersionSet {
    /// Bounds are releases, and only releases count.
    releases: Intervals,
    /// Bounds are prereleases, and only prereleases count.
    prereleases: Intervals,
}

impl VersionSet {
    pub(super) fn satisfying(comparators: &[Comparator], include_prerelease: bool) -> Self {
        let bounds = comparators
            .iter()
            .fold(Interval::everything(), |bounds, next| bounds.overlap(&next.interval()));
        let open = bounds.map(|v| if v.is_prerelease() { v.clone() } else { v.successor() });
        let prereleases = if include_prerelease {
            [open].into_iter().collect()
        } else {
            // A prerelease counts only beside a comparator that names one with the same numbers.
            let named = comparators.iter().map(Comparator::version).filter(|v| v.is_prerelease());

            named.map(|version| prereleases_of(version).overlap(&open)).collect()
        };
        Self { releases: [bounds.map(Version::release)].into_iter().collect(), prereleases }
    }

    /// What `*` allows.
    pub fn all_releases() -> Self {
        Self::satisfying(&[], false)
    }

    pub fn only(version: &Version) -> Self {
        Self::satisfying(&[Comparator::Exactly(version.clone())], false)
    }

    /// What `>=low <high-0` allows.
    pub fn between(low: &Version, high: &Version) -> Self {
        Self::satisfying(&[Comparator::AtLeast(low.clone()), Comparator::before(high)], false)
    }

    pub fn union<'a>(sets: impl Iterator<Item = &'a Self> + Clone) -> Self {
        Self {
            releases: sets.clone().flat_map(Self::releases).cloned().collect(),
            prereleases: sets.flat_map(Self::prereleases).cloned().collect(),
        }
    }

    /// The versions that are in all of `sets`.
    pub fn common<'a>(sets: impl Iterator<Item = &'a Self>) -> Self {
        Self::common_of(&sets.collect::<Vec<_>>())
    }

    /// The intersection of all the sets. It is computed by halves, because each set can add a gap
    /// that every later step would have to copy.
    fn common_of(sets: &[&Self]) -> Self {
        match sets {
            [] => Self::default(),
            [only] => (*only).clone(),
            _ => {
                let (first, second) = sets.split_at(sets.len() / 2);
                Self::common_of(first).intersection(&Self::common_of(second))
            }
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self {
            releases: self.releases.intersection(&other.releases),
            prereleases: self.prereleases.intersection(&other.prereleases),
        }
    }

    /// The versions that are in it and not in `other`.
    pub fn without(&self, other: &Self) -> Self {
        let zero = Version::new(0, 0, 0);
        let prereleases = other.prereleases.complement(zero.first_prerelease());
        self.intersection(&Self { releases: other.releases.complement(zero), prereleases })
    }

    pub fn releases(&self) -> &[Interval] {
        self.releases.as_slice()
    }

    pub fn prereleases(&self) -> &[Interval] {
        self.prereleases.as_slice()
    }

    pub fn contains(&self, version: &Version) -> bool {
        if version.is_prerelease() { &self.prereleases } else { &self.releases }.contains(version)
    }

    pub fn is_empty(&self) -> bool {
        self.releases().is_empty() && self.prereleases().is_empty()
    }

    pub fn is_bounded(&self) -> bool {
        ends(self.releases()) && ends(self.prereleases())
    }

    pub fn lowest(&self) -> Option<&Version> {
        let firsts = self.releases().first().into_iter().chain(self.prereleases().first());
        firsts.map(|interval| &interval.low).min()
    }

    /// The one version in the set, if there is just one.
    pub fn single(&self) -> Option<&Version> {
        let (interval, next) = match (self.releases(), self.prereleases()) {
            ([only], []) => (only, only.low.next_patch()),
            ([], [only]) => (only, only.low.successor()),
            _ => return None,
        };
        (interval.high == Some(next)).then_some(&interval.low)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.releases.intersects(&other.releases) || self.prereleases.intersects(&other.prereleases)
    }

    pub fn is_subset_of(&self, other: &Self) -> bool {
        self.releases.is_subset_of(&other.releases)
            && self.prereleases.is_subset_of(&other.prereleases)
    }
}

fn ends(intervals: &[Interval]) -> bool {
    intervals.last().is_none_or(|last| last.high.is_some())
}

/// Every prerelease with the numbers of `version`.
fn prereleases_of(version: &Version) -> Interval {
    Interval { low: version.first_prerelease(), high: Some(version.release().successor()) }
}
