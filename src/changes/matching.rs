//! Pairs each entry with the same entry in the earlier commit.

use std::hash::Hash;
use std::path::Path;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::is_unchanged;
use crate::lint::FilePair;
use crate::workspace::{Dependency, Field};

/// An entry before and after. It lacks one side if it was added or removed.
pub(super) struct Matched<'w> {
    pub before: Option<Dependency<'w>>,
    pub after: Option<Dependency<'w>>,
}

/// An entry that has not been paired yet.
#[derive(Clone, Copy)]
struct Single<'w> {
    entry: Dependency<'w>,
    is_earlier: bool,
    /// Where its file is today, and its workspace.
    file: &'w Path,
    root: &'w Path,
}

/// All the entries of the files that changed.
pub(super) fn changed_entries<'w>(pairs: &[FilePair<'w>]) -> Vec<Matched<'w>> {
    let singles = pairs.iter().filter(|pair| !is_unchanged(pair)).flat_map(singles).collect();
    let mut matched = Vec::new();
    let singles = match_by(
        singles,
        |single| (single.file, &*single.entry.section().name, key(single.entry)),
        &mut matched,
    );
    for Single { entry, is_earlier, .. } in match_by(singles, key_across_places, &mut matched) {
        let before = is_earlier.then_some(entry);
        let after = (!is_earlier).then_some(entry);
        matched.push(Matched { before, after });
    }
    matched
}

/// A setting may move to another of the root's files, and a dependency to another field.
fn key_across_places<'w>(single: &Single<'w>) -> (&'w Path, Option<Field>, &'w str) {
    match single.entry.field() {
        field if Field::OF_PACKAGES.contains(&field) => (single.file, None, key(single.entry)),
        field => (single.root, Some(field), key(single.entry)),
    }
}

/// What an entry is matched by: its name, or for an override the whole selector.
pub(super) fn key(entry: Dependency<'_>) -> &str {
    entry.override_key().map_or(entry.name(), |key| &key.path)
}

fn singles<'w>(pair: &FilePair<'w>) -> Vec<Single<'w>> {
    let Some(today) = pair.after.or(pair.before) else { return Vec::new() };
    let file = &*today.document.source.path;
    let root = &*today.workspace.root;
    let mut singles = Vec::new();
    for (side, is_earlier) in [(pair.before, true), (pair.after, false)] {
        let Some(side) = side else { continue };
        for entry in side.workspace.dependencies_of(side.document) {
            if entry.field().holds_packages() {
                singles.push(Single { entry, is_earlier, file, root });
            }
        }
    }
    singles
}

/// Returns the entries that remain unpaired. Among several with one key, equal texts are paired.
fn match_by<'w, Key: Hash + Eq>(
    singles: Vec<Single<'w>>,
    key: impl Fn(&Single<'w>) -> Key,
    matched: &mut Vec<Matched<'w>>,
) -> Vec<Single<'w>> {
    let singles = match_in_order(singles, |single| (key(single), single.entry.text()), matched);
    match_in_order(singles, key, matched)
}

fn match_in_order<'w, Key: Hash + Eq>(
    singles: Vec<Single<'w>>,
    key: impl Fn(&Single<'w>) -> Key,
    matched: &mut Vec<Matched<'w>>,
) -> Vec<Single<'w>> {
    let mut groups: IndexMap<Key, [Vec<Single>; 2], RandomState> = IndexMap::default();
    for single in singles {
        groups.entry(key(&single)).or_default()[usize::from(single.is_earlier)].push(single);
    }
    let mut left = Vec::new();
    for [later, earlier] in groups.into_values() {
        let both = earlier.iter().zip(&later);
        matched.extend(both.map(|(a, b)| Matched { before: Some(a.entry), after: Some(b.entry) }));
        left.extend(earlier.iter().skip(later.len()).chain(later.iter().skip(earlier.len())));
    }
    left
}
