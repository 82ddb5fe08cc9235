//! Follows an edge to its package, as the format's manager does.

use std::collections::BTreeMap;
use std::ops::{Deref, Range};

use super::model::{Edge, Format, Importer, Model, Origin, Package, Setting};
use super::pnpm::split_reference;
use crate::semver::Version;
use crate::span::Span;

/// A model with the text that it was read from.
#[derive(Clone, Copy, Debug)]
pub struct Lockfile<'l> {
    pub text: &'l str,
    pub model: &'l Model,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Locked {
    Version(Version),
    Link,
}

impl Deref for Lockfile<'_> {
    type Target = Model;

    fn deref(&self) -> &Model {
        self.model
    }
}

impl<'l> Lockfile<'l> {
    pub fn importer(self, folder: &str) -> Option<&'l Importer> {
        self.model.by_folder.get(folder).map(|&index| &self.model.importers[index])
    }

    pub fn settings(self, group: &str) -> impl Iterator<Item = &'l Setting> {
        self.model.settings.iter().filter(move |setting| setting.group == group)
    }

    pub fn edges(self, range: &Range<usize>) -> impl ExactSizeIterator<Item = Edge<'l>> + use<'l> {
        range.clone().map(move |index| self.edge(index))
    }

    pub fn edges_named(self, importer: &'l Importer, name: &str) -> impl Iterator<Item = Edge<'l>> {
        let name_at = move |index: usize| self.string(self.model.edges[index].name);
        let sorted = importer.edges_by_name.get_or_init(|| {
            let mut sorted: Vec<usize> = importer.edges.clone().collect();
            sorted.sort_by_key(|&index| name_at(index));
            sorted
        });
        let from_first = &sorted[sorted.partition_point(|&index| name_at(index) < name)..];
        from_first
            .iter()
            .map(move |&index| self.edge(index))
            .take_while(move |edge| edge.name == name)
    }

    fn edge(self, index: usize) -> Edge<'l> {
        let stored = self.model.edges[index];
        let [name, specifier, reference] =
            [stored.name, stored.specifier, stored.reference].map(|span| self.string(span));
        let span = if stored.name.end() <= self.text.len() { stored.name } else { Span::default() };
        Edge { name, specifier, reference, kind: stored.kind, span }
    }

    fn string(self, span: Span) -> &'l str {
        match span.start().checked_sub(self.text.len()) {
            Some(start) => Span::new(start, start + span.len()).text(&self.model.unescaped),
            None => span.text(self.text),
        }
    }

    /// Whether any package goes by `name`.
    pub fn has(self, name: &str) -> bool {
        self.model.slots.contains_key(name)
    }

    /// The qualifiers that there are for `name`, and their packages.
    pub fn slots_of(self, name: &str) -> &'l [(Box<str>, usize)] {
        self.model.slots.get(name).map_or(&[], Vec::as_slice)
    }

    /// In a format that files packages by range: the index of the one for `name@specifier`.
    pub fn by_descriptor(self, name: &str, specifier: &str) -> Option<usize> {
        find(self.slots_of(name), specifier.strip_prefix("npm:").unwrap_or(specifier))
    }

    /// In a format that is a tree: the index of the nearest `name`, as Node.js looks for it.
    pub fn nearest(self, location: &str, name: &str) -> Option<usize> {
        match self.slots_of(name) {
            [(folder, only)] if folder.is_empty() => Some(*only),
            slots => folders_upwards(location).find_map(|folder| find(slots, folder)),
        }
    }

    /// The copy of `name` that Node.js would find if the nearest were not there.
    pub fn shadowed(self, location: &str, name: &str) -> Option<&'l Package> {
        let slots = self.slots_of(name);
        let index = folders_upwards(location).filter_map(|folder| find(slots, folder)).nth(1)?;
        Some(&self.model.packages[index])
    }

    /// The index of the package that an edge from `location` leads to.
    pub fn resolve(self, location: &str, edge: Edge) -> Option<usize> {
        match self.format {
            Format::OldNpm | Format::Npm | Format::Bun => self.nearest(location, edge.name),
            Format::Pnpm => {
                let (name, version) = split_reference(edge.name, edge.reference);
                find(self.slots_of(name), version)
            }
            Format::Deno if edge.specifier.is_empty() => Some(self.slots_of(edge.name).first()?.1),
            Format::YarnClassic | Format::YarnBerry | Format::Deno => {
                self.by_descriptor(edge.name, edge.specifier)
            }
        }
    }

    /// What an importer's edge got.
    pub fn locked(self, importer: &Importer, edge: Edge) -> Option<Locked> {
        match self.format {
            Format::Pnpm if edge.reference.starts_with("link:") => Some(Locked::Link),
            Format::Pnpm => {
                split_reference(edge.name, edge.reference).1.parse().ok().map(Locked::Version)
            }
            _ => self.packages[self.resolve(&importer.location, edge)?].locked(),
        }
    }

    /// For each package, whether one of `roots` leads to it. No link is followed.
    pub fn reached_from(self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let (mut is_reached, mut pending) =
            (vec![false; self.packages.len()], Vec::from_iter(roots));
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut is_reached[index], true) {
                let package = &self.packages[index];
                pending.extend(
                    self.edges(&package.edges)
                        .filter_map(|edge| self.resolve(&package.location, edge)),
                );
            }
        }
        is_reached
    }

    /// The indices of the packages, by name and version. Links are left out.
    pub fn versions(self) -> BTreeMap<&'l str, BTreeMap<&'l Version, Vec<usize>>> {
        let mut versions: BTreeMap<&str, BTreeMap<&Version, Vec<usize>>> = BTreeMap::new();
        for (index, package) in self.model.packages.iter().enumerate() {
            if let Some(version) =
                package.version.as_ref().filter(|_| !matches!(package.origin, Origin::Link(_)))
            {
                versions.entry(&package.name).or_default().entry(version).or_default().push(index);
            }
        }
        versions
    }
}

impl Package {
    pub fn locked(&self) -> Option<Locked> {
        match self.origin {
            Origin::Link(_) => Some(Locked::Link),
            _ => self.version.clone().map(Locked::Version),
        }
    }
}

/// `location`, then each folder above it, and last the root, which is the empty text.
fn folders_upwards(location: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(location), |folder| {
        (!folder.is_empty()).then(|| folder.rsplit_once('/').map_or("", |(parent, _)| parent))
    })
}

fn find(slots: &[(Box<str>, usize)], qualifier: &str) -> Option<usize> {
    slots.binary_search_by(|(other, _)| (**other).cmp(qualifier)).ok().map(|at| slots[at].1)
}
