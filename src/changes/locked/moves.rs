//! Tells which old version of a package each new version replaces.

use std::collections::{BTreeMap, BTreeSet};

use super::side::Side;
use crate::changes::step::Step;
use crate::semver::Version;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::changes) struct Move<'w> {
    pub step: Step,
    pub from: &'w Version,
    pub to: &'w Version,
}

/// A dependent, as it is recognised on both sides.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Dependent<'w> {
    /// A member's title, and the name that it uses for the package.
    Member(&'w str, &'w str),
    Package(&'w str, &'w str),
}

/// The moves to versions that were not locked before, the riskiest first. A dependent that moves to
/// a version that was already there only removes a duplicate.
pub(super) fn moves<'w>(name: &str, before: &Side<'w>, after: &Side<'w>) -> Vec<Move<'w>> {
    let old = before.versions(name);
    let new = after.versions(name);
    let mut unexplained: BTreeSet<&Version> =
        new.keys().copied().filter(|version| !old.contains_key(version)).collect();
    let mut moves = BTreeSet::new();
    let old_dependents = versions_by_dependent(name, before);
    for (dependent, versions) in versions_by_dependent(name, after) {
        let Some(earlier) = old_dependents.get(&dependent) else {
            continue;
        };
        let left = earlier - &versions;
        for to in versions.into_iter().filter(|version| !old.contains_key(version)) {
            if let Some(found) = move_to(to, &left) {
                moves.insert(found);
                unexplained.remove(to);
            }
        }
    }
    // The remaining versions have different dependents on the two sides. A lower version then
    // counts as a downgrade only if it is the only new one.
    let is_single = old.len() == 1 && new.len() == 1;
    let mut lost: BTreeSet<&Version> =
        old.keys().copied().filter(|version| !new.contains_key(version)).collect();
    for found in &moves {
        lost.remove(found.from);
    }
    for found in unexplained.into_iter().filter_map(|to| move_to(to, &lost)) {
        if is_single || found.step != Step::Downgrade {
            moves.insert(found);
        }
    }
    moves.into_iter().collect()
}

fn versions_by_dependent<'w>(
    name: &str,
    side: &Side<'w>,
) -> BTreeMap<Dependent<'w>, BTreeSet<&'w Version>> {
    let tree = &side.tree;
    let mut by_dependent: BTreeMap<_, BTreeSet<&Version>> = BTreeMap::new();
    for (version, copies) in side.versions(name) {
        for id in copies {
            let members = tree.uses_of(id).iter().map(|direct| direct.dependency);
            let members =
                members.map(|entry| Dependent::Member(entry.document.title(), entry.name()));
            let packages = tree.dependents(id).iter();
            let packages = packages
                .map(|edge| Dependent::Package(&tree.package(edge.dependent).name, edge.name));
            for dependent in members.chain(packages) {
                by_dependent.entry(dependent).or_default().insert(version);
            }
        }
    }
    by_dependent
}

/// Pairs `to` with the nearest of `candidates`: one of its own major if possible, and a lower one first.
fn move_to<'w>(to: &'w Version, candidates: &BTreeSet<&'w Version>) -> Option<Move<'w>> {
    let below = candidates.range::<&Version, _>(..to).next_back();
    let above = candidates.range::<&Version, _>(to..).next();
    let nearest = below.into_iter().chain(above);
    let from = *nearest.min_by_key(|from| from.major != to.major)?;
    Some(Move { step: Step::between(from, to)?, from, to })
}
