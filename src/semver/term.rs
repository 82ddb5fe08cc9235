//! One word of a range, an operator and a partial version, and the comparators it represents.

use std::fmt;

use super::comparator::Comparator;
use super::partial::{Partial, Prefix};
use super::version::Version;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Equal,
    Below,
    AtMost,
    AtLeast,
    Above,
    Tilde,
    Caret,
}

/// Longer spellings first, so that the first match is the right one.
const SPELLINGS: [(&str, Operator); 9] = [
    ("^", Operator::Caret),
    ("~>", Operator::Tilde),
    ("~", Operator::Tilde),
    ("<=", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("<", Operator::Below),
    (">", Operator::Above),
    ("=", Operator::Equal),
    ("", Operator::Equal),
];

#[derive(Clone, Debug)]
pub struct Term {
    pub operator: Operator,
    pub partial: Partial,
}

impl Term {
    pub(super) fn parse(word: &str) -> Option<Self> {
        Self::parse_whole(word).or_else(|| {
            // npm deletes one stray star, with the comparison before it, and tries again.
            let (before, after) = word.split_once('*')?;
            let before = before.strip_suffix('=').unwrap_or(before);
            let before = before.strip_suffix(['<', '>']).unwrap_or(before);
            Self::parse_whole(&format!("{before}{after}")).filter(Self::is_primitive)
        })
    }

    fn parse_whole(word: &str) -> Option<Self> {
        let (operator, rest) = SPELLINGS
            .iter()
            .find_map(|&(spelling, operator)| Some((operator, word.strip_prefix(spelling)?)))?;
        let term = Self { operator, partial: Partial::parse(rest)? };
        (term.floats() || !term.partial.has_number_after_wildcard()).then_some(term)
    }

    fn floats(&self) -> bool {
        matches!(self.operator, Operator::Tilde | Operator::Caret)
    }

    /// Already a comparator, with nothing to expand.
    fn is_primitive(&self) -> bool {
        !self.floats() && self.partial.is_full()
    }

    pub(super) fn is_strict(&self) -> bool {
        if self.is_primitive() { self.partial.is_strict_version() } else { !self.partial.sloppy }
    }

    pub(super) fn is_wildcard(&self) -> bool {
        self.partial.depth() == 0 && !matches!(self.operator, Operator::Below | Operator::Above)
    }

    pub(super) fn expand(&self, include_prerelease: bool) -> Vec<Comparator> {
        let partial = &self.partial;
        let depth = self.partial.depth();

        let bounds = match (self.operator, depth) {
            (Operator::Below | Operator::Above, 0) => {
                [Some(Comparator::before(&Version::new(0, 0, 0))), None]
            }
            (_, 0) => [None, None],
            (Operator::Equal, 3) => [Some(Comparator::Exactly(partial.lower_bound())), None],
            (Operator::Below, 3) => [Some(Comparator::Below(partial.lower_bound())), None],
            (Operator::AtMost, 3) => [Some(Comparator::AtMost(partial.lower_bound())), None],
            (Operator::Above, 3) => [Some(Comparator::Above(partial.lower_bound())), None],
            (Operator::Equal, _) => [self.lower_bound(include_prerelease), self.upper_bound(depth)],
            (Operator::Below, _) => [Some(Comparator::before(&partial.lower_bound())), None],
            (Operator::AtMost, _) => [self.upper_bound(depth), None],
            (Operator::AtLeast, _) => [self.lower_bound(include_prerelease), None],
            (Operator::Above, _) => {
                [Some(opening(partial.upper_bound(depth), include_prerelease)), None]
            }
            (Operator::Tilde, _) => {
                [self.lower_bound(include_prerelease), self.upper_bound(depth.min(2))]
            }
            (Operator::Caret, _) => {
                let zeros = (0..2).take_while(|&index| partial.is_plain_zero(index)).count();
                [self.lower_bound(include_prerelease), self.upper_bound(depth.min(zeros + 1))]
            }
        };
        bounds.into_iter().flatten().collect()
    }

    /// Excludes every version that differs in the first `depth` numbers.
    fn upper_bound(&self, depth: usize) -> Option<Comparator> {
        Some(Comparator::before(&self.partial.upper_bound(depth)))
    }

    fn lower_bound(&self, include_prerelease: bool) -> Option<Comparator> {
        let partial = &self.partial;
        let lower_bound = self.partial.lower_bound();
        // npm drops the text `>=0.0.0`, which lets prereleases of 0.0.0 through.
        let respelled = partial.sloppy || (self.is_primitive() && partial.prefix != Prefix::None);
        if !include_prerelease && !respelled && lower_bound == Version::new(0, 0, 0) {
            return None;
        }
        Some(opening(lower_bound, include_prerelease && !partial.is_full()))
    }
}

/// The lower bound at `version`, or at its first prerelease.
pub(super) fn opening(version: Version, with_prereleases: bool) -> Comparator {
    Comparator::AtLeast(if with_prereleases { version.first_prerelease() } else { version })
}

/// The plain spelling: `~` for `~>`, nothing for `=`.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plainest = SPELLINGS.iter().rfind(|(_, operator)| *operator == self.operator);
        write!(f, "{}{}", plainest.map_or("", |(spelling, _)| spelling), self.partial)
    }
}
