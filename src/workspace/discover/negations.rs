//! What the `!` patterns of a list take away, by each manager's own rules.

use super::listing::Listings;
use super::pattern::MemberPattern;
use crate::glob_index::GlobIndex;
use crate::manager::{Globbing, Negation};

pub(super) struct Negations<'p> {
    patterns: &'p [MemberPattern],
    globbing: Globbing,
    /// Numbered by their place among `patterns`.
    index: GlobIndex,
    in_force: Vec<bool>,
}

impl<'p> Negations<'p> {
    pub fn new(patterns: &'p [MemberPattern], globbing: Globbing, listings: &mut Listings) -> Self {
        let in_force: Vec<bool> = patterns.iter().map(|pattern| pattern.is_negation).collect();
        let mut index = GlobIndex::default();
        for (place, pattern) in
            patterns.iter().enumerate().filter(|(_, pattern)| pattern.is_negation)
        {
            // The index goes by letter case.
            index.insert(if globbing.is_case_sensitive { &pattern.text } else { "*" }, place);
        }
        let mut negations = Self { patterns, globbing, index, in_force };
        let revoking = patterns.iter().enumerate().filter(|(_, pattern)| {
            globbing.negation == Negation::MatchesUnlessRevoked && !pattern.is_negation
        });
        for (later, pattern) in revoking {
            for place in negations.matching(&pattern.text, listings) {
                negations.in_force[place] &= place > later;
            }
        }
        negations
    }

    pub fn is_empty(&self) -> bool {
        !self.in_force.contains(&true)
    }

    /// Whether `folder`, which the pattern at `positive` found, is taken away again.
    pub fn remove(&self, folder: &str, positive: usize, listings: &mut Listings) -> bool {
        let is_glob = !self.patterns[positive].is_literal();
        let mut is_matched = |folder: &str| !self.matching(folder, listings).is_empty();
        match self.globbing.negation {
            Negation::Matches | Negation::MatchesUnlessRevoked => is_matched(folder),
            Negation::MatchesAndBelow => {
                is_matched(folder)
                    || folder.match_indices('/').any(|(at, _)| is_matched(&folder[..at]))
            }
            Negation::MatchesOfGlobs => is_glob && is_matched(folder),
            Negation::Nothing => false,
        }
    }

    fn matching(&self, path: &str, listings: &mut Listings) -> Vec<usize> {
        if listings.is_over_limit() {
            return Vec::new();
        }
        let candidates = self
            .index
            .candidates(path)
            .inspect(|&index| listings.spend(self.patterns[index].cost()));
        candidates
            .filter(|&place| self.in_force[place] && self.patterns[place].matches(path))
            .collect()
    }
}
