//! The ways to list and find a workspace's dependencies.

use super::{
    Dependency, DependencyId, Document, Entry, EntryId, Field, NameId, NamedEntry, Override,
    Request, Section, Workspace,
};

impl Workspace {
    pub fn dependency(&self, id: DependencyId) -> Dependency<'_> {
        self.dependency_in(&self[id.document], id.entry)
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
        let entries = &document.entries[section.entries.clone()];
        entries.iter().map(move |entry| self.view(document, entry))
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
        let id = self.index.names.get_index_of(name).map(NameId::new);
        id.into_iter().flat_map(move |id| self.with_name(document, id))
    }

    pub fn with_name<'w>(
        &'w self,
        document: &'w Document,
        name: NameId,
    ) -> impl Iterator<Item = Dependency<'w>> {
        let first = document.by_name.partition_point(|entry| entry.name() < name);
        let named = document.by_name[first..].iter().take_while(move |entry| entry.name() == name);
        named.map(move |entry| self.dependency_in(document, entry.entry()))
    }

    pub fn in_section<'w>(
        &'w self,
        document: &'w Document,
        section: &Section,
        name: NameId,
    ) -> Option<Dependency<'w>> {
        let lowest = NamedEntry::new(name, EntryId::new(section.entries.start));
        let found =
            document.by_name.get(document.by_name.partition_point(|entry| *entry < lowest))?;
        if found.name() != name || !section.entries.contains(&found.entry().index()) {
            return None;
        }
        Some(self.dependency_in(document, found.entry()))
    }

    /// The entries of `document` whose name occurs there more than once.
    pub fn repeated_in<'w>(
        &'w self,
        document: &'w Document,
    ) -> impl Iterator<Item = Dependency<'w>> {
        let runs = document.by_name.chunk_by(|a, b| a.name() == b.name());
        let repeated = runs.filter(|run| run.len() > 1).flatten();
        repeated.map(move |entry| self.dependency_in(document, entry.entry()))
    }

    /// Every use of the requests that `is_wanted` accepts. It is called once per request, not per use.
    pub fn uses_of(
        &self,
        is_wanted: impl Fn(&Request) -> bool,
    ) -> impl Iterator<Item = Dependency<'_>> {
        let wanted: Vec<bool> = self.requests.iter().map(is_wanted).collect();
        let documents = if wanted.contains(&true) { self.documents.as_slice() } else { &[] };
        documents
            .iter()
            .flat_map(|document| document.entries.iter().map(move |entry| (document, entry)))
            .filter(move |(_, entry)| wanted[entry.request.index()])
            .map(|(document, entry)| self.view(document, entry))
    }

    /// Each override that is in force, with its value.
    pub fn overrides(&self) -> impl Iterator<Item = (&Override, Dependency<'_>)> {
        self.root_documents().iter().flat_map(move |document| {
            let keys = document.overrides.iter();
            keys.filter_map(move |key| Some((key, self.override_value(document, key)?)))
        })
    }

    pub fn override_value<'w>(
        &'w self,
        document: &'w Document,
        key: &Override,
    ) -> Option<Dependency<'w>> {
        if key.has_value { Some(self.dependency_in(document, key.entry)) } else { None }
    }

    fn dependency_in<'w>(&'w self, document: &'w Document, entry: EntryId) -> Dependency<'w> {
        self.view(document, &document.entries[entry.index()])
    }

    fn view<'w>(&'w self, document: &'w Document, entry: &'w Entry) -> Dependency<'w> {
        Dependency { workspace: self, document, request: &self[entry.request], entry }
    }
}
