//! Sorted, disjoint, half-open intervals of versions.

use super::version::Version;

/// From `low` up to, not including, `high`; without `high` there is no end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: Version,
    pub high: Option<Version>,
}

impl Interval {
    pub(super) fn everything() -> Self {
        Self { low: Version::new(0, 0, 0).first_prerelease(), high: None }
    }

    fn ends_after(&self, version: &Version) -> bool {
        self.high.as_ref().is_none_or(|high| version < high)
    }

    fn ends_later_than(&self, other: &Self) -> bool {
        other.high.as_ref().is_some_and(|high| self.ends_after(high))
    }

    pub(super) fn contains(&self, version: &Version) -> bool {
        self.low <= *version && self.ends_after(version)
    }

    pub(super) fn overlap(&self, other: &Self) -> Self {
        let shorter = if self.ends_later_than(other) { other } else { self };
        Self { low: (&self.low).max(&other.low).clone(), high: shorter.high.clone() }
    }

    pub(super) fn map(&self, bound: impl Fn(&Version) -> Version) -> Self {
        Self { low: bound(&self.low), high: self.high.as_ref().map(bound) }
    }
}

/// No interval is empty and no two touch, so equal sets are equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Intervals(Vec<Interval>);

impl Intervals {
    pub fn as_slice(&self) -> &[Interval] {
        &self.0
    }

    /// The first interval that reaches past `version`.
    fn at(&self, version: &Version) -> Option<&Interval> {
        self.0.get(self.0.partition_point(|interval| !interval.ends_after(version)))
    }

    pub fn contains(&self, version: &Version) -> bool {
        self.at(version).is_some_and(|interval| interval.contains(version))
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.0
            .iter()
            .any(|ours| other.at(&ours.low).is_some_and(|interval| ours.ends_after(&interval.low)))
    }

    pub fn is_subset_of(&self, other: &Self) -> bool {
        self.0.iter().all(|ours| {
            other
                .at(&ours.low)
                .is_some_and(|interval| interval.low <= ours.low && !ours.ends_later_than(interval))
        })
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let overlaps = self.0.iter().flat_map(|ours| {
            let first = other.0.partition_point(|theirs| !theirs.ends_after(&ours.low));
            let reached = other.0[first..].iter().take_while(|theirs| ours.ends_after(&theirs.low));
            reached.map(|theirs| ours.overlap(theirs))
        });
        overlaps.collect()
    }

    /// Everything from `lower_bound` on that is not in it.
    pub fn complement(&self, lower_bound: Version) -> Self {
        let lows = [Some(lower_bound)]
            .into_iter()
            .chain(self.0.iter().map(|interval| interval.high.clone()));
        let highs = self.0.iter().map(|interval| Some(interval.low.clone())).chain([None]);
        lows.zip(highs).filter_map(|(low, high)| Some(Interval { low: low?, high })).collect()
    }
}

impl FromIterator<Interval> for Intervals {
    fn from_iter<I: IntoIterator<Item = Interval>>(intervals: I) -> Self {
        let mut sorted: Vec<Interval> =
            intervals.into_iter().filter(|interval| interval.ends_after(&interval.low)).collect();
        sorted.sort_by(|a, b| a.low.cmp(&b.low));
        sorted.dedup_by(|next, kept| {
            let touches = kept.high.as_ref().is_none_or(|high| next.low <= *high);
            if touches && next.ends_later_than(kept) {
                kept.high = next.high.take();
            }
            touches
        });
        sorted.shrink_to_fit();
        Self(sorted)
    }
}
