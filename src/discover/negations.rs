//! What the `!` patterns of a list remove, by each manager's own rules.

use std::path::Path;

use super::listing::Listings;
use super::pattern::{Matches, MemberPattern};
use crate::files::paths;
use crate::glob_index::GlobIndex;
use crate::manager::{Globbing, Negation};

pub(super) struct Negations<'p> {
    patterns: &'p [MemberPattern],
    globbing: Globbing,
    /// Numbered by their position among `patterns`.
    index: GlobIndex,
    in_force: Vec<bool>,
}

impl<'p> Negations<'p> {
    pub fn new(patterns: &'p [MemberPattern], globbing: Globbing, listings: &mut Listings) -> Self {
        let in_force: Vec<bool> = patterns.iter().map(|pattern| pattern.is_negation).collect();
        let mut index = GlobIndex::default();
        for (position, pattern) in patterns.iter().enumerate() {
            if pattern.is_negation {
                // The index is case-sensitive.
                index
                    .insert(if globbing.is_case_sensitive { &pattern.text } else { "*" }, position);
            }
        }
        let mut negations = Self { patterns, globbing, index, in_force };
        if globbing.negation == Negation::MatchesUnlessRevoked {
            negations.revoke(listings);
        }
        negations
    }

    /// npm drops a `!` pattern that matches the text of a later pattern.
    fn revoke(&mut self, listings: &mut Listings) {
        for (later, pattern) in self.patterns.iter().enumerate() {
            if pattern.is_negation {
                continue;
            }
            for negation in self.matching(&pattern.text, listings) {
                self.in_force[negation] &= negation > later;
            }
        }
    }

    /// Removes the negated folders from what the pattern at `position` found below `base`.
    pub fn apply(
        &self,
        matches: &mut Matches,
        base: &Path,
        position: usize,
        listings: &mut Listings,
    ) {
        let spares_all = match self.globbing.negation {
            Negation::Nothing => true,
            Negation::MatchesOfGlobs => self.patterns[position].is_literal(),
            _ => false,
        };
        if spares_all || !self.in_force.contains(&true) {
            return;
        }
        matches.folders.retain(|folder| !self.removes(&paths::relative(base, folder), listings));
        matches
            .failures
            .retain(|(folder, _)| !self.removes(&paths::relative(base, folder), listings));
    }

    fn removes(&self, folder: &str, listings: &mut Listings) -> bool {
        if !self.matching(folder, listings).is_empty() {
            return true;
        }
        let mut parents = folder.match_indices('/').map(|(slash, _)| &folder[..slash]);
        self.globbing.negation == Negation::MatchesAndBelow
            && parents.any(|parent| !self.matching(parent, listings).is_empty())
    }

    /// The positions of the `!` patterns in force that match `path`.
    fn matching(&self, path: &str, listings: &mut Listings) -> Vec<usize> {
        let mut positions = Vec::new();
        if listings.is_over_limit() {
            return positions;
        }
        for position in self.index.candidates(path) {
            listings.spend(self.patterns[position].cost());
            if self.in_force[position] && self.patterns[position].matches(path) {
                positions.push(position);
            }
        }
        positions
    }
}
