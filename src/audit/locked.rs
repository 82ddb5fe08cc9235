//! Every locked package, with the path that leads to it.

use super::filter::Filter;
use crate::lint::Project;
use crate::lockfile::{Package, PackageId};
use crate::phrase::one_line;
use crate::registry::Advisory;
use crate::resolve::Exposure;
use crate::resolve::tree::{Routes, Tree};
use crate::workspace::Document;

/// One name and version in one lockfile.
pub struct LockedRow<'s> {
    pub lockfile: &'s Document,
    pub package: &'s Package,
    pub is_direct: bool,
    /// `None` if no manifest is known to lead to it.
    pub exposure: Option<Exposure>,
    /// The member, and then the packages from its dependency to this one.
    pub path: Vec<String>,
    pub deprecation: Option<Box<str>>,
    /// `None` without `--online`, and where the registry did not check it.
    pub advisories: Option<Vec<&'s Advisory>>,
}

/// Only a filter by name applies, since a locked package has no field and no single user.
pub(super) fn locked_rows<'s>(project: &'s Project, filter: &Filter) -> Vec<LockedRow<'s>> {
    let mut rows = Vec::new();
    if filter.is_set() && filter.dependencies.is_none() {
        return rows;
    }
    for tree in Tree::all(&project.workspace) {
        let routes = tree.routes_from(|direct| direct.dependency.document.is_selected());
        for (name, versions) in tree.lockfile.versions() {
            if filter.dependencies.as_ref().is_none_or(|globs| globs.takes_name(name)) {
                rows.extend(
                    versions.values().filter_map(|copies| row(project, &tree, &routes, copies)),
                );
            }
        }
    }
    rows
}

fn row<'s>(
    project: &'s Project,
    tree: &Tree<'s>,
    routes: &Routes<'_, 's>,
    copies: &[PackageId],
) -> Option<LockedRow<'s>> {
    let package = tree.package(*copies.first()?);
    let route = routes.best_of(copies);
    if route.is_none() && !tree.lock.document.is_selected() {
        return None;
    }
    let mut path = Vec::new();
    if let Some((id, route)) = route {
        path.push(route.start.dependency.document.title().to_owned());
        path.append(&mut routes.steps(id));
    }
    Some(LockedRow {
        lockfile: &tree.lock.document,
        package,
        is_direct: copies.iter().any(|&id| !tree.uses_of(id).is_empty()),
        exposure: route.map(|(_, route)| route.start.exposure),
        path,
        deprecation: package.deprecation.map(|notice| one_line(tree.lockfile.excerpt(notice))),
        advisories: project.answers.as_ref().and_then(|answers| answers.locked.of(package)),
    })
}
