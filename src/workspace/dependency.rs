//! The one record that rules see, wherever a specifier stands.

use super::document::Entry;
use super::{Document, Field, Override, Request, Section, Workspace};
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

    /// Where the specifier stands, with its quotes.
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
        let order = self.workspace.manager.profile().precedence;
        let named = self.workspace.with_name(document, self.request.name_id);
        named.filter(|dependency| dependency.field().is_direct()).min_by_key(|dependency| {
            order.iter().position(|&field| field == dependency.field().name())
        })
    }

    /// Whether Rush is told to let this very specifier differ from the rest.
    pub fn is_allowed_alternative(self) -> bool {
        let (workspace, entry) = (self.workspace, self.entry);
        let is_listed_in = |list: &Document| {
            let mut named = workspace.with_name(list, self.request.name_id);
            list.subspace == self.document.subspace
                && named.any(|dependency| {
                    dependency.field() == Field::Alternative
                        && dependency.entry.request == entry.request
                })
        };
        workspace.settings.is_rush && workspace.root_documents().iter().any(is_listed_in)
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

    /// Whether the entry stands in Deno's `imports`.
    pub fn is_import(self) -> bool {
        self.section().name == Section::IMPORTS
    }

    /// A peer with `workspace:` or `catalog:` somewhere in its range, which the manager fills in.
    pub fn is_peer_reference(self) -> bool {
        self.field() == Field::Peer
            && self.workspace.manager.has(Feature::ReferencesWithinPeers)
            && ["workspace:", "catalog:"].iter().any(|protocol| self.text().contains(protocol))
    }
}
