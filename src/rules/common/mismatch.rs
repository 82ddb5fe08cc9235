//! Sorts the uses of each dependency into groups that ask for the same versions. The work grows
//! with the number of uses: no two of them are ever compared.

use std::sync::{Mutex, PoisonError};

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use rayon::prelude::*;

use super::{Context, Finding, RangeGroup, counted, listed, quoted};
use crate::semver::{Range, VersionSet};
use crate::specifier::{Form, Registry};
use crate::workspace::{Dependency, Request};

/// One dependency that the workspace asks for in more than one way.
pub struct Mismatch<'w> {
    /// One for each set of versions: at least two, the odd one out first and the largest last.
    pub sides: Vec<Side<'w>>,
}

pub struct Side<'w> {
    pub range: &'w Range,
    pub uses: Vec<Dependency<'w>>,
}

type Ordered<K, V> = IndexMap<K, V, RandomState>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overlap {
    /// No version suits every side.
    None,
    Some,
}

/// The mismatches of a workspace that no rule has taken yet. Two rules each want their half.
#[derive(Default)]
pub struct Mismatches<'w>(Mutex<Option<Vec<Mismatch<'w>>>>);

/// Hands `judge` each mismatch that has that overlap.
pub fn mismatches<'w>(
    cx: &Context<'w>,
    overlap: Overlap,
    judge: impl Fn(Mismatch<'w>) -> Option<Finding<'w>> + Sync + Send,
) -> Vec<Finding<'w>> {
    // Where the config leaves some uses out of this rule, its mismatches are its own.
    let own = Mismatches::default();
    let source = if cx.config.varies(cx.rule.info) { &own } else { &cx.mismatches };
    let mut all = source.0.lock().unwrap_or_else(PoisonError::into_inner);
    let is_wanted =
        |mismatch: &mut Mismatch| mismatch.common().is_empty() == (overlap == Overlap::None);
    let wanted: Vec<Mismatch> =
        all.get_or_insert_with(|| find(cx)).extract_if(.., is_wanted).collect();
    drop(all);
    wanted.into_par_iter().filter_map(judge).collect()
}

/// The files are gone through once and in order, since any other way misses the cache at each use.
fn find<'w>(cx: &Context<'w>) -> Vec<Mismatch<'w>> {
    let requests = &cx.workspace.requests;
    let mut ranges_by_name = vec![0_usize; requests.len()];
    for request in requests.iter().filter(|request| registry_range(request).is_some()) {
        ranges_by_name[request.name_id.index()] += 1;
    }
    let takes_part = cx.participation();
    let contested = cx.workspace.uses_of(|request| ranges_by_name[request.name_id.index()] > 1);
    let mut by_request: Ordered<(usize, Option<&str>), Vec<Dependency>> = Ordered::default();
    for user in contested.filter(|&dependency| {
        dependency.field().is_direct() && takes_part(dependency) && !is_deliberate(dependency)
    }) {
        let key = (user.resolved().request_index(), user.document.subspace.as_deref());
        by_request.entry(key).or_default().push(user);
    }
    // Rush installs each subspace apart, and an alias may give a name to another package.
    let mut groups: Ordered<_, Ordered<&VersionSet, Side>> = Ordered::default();
    for ((request, subspace), uses) in by_request {
        let request = &requests[request];
        let Some(range) = registry_range(request) else { continue };
        let sides = groups.entry((request.name_id, request.target(), subspace)).or_default();
        match sides.get_mut(range.set()) {
            Some(side) => side.uses.extend(uses),
            None => drop(sides.insert(range.set(), Side { range, uses })),
        }
    }
    groups
        .into_values()
        .filter_map(|sides| Mismatch::between(sides.into_values().collect()))
        .collect()
}

/// `"a": "npm:a@^1"` installs just what `^1` would, and is written only to say that this one
/// differs on purpose.
fn registry_range(request: &Request) -> Option<&Range> {
    let specifier = &request.specifier;
    let is_registry = match specifier.form {
        Form::Alias(Registry::Npm) => specifier.package.as_ref() != Some(&request.name),
        Form::Plain | Form::Alias(_) | Form::Patch(_) => true,
        _ => false,
    };
    let is_compared =
        is_registry && !request.names_sibling() && !specifier.is_release_placeholder();
    specifier.sound_range().filter(|_| is_compared)
}

/// An override has settled it, Rush was told to allow it, or it chose one of several catalogs.
fn is_deliberate(dependency: Dependency) -> bool {
    let is_a_choice = |entry: Dependency| {
        !dependency.workspace.is_default_catalog(entry.section())
            && dependency.catalog_offers().any(|other| other != entry)
    };
    dependency.overridden_by().is_some()
        || dependency.is_allowed_alternative()
        || dependency.catalog_entry().is_some_and(is_a_choice)
}

impl<'w> Mismatch<'w> {
    /// `None` unless two packages disagree; two fields of one package are another rule's matter.
    pub fn between(mut sides: Vec<Side<'w>>) -> Option<Self> {
        let first = sides.first()?.uses.first()?.document;
        let mut uses = sides.iter().flat_map(|side| &side.uses);
        if sides.len() < 2 || uses.all(|dependency| std::ptr::eq(dependency.document, first)) {
            return None;
        }
        sides.sort_by_key(|side| (side.uses.len(), side.range.lowest()));
        let majority = sides.last()?.range;
        let others = sides.len() - 1;
        sides[..others].sort_by_key(|side| side.range.intersects(majority));
        Some(Self { sides })
    }

    /// The mismatch that is left among the uses that `keeps` takes.
    pub fn among(&self, keeps: impl Fn(Dependency) -> bool) -> Option<Self> {
        let sides = self.sides.iter().map(|side| Side {
            range: side.range,
            uses: side.uses.iter().copied().filter(|&dependency| keeps(dependency)).collect(),
        });
        Self::between(sides.filter(|side| !side.uses.is_empty()).collect())
    }

    /// The versions that suit every side.
    pub fn common(&self) -> VersionSet {
        VersionSet::common(self.sides.iter().map(|side| side.range.set()))
    }

    pub fn name(&self) -> String {
        quoted(self.sides[0].uses[0].name())
    }

    /// "`^1.0.0` (1 use) and `^2.0.0` (7 uses)"
    pub fn tally(&self) -> String {
        let side = |side: &Side| {
            format!("{} ({})", quoted(side.range.text()), counted(side.uses.len(), "use"))
        };
        match self.sides.as_slice() {
            [first, second, between @ .., majority] if between.len() > 1 => {
                let others = counted(between.len(), "other range");
                listed([side(first), side(second), others, side(majority)], "and")
            }
            few => listed(few.iter().map(side), "and"),
        }
    }

    pub fn report(self, cx: &Context<'w>, message: String) -> Finding<'w> {
        let group = |Side { range, uses }: Side<'w>| {
            let (count, meaning) = (counted(uses.len(), "use"), range.set().describe());
            let label = format!("{count} of {}: {meaning}", quoted(range.text()));
            RangeGroup { label, range, uses }
        };
        let groups: Vec<RangeGroup> = self.sides.into_iter().map(group).collect();
        let mut finding = cx.report(groups[0].uses[0], message).label(&groups[0].label);
        finding.groups = groups;
        finding
    }
}
