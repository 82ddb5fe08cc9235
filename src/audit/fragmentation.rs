//! Dependencies that are declared with several ranges, across everything that was audited.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use foldhash::HashMap;

use super::float::Float;
use super::inventory::Inventory;
use crate::resolve;
use crate::semver::{Range, Version, VersionSet};

pub struct Fragmented<'i> {
    /// The package that gets installed, whatever its alias is.
    pub name: &'i str,
    /// One for each distinct set of versions: at least two, lowest first.
    pub fragments: Vec<Fragment<'i>>,
    /// The versions that satisfy every fragment.
    pub common: VersionSet,
    pub latest: Option<&'i Version>,
}

/// The uses that request one set of versions.
pub struct Fragment<'i> {
    pub range: &'i Range,
    pub uses: usize,
    pub locked: BTreeSet<&'i Version>,
}

impl Fragmented<'_> {
    pub fn uses(&self) -> usize {
        self.fragments.iter().map(|fragment| fragment.uses).sum()
    }
}

impl Inventory<'_> {
    /// The most fragmented first. Peers, overrides and siblings do not count.
    pub fn fragmented(&self) -> Vec<Fragmented<'_>> {
        let mut by_name: HashMap<&str, HashMap<&VersionSet, Fragment>> = HashMap::default();
        for row in self
            .rows
            .iter()
            .filter(|row| row.dependency.field().is_direct() && row.float != Float::Local)
        {
            let wanted = resolve::deciding_entry(row.dependency);
            let Some(range) = wanted.range().filter(|range| !range.is_empty()) else { continue };
            let fragments = by_name.entry(wanted.request.target()).or_default();
            let fragment = fragments.entry(range.set()).or_insert(Fragment {
                range,
                uses: 0,
                locked: BTreeSet::new(),
            });
            fragment.uses += 1;
            fragment.locked.extend(row.locked.as_deref());
        }
        let several = by_name.into_iter().filter(|(_, fragments)| fragments.len() > 1);
        let mut all: Vec<Fragmented> = several
            .map(|(name, fragments)| {
                let mut fragments: Vec<Fragment> = fragments.into_values().collect();
                fragments.sort_by_key(|fragment| (fragment.range.lowest(), fragment.range.text()));
                let common =
                    VersionSet::common(fragments.iter().map(|fragment| fragment.range.set()));
                let latest = self.answers.iter().find_map(|answers| answers.named(name)?.latest());
                Fragmented {
                    name,
                    fragments,
                    common,
                    latest: latest.map(|release| &release.version),
                }
            })
            .collect();
        all.sort_by_key(|fragmented| {
            (
                Reverse(fragmented.fragments.len()),
                !fragmented.common.is_empty(),
                Reverse(fragmented.uses()),
                fragmented.name,
            )
        });
        all
    }
}
