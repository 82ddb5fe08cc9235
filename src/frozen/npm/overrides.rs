//! Applies the root's overrides to the edges between locked packages. npm does not record them.

use foldhash::HashMap;

use crate::frozen::comparison::Comparison;
use crate::lockfile::{Edge, Lockfile, PackageId, PackageSet};
use crate::resolve;
use crate::semver::Range;
use crate::specifier::split_name;
use crate::workspace::{Dependency, Override};

/// The search below each parent crosses the graph, so only this many parents are searched.
const MAX_SEARCHED_PARENTS: usize = 64;

pub(super) struct Overrides<'w> {
    lockfile: Lockfile<'w>,
    by_name: HashMap<&'w str, Vec<(&'w Override, Dependency<'w>)>>,
    /// The packages at or below those of one name.
    below: HashMap<&'w str, PackageSet>,
}

/// The values of the overrides for one edge.
#[derive(Default)]
pub(super) struct Applying<'w> {
    /// At least one of these replaces the edge's own specifier.
    pub certain: Vec<Dependency<'w>>,
    /// These apply on some paths to the dependent, and npm follows only one path.
    pub possible: Vec<Dependency<'w>>,
}

impl<'w> Overrides<'w> {
    pub fn new(comparison: &Comparison<'w>) -> Self {
        let mut by_name: HashMap<&str, Vec<_>> = HashMap::default();
        for (key, value) in comparison.workspace.overrides() {
            // npm ignores these values.
            if !matches!(value.text(), "" | "*") {
                by_name.entry(&*key.name).or_default().push((key, value));
            }
        }
        Self { lockfile: comparison.lockfile, by_name, below: HashMap::default() }
    }

    pub fn applying(&mut self, dependent: PackageId, edge: Edge) -> Applying<'w> {
        let mut applying = Applying::default();
        let Some(overrides) = self.by_name.get(edge.name) else {
            return applying;
        };
        let range = edge.specifier.parse::<Range>().ok();
        let dependent_name = &*self.lockfile.package(dependent).name;
        for &(key, value) in overrides {
            let selector = key.selector.as_deref().and_then(|text| text.parse::<Range>().ok());
            let is_selected = match (&selector, &range) {
                (Some(selector), Some(range)) if !selector.intersects(range) => continue,
                (Some(_), Some(_)) => true,
                _ => key.selector.is_none(),
            };
            let is_in_scope = !key.is_nested || key.parent.as_deref() == Some(dependent_name);
            if is_selected && is_in_scope && !resolve::definition(value).is_directive() {
                applying.certain.push(resolve::definition(value));
            } else if is_in_scope || may_be_below(self.lockfile, &mut self.below, key, dependent) {
                applying.possible.push(resolve::definition(value));
            }
        }
        applying
    }
}

/// Whether the outermost key around `key` may name `package` or something that depends on it.
fn may_be_below<'w>(
    lockfile: Lockfile,
    below: &mut HashMap<&'w str, PackageSet>,
    key: &'w Override,
    package: PackageId,
) -> bool {
    let (parent, _) = split_name(key.outermost());
    if let Some(packages) = below.get(parent) {
        return packages.contains(package);
    }
    let copies = lockfile.slots_of(parent).iter().map(|slot| slot.package);
    if below.len() == MAX_SEARCHED_PARENTS || copies.clone().any(|id| lockfile[id].is_link()) {
        return true;
    }
    below.entry(parent).or_insert(lockfile.reached_from(copies)).contains(package)
}
