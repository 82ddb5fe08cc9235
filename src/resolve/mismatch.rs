//! Sorts the uses of each dependency into groups that request the same versions. The cost is linear
//! in the number of uses, because they are never compared in pairs.

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::{catalogs, definition, overrides};
use crate::phrase::{counted, listed, quoted};
use crate::semver::{Range, VersionSet};
use crate::specifier::{Form, Registry};
use crate::workspace::{Dependency, Request, RequestId, Workspace};

/// One dependency that the workspace requests in more than one way.
pub struct Mismatch<'w> {
    /// One for each set of versions: at least two, the smallest group first and the largest last.
    pub sides: Vec<Side<'w>>,
}

pub struct Side<'w> {
    pub range: &'w Range,
    pub uses: Vec<Dependency<'w>>,
}

type Ordered<K, V> = IndexMap<K, V, RandomState>;

/// The files are visited once and in order, because any other way misses the CPU cache at each use.
/// Uses are compared only if `group_of` gives them the same group.
pub fn find_mismatches<'w>(
    workspace: &'w Workspace,
    takes_part: impl Fn(Dependency) -> bool,
    group_of: impl Fn(Dependency<'w>) -> Option<&'w str>,
) -> Vec<Mismatch<'w>> {
    let requests = &workspace.requests;
    let mut ranges_by_name = vec![0_usize; requests.len()];
    for request in requests.iter().filter(|request| registry_range(request).is_some()) {
        ranges_by_name[request.name_id.index()] += 1;
    }
    let contested = workspace.uses_of(|request| ranges_by_name[request.name_id.index()] > 1);
    let mut by_request: Ordered<(RequestId, _), Vec<Dependency>> = Ordered::default();
    for user in contested.filter(|&dependency| {
        dependency.field().is_direct() && takes_part(dependency) && !is_deliberate(dependency)
    }) {
        let key =
            (definition(user).request_id(), (user.document.subspace.as_deref(), group_of(user)));
        by_request.entry(key).or_default().push(user);
    }
    // Rush installs each subspace apart, and an alias may give a name to another package.
    let mut groups: Ordered<_, Ordered<&VersionSet, Side>> = Ordered::default();
    for ((request, group), uses) in by_request {
        let request = &workspace[request];
        let Some(range) = registry_range(request) else { continue };
        let sides = groups.entry((request.name_id, request.target(), group)).or_default();
        match sides.get_mut(range.set()) {
            Some(side) => side.uses.extend(uses),
            None => {
                sides.insert(range.set(), Side { range, uses });
            }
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
    if !is_registry || request.names_sibling() || specifier.is_release_placeholder() {
        return None;
    }
    specifier.sound_range()
}

/// An override decides the version, Rush's config allows it, or it selects one of several catalogs.
fn is_deliberate(dependency: Dependency) -> bool {
    overrides::winner(dependency).is_some()
        || dependency.is_allowed_alternative()
        || catalogs::entry(dependency).is_some_and(|entry| {
            !catalogs::is_default(dependency.workspace.manager, entry.section())
                && catalogs::offers(dependency).any(|other| other != entry)
        })
}

impl<'w> Mismatch<'w> {
    /// `None` unless two packages disagree. Another rule checks two fields of one package.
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

    /// The mismatch that remains among the uses that `keeps` accepts.
    pub fn among(&self, keeps: impl Fn(Dependency) -> bool) -> Option<Self> {
        let sides = self.sides.iter().map(|side| Side {
            range: side.range,
            uses: side.uses.iter().copied().filter(|&dependency| keeps(dependency)).collect(),
        });
        Self::between(sides.filter(|side| !side.uses.is_empty()).collect())
    }

    /// The versions that satisfy every side.
    pub fn common(&self) -> VersionSet {
        VersionSet::common(self.sides.iter().map(|side| side.range.set()))
    }

    pub fn name(&self) -> String {
        quoted(self.sides[0].uses[0].name())
    }

    /// "`^1.0.0` (1 use) and `^2.0.0` (7 uses)"
    pub fn tally(&self) -> String {
        match self.sides.as_slice() {
            [first, second, between @ .., majority] if between.len() > 1 => {
                let others = counted(between.len(), "other range");
                listed([first.tally(), second.tally(), others, majority.tally()], "and")
            }
            few => listed(few.iter().map(Side::tally), "and"),
        }
    }
}

impl Side<'_> {
    fn tally(&self) -> String {
        format!("{} ({})", quoted(self.range.text()), counted(self.uses.len(), "use"))
    }
}
