//! A dependency as it is written. `resolve` finds what it refers to.

use super::{
    DependencyId, Document, Entry, EntryId, Field, Override, Request, RequestId, Section, Workspace,
};
use crate::manager::Feature;
use crate::semver::Range;
use crate::span::Span;
use crate::specifier::{Form, Specifier};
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

impl<'w> Dependency<'w> {
    pub fn name(self) -> &'w str {
        &self.request.name
    }

    pub fn id(self) -> DependencyId {
        DependencyId { document: self.document.id, entry: self.entry_id() }
    }

    pub fn request_id(self) -> RequestId {
        self.entry.request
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
        self.document.section(self.entry.section)
    }

    pub fn key_span(self) -> Span {
        self.entry.key
    }

    /// The span of the specifier, with its quotes.
    pub fn value_span(self) -> Span {
        self.entry.value
    }

    /// The span in the file of a part of the specifier, or else of the whole value.
    pub fn span_of(self, part: Span) -> Span {
        let value = self.value_span();
        if part.is_empty() || part.len() >= self.text().len() {
            return value;
        }
        match scalar::locate(value.text(&self.document.source.text), self.text(), part) {
            Some(span) => span.shifted(value.start()),
            None => value,
        }
    }

    /// The span in the file of the range or tag.
    pub fn selector_span(self) -> Span {
        self.span_of(self.specifier().selector_span())
    }

    /// Whether the text is also another value's, through a YAML anchor.
    pub fn is_shared(self) -> bool {
        self.entry.is_shared
    }

    /// `$name` or `-` in an override.
    pub fn is_directive(self) -> bool {
        self.entry.is_directive
    }

    /// The `name` of an override's `$name`.
    pub fn reference(self) -> Option<&'w str> {
        if self.is_directive() { self.text().strip_prefix('$') } else { None }
    }

    /// The key that it has as an override.
    pub fn override_key(self) -> Option<&'w Override> {
        if self.field() != Field::Override {
            return None;
        }
        let keys = &self.document.overrides;
        keys[..keys.partition_point(|key| key.entry <= self.entry_id())].last()
    }

    /// The entries for the same name in the same file, this one included.
    pub fn namesakes(self) -> impl Iterator<Item = Self> {
        self.workspace.with_name(self.document, self.request.name_id)
    }

    /// The entry for the same name that `document` installs, if any.
    pub fn installed_by(self, document: &'w Document) -> Option<Self> {
        let order = self.workspace.manager.profile().precedence;
        let named = self.workspace.with_name(document, self.request.name_id);
        named.filter(|dependency| dependency.field().is_direct()).min_by_key(|dependency| {
            order.iter().position(|&field| field == dependency.field().name())
        })
    }

    /// Whether Rush is configured to let this specifier differ from the others.
    pub fn is_allowed_alternative(self) -> bool {
        let workspace = self.workspace;
        if workspace.settings.rush.is_none() {
            return false;
        }
        let lists = workspace.root_documents().iter();
        lists
            .filter(|list| list.subspace == self.document.subspace)
            .flat_map(|list| workspace.with_name(list, self.request.name_id))
            .any(|listed| {
                listed.field() == Field::Alternative && listed.request_id() == self.request_id()
            })
    }

    /// Whether this entry reaches the users who install the package from a registry.
    pub fn is_shipped(self) -> bool {
        self.field().is_public() && self.document.is_published()
    }

    pub fn is_bundled(self) -> bool {
        let package = &self.document.package;
        package.bundles_everything
            || package.bundled.iter().any(|mention| &*mention.text == self.name())
    }

    pub fn is_optional_peer(self) -> bool {
        let mut notes = self.document.package.peer_notes.iter();
        self.field() == Field::Peer
            && notes.any(|(mention, optional)| *optional && &*mention.text == self.name())
    }

    /// Whether the entry is in Deno's `imports`.
    pub fn is_import(self) -> bool {
        self.section().name == Section::IMPORTS
    }

    /// A peer with `workspace:` or `catalog:` somewhere in its range, which the manager fills in.
    pub fn is_peer_reference(self) -> bool {
        self.field() == Field::Peer
            && self.workspace.manager.has(Feature::ReferencesWithinPeers)
            && ["workspace:", "catalog:"].iter().any(|protocol| self.text().contains(protocol))
    }

    /// Whether `text` is its range or tag in any spelling. Deno records `^1.0.0` as `1`.
    pub fn means(self, text: &str) -> bool {
        match self.range() {
            Some(range) => text.parse::<Range>().is_ok_and(|other| other == *range),
            None => self.specifier().tag() == Some(text),
        }
    }

    fn entry_id(self) -> EntryId {
        let index = self.document.entries.element_offset(self.entry);
        debug_assert!(index.is_some(), "the entry belongs to the document");
        EntryId::new(index.unwrap_or_default())
    }
}
