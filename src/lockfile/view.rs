//! Queries on a graph: its edges, the lookup of a name, and reachability.

use std::collections::BTreeMap;
use std::ops::{Deref, Index, Range};

use super::model::{
    Edge, EdgeKind, Excerpt, Graph, Importer, LockFormat, Package, PackageId, Slot,
};
use super::pnpm_key::version_in_reference;
use crate::semver::Version;
use crate::span::Span;

/// A graph together with the text that it was read from.
#[derive(Clone, Copy, Debug)]
pub struct Lockfile<'l> {
    pub text: &'l str,
    pub graph: &'l Graph,
}

/// What a dependency is locked to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Locked {
    Version(Version),
    Link,
}

/// A set of the packages of one graph.
#[derive(Debug)]
pub struct PackageSet(Vec<bool>);

impl Deref for Lockfile<'_> {
    type Target = Graph;

    fn deref(&self) -> &Graph {
        self.graph
    }
}

impl Index<PackageId> for Graph {
    type Output = Package;

    fn index(&self, id: PackageId) -> &Package {
        &self.packages[id.index()]
    }
}

impl<'l> Lockfile<'l> {
    pub fn package(self, id: PackageId) -> &'l Package {
        &self.graph[id]
    }

    pub fn packages(self) -> impl ExactSizeIterator<Item = &'l Package> {
        self.graph.packages.iter()
    }

    pub fn ids(self) -> impl Iterator<Item = PackageId> + use<> {
        (0..self.packages.len()).map(PackageId::new)
    }

    pub fn importer(self, folder: &str) -> Option<&'l Importer> {
        let index = *self.graph.importers_by_folder.get(folder)?;
        Some(&self.graph.importers[index])
    }

    pub fn edges(self, range: &Range<usize>) -> impl ExactSizeIterator<Item = Edge<'l>> + use<'l> {
        range.clone().map(move |index| self.edge(index))
    }

    pub fn edges_named(self, importer: &'l Importer, name: &str) -> impl Iterator<Item = Edge<'l>> {
        let sorted = importer.edges_by_name.get_or_init(|| {
            let mut sorted: Vec<usize> = importer.edges.clone().collect();
            sorted.sort_by_key(|&index| self.edge_name(index));
            sorted
        });
        let first = sorted.partition_point(|&index| self.edge_name(index) < name);
        let edges = sorted[first..].iter().map(move |&index| self.edge(index));
        edges.take_while(move |edge| edge.name == name)
    }

    fn edge_name(self, index: usize) -> &'l str {
        self.string(self.graph.edges[index].name)
    }

    pub(super) fn edge(self, index: usize) -> Edge<'l> {
        let stored = self.graph.edges[index];
        let is_in_file = stored.name.end() <= self.text.len();
        Edge {
            name: self.string(stored.name),
            specifier: self.string(stored.specifier),
            reference: self.string(stored.reference),
            kind: stored.kind,
            span: if is_in_file { stored.name } else { Span::default() },
            target: stored.target,
        }
    }

    pub fn excerpt(self, excerpt: Excerpt) -> &'l str {
        self.string(excerpt.0)
    }

    /// The position of the package's hash, or else of its entry.
    pub fn hash_span(self, package: &Package) -> Span {
        let span = package.hash.0;
        if span.is_empty() || span.end() > self.text.len() { package.span } else { span }
    }

    /// The peers that a package declares, with their ranges. Yarn 1 and Deno record none.
    pub fn peers(self, package: &Package) -> impl Iterator<Item = Edge<'l>> + use<'l> {
        let indices = package.edges.clone().chain(package.separate_peers.clone());
        let peers = indices.filter(move |&index| self.graph.edges[index].kind.is_peer());
        peers.map(move |index| self.edge(index))
    }

    fn string(self, span: Span) -> &'l str {
        match span.start().checked_sub(self.text.len()) {
            Some(start) => Span::new(start, start + span.len()).text(&self.graph.unescaped),
            None => span.text(self.text),
        }
    }

    /// The packages that the edges in `range` lead to.
    pub fn targets(self, range: &Range<usize>) -> impl Iterator<Item = PackageId> + use<'l> {
        self.graph.edges[range.clone()].iter().filter_map(|edge| edge.target)
    }

    /// The edges in `range` that lead to no entry.
    pub fn dangling_edges(self, range: &Range<usize>) -> impl Iterator<Item = Edge<'l>> + use<'l> {
        let dangling = range.clone().filter(move |&index| self.graph.edges[index].target.is_none());
        dangling.map(move |index| self.edge(index)).filter(|edge| !edge.is_link())
    }

    /// Whether any package can be requested as `name`.
    pub fn has(self, name: &str) -> bool {
        self.graph.slots.contains_key(name)
    }

    pub fn slots_of(self, name: &str) -> &'l [Slot] {
        self.graph.slots.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn slot(self, name: &str, qualifier: &str) -> Option<&'l Slot> {
        find_slot(self.slots_of(name), qualifier)
    }

    /// Every slot with its name, in no particular order.
    pub fn slots(self) -> impl Iterator<Item = (&'l str, &'l Slot)> {
        let names = self.graph.slots.iter();
        names.flat_map(|(name, slots)| slots.iter().map(|slot| (&**name, slot)))
    }

    /// Looks up `name@specifier`, in a format that has ranges as keys.
    pub fn by_descriptor(self, name: &str, specifier: &str) -> Option<PackageId> {
        Some(self.slot(name, specifier.strip_prefix("npm:").unwrap_or(specifier))?.package)
    }

    /// Looks up `name` from `location` upwards as Node.js does, in a format that is a tree.
    pub fn nearest(self, location: &str, name: &str) -> Option<PackageId> {
        match self.slots_of(name) {
            [] => None,
            [only] if only.qualifier.is_empty() => Some(only.package),
            slots => nearest_slot(slots, location).map(|slot| slot.package),
        }
    }

    /// The copy of `name` that Node.js would find if the nearest one were removed.
    pub fn shadowed(self, location: &str, name: &str) -> Option<&'l Package> {
        let slots = self.slots_of(name);
        let above = parent_folder(&nearest_slot(slots, location)?.qualifier)?;
        Some(self.package(nearest_slot(slots, above)?.package))
    }

    /// Follows an edge of the node at `location`, in a format that needs no lookup of its own.
    pub(super) fn resolve(self, location: &str, edge: Edge) -> Option<PackageId> {
        match self.format {
            LockFormat::OldNpm | LockFormat::Npm | LockFormat::Bun => {
                self.nearest(location, edge.name)
            }
            _ => self.by_descriptor(edge.name, edge.specifier),
        }
    }

    /// What an edge of an importer is locked to.
    pub fn locked(self, edge: Edge) -> Option<Locked> {
        if edge.is_link() {
            return Some(Locked::Link);
        }
        if self.format == LockFormat::Pnpm {
            return version_in_reference(edge.reference).map(Locked::Version);
        }
        self.package(edge.target?).locked()
    }

    /// The packages that `roots` lead to, including the roots. Links to importers are not followed.
    pub fn reached_from(self, roots: impl IntoIterator<Item = PackageId>) -> PackageSet {
        self.reached_through(roots, |_| true)
    }

    /// Like `reached_from`, along the kinds of edge that `follows` accepts.
    pub fn reached_through(
        self,
        roots: impl IntoIterator<Item = PackageId>,
        follows: impl Fn(EdgeKind) -> bool,
    ) -> PackageSet {
        let mut reached = PackageSet::empty(self);
        let mut pending = Vec::new();
        for root in roots {
            pending.push(root);
            while let Some(id) = pending.pop() {
                if reached.insert(id) {
                    let edges = self.graph.edges[self.package(id).edges.clone()].iter();
                    pending.extend(edges.filter(|e| follows(e.kind)).filter_map(|e| e.target));
                }
            }
        }
        reached
    }

    /// The packages that the importers' recorded dependencies lead to.
    pub fn reached_from_importers(self) -> PackageSet {
        let importers = self.graph.importers.iter();
        self.reached_from(importers.flat_map(|importer| self.targets(&importer.edges)))
    }

    /// The copies of each name and version. Links are left out.
    pub fn versions(self) -> BTreeMap<&'l str, BTreeMap<&'l Version, Vec<PackageId>>> {
        let mut versions: BTreeMap<&str, BTreeMap<&Version, Vec<PackageId>>> = BTreeMap::new();
        for id in self.ids() {
            let package = self.package(id);
            if let Some(version) = &package.version
                && !package.is_link()
            {
                versions.entry(&package.name).or_default().entry(version).or_default().push(id);
            }
        }
        versions
    }
}

impl Package {
    pub fn locked(&self) -> Option<Locked> {
        if self.is_link() { Some(Locked::Link) } else { self.version.clone().map(Locked::Version) }
    }
}

impl PackageSet {
    pub fn empty(lockfile: Lockfile) -> Self {
        Self(vec![false; lockfile.packages.len()])
    }

    /// Returns false if the package was already in the set.
    pub fn insert(&mut self, id: PackageId) -> bool {
        !std::mem::replace(&mut self.0[id.index()], true)
    }

    pub fn contains(&self, id: PackageId) -> bool {
        self.0[id.index()]
    }
}

/// The slot whose folder is `location`, or else the closest folder above it.
fn nearest_slot<'s>(slots: &'s [Slot], location: &str) -> Option<&'s Slot> {
    // Try whichever is fewer, slots or folders, so that neither can make the search quadratic.
    const BYTES_PER_FOLDER: usize = 16;
    if slots.len() * BYTES_PER_FOLDER < location.len() {
        return slots.iter().rfind(|slot| is_within(location, &slot.qualifier));
    }
    let mut folders = std::iter::successors(Some(location), |folder| parent_folder(folder));
    folders.find_map(|folder| find_slot(slots, folder))
}

fn is_within(location: &str, folder: &str) -> bool {
    let rest = location.strip_prefix(folder);
    rest.is_some_and(|rest| folder.is_empty() || rest.is_empty() || rest.starts_with('/'))
}

/// The root is the empty string, and has no parent.
fn parent_folder(folder: &str) -> Option<&str> {
    if folder.is_empty() {
        return None;
    }
    Some(folder.rsplit_once('/').map_or("", |(parent, _)| parent))
}

fn find_slot<'s>(slots: &'s [Slot], qualifier: &str) -> Option<&'s Slot> {
    let index = slots.binary_search_by(|slot| (*slot.qualifier).cmp(qualifier)).ok()?;
    Some(&slots[index])
}
