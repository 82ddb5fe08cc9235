//! The packages that are locked at several versions, and the dependents of each version.

use foldhash::HashMap;

use super::model::{Importer, PackageId};
use super::view::Lockfile;
use crate::semver::Version;
use crate::span::Span;
use crate::specifier::split_name;

pub struct Duplicated<'l> {
    pub name: &'l str,
    /// One per locked version: at least two, lowest first.
    pub copies: Vec<LockedCopy<'l>>,
}

pub struct LockedCopy<'l> {
    pub version: &'l Version,
    pub span: Span,
    /// The project's own packages by name or folder, and then the others as `name@version`.
    pub dependents: Vec<String>,
}

impl Duplicated<'_> {
    /// Whether all dependents are versions of one other package, as for a compiler's binaries. That
    /// other package is then the one to deduplicate.
    pub fn follows_its_parent(&self) -> bool {
        let dependents = self.copies.iter().flat_map(|copy| &copy.dependents);
        let mut parents = dependents.map(|dependent| locked_name(dependent));
        let Some(Some(first)) = parents.next() else {
            return false;
        };
        parents.all(|parent| parent == Some(first))
    }
}

impl<'l> Lockfile<'l> {
    /// The duplicated packages among the names that `is_wanted` accepts, sorted by name.
    pub fn duplicated(self, is_wanted: impl Fn(&str) -> bool) -> Vec<Duplicated<'l>> {
        let mut versions = self.versions();
        versions.retain(|name, by_version| by_version.len() > 1 && is_wanted(name));
        if versions.is_empty() {
            return Vec::new();
        }
        let ids = versions.values().flat_map(|by_version| by_version.values()).flatten();
        let mut dependents = self.titles_of_dependents(ids.copied());
        let mut duplicated = Vec::new();
        for (name, by_version) in versions {
            let mut copies = Vec::new();
            for (version, ids) in by_version {
                let mut titles: Vec<String> =
                    ids.iter().filter_map(|id| dependents.remove(id)).flatten().collect();
                titles.sort_by_cached_key(|title| (locked_name(title).is_some(), title.clone()));
                titles.dedup();
                let span = self.package(ids[0]).span;
                copies.push(LockedCopy { version, span, dependents: titles });
            }
            duplicated.push(Duplicated { name, copies });
        }
        duplicated
    }

    fn titles_of_dependents(
        self,
        packages: impl Iterator<Item = PackageId>,
    ) -> HashMap<PackageId, Vec<String>> {
        let mut dependents: HashMap<_, _> = packages.map(|id| (id, Vec::new())).collect();
        for importer in &self.graph.importers {
            for target in self.targets(&importer.edges) {
                if let Some(titles) = dependents.get_mut(&target) {
                    titles.push(importer_title(importer));
                }
            }
        }
        for package in self.packages() {
            for target in self.targets(&package.edges) {
                if let Some(titles) = dependents.get_mut(&target) {
                    titles.push(package.title());
                }
            }
        }
        dependents
    }
}

/// `None` for one of the project's own packages, whose title has no version.
fn locked_name(title: &str) -> Option<&str> {
    let (name, version) = split_name(title);
    version.map(|_| name)
}

fn importer_title(importer: &Importer) -> String {
    match (importer.name.as_deref(), importer.folder.trim_start_matches("../")) {
        (Some(name), _) => name.to_owned(),
        (None, "") => "the root".to_owned(),
        (None, folder) => folder.to_owned(),
    }
}
