//! The packages that are locked at several versions, and who asks for each.

use foldhash::HashMap;

use super::model::{Edge, Importer, Package};
use super::resolve::Lockfile;
use crate::semver::Version;
use crate::span::Span;
use crate::specifier::split_name;

pub struct Duplicated<'l> {
    pub name: &'l str,
    /// One for each locked version: at least two, lowest first.
    pub copies: Vec<LockedCopy<'l>>,
}

pub struct LockedCopy<'l> {
    pub version: &'l Version,
    pub span: Span,
    /// The project's own packages by name or folder, and then the others as `name@version`.
    pub askers: Vec<String>,
}

impl Duplicated<'_> {
    /// Whether only the versions of one other package ask for this one, as a compiler's do for its
    /// binaries. That other package is then the one to look at.
    pub fn follows_its_parent(&self) -> bool {
        let askers = self.copies.iter().flat_map(|copy| &copy.askers);
        let mut parents = askers.map(|asker| locked_name(asker));
        parents.next().flatten().is_some_and(|first| parents.all(|parent| parent == Some(first)))
    }
}

impl<'l> Lockfile<'l> {
    /// Among the names that `is_wanted` takes, in their order.
    pub fn duplicated(self, is_wanted: impl Fn(&str) -> bool) -> Vec<Duplicated<'l>> {
        let mut versions = self.versions();
        versions.retain(|name, versions| versions.len() > 1 && is_wanted(name));
        let mut askers: HashMap<usize, Vec<String>> = versions
            .values()
            .flat_map(|by_version| by_version.values())
            .flatten()
            .map(|&index| (index, Vec::new()))
            .collect();
        if askers.is_empty() {
            return Vec::new();
        }
        let mut note = |location: &str, edge: Edge, asker: &dyn Fn() -> String| {
            if let Some(askers) =
                self.resolve(location, edge).and_then(|index| askers.get_mut(&index))
            {
                askers.push(asker());
            }
        };
        for importer in &self.model.importers {
            self.edges(&importer.edges)
                .for_each(|edge| note(&importer.location, edge, &|| title(importer)));
        }
        for package @ Package { location, edges, .. } in &self.model.packages {
            self.edges(edges).for_each(|edge| note(location, edge, &|| package.title()));
        }
        let mut copy = |(version, indices): (&'l Version, Vec<usize>)| {
            let mut all: Vec<String> =
                indices.iter().filter_map(|index| askers.remove(index)).flatten().collect();
            all.sort_by_cached_key(|asker| (locked_name(asker).is_some(), asker.clone()));
            all.dedup();
            LockedCopy { version, span: self.packages[indices[0]].span, askers: all }
        };
        versions
            .into_iter()
            .map(|(name, versions)| Duplicated {
                name,
                copies: versions.into_iter().map(&mut copy).collect(),
            })
            .collect()
    }
}

/// `None` for one of the project's own packages, which goes without a version.
fn locked_name(asker: &str) -> Option<&str> {
    let (name, version) = split_name(asker);
    version.map(|_| name)
}

fn title(importer: &Importer) -> String {
    let folder = importer.folder.trim_start_matches("../");
    importer
        .name
        .as_deref()
        .unwrap_or(if folder.is_empty() { "the root" } else { folder })
        .to_owned()
}
