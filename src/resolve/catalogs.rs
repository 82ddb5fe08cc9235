//! Follows `catalog:` to the entry that holds the real specifier, and back.

use foldhash::HashMap;

use crate::manager::{Feature, Manager};
use crate::specifier::Form;
use crate::workspace::{Dependency, DependencyId, Document, Field, Section, SectionId, Workspace};

pub(super) fn build_index(workspace: &mut Workspace) {
    let mut catalogs: HashMap<Box<str>, Vec<_>> = HashMap::default();
    for document in workspace.root_documents() {
        for (index, section) in document.sections.iter().enumerate() {
            if let Some(name) = section.catalog_name() {
                let sections = catalogs.entry(key(workspace.manager, name).into()).or_default();
                sections.push((document.id, SectionId::new(index)));
            }
        }
    }
    workspace.index.catalogs = catalogs;

    let mut users: HashMap<DependencyId, Vec<DependencyId>> = HashMap::default();
    for user in workspace.uses_of(|request| matches!(request.specifier.form, Form::Catalog(_))) {
        if let Some(entry) = entry(user) {
            users.entry(entry.id()).or_default().push(user.id());
        }
    }
    workspace.index.catalog_users = users;
}

/// The name under which a catalog is indexed. To most managers, `default` is the unnamed catalog.
pub fn key(manager: Manager, name: &str) -> &str {
    if name == "default" && !manager.lacks(Feature::DefaultCatalogByName) { "" } else { name }
}

pub fn is_default(manager: Manager, section: &Section) -> bool {
    section.catalog_name().is_some_and(|name| key(manager, name).is_empty())
}

/// The sections that `catalog:NAME` leads to from `user`.
pub fn named<'w>(
    workspace: &'w Workspace,
    name: &str,
    user: &'w Document,
) -> impl Iterator<Item = (&'w Document, &'w Section)> + use<'w> {
    let ids = workspace.index.catalogs.get(key(workspace.manager, name)).into_iter().flatten();
    let sections =
        ids.map(|&(holder, section)| (&workspace[holder], workspace[holder].section(section)));
    sections.filter(|(holder, _)| is_visible(holder, user))
}

/// The entry that the dependency's `catalog:` leads to.
pub fn entry(user: Dependency<'_>) -> Option<Dependency<'_>> {
    let Form::Catalog(name) = user.form() else {
        return None;
    };
    let mut catalogs = named(user.workspace, name, user.document);
    catalogs.find_map(|(holder, section)| {
        user.workspace.in_section(holder, section, user.request.name_id)
    })
}

/// The entries for the dependency's name, in every catalog that it could use.
pub fn offers(dependency: Dependency<'_>) -> impl Iterator<Item = Dependency<'_>> {
    let workspace = dependency.workspace;
    let holders = workspace.root_documents().iter();
    holders
        .filter(|holder| is_visible(holder, dependency.document))
        .flat_map(|holder| workspace.with_name(holder, dependency.request.name_id))
        .filter(|entry| entry.field() == Field::Catalog)
}

/// The dependencies that refer to a catalog entry. Any other entry has none.
pub fn users(entry: Dependency<'_>) -> impl Iterator<Item = Dependency<'_>> {
    let workspace = entry.workspace;
    let mut ids: &[DependencyId] = &[];
    if entry.field() == Field::Catalog
        && let Some(users) = workspace.index.catalog_users.get(&entry.id())
    {
        ids = users;
    }
    ids.iter().map(|&id| workspace.dependency(id))
}

/// Whether `holds` is true of every user of a catalog entry. An entry without users is tested itself.
pub(super) fn for_every_user<'w>(
    entry: Dependency<'w>,
    holds: impl Fn(Dependency<'w>) -> bool,
) -> bool {
    let mut users = users(entry).filter(|user| user.field() != Field::Catalog).peekable();
    if users.peek().is_some() { users.all(holds) } else { holds(entry) }
}

/// A Rush subspace has catalogs of its own.
fn is_visible(holder: &Document, user: &Document) -> bool {
    holder.subspace.is_none() || holder.subspace == user.subspace
}
