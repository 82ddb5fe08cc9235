//! The ways to get at a workspace's dependencies.

use super::document::Entry;
use super::request::{NamedEntry, narrow};
use super::{Dependency, Document, Field, NameId, Override, Request, Section, Workspace};

impl Workspace {
    pub(super) fn view<'w>(&'w self, document: &'w Document, entry: &'w Entry) -> Dependency<'w> {
        Dependency {
            workspace: self,
            document,
            request: &self.requests[entry.request as usize],
            entry,
        }
    }

    pub fn dependency_at(&self, (document, entry): (usize, usize)) -> Dependency<'_> {
        let document = &self.documents[document];
        self.view(document, &document.entries[entry])
    }

    pub fn dependencies_of<'w>(
        &'w self,
        document: &'w Document,
    ) -> impl Iterator<Item = Dependency<'w>> {
        document.entries.iter().map(move |entry| self.view(document, entry))
    }

    pub fn dependencies_in<'w>(
        &'w self,
        document: &'w Document,
        section: &Section,
    ) -> impl Iterator<Item = Dependency<'w>> + use<'w> {
        document.entries[section.entries.clone()]
            .iter()
            .map(move |entry| self.view(document, entry))
    }

    pub fn peers_of<'w>(&'w self, document: &'w Document) -> impl Iterator<Item = Dependency<'w>> {
        let sections = document.sections.iter().filter(|section| section.field == Field::Peer);
        sections.flat_map(move |section| self.dependencies_in(document, section))
    }

    /// Every entry for one name in `document`, whatever its field.
    pub fn dependencies_named<'w>(
        &'w self,
        document: &'w Document,
        name: &str,
    ) -> impl Iterator<Item = Dependency<'w>> + use<'w> {
        let id = self.names.get_index_of(name).map(|index| NameId(narrow(index)));
        id.into_iter().flat_map(move |id| self.with_name(document, id))
    }

    pub(super) fn with_name<'w>(
        &'w self,
        document: &'w Document,
        name: NameId,
    ) -> impl Iterator<Item = Dependency<'w>> {
        let first = document.by_name.partition_point(|entry| entry.name() < name);
        let named = document.by_name[first..].iter().take_while(move |entry| entry.name() == name);
        named.map(move |entry| self.view(document, &document.entries[entry.entry()]))
    }

    pub(super) fn in_section<'w>(
        &'w self,
        document: &'w Document,
        section: &Section,
        name: NameId,
    ) -> Option<Dependency<'w>> {
        let first = document
            .by_name
            .partition_point(|entry| *entry < NamedEntry::new(name, section.entries.start));
        let found = document
            .by_name
            .get(first)
            .filter(|entry| entry.name() == name && section.entries.contains(&entry.entry()))?;
        Some(self.view(document, &document.entries[found.entry()]))
    }

    /// The entries of `document` whose name stands there more than once.
    pub fn repeated_in<'w>(
        &'w self,
        document: &'w Document,
    ) -> impl Iterator<Item = Dependency<'w>> {
        let runs =
            document.by_name.chunk_by(|a, b| a.name() == b.name()).filter(|run| run.len() > 1);
        runs.flatten().map(move |entry| self.view(document, &document.entries[entry.entry()]))
    }

    /// Every use of the requests that `wanted` picks. It is asked once a request, not once a use.
    pub fn uses_of(
        &self,
        wanted: impl Fn(&Request) -> bool,
    ) -> impl Iterator<Item = Dependency<'_>> {
        let picked: Vec<bool> = self.requests.iter().map(wanted).collect();
        let documents = if picked.contains(&true) { self.documents.as_slice() } else { &[] };
        let all = documents
            .iter()
            .flat_map(|document| document.entries.iter().map(move |entry| (document, entry)));
        all.filter(move |(_, entry)| picked[entry.request as usize])
            .map(|(document, entry)| self.view(document, entry))
    }

    /// The value of an override, if it has one.
    pub fn override_value<'w>(
        &'w self,
        document: &'w Document,
        key: &Override,
    ) -> Option<Dependency<'w>> {
        key.has_value.then(|| self.view(document, &document.entries[key.entry]))
    }
}
