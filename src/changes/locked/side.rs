//! One state of a lockfile, indexed by name and version.
//!
//! Folders and peer suffixes move without any change of content, so they are not compared.

use std::collections::BTreeMap;

use crate::lockfile::{LockFormat, Package, PackageId};
use crate::resolve::tree::Tree;
use crate::semver::Version;

/// The copies of each version of one name.
pub(super) type Versions<'w> = BTreeMap<&'w Version, Vec<PackageId>>;

pub(super) struct Side<'w> {
    pub tree: Tree<'w>,
    by_name: BTreeMap<&'w str, Versions<'w>>,
    nothing: Versions<'w>,
}

impl<'w> Side<'w> {
    pub fn new(tree: Tree<'w>) -> Self {
        Self { by_name: tree.lockfile.versions(), tree, nothing: Versions::new() }
    }

    pub fn names(&self) -> impl Iterator<Item = &'w str> {
        self.by_name.keys().copied()
    }

    pub fn versions(&self, name: &str) -> &Versions<'w> {
        self.by_name.get(name).unwrap_or(&self.nothing)
    }

    /// Whether it has the name and version of a package of the other side.
    pub fn has(&self, package: &Package) -> bool {
        self.same_as(package).is_some()
    }

    fn same_as(&self, package: &Package) -> Option<&'w Package> {
        let copies = self.versions(&package.name).get(package.version.as_ref()?)?;
        Some(self.tree.package(*copies.first()?))
    }

    pub fn any_copy(&self, name: &str, test: impl Fn(&Package) -> bool) -> bool {
        self.versions(name).values().flatten().any(|&id| test(self.tree.package(id)))
    }

    pub fn is_direct(&self, name: &str) -> bool {
        self.versions(name).values().flatten().any(|&id| !self.tree.uses_of(id).is_empty())
    }

    pub fn records_install_scripts(&self) -> bool {
        self.tree.lockfile.records_install_scripts
    }

    /// Whether it has the same version, and marks it as deprecated or has no way to do so.
    pub fn knew_of_deprecation(&self, package: &Package) -> bool {
        let is_recorded = matches!(
            self.tree.lockfile.format,
            LockFormat::Npm | LockFormat::Pnpm | LockFormat::Deno
        );
        self.same_as(package).is_some_and(|same| same.deprecation.is_some() || !is_recorded)
    }
}
