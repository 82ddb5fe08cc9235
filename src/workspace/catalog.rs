//! Follows `catalog:` and `$name` to the entry that holds the real specifier.

use foldhash::HashMap;

use super::{Dependency, Document, Field, Section, Tool, Workspace};
use crate::specifier::Form;

/// For each catalog entry, those that refer to it; all as indices of a document and its entry.
pub(super) type Users = HashMap<(usize, usize), Vec<(usize, usize)>>;

impl Workspace {
    /// The catalogs that `document` can refer to.
    pub fn catalogs_for<'w>(
        &'w self,
        document: &'w Document,
    ) -> impl Iterator<Item = (&'w Document, &'w Section)> {
        let sections =
            self.catalog_holders(document).flat_map(|it| it.sections.iter().map(move |s| (it, s)));
        sections.filter(|(_, section)| section.field == Field::Catalog)
    }

    fn catalog_holders<'w>(&'w self, user: &'w Document) -> impl Iterator<Item = &'w Document> {
        let all = self.root_documents().iter();
        all.filter(|holder| holder.subspace.is_none() || holder.subspace == user.subspace)
    }

    /// Whether `catalog:wanted` leads to `section`.
    pub fn is_catalog(&self, section: &Section, wanted: &str) -> bool {
        let is_default = |name: &str| {
            name.is_empty() || (name == "default" && self.manager.tool != Tool::YarnBerry)
        };
        section
            .catalog_name()
            .is_some_and(|it| it == wanted || (is_default(it) && is_default(wanted)))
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

impl<'w> Dependency<'w> {
    /// The entries for this name, in every catalog that it could use.
    pub fn catalog_offers(self) -> impl Iterator<Item = Self> {
        let holders = self.workspace.catalog_holders(self.document);
        let named =
            holders.flat_map(move |holder| self.workspace.with_name(holder, self.request.name_id));
        named.filter(|it| it.field() == Field::Catalog)
    }

    /// Where its `catalog:` leads.
    pub fn catalog_entry(self) -> Option<Self> {
        let Form::Catalog(wanted) = self.form() else { return None };
        self.catalog_offers().find(|offer| self.workspace.is_catalog(offer.section(), wanted))
    }

    /// For a catalog entry, those that refer to it.
    pub fn catalog_users(self) -> impl Iterator<Item = Self> {
        let workspace = self.workspace;
        let index = || workspace.catalog_users.get_or_init(|| workspace.index_catalog_users());
        let users = (self.field() == Field::Catalog).then(|| index().get(&self.indices()));
        users.flatten().into_iter().flatten().map(|&(document, entry)| {
            let document = &workspace.documents[document];
            workspace.view(document, &document.entries[entry])
        })
    }

    /// The `name` of an override's `$name`.
    pub fn reference(self) -> Option<&'w str> {
        self.text().strip_prefix('$').filter(|_| self.is_directive())
    }

    /// The root's dependency that an override's `$name` stands for.
    pub fn referent(self) -> Option<Self> {
        let name = self.reference()?;
        let named = self.workspace.dependencies_named(self.workspace.root_manifest()?, name);
        let order = [Field::Dev, Field::Optional, Field::Dependencies, Field::Peer];
        let ranked =
            named.filter_map(|it| Some((order.iter().position(|&f| f == it.field())?, it)));
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, referent)| referent)
    }

    /// The entry that says what is wanted: this one, unless it refers to another.
    pub fn resolved(self) -> Self {
        let declared = self.referent().unwrap_or(self);
        declared.catalog_entry().unwrap_or(declared)
    }

    fn indices(self) -> (usize, usize) {
        let document = self.workspace.documents.element_offset(self.document);
        (
            document.unwrap_or(usize::MAX),
            self.document.entries.element_offset(self.entry).unwrap_or(0),
        )
    }
}
