//! The three everyday ways to write a range around one version.

use std::fmt;

use super::range::Range;
use super::set::VersionSet;
use super::term::Operator;
use super::version::Version;

/// How a range is written around its lowest version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Style {
    /// `^1.2.3`
    Caret,
    /// `~1.2.3`
    Tilde,
    /// `1.2.3`
    Exact,
}

impl Style {
    pub fn write(self, version: &Version) -> String {
        match self {
            Self::Caret => format!("^{version}"),
            Self::Tilde => format!("~{version}"),
            Self::Exact => version.to_string(),
        }
    }

    /// False if the style would be misleading: `^0.0.3` allows one version, and `^1.0.0-rc.1`
    /// allows only some prereleases.
    pub fn suits(self, version: &Version) -> bool {
        let is_pinned_caret = self == Self::Caret && (version.major, version.minor) == (0, 0);
        self == Self::Exact || !(version.is_prerelease() || is_pinned_caret)
    }

    /// The inverse of `write`, for a release. It is far cheaper than parsing a range.
    pub fn read(text: &str) -> Option<(Self, Version)> {
        let (style, numbers) = match text.as_bytes().first()? {
            b'^' => (Self::Caret, &text[1..]),
            b'~' => (Self::Tilde, &text[1..]),
            _ => (Self::Exact, text),
        };
        Some((style, Version::of_plain_numbers(numbers)?))
    }

    /// Whether `text` allows `version`, if that can be told without parsing a range. Nearly every range
    /// in a lockfile is one caret, tilde or version.
    pub fn allows(text: &str, version: &Version) -> Option<bool> {
        let (style, lowest) = Self::read(text)?;
        if version.is_prerelease() {
            return None;
        }
        Some(lowest <= *version && *version < style.upper_bound(&lowest))
    }

    /// The first release that the range around `version` leaves out.
    pub fn upper_bound(self, version: &Version) -> Version {
        match (self, version.numbers()) {
            (Self::Exact, _) | (Self::Caret, (0, 0, _)) => version.next_patch(),
            (Self::Caret, (0, _, _)) | (Self::Tilde, _) => version.next_minor(),
            (Self::Caret, _) => version.next_major(),
        }
    }

    /// What the range that `write` gives would allow.
    pub fn around(self, version: &Version) -> VersionSet {
        match self {
            Self::Exact => VersionSet::only(version),
            _ => VersionSet::between(version, &self.upper_bound(version)),
        }
    }
}

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Caret => "caret",
            Self::Tilde => "tilde",
            Self::Exact => "exact",
        })
    }
}

impl VersionSet {
    /// The narrowest style that writes exactly this set around its lowest version.
    pub fn style(&self) -> Option<Style> {
        let lowest = self.lowest()?;
        [Style::Exact, Style::Tilde, Style::Caret]
            .into_iter()
            .find(|style| style.around(lowest) == *self)
    }
}

impl Range {
    /// The style it is written in, or else the one that allows the same versions.
    pub(crate) fn style(&self) -> Option<Style> {
        match self.sole_term().map(|term| term.operator) {
            Some(Operator::Caret) => Some(Style::Caret),
            Some(Operator::Tilde) => Some(Style::Tilde),
            _ => self.set().style(),
        }
    }

    /// The text of a range for its releases from `lower_bound` on, in its own style if possible.
    pub(crate) fn with_lower_bound(&self, lower_bound: &Version) -> String {
        let mut parts = Vec::new();
        for run in self.set().releases().iter() {
            let low = if run.low <= lower_bound.release() { lower_bound } else { &run.low };
            match &run.high {
                None => parts.push(format!(">={low}")),
                Some(high) if lower_bound < high => parts.push(self.write_between(low, high)),
                Some(_) => {}
            }
        }
        if parts.is_empty() { lower_bound.to_string() } else { parts.join(" || ") }
    }

    /// Uses the range's own style if that can express the interval.
    fn write_between(&self, low: &Version, high: &Version) -> String {
        let mut styles = self.style().into_iter().chain([Style::Exact, Style::Caret, Style::Tilde]);
        match styles.find(|style| style.around(low) == VersionSet::between(low, high)) {
            Some(style) => style.write(low),
            None => format!(">={low} <{high}"),
        }
    }
}
