//! Reports a locked package at the direct dependency that leads to it.

use crate::config::Subject;
use crate::lockfile::PackageId;
use crate::phrase::quoted;
use crate::resolve::tree::{Routes, Tree};
use crate::rules::api::{Context, Finding};

pub struct TreeReporter<'t, 'w> {
    cx: &'t Context<'w>,
    tree: &'t Tree<'w>,
    pub routes: Routes<'t, 'w>,
    /// The routes from the files that the user requested, if those are only some.
    selected: Option<Routes<'t, 'w>>,
}

impl<'t, 'w> TreeReporter<'t, 'w> {
    pub fn new(cx: &'t Context<'w>, tree: &'t Tree<'w>) -> Self {
        let mut selected = None;
        if tree.uses().iter().any(|direct| !direct.dependency.document.is_selected()) {
            selected = Some(tree.routes_from(|direct| direct.dependency.document.is_selected()));
        }
        Self { cx, tree, routes: tree.routes(), selected }
    }

    /// What the config selects the finding about `copies` by.
    pub fn subject(&self, copies: &[PackageId]) -> Subject<'w> {
        match self.routes.best_of(copies) {
            Some((_, route)) => route.start.dependency.into(),
            None => Subject::from(&self.tree.lock.document),
        }
    }

    /// `copies` is not empty, and has one name and version. `predicate` completes a sentence about it.
    ///
    /// The place does not depend on the selection, so that a baseline matches in every run.
    pub fn report(&self, copies: &[PackageId], predicate: &str) -> Finding<'w> {
        let package = self.tree.package(copies[0]);
        let title = quoted(&package.title());
        let Some((id, route)) = self.routes.best_of(copies) else {
            let lockfile = &self.tree.lock.document;
            let finding = self.cx.report_in(lockfile, package.span, format!("{title} {predicate}"));
            let finding = finding.concerning(None, Some(&package.name));
            return finding.label("the lockfile does not show what needs this");
        };
        let dependency = route.start.dependency;
        let mut finding = if route.length == 1 {
            let locked = package.version.as_ref().map(ToString::to_string).unwrap_or_default();
            self.cx
                .report(dependency, format!("{title} {predicate}"))
                .label(format!("locked at {locked}"))
        } else {
            let message =
                format!("{title} {predicate}; the path is `{}`", self.routes.describe(id));
            self.cx.report(dependency, message).label(format!("brings in {title}"))
        };
        finding.exposure = Some(route.start.exposure);
        if !dependency.document.is_selected()
            && let Some(selected) = &self.selected
            && let Some((id, route)) = selected.best_of(copies)
        {
            let other = route.start.dependency;
            finding = finding.note(other.document, other.value_span(), selected.describe(id));
        }
        finding.detail(&*package.name)
    }
}
