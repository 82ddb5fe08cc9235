//! Finds the entries that substitute for a registry package although nothing requests a substitute.
//!
//! A package manager trusts its lockfile, so it installs such an entry without a warning.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::lockfile::{LockFormat, Lockfile, Origin, Package, PackageId, PackageSet};
use crate::resolve::{self, locked};
use crate::semver::Range;
use crate::specifier::Form;
use crate::workspace::Workspace;

pub struct Substitute<'w> {
    /// The name and the range that were requested.
    pub name: &'w str,
    pub range: &'w str,
    pub package: &'w Package,
}

/// How the dependents of an entry request it under one name.
#[derive(Default)]
struct Requests<'w> {
    from_registry: Option<&'w str>,
    /// Some dependent requests an alias or another source, and the others may share its copy.
    is_explained: bool,
}

pub fn substitutes<'w>(workspace: &'w Workspace, lockfile: Lockfile<'w>) -> Vec<Substitute<'w>> {
    let (mut names, suspects) = find_suspects(lockfile);
    if names.is_empty() {
        return Vec::new();
    }
    let mut requests: BTreeMap<(&str, PackageId), Requests> = BTreeMap::new();
    let dependents = lockfile
        .packages()
        .filter(|package| lockfile.targets(&package.edges).any(|target| suspects.contains(target)));
    for edge in dependents.flat_map(|package| lockfile.edges(&package.edges)) {
        if let Some(target) = edge.target
            && !edge.kind.is_peer()
            && differs(edge.name, lockfile.package(target))
        {
            requests.entry((edge.name, target)).or_default().add(edge.specifier);
        }
    }
    // An alias or a source in any manifest, override or catalog explains every copy of its name.
    for request in &workspace.requests {
        if !matches!(request.specifier.form, Form::Plain | Form::Catalog(_) | Form::Workspace(_)) {
            names.remove(&*request.name);
        }
    }
    for dependency in workspace.uses_of(|request| names.contains(&*request.name)) {
        if dependency.field().is_direct()
            && let Some((own, id)) = locked::recorded_package(dependency)
            && std::ptr::eq(own.graph, lockfile.graph)
            && differs(dependency.name(), lockfile.package(id))
        {
            let text = resolve::deciding_entry(dependency).text();
            requests.entry((dependency.name(), id)).or_default().add(text);
        }
    }
    let mut substitutes = Vec::new();
    for ((name, id), Requests { from_registry, is_explained }) in requests {
        if let Some(range) = from_registry
            && !is_explained
            && names.contains(name)
        {
            substitutes.push(Substitute { name, range, package: lockfile.package(id) });
        }
    }
    substitutes
}

/// The names that lead to something other than the registry package of that name, and those packages.
fn find_suspects(lockfile: Lockfile<'_>) -> (HashSet<&str>, PackageSet) {
    let mut packages = PackageSet::empty(lockfile);
    let mut names = HashSet::default();
    for (name, slot) in lockfile.slots() {
        if differs(name, lockfile.package(slot.package)) {
            names.insert(name);
            packages.insert(slot.package);
        }
    }
    // pnpm has an alias only on the edge, where its reference starts with the real name.
    if lockfile.format == LockFormat::Pnpm {
        for edge in lockfile.importers.iter().flat_map(|importer| lockfile.edges(&importer.edges)) {
            if let Some(target) = edge.target
                && differs(edge.name, lockfile.package(target))
            {
                names.insert(edge.name);
                packages.insert(target);
            }
        }
    }
    (names, packages)
}

fn differs(name: &str, package: &Package) -> bool {
    let has_other_name = name != &*package.name && !name.eq_ignore_ascii_case(&package.name);
    !package.is_link() && (has_other_name || is_from_elsewhere(package))
}

/// Whether the package comes from git, a URL or a path. A bundled package has no source of its own.
pub fn is_from_elsewhere(package: &Package) -> bool {
    let Some((url, _)) = &package.url else {
        return false;
    };
    match package.origin {
        Origin::Git => true,
        Origin::Other => url.contains(':') && !package.is_self_contained && !url.contains("/-/"),
        // pnpm identifies the source by the key, but fetches what the resolution says.
        Origin::Registry => !url.contains("/-/") && Origin::of_url(url) == Origin::Git,
        Origin::Link(_) => false,
    }
}

impl<'w> Requests<'w> {
    /// An empty specifier is one that the format does not record.
    fn add(&mut self, specifier: &'w str) {
        let text = specifier.strip_prefix("npm:").unwrap_or(specifier);
        let is_tag = text.chars().all(|character| character.is_ascii_alphabetic());
        if !text.is_empty()
            && !text.contains([':', '/', '@'])
            && (is_tag || text.parse::<Range>().is_ok())
        {
            self.from_registry.get_or_insert(text);
        } else {
            self.is_explained = true;
        }
    }
}
