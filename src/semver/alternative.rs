//! What comes between two `||`: terms that must all hold, or a hyphen range.

use super::comparator::Comparator;
use super::error::ParseError;
use super::partial::{Partial, Prefix};
use super::set::VersionSet;
use super::term::{Operator, Term, opening};
use super::words::Words;
use crate::span::Span;

#[derive(Clone, Debug)]
pub struct Alternative {
    /// Empty when the alternative is blank. `a - b` is held as `>=a` and `<=b`.
    pub terms: Vec<Term>,
    pub is_hyphen: bool,
    pub set: VersionSet,
    pub(super) comparators: Vec<Comparator>,
}

impl Alternative {
    /// Reads the trimmed alternative at `span`, and adds unreadable words to `dropped`. `None` if
    /// no word is left.
    pub(super) fn parse(range: &str, span: Span, dropped: &mut Vec<Span>) -> Option<Self> {
        let words = Words::new(span.text(range), span.start());
        let mut is_hyphen = false;
        let terms = if !words.text().contains(' ') {
            plain_terms(&words, dropped)?
        } else if let Some(ends) = hyphen_terms(words.text()) {
            is_hyphen = true;
            ends
        } else {
            plain_terms(&words.with_operators_joined(), dropped)?
        };
        let unexpanded =
            Self { terms, is_hyphen, set: VersionSet::default(), comparators: Vec::new() };
        Some(unexpanded.expanded(false))
    }

    pub(super) fn expanded(mut self, include_prerelease: bool) -> Self {
        self.comparators = self
            .terms
            .iter()
            .flat_map(|term| expand(term, self.is_hyphen, include_prerelease))
            .collect();
        self.set = VersionSet::satisfying(&self.comparators, include_prerelease);
        self
    }

    pub(super) fn check_limits(&self) -> Result<(), ParseError> {
        self.comparators.iter().try_for_each(|comparator| comparator.version().check_limits())
    }

    /// Whether anything in it sets a lower bound.
    pub fn has_lower_bound(&self) -> bool {
        self.terms.iter().any(|term| {
            !term.is_wildcard() && !matches!(term.operator, Operator::Below | Operator::AtMost)
        })
    }
}

fn expand(term: &Term, is_hyphen: bool, include_prerelease: bool) -> Vec<Comparator> {
    let lower_bound = term.partial.lower_bound();
    let is_release = term.partial.is_full() && !lower_bound.is_prerelease();
    let widens = is_hyphen && include_prerelease && is_release;
    match term.operator {
        Operator::AtLeast if widens => vec![opening(lower_bound, true)],
        Operator::AtMost if widens => vec![Comparator::before(&lower_bound.next_patch())],
        _ => term.expand(include_prerelease),
    }
}

fn hyphen_terms(text: &str) -> Option<Vec<Term>> {
    let (from, to) = text.split_once(" - ")?;
    Some(vec![hyphen_end(from, Operator::AtLeast)?, hyphen_end(to, Operator::AtMost)?])
}

fn hyphen_end(text: &str, operator: Operator) -> Option<Term> {
    let partial = Partial::parse(text.trim_matches(' '))?;
    // In `v 1.2.3 - 2`, the space separates the operator from its version, which then stays exact.
    let is_cut_off = partial.prefix == Prefix::Spaced && partial.is_full();
    Some(Term { operator: if is_cut_off { Operator::Equal } else { operator }, partial })
}

fn plain_terms(words: &Words, dropped: &mut Vec<Span>) -> Option<Vec<Term>> {
    let last = words.iter().count() - 1;
    let mut terms = Vec::new();
    let mut survives = false;
    for (index, (word, span)) in words.iter().enumerate() {
        // npm drops a wildcard that is between two other words.
        let is_outer = index == 0 || index == last;
        if word.is_empty() {
            survives |= is_outer;
        } else if let Some(term) = Term::parse(word) {
            survives |= is_outer || !term.is_wildcard();
            terms.push(term);
        } else {
            dropped.push(span);
        }
    }
    survives.then_some(terms)
}
