//! Sorts the uses of each dependency into camps that ask for the same versions. The work grows
//! with the number of uses: no two of them are ever compared.

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use rayon::prelude::*;

use super::{Camp, Context, Finding, counted, listed, quoted};
use crate::semver::{Range, VersionSet};
use crate::specifier::{Form, Registry};
use crate::workspace::{Dependency, Request};

/// One dependency that the workspace asks for in more than one way.
pub struct Dispute<'w> {
    /// At least two, the odd one out first and the largest last.
    pub sides: Vec<Side<'w>>,
}

pub struct Side<'w> {
    pub range: &'w Range,
    pub uses: Vec<Dependency<'w>>,
}

type Ordered<K, V> = IndexMap<K, V, RandomState>;

/// Hands each dispute to `judge`.
pub fn disputes<'w>(
    cx: &Context<'w>,
    judge: impl Fn(Dispute<'w>) -> Option<Finding<'w>> + Sync,
) -> Vec<Finding<'w>> {
    let requests = &cx.workspace.requests;
    let mut ranges_by_name = vec![0_usize; requests.len()];
    for request in requests.iter().filter(|request| registry_range(request).is_some()) {
        ranges_by_name[request.name_id.index()] += 1;
    }
    let takes_part = cx.participation();
    let mut uses_by_name: Vec<Vec<Dependency>> = vec![Vec::new(); requests.len()];
    for dependency in cx.workspace.uses_of(|request| ranges_by_name[request.name_id.index()] > 1) {
        if dependency.field().is_direct() && takes_part(dependency) {
            uses_by_name[dependency.request.name_id.index()].push(dependency);
        }
    }
    let contested = uses_by_name.into_par_iter().filter(|uses| uses.len() > 1);
    contested.flat_map_iter(|uses| split(uses).filter_map(&judge)).collect()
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

/// Rush installs each subspace apart, and an alias may give a name to another package.
fn split<'w>(uses: Vec<Dependency<'w>>) -> impl Iterator<Item = Dispute<'w>> {
    let mut by_request: Ordered<(*const Request, Option<&str>), Vec<Dependency>> =
        Ordered::default();
    for dependency in uses.into_iter().filter(|it| !is_deliberate(*it)) {
        let key = (
            std::ptr::from_ref(dependency.resolved().request),
            dependency.document.subspace.as_deref(),
        );
        by_request.entry(key).or_default().push(dependency);
    }
    let mut groups: Ordered<(&str, Option<&str>), Ordered<&VersionSet, Side>> = Ordered::default();
    for ((_, subspace), mut uses) in by_request {
        let request = uses[0].resolved().request;
        let Some(range) = registry_range(request) else { continue };
        let sides = groups.entry((request.target(), subspace)).or_default();
        sides.entry(range.set()).or_insert(Side { range, uses: Vec::new() }).uses.append(&mut uses);
    }
    groups.into_values().filter_map(|sides| Dispute::between(sides.into_values().collect()))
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

impl<'w> Dispute<'w> {
    /// `None` unless two packages disagree; two fields of one package are another rule's matter.
    pub fn between(mut sides: Vec<Side<'w>>) -> Option<Self> {
        let first = sides.first()?.uses.first()?.document;
        let mut uses = sides.iter().flat_map(|side| &side.uses);
        if sides.len() < 2 || uses.all(|it| std::ptr::eq(it.document, first)) {
            return None;
        }
        sides.sort_by_key(|side| (side.uses.len(), side.range.lowest()));
        let majority = sides.last()?.range;
        let others = sides.len() - 1;
        sides[..others].sort_by_key(|side| side.range.intersects(majority));
        Some(Self { sides })
    }

    /// The dispute that is left among the uses that `keeps` takes.
    pub fn among(&self, keeps: impl Fn(Dependency) -> bool) -> Option<Self> {
        let sides = self.sides.iter().map(|side| Side {
            range: side.range,
            uses: side.uses.iter().copied().filter(|&it| keeps(it)).collect(),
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
        let camp = |Side { range, uses }: Side<'w>| {
            let (count, meaning) = (counted(uses.len(), "use"), range.set().describe());
            let label = format!("{count} of {}: {meaning}", quoted(range.text()));
            Camp { label, range, uses }
        };
        let camps: Vec<Camp> = self.sides.into_iter().map(camp).collect();
        let mut finding = cx.report(camps[0].uses[0], message).label(&camps[0].label);
        finding.camps = camps;
        finding
    }
}
