//! The one record that rules see, wherever a specifier stands.

use std::path::{Path, PathBuf};

use super::document::Entry;
use super::{Document, Field, NameId, Override, Request, Section, Tool, Workspace, paths};
use crate::semver::Range;
use crate::span::Span;
use crate::specifier::{Form, LocalProtocol, Specifier};
use crate::syntax::scalar;

/// One name and specifier in a dependency map, an override or a catalog.
#[derive(Clone, Copy, Debug)]
pub struct Dependency<'w> {
    pub workspace: &'w Workspace,
    pub document: &'w Document,
    pub request: &'w Request,
    pub(super) entry: &'w Entry,
}

impl PartialEq for Dependency<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.entry, other.entry)
    }
}

impl Workspace {
    pub(super) fn view<'w>(&'w self, document: &'w Document, entry: &'w Entry) -> Dependency<'w> {
        Dependency {
            workspace: self,
            document,
            request: &self.requests[entry.request as usize],
            entry,
        }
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
        let id = self.names.get_index_of(name).map(|index| NameId(super::request::narrow(index)));
        id.into_iter().flat_map(move |id| self.with_name(document, id))
    }

    pub(super) fn with_name<'w>(
        &'w self,
        document: &'w Document,
        name: NameId,
    ) -> impl Iterator<Item = Dependency<'w>> {
        let first = document.by_name.partition_point(|it| it.name() < name);
        let named = document.by_name[first..].iter().take_while(move |it| it.name() == name);
        named.map(move |it| self.view(document, &document.entries[it.entry()]))
    }

    /// The entries of `document` whose name stands there more than once.
    pub fn repeated_in<'w>(
        &'w self,
        document: &'w Document,
    ) -> impl Iterator<Item = Dependency<'w>> {
        let runs =
            document.by_name.chunk_by(|a, b| a.name() == b.name()).filter(|run| run.len() > 1);
        runs.flatten().map(move |it| self.view(document, &document.entries[it.entry()]))
    }

    /// Every use of the requests that `wanted` picks. It is asked once a request, not once a use.
    pub fn uses_of(
        &self,
        wanted: impl Fn(&Request) -> bool,
    ) -> impl Iterator<Item = Dependency<'_>> {
        let picked: Vec<bool> = self.requests.iter().map(wanted).collect();
        let documents = if picked.contains(&true) { self.documents.as_slice() } else { &[] };
        let all = documents.iter().flat_map(|it| it.entries.iter().map(move |entry| (it, entry)));
        all.filter(move |(_, entry)| picked[entry.request as usize])
            .map(|(document, entry)| self.view(document, entry))
    }

    /// The value of an override, unless its key is at fault.
    pub fn override_value<'w>(
        &'w self,
        document: &'w Document,
        key: &Override,
    ) -> Option<Dependency<'w>> {
        key.fault.is_none().then(|| self.view(document, &document.entries[key.entry]))
    }

    /// The overrides of `name` that are in force.
    pub fn overrides_of<'w>(&'w self, name: NameId) -> impl Iterator<Item = Dependency<'w>> {
        let with_overrides = self.root_documents().iter().filter(|it| !it.overrides.is_empty());
        let named = with_overrides.flat_map(move |document| self.with_name(document, name));
        named.filter(|it| it.field() == Field::Override)
    }
}

impl Override {
    pub fn section<'d>(&self, document: &'d Document) -> &'d Section {
        &document.sections[self.section]
    }
}

impl<'w> Dependency<'w> {
    pub fn name(self) -> &'w str {
        &self.request.name
    }

    /// The index of its request among the workspace's.
    pub fn request_index(self) -> usize {
        self.entry.request as usize
    }

    pub fn specifier(self) -> &'w Specifier {
        &self.request.specifier
    }

    pub fn text(self) -> &'w str {
        self.specifier().text()
    }

    pub fn form(self) -> &'w Form {
        &self.specifier().form
    }

    pub fn range(self) -> Option<&'w Range> {
        self.specifier().range()
    }

    pub fn field(self) -> Field {
        self.entry.field
    }

    pub fn section(self) -> &'w Section {
        &self.document.sections[self.entry.section as usize]
    }

    pub fn key_span(self) -> Span {
        self.entry.key
    }

    /// With its quotes.
    pub fn value_span(self) -> Span {
        self.entry.value
    }

    /// Where a part of the specifier stands in the file; the whole value if that is all there is.
    pub fn span_of(self, part: Span) -> Span {
        let value = self.value_span();
        let is_proper = !part.is_empty() && part.len() < self.text().len();
        let located = || scalar::locate(value.text(&self.document.source.text), self.text(), part);
        is_proper.then(located).flatten().map_or(value, |span| span.shifted(value.start()))
    }

    /// Where the range or tag stands in the file.
    pub fn selector_span(self) -> Span {
        self.span_of(self.specifier().selector.as_ref().map(|it| it.span).unwrap_or_default())
    }

    /// Its text is also another value's, through a YAML anchor.
    pub fn is_shared(self) -> bool {
        self.entry.is_shared
    }

    /// `$name` or `-` in an override.
    pub fn is_directive(self) -> bool {
        self.entry.is_directive
    }

    /// The key that it has as an override.
    pub fn override_key(self) -> Option<&'w Override> {
        let overrides = &self.document.overrides;
        let index = self.document.entries.element_offset(self.entry)?;
        let last = overrides.partition_point(|key| key.entry <= index).checked_sub(1)?;
        overrides.get(last).filter(|_| self.field() == Field::Override)
    }

    /// The entries for the same name in the same file, this one included.
    pub fn namesakes(self) -> impl Iterator<Item = Self> {
        self.workspace.with_name(self.document, self.request.name_id)
    }

    /// The entry for the same name that `document` installs, if any.
    pub fn installed_by(self, document: &'w Document) -> Option<Self> {
        let order = match self.workspace.manager.tool {
            Tool::Npm | Tool::YarnBerry | Tool::Unknown => {
                [Field::Dev, Field::Optional, Field::Dependencies]
            }
            Tool::Pnpm | Tool::YarnClassic => [Field::Optional, Field::Dependencies, Field::Dev],
            Tool::Bun => [Field::Optional, Field::Dev, Field::Dependencies],
            Tool::Deno => [Field::Dependencies, Field::Dev, Field::Optional],
        };
        let named = self.workspace.with_name(document, self.request.name_id);
        named
            .filter(|it| it.field().is_direct())
            .min_by_key(|it| order.iter().position(|&field| field == it.field()))
    }

    /// Whether its range decides what an install puts on disk, as a peer's does not.
    pub fn is_installed(self) -> bool {
        match self.field() {
            Field::Catalog => {
                let mut users = self.catalog_users().peekable();
                users.peek().is_none() || users.any(|user| user.field() != Field::Peer)
            }
            field => field.is_direct() || field == Field::Override,
        }
    }

    /// Whether it reaches those who install the package from a registry.
    pub fn is_shipped(self) -> bool {
        self.field().is_public() && self.document.is_published()
    }

    /// Whether Rush is told to let this very specifier differ from the rest.
    pub fn is_allowed_alternative(self) -> bool {
        self.workspace.settings.is_rush && {
            let lists = self
                .workspace
                .root_documents()
                .iter()
                .filter(|it| it.subspace == self.document.subspace);
            let mut named =
                lists.flat_map(|list| self.workspace.with_name(list, self.request.name_id));
            named.any(|it| {
                it.field() == Field::Alternative && it.entry.request == self.entry.request
            })
        }
    }

    pub fn is_bundled(self) -> bool {
        let package = &self.document.package;
        package.bundles_everything || package.bundled.iter().any(|it| &*it.text == self.name())
    }

    pub fn is_optional_peer(self) -> bool {
        let mut notes = self.document.package.peer_notes.iter();
        self.field() == Field::Peer
            && notes.any(|(it, optional)| *optional && &*it.text == self.name())
    }

    /// pnpm fills in `workspace:` and `catalog:` wherever in a peer's range they stand.
    pub fn is_pnpm_peer_reference(self) -> bool {
        self.field() == Field::Peer
            && self.workspace.manager.tool == Tool::Pnpm
            && ["workspace:", "catalog:"].iter().any(|protocol| self.text().contains(protocol))
    }

    /// The files and folders that it points at: each as written, and on disk.
    pub fn local_paths(self) -> Vec<(&'w str, PathBuf)> {
        let (root, folder): (&Path, &Path) = (&self.workspace.root, self.document.source.folder());
        match self.form() {
            // The home folder differs from one machine to the next.
            Form::Local(local) if local.path.starts_with('~') => Vec::new(),
            Form::Local(local) => {
                let is_classic = self.workspace.manager.tool == Tool::YarnClassic;
                let from_root = is_classic && local.protocol == LocalProtocol::Bare;
                let base = if from_root { root } else { folder };
                vec![(&local.path, paths::resolve(base, local.path.replace('\\', "/")))]
            }
            Form::Patch(files) => {
                let on_disk = |file: &str| match file.strip_prefix("~/") {
                    Some(from_root) => paths::resolve(root, from_root),
                    None => paths::resolve(folder, file),
                };
                files.iter().map(|file| (&**file, on_disk(file))).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The first of its local paths that does not exist.
    pub fn missing_path(self) -> Option<(&'w str, PathBuf)> {
        self.local_paths().into_iter().find(|(_, path)| !path.exists())
    }
}
