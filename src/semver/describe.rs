//! Sets and matches in plain words.

use std::cmp::Ordering;

use super::alternative::Alternative;
use super::comparator::Comparator;
use super::intervals::Interval;
use super::range::Range;
use super::set::VersionSet;
use super::style::Style;
use super::version::Version;

/// A sentence with more clauses than this is too hard to read.
const MAX_CLAUSES: usize = 4;

impl VersionSet {
    /// The set as intervals in order, each from one version up to, not including, another. An
    /// interval with two equal ends is one version, and one with no end is open.
    pub fn outline(&self) -> Vec<(Version, Option<Version>)> {
        let mut intervals = Vec::new();
        for run in self.releases().iter() {
            let leading = self.prereleases().iter().find(|interval| {
                interval.low.numbers() == run.low.numbers() && interval.high > Some(run.low.clone())
            });
            intervals.push(match leading {
                Some(prereleases) => (prereleases.low.clone(), run.high.clone()),
                None if run.high == Some(run.low.next_patch()) => {
                    (run.low.clone(), Some(run.low.clone()))
                }
                None => (run.low.clone(), run.high.clone()),
            });
        }
        for Interval { low, high } in self.prereleases().iter() {
            if self.contains(&low.release()) {
                continue;
            }
            let is_single = *high == Some(low.successor());
            let end =
                if is_single { Some(low.clone()) } else { high.clone().min(Some(low.release())) };
            intervals.push((low.clone(), end));
        }
        intervals.sort();
        intervals
    }

    /// "0.2.3 up to, not including, 0.3.0"
    pub fn describe(&self) -> String {
        match self.single() {
            Some(version) => format!("only {version}"),
            None if self.is_empty() => "no version".to_owned(),
            None => abridge(self.outline().into_iter().map(clause).collect(), "; or "),
        }
    }

    /// A range that allows exactly the releases of the set, such as `^20.19.0 || >=22.12.0`.
    pub fn written_as_range(&self) -> Option<String> {
        let mut alternatives = Vec::new();
        for Interval { low, high } in self.releases() {
            alternatives.push(match high {
                None => format!(">={low}"),
                Some(high) if *high == Style::Caret.upper_bound(low).release() => format!("^{low}"),
                Some(high) => format!(">={low} <{high}"),
            });
        }
        if alternatives.is_empty() { None } else { Some(alternatives.join(" || ")) }
    }

    /// "1.x from 1.3.0, 2.x to 4.x": shorter than `describe`, for a part of a range.
    pub fn summarize(&self) -> String {
        let prereleases = self.prereleases().iter().map(|run| match &run.high {
            Some(high) if *high == run.low.successor() => run.low.to_string(),
            Some(high) if high.is_prerelease() && high.numbers() == run.low.numbers() => {
                format!("{} up to, not including, {high}", run.low)
            }
            _ => format!("prereleases of {}", run.low.release()),
        });
        let mut clauses: Vec<String> =
            self.releases().iter().map(summarize_run).chain(prereleases).collect();
        clauses.dedup();
        abridge(clauses, ", ")
    }
}

fn clause((from, to): (Version, Option<Version>)) -> String {
    match (to, from.numbers() == (0, 0, 0)) {
        (Some(to), _) if to == from => from.to_string(),
        (None, true) => "any version".to_owned(),
        (None, false) => format!("{from} or any later version"),
        (Some(to), true) if !from.is_prerelease() => format!("any version below {to}"),
        (Some(to), _) => format!("{from} up to, not including, {to}"),
    }
}

fn summarize_run(Interval { low, high }: &Interval) -> String {
    // The major or minor line that the run ends with, and where that line starts.
    let (last, start) = match high.as_ref().map(Version::numbers) {
        None if low.numbers() == (0, 0, 0) => return "any version".to_owned(),
        None => return format!("everything from {low} on"),
        Some((major, 0, 0)) => {
            let major = major.saturating_sub(1);
            (format!("{major}.x"), Version::new(major, 0, 0))
        }
        Some((major, minor, 0)) => {
            (format!("{major}.{}.x", minor - 1), Version::new(major, minor - 1, 0))
        }
        Some((major, minor, patch)) => {
            let last = Version::new(major, minor, patch - 1);
            (last.to_string(), last)
        }
    };
    match low.cmp(&start) {
        Ordering::Equal => last,
        Ordering::Greater => format!("{last} from {low}"),
        Ordering::Less if low.numbers() == (0, 0, 0) => format!("everything up to {last}"),
        Ordering::Less => format!("{low} to {last}"),
    }
}

fn abridge(mut clauses: Vec<String>, separator: &str) -> String {
    if clauses.len() > MAX_CLAUSES {
        let rest = clauses.split_off(MAX_CLAUSES - 1);
        clauses.push(format!("{} more", rest.len()));
    }
    clauses.join(separator)
}

impl Range {
    /// Why `version` does or does not match.
    pub(crate) fn reason(&self, version: &Version) -> String {
        let alternatives = self.in_force();
        if let Some(matching) =
            alternatives.iter().find(|alternative| alternative.set.contains(version))
        {
            let held: Vec<String> = matching.comparators.iter().map(bound).collect();
            return if held.is_empty() {
                "the range sets no bound".to_owned()
            } else {
                format!("it is {}", abridge(held, " and "))
            };
        }
        let broken: Option<Vec<String>> =
            alternatives.iter().map(|alternative| broken_bound(alternative, version)).collect();
        match broken {
            Some(bounds) => format!("it is not {}", abridge(bounds, ", nor ")),
            None => format!(
                "it is within the bounds, but a prerelease matches only when the range names a \
                 prerelease of the same {}",
                version.release()
            ),
        }
    }
}

fn broken_bound(alternative: &Alternative, version: &Version) -> Option<String> {
    alternative
        .comparators
        .iter()
        .find(|comparator| !comparator.interval().contains(version))
        .map(bound)
}

fn bound(comparator: &Comparator) -> String {
    match comparator {
        Comparator::Below(version) => format!("below {version}"),
        Comparator::AtMost(version) => format!("at most {version}"),
        Comparator::Exactly(version) => format!("exactly {version}"),
        Comparator::AtLeast(version) => format!("at least {version}"),
        Comparator::Above(version) => format!("above {version}"),
    }
}
