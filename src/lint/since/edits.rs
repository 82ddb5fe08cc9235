//! Which dependencies a change added or edited.

use std::hash::BuildHasher;
use std::path::PathBuf;

use foldhash::quality::RandomState;
use foldhash::{HashMap, HashSet};

use super::pairing::FilePair;
use crate::resolve;
use crate::workspace::Dependency;

/// For each file that changed, hashes of what it declared in the base commit.
#[derive(Debug, Default)]
pub(super) struct EarlierEntries {
    hasher: RandomState,
    by_file: HashMap<PathBuf, HashSet<u64>>,
}

impl EarlierEntries {
    /// During a merge this is called for each parent, and an entry that any of them has is not edited.
    pub fn add(&mut self, pair: &FilePair, is_first_parent: bool) {
        let Some(today) = pair.after.map(|file| &file.document.source) else {
            return;
        };
        if pair.before.is_some_and(|before| before.document.source.text == today.text) {
            self.by_file.remove(&today.path);
            return;
        }
        if is_first_parent {
            self.by_file.insert(today.path.clone(), HashSet::default());
        }
        if let Some((before, hashes)) = pair.before.zip(self.by_file.get_mut(&today.path)) {
            for dependency in before.workspace.dependencies_of(before.document) {
                hashes.insert(self.hasher.hash_one(dependency.name()));
                hashes.insert(self.hasher.hash_one((dependency.name(), dependency.text())));
            }
        }
    }

    /// Whether its file did not have the name before.
    pub fn is_added(&self, dependency: Dependency) -> bool {
        self.lacks(dependency, self.hasher.hash_one(dependency.name()))
    }

    /// Whether it is new or has another specifier, itself or in its catalog entry.
    pub fn is_edited(&self, dependency: Dependency) -> bool {
        let entries = [dependency, resolve::definition(dependency)];
        entries
            .into_iter()
            .any(|entry| self.lacks(entry, self.hasher.hash_one((entry.name(), entry.text()))))
    }

    fn lacks(&self, dependency: Dependency, hash: u64) -> bool {
        self.by_file
            .get(&dependency.document.source.path)
            .is_some_and(|hashes| !hashes.contains(&hash))
    }
}
