//! A whole range: its alternatives, the words that the parser dropped, and the versions that it
//! allows.

use std::fmt;
use std::str::FromStr;

use super::alternative::Alternative;
use super::error::{ErrorKind, ParseError};
use super::set::VersionSet;
use super::term::{Operator, Term};
use super::version::Version;
use super::words::trim;
use crate::span::Span;

/// An npm version range, evaluated as the set of versions it allows. Parsing is loose, as it is
/// when npm installs, and two ranges are equal when they allow the same versions.
///
/// ```
/// use rangelint::Range;
///
/// let caret: Range = "^0.2.3".parse()?;
/// assert!(caret.contains(&"0.2.9".parse()?));
/// assert!(!caret.contains(&"0.3.0".parse()?));
/// assert_eq!(caret, "~0.2.3".parse()?);
/// assert!(">=2.0.1 <=1.7.3".parse::<Range>()?.is_empty());
/// # Ok::<(), rangelint::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Range {
    text: Box<str>,
    alternatives: Vec<Alternative>,
    dropped: Vec<Span>,
    set: VersionSet,
}

impl Range {
    /// The same range under npm's `includePrerelease` option.
    #[must_use]
    pub fn including_prereleases(&self) -> Self {
        let alternatives = self
            .alternatives
            .iter()
            .map(|alternative| alternative.clone().expanded(true))
            .collect();
        Self::new(&self.text, alternatives, self.dropped.clone())
    }

    fn new(text: &str, mut alternatives: Vec<Alternative>, dropped: Vec<Span>) -> Self {
        alternatives.shrink_to_fit();
        let mut range = Self { text: text.into(), alternatives, dropped, set: Default::default() };
        range.set = VersionSet::union(range.in_force().iter().map(|alternative| &alternative.set));
        range
    }

    /// A `*` replaces the other alternatives, and so also the prereleases that they name.
    pub(super) fn in_force(&self) -> &[Alternative] {
        let star = self.alternatives.iter().find(|alternative| alternative.comparators.is_empty());
        star.map_or(&self.alternatives, std::slice::from_ref)
    }

    /// Whether npm would accept `version` for this range.
    pub fn contains(&self, version: &Version) -> bool {
        self.set.contains(version)
    }

    /// Whether no version can match.
    pub fn is_empty(&self) -> bool {
        self.set.is_empty()
    }

    /// Whether some version is above all that match.
    pub fn is_bounded(&self) -> bool {
        self.set.is_bounded()
    }

    /// The lowest version that matches.
    pub fn lowest(&self) -> Option<&Version> {
        self.set.lowest()
    }

    /// Whether some version matches both ranges.
    pub fn intersects(&self, other: &Self) -> bool {
        self.set.intersects(&other.set)
    }

    /// Whether every version that matches this range matches `other` too.
    pub fn is_subset_of(&self, other: &Self) -> bool {
        self.set.is_subset_of(&other.set)
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn set(&self) -> &VersionSet {
        &self.set
    }

    pub(crate) fn alternatives(&self) -> &[Alternative] {
        &self.alternatives
    }

    /// The words that loose parsing dropped.
    pub(crate) fn dropped(&self) -> &[Span] {
        &self.dropped
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        self.alternatives.iter().flat_map(|alternative| &alternative.terms)
    }

    /// The only term, for a range such as `^1.2.3`.
    pub(super) fn sole_term(&self) -> Option<&Term> {
        match self.alternatives.as_slice() {
            [Alternative { terms, .. }] if terms.len() == 1 => terms.first(),
            _ => None,
        }
    }

    pub(crate) fn is_sole_caret(&self) -> bool {
        self.sole_term().is_some_and(|term| term.operator == Operator::Caret)
    }

    /// Whether npm's strict mode accepts it too.
    pub(crate) fn is_strict(&self) -> bool {
        self.dropped.is_empty() && self.terms().all(Term::is_strict)
    }

    /// The version that `1.2.33.4` turns into, `1.2.3-3.4`.
    pub(crate) fn split_patch(&self) -> Option<Version> {
        self.terms().find(|term| term.partial.split_patch).map(|term| term.partial.lower_bound())
    }
}

impl FromStr for Range {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut dropped = Vec::new();
        let alternatives: Vec<Alternative> = text
            .split("||")
            .filter_map(|part| Alternative::parse(text, Span::of(trim(part), text), &mut dropped))
            .collect();
        if alternatives.is_empty() {
            return Err(ParseError(ErrorKind::NothingReadable));
        }
        alternatives.iter().try_for_each(Alternative::check_limits)?;
        Ok(Self::new(text, alternatives, dropped))
    }
}

impl PartialEq for Range {
    fn eq(&self, other: &Self) -> bool {
        self.set == other.set
    }
}

impl Eq for Range {}

/// The range expanded to plain comparisons: `^1.2` is `>=1.2.0 <2.0.0-0`.
impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_force().iter().map(expansion).collect::<Vec<_>>().join(" || "))
    }
}

fn expansion(alternative: &Alternative) -> String {
    let words: Vec<String> = alternative.comparators.iter().map(|c| c.to_string()).collect();
    if words.is_empty() { "*".to_owned() } else { words.join(" ") }
}
