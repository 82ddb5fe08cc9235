//! One state of a lockfile, indexed by name and version.
//!
//! Folders and peer suffixes move without any change of content, so they are not compared.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashMapExt};

use crate::lockfile::{LockFormat, Package, PackageId, RecordedHashes};
use crate::resolve::tree::Tree;
use crate::semver::Version;

/// The copies of each version of one name.
pub(super) type Versions<'w> = BTreeMap<&'w Version, Vec<PackageId>>;

pub(super) struct Side<'w> {
    pub tree: Tree<'w>,
    /// The copies of each name that have a version and are not links, in the order of the file.
    by_name: HashMap<&'w str, Vec<PackageId>>,
    /// The first copy of each name and version.
    by_version: HashMap<(&'w str, &'w Version), &'w Package>,
}

impl<'w> Side<'w> {
    pub fn new(tree: Tree<'w>) -> Self {
        let count = tree.lockfile.packages().len();
        let mut by_name: HashMap<&str, Vec<PackageId>> = HashMap::with_capacity(count);
        let mut by_version = HashMap::with_capacity(count);
        for id in tree.lockfile.ids() {
            let package = tree.package(id);
            if let Some(version) = &package.version
                && !package.is_link()
            {
                by_name.entry(&package.name).or_default().push(id);
                by_version.entry((&*package.name, version)).or_insert(package);
            }
        }
        Self { tree, by_name, by_version }
    }

    pub fn names(&self) -> impl Iterator<Item = &'w str> {
        self.by_name.keys().copied()
    }

    fn ids(&self, name: &str) -> &[PackageId] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    fn copies(&self, name: &str) -> impl ExactSizeIterator<Item = &'w Package> {
        self.ids(name).iter().map(|&id| self.tree.package(id))
    }

    pub fn versions(&self, name: &str) -> Versions<'w> {
        let mut versions = Versions::new();
        for &id in self.ids(name) {
            if let Some(version) = &self.tree.package(id).version {
                versions.entry(version).or_default().push(id);
            }
        }
        versions
    }

    pub fn hashes(&self, name: &str) -> RecordedHashes {
        let mut hashes = RecordedHashes::default();
        for package in self.copies(name) {
            hashes.add_package(self.tree.lockfile, package);
        }
        hashes
    }

    /// A quick test that nothing about `name` has changed, which is true of nearly every name.
    pub fn has_same_copies(&self, other: &Self, name: &str) -> bool {
        let own = self.copies(name);
        let others = other.copies(name);
        own.len() == others.len()
            && own.zip(others).all(|(a, b)| {
                a.version == b.version
                    && a.origin == b.origin
                    && url_of(a) == url_of(b)
                    && a.integrity == b.integrity
                    && self.tree.lockfile.excerpt(a.hash) == other.tree.lockfile.excerpt(b.hash)
                    && a.has_install_script == b.has_install_script
                    && a.deprecation.is_some() == b.deprecation.is_some()
            })
    }

    /// Whether it has the name and version of a package of the other side.
    pub fn has(&self, package: &Package) -> bool {
        self.same_as(package).is_some()
    }

    fn same_as<'p>(&'p self, package: &'p Package) -> Option<&'p Package> {
        self.by_version.get(&(&*package.name, package.version.as_ref()?)).copied()
    }

    pub fn any_copy(&self, name: &str, test: impl Fn(&Package) -> bool) -> bool {
        self.copies(name).any(test)
    }

    pub fn is_direct(&self, name: &str) -> bool {
        self.ids(name).iter().any(|&id| !self.tree.uses_of(id).is_empty())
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

fn url_of(package: &Package) -> Option<&str> {
    package.url.as_ref().map(|(url, _)| &**url)
}
