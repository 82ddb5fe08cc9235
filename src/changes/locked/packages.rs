//! What happened to each package of a lockfile.

use std::collections::{BTreeMap, BTreeSet};

use super::moves::{Move, moves};
use super::side::{Side, Versions};
use crate::changes::step::Step;
use crate::lockfile::{HashChange, PackageId, RecordedHashes};
use crate::resolve::tree::Leads;
use crate::semver::Version;

pub(in crate::changes) struct PackageChange<'w> {
    pub name: &'w str,
    /// Every locked version on each side, lowest first.
    pub before: Vec<&'w Version>,
    pub after: Vec<&'w Version>,
    /// The riskiest comes first.
    pub moves: Vec<Move<'w>>,
    /// The worst thing that happened to the hash of a version that is on both sides.
    pub hash: Option<(HashChange, &'w Version)>,
    pub has_new_install_script: bool,
    pub is_newly_deprecated: bool,
    /// A manifest requests one of the versions that changed.
    pub is_direct: bool,
    /// A manifest requests the package, and none did before.
    pub is_newly_direct: bool,
    /// The direct dependencies that lead to the change. Those that changed too come first.
    pub via: Vec<&'w str>,
}

/// The direct dependencies that lead to each package of one side.
struct Attribution<'w> {
    /// Along paths on which every package changed.
    causes: Leads<'w>,
    any: Leads<'w>,
}

/// The changes, sorted by name. A side is `None` if there is no lockfile.
pub(super) fn compare<'w>(
    before: Option<&Side<'w>>,
    after: Option<&Side<'w>>,
) -> Vec<PackageChange<'w>> {
    let mut names = BTreeSet::new();
    for name in before.iter().chain(&after).flat_map(|side| side.names()) {
        if !before.zip(after).is_some_and(|(old, new)| old.has_same_copies(new, name)) {
            names.insert(name);
        }
    }
    let old_leads = before.map(|side| Attribution::new(side, after));
    let new_leads = after.map(|side| Attribution::new(side, before));
    let mut changes = Vec::new();
    for name in names {
        let mut change = PackageChange::new(name, before, after);
        if change.before == change.after && !change.is_modified() {
            continue;
        }
        let changed = change.changed_versions();
        if let Some((side, leads)) = after.zip(new_leads.as_ref()) {
            change.attribute(side, leads, &changed);
        }
        if let Some((side, leads)) = before.zip(old_leads.as_ref())
            && !change.is_direct
            && change.via.is_empty()
        {
            change.attribute(side, leads, &changed);
        }
        changes.push(change);
    }
    changes
}

impl<'w> Attribution<'w> {
    fn new(side: &Side<'w>, other: Option<&Side>) -> Self {
        let causes =
            side.tree.leads(|id| other.is_none_or(|other| !other.has(side.tree.package(id))));
        Self { causes, any: side.tree.leads(|_| true) }
    }
}

impl<'w> PackageChange<'w> {
    fn new(name: &'w str, before: Option<&Side<'w>>, after: Option<&Side<'w>>) -> Self {
        let mut change = Self {
            name,
            before: before
                .map(|side| side.versions(name).keys().copied().collect())
                .unwrap_or_default(),
            after: after
                .map(|side| side.versions(name).keys().copied().collect())
                .unwrap_or_default(),
            moves: Vec::new(),
            hash: None,
            has_new_install_script: false,
            is_newly_deprecated: false,
            is_direct: false,
            is_newly_direct: false,
            via: Vec::new(),
        };
        let Some(after) = after else {
            return change;
        };
        if let Some(before) = before
            && change.before != change.after
        {
            change.moves = moves(name, before, after);
        }
        if let Some(before) = before {
            change.hash = worst_hash_change(after, &after.versions(name), &before.hashes(name));
        }
        // If the base does not record scripts, only a name that it lacks is known to bring a new one.
        let is_comparable =
            change.before.is_empty() || before.is_some_and(|side| side.records_install_scripts());
        change.has_new_install_script = is_comparable
            && after.any_copy(name, |package| package.has_install_script)
            && !before
                .is_some_and(|side| side.any_copy(name, |package| package.has_install_script));
        change.is_newly_deprecated = after.any_copy(name, |package| {
            package.deprecation.is_some()
                && !before.is_some_and(|side| side.knew_of_deprecation(package))
        });
        change.is_newly_direct =
            after.is_direct(name) && !before.is_some_and(|side| side.is_direct(name));
        change
    }

    fn is_modified(&self) -> bool {
        self.hash.is_some() || self.has_new_install_script || self.is_newly_deprecated
    }

    pub fn gained(&self) -> impl Iterator<Item = &'w Version> {
        self.after.iter().copied().filter(|version| self.before.binary_search(version).is_err())
    }

    pub fn lost(&self) -> impl Iterator<Item = &'w Version> {
        self.before.iter().copied().filter(|version| self.after.binary_search(version).is_err())
    }

    pub fn kept(&self) -> impl Iterator<Item = &'w Version> {
        self.after.iter().copied().filter(|version| self.before.binary_search(version).is_ok())
    }

    pub fn step(&self) -> Option<Step> {
        self.moves.first().map(|riskiest| riskiest.step)
    }

    pub fn is_new_duplicate(&self) -> bool {
        self.after.len() > self.before.len().max(1)
    }

    /// The value of `change` in JSON.
    pub fn kind(&self) -> &'static str {
        match self.step() {
            Some(Step::Downgrade) => "downgraded",
            Some(_) => "upgraded",
            None if self.gained().next().is_some() => "added",
            None if self.lost().next().is_some() => "removed",
            None => "modified",
        }
    }

    fn changed_versions(&self) -> BTreeSet<&'w Version> {
        let mut changed: BTreeSet<&Version> = self.gained().chain(self.lost()).collect();
        changed.extend(self.hash.map(|(_, version)| version));
        if changed.is_empty() {
            changed.extend(&self.after);
        }
        changed
    }

    fn attribute(
        &mut self,
        side: &Side<'w>,
        leads: &Attribution<'w>,
        changed: &BTreeSet<&Version>,
    ) {
        let mut versions = side.versions(self.name);
        versions.retain(|version, _| changed.contains(*version));
        let (direct, transitive): (Vec<PackageId>, Vec<PackageId>) =
            versions.values().flatten().partition(|&&id| !side.tree.uses_of(id).is_empty());
        self.is_direct = !direct.is_empty();
        let causes = transitive.iter().flat_map(|&id| leads.causes.to(id));
        let others = transitive.iter().flat_map(|&id| leads.any.to(id));
        let mut seen = BTreeSet::new();
        self.via = causes.chain(others).copied().filter(|name| seen.insert(*name)).collect();
    }
}

fn worst_hash_change<'w>(
    side: &Side<'w>,
    versions: &Versions<'w>,
    hashes: &RecordedHashes,
) -> Option<(HashChange, &'w Version)> {
    let mut changes: BTreeMap<HashChange, &Version> = BTreeMap::new();
    for (&version, copies) in versions {
        let each = copies
            .iter()
            .filter_map(|&id| hashes.compare(side.tree.lockfile, side.tree.package(id)));
        changes.extend(each.map(|change| (change, version)));
    }
    changes.pop_first()
}
