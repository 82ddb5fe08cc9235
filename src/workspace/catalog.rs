//! Follows `catalog:` and `$name` to the entry that holds the real specifier.

use foldhash::HashMap;

use super::{Dependency, Document, Field, Section, Workspace};
use crate::manager::Feature;
use crate::specifier::Form;

/// For each catalog entry, those that refer to it; all as indices of a document and its entry.
pub(super) type Users = HashMap<(usize, usize), Vec<(usize, usize)>>;

/// For each name of a catalog, its sections; as indices of a document and its section.
pub(super) type Catalogs = HashMap<Box<str>, Vec<(usize, usize)>>;

impl Workspace {
    pub fn has_catalogs(&self) -> bool {
        !self.catalogs().is_empty()
    }

    /// The sections that `catalog:wanted` in `user` leads to.
    pub fn catalogs_named<'w>(
        &'w self,
        wanted: &str,
        user: &'w Document,
    ) -> impl Iterator<Item = (&'w Document, &'w Section)> + use<'w> {
        let positions = self.catalogs().get(self.catalog_key(wanted)).into_iter().flatten();
        let sections = positions
            .map(|&(holder, nth)| (&self.documents[holder], &self.documents[holder].sections[nth]));
        sections.filter(|(holder, _)| is_visible(holder, user))
    }

    fn catalogs(&self) -> &Catalogs {
        self.catalogs.get_or_init(|| {
            let mut catalogs = Catalogs::default();
            for (holder, document) in self.root_documents().iter().enumerate() {
                for (nth, section) in document.sections.iter().enumerate() {
                    if let Some(name) = section.catalog_name() {
                        catalogs
                            .entry(self.catalog_key(name).into())
                            .or_default()
                            .push((holder, nth));
                    }
                }
            }
            catalogs
        })
    }

    /// The key that a catalog is filed under. To most managers, `default` is another name for the
    /// unnamed one.
    pub fn catalog_key<'n>(&self, name: &'n str) -> &'n str {
        if name == "default" && !self.manager.lacks(Feature::DefaultCatalogByName) {
            ""
        } else {
            name
        }
    }

    pub fn is_default_catalog(&self, section: &Section) -> bool {
        section.catalog_name().is_some_and(|name| self.catalog_key(name).is_empty())
    }

    fn index_catalog_users(&self) -> Users {
        let mut users = Users::default();
        for user in self.uses_of(|request| matches!(request.specifier.form, Form::Catalog(_))) {
            if let Some(entry) = user.catalog_entry() {
                users.entry(entry.indices()).or_default().push(user.indices());
            }
        }
        users
    }
}

/// A Rush subspace has catalogs of its own.
fn is_visible(holder: &Document, user: &Document) -> bool {
    holder.subspace.is_none() || holder.subspace == user.subspace
}

impl<'w> Dependency<'w> {
    /// The entries for this name, in every catalog that it could use.
    pub fn catalog_offers(self) -> impl Iterator<Item = Self> {
        let holders = self
            .workspace
            .root_documents()
            .iter()
            .filter(|document| is_visible(document, self.document));
        let named =
            holders.flat_map(move |holder| self.workspace.with_name(holder, self.request.name_id));
        named.filter(|dependency| dependency.field() == Field::Catalog)
    }

    /// Where its `catalog:` leads.
    pub fn catalog_entry(self) -> Option<Self> {
        let Form::Catalog(wanted) = self.form() else { return None };
        let mut catalogs = self.workspace.catalogs_named(wanted, self.document);
        catalogs.find_map(|(holder, section)| {
            self.workspace.in_section(holder, section, self.request.name_id)
        })
    }

    /// For a catalog entry, those that refer to it.
    pub fn catalog_users(self) -> impl Iterator<Item = Self> {
        let workspace = self.workspace;
        let index = || workspace.catalog_users.get_or_init(|| workspace.index_catalog_users());
        let users = (self.field() == Field::Catalog).then(|| index().get(&self.indices()));
        users.flatten().into_iter().flatten().map(|&indices| workspace.dependency_at(indices))
    }

    /// The `name` of an override's `$name`.
    pub fn reference(self) -> Option<&'w str> {
        self.text().strip_prefix('$').filter(|_| self.is_directive())
    }

    /// The root's dependency that an override's `$name` stands for.
    pub fn referent(self) -> Option<Self> {
        let manager = self.workspace.manager;
        let name = self.reference().filter(|_| !manager.lacks(Feature::References))?;
        let named = self.workspace.dependencies_named(self.workspace.root_manifest()?, name);
        let order = [Field::Dev, Field::Optional, Field::Dependencies, Field::Peer];
        let order = if manager.lacks(Feature::ReferenceToPeer) { &order[..3] } else { &order };
        let ranked = named.filter_map(|dependency| {
            Some((order.iter().position(|&f| f == dependency.field())?, dependency))
        });
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, referent)| referent)
    }

    /// The entry that says what is wanted: this one, unless it refers to another.
    pub fn resolved(self) -> Self {
        let declared = self.referent().unwrap_or(self);
        declared.catalog_entry().unwrap_or(declared)
    }

    /// The index of the document and of the entry, for [`Workspace::dependency_at`].
    pub fn indices(self) -> (usize, usize) {
        let document = self.workspace.documents.element_offset(self.document);
        (
            document.unwrap_or(usize::MAX),
            self.document.entries.element_offset(self.entry).unwrap_or(0),
        )
    }
}
