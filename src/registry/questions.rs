//! Which names a workspace needs to know about, and which must never leave it.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::specifier::{Form, Registry, Specifier, name_fault};
use crate::workspace::{Dependency, Document, Field, Request, Role, Scope, Workspace};

#[derive(Default)]
pub struct Questions<'w> {
    /// The names to ask about, each with the specifiers that ask for it.
    pub names: BTreeMap<&'w str, Vec<&'w Specifier>>,
    pub advisories: Advisories,
    /// The questions are an earlier commit's, and get only the answers that are already known.
    pub is_for_base: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Advisories {
    Unwanted,
    /// Many private registries have none to give, and that is only noted.
    #[default]
    Wanted,
    /// The user has asked for them by name, so doing without is a failure.
    Required,
}

impl<'w> Questions<'w> {
    /// `own` are the names of the repository's members that are never sent.
    pub fn of(workspace: &'w Workspace, own: &HashSet<&str>) -> Self {
        let root = workspace.root_manifest().filter(|root| root.package.is_private);
        let root = root.and_then(Document::package_name);
        let may_send = |request: &Request| {
            let name = request.target();
            is_for_a_registry(request) && !own.contains(name) && root != Some(name)
        };
        let mut questions = Self::default();
        let mut is_added = vec![false; workspace.requests.len()];
        for entry in workspace.uses_of(may_send) {
            if !is_added[entry.request_index()] && is_in_selection(entry) && is_asked_for(entry) {
                is_added[entry.request_index()] = true;
                questions.names.entry(entry.request.target()).or_default().push(entry.specifier());
            }
        }
        questions
    }
}

/// The names of the members that are private, or that something links to.
pub fn own_names(workspace: &Workspace) -> impl Iterator<Item = &str> {
    // A manifest that cannot be parsed may well say that it is private.
    let private = workspace
        .members()
        .iter()
        .filter(|document| document.package.is_private || document.fatal_defect().is_some());
    let linked =
        workspace.uses_of(Request::may_lead_to_sibling).filter_map(Dependency::linked_sibling);
    private.chain(linked).filter_map(Document::package_name)
}

/// JSR and pnpm's named registries are not asked.
pub(super) fn is_for_a_registry(request: &Request) -> bool {
    let (specifier, name) = (&request.specifier, request.target());
    matches!(specifier.form, Form::Plain | Form::Alias(Registry::Npm) | Form::Patch(_))
        && specifier.selector.is_some()
        && name_fault(name).is_none()
        && !name.contains('*')
}

/// Whether some install puts this very entry to the registry.
pub(super) fn is_asked_for(entry: Dependency) -> bool {
    // The package itself then gets its peer from somewhere else, and so may its users.
    let is_from_elsewhere =
        |own: Dependency| own.field().is_direct() && !is_for_a_registry(own.resolved().request);
    entry.field().holds_packages()
        && !entry.is_directive()
        && entry.meets_registry()
        && !(entry.field() == Field::Peer && entry.namesakes().any(is_from_elsewhere))
}

fn is_in_selection(entry: Dependency) -> bool {
    match entry.document.scope {
        Scope::Selected => true,
        Scope::Context if entry.document.role != Role::Member => {
            entry.field() == Field::Override
                || entry.catalog_users().any(|user| user.document.is_selected())
        }
        _ => false,
    }
}
