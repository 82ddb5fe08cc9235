//! The names to query for a workspace, and the names that must never be sent.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::resolve::{self, Resolution, catalogs, links};
use crate::specifier::{Form, Registry, Specifier, name_fault};
use crate::workspace::{Dependency, Document, Field, Request, Role, Scope, Workspace};

#[derive(Default)]
pub struct Query<'w> {
    /// The names to query, each with the specifiers that request it.
    pub names: BTreeMap<&'w str, Vec<&'w Specifier>>,
    /// The names whose releases must come with their dependencies.
    pub with_dependencies: HashSet<&'w str>,
    pub advisories: Advisories,
    /// The query is for an earlier commit, and gets only the answers that are already known.
    pub is_for_base: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Advisories {
    Unwanted,
    /// The user turned off the older of the two rules, perhaps because the service fails. Any failure
    /// is then only noted, so that an upgrade fails no build.
    Optional,
    /// Many private registries have no advisory service, which only causes a note.
    #[default]
    Wanted,
    /// The user named them explicitly, so it is a failure if they are unavailable.
    Required,
}

impl<'w> Query<'w> {
    /// `own` are the names of the repository's members that are never sent.
    pub fn of(workspace: &'w Workspace, own: &HashSet<&str>) -> Self {
        let root = workspace.root_manifest().filter(|root| root.package.is_private);
        let root = root.and_then(Document::package_name);
        let sendable = workspace.uses_of(|request| {
            let name = request.target();
            is_for_a_registry(request) && !own.contains(name) && root != Some(name)
        });
        let mut query = Self::default();
        let mut is_added = vec![false; workspace.requests.len()];
        for entry in sendable {
            if !is_added[entry.request_id().index()]
                && is_in_selection(entry)
                && is_requested(entry)
            {
                is_added[entry.request_id().index()] = true;
                query.names.entry(entry.request.target()).or_default().push(entry.specifier());
            }
        }
        query
    }
}

/// The names of the members that are private, or that something links to.
pub fn own_names(workspace: &Workspace) -> impl Iterator<Item = &str> {
    // A manifest that cannot be parsed may be private.
    let private = workspace
        .members()
        .iter()
        .filter(|document| document.package.is_private || document.fatal_defect().is_some());
    let linked = workspace.uses_of(Request::may_lead_to_sibling).filter_map(links::linked_sibling);
    private.chain(linked).filter_map(Document::package_name)
}

/// The name under which `entry` is looked up in a registry, if it is.
pub fn queried_name(entry: Dependency<'_>) -> Option<&str> {
    if is_for_a_registry(entry.request) && is_requested(entry) {
        Some(entry.request.target())
    } else {
        None
    }
}

/// JSR and pnpm's named registries are not queried.
fn is_for_a_registry(request: &Request) -> bool {
    let specifier = &request.specifier;
    let name = request.target();
    matches!(specifier.form, Form::Plain | Form::Alias(Registry::Npm) | Form::Patch(_))
        && specifier.selector.is_some()
        && name_fault(name).is_none()
        && !name.contains('*')
}

/// Whether some install sends this very entry to the registry.
fn is_requested(entry: Dependency) -> bool {
    entry.field().holds_packages()
        && !entry.is_directive()
        && Resolution::of(entry).meets_registry()
        && !is_peer_from_elsewhere(entry)
}

/// If a package gets its own peer from outside a registry, its users may do so too.
fn is_peer_from_elsewhere(entry: Dependency) -> bool {
    entry.field() == Field::Peer
        && entry.namesakes().any(|own| {
            own.field().is_direct() && !is_for_a_registry(resolve::definition(own).request)
        })
}

fn is_in_selection(entry: Dependency) -> bool {
    match entry.document.scope {
        Scope::Selected => true,
        Scope::Context if entry.document.role != Role::Member => {
            entry.field() == Field::Override
                || catalogs::users(entry).any(|user| user.document.is_selected())
        }
        _ => false,
    }
}
