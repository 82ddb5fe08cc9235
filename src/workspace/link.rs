//! Whether a dependency gets a sibling or the registry's copy.

use super::{Dependency, Document, Role};
use crate::files::paths;
use crate::manager::{Feature, Manager};
use crate::semver::Range;
use crate::specifier::{Form, Registry, SiblingTarget};

/// What becomes of a dependency that has a sibling's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Linked,
    /// The range misses the sibling's version.
    Missed,
    /// The range fits, but this manager links only `workspace:`.
    SwitchedOff,
    /// Only Lerna lists the sibling, and so the manager knows nothing of it.
    Unlisted,
    /// An alias, a tag, an override or a Rush setting asks for the registry.
    Declined,
}

impl<'w> Dependency<'w> {
    /// The member that it names or points at, linked or not.
    pub fn sibling(self) -> Option<&'w Document> {
        let (workspace, manager, wanted) =
            (self.workspace, self.workspace.manager, self.resolved());
        let by_name = || wanted.request.sibling.map(|index| &workspace.documents[index]);
        match wanted.form() {
            Form::Plain | Form::Alias(Registry::Npm | Registry::Jsr) => by_name(),
            Form::Workspace(SiblingTarget::RelativePath(path)) => {
                // Yarn takes even `./a` from the root.
                let is_from_root = manager.lacks(Feature::WorkspacePathFromPackage)
                    && manager.has(Feature::WorkspacePathFromRoot);
                let base =
                    if is_from_root { &workspace.root } else { wanted.document.source.folder() };
                workspace.package_in(&paths::resolve(base, &**path))
            }
            Form::Workspace(SiblingTarget::RootPath(path)) => {
                let by_path = workspace.package_in(&paths::resolve(&workspace.root, &**path));
                by_path.or_else(|| by_name().filter(|_| manager.has(Feature::WorkspaceTags)))
            }
            Form::Workspace(_) => by_name().filter(|document| !workspace.is_unlisted(document)),
            Form::Local(_) => workspace.package_in(&wanted.local_paths().first()?.1),
            _ => None,
        }
    }

    /// The sibling that it gets.
    pub fn linked_sibling(self) -> Option<&'w Document> {
        self.link().filter(|(link, _)| *link == Link::Linked).map(|(_, sibling)| sibling)
    }

    pub fn link(self) -> Option<(Link, &'w Document)> {
        if let Some(replacement) = self.overridden_by() {
            let linked = replacement.linked_sibling().map(|sibling| (Link::Linked, sibling));
            return linked.or_else(|| Some((Link::Declined, self.sibling()?)));
        }
        let sibling = self.sibling()?;
        let is_explicit = matches!(self.resolved().form(), Form::Workspace(_) | Form::Local(_));
        // An unread sibling's version is unknown, and one finding about it is enough.
        let is_linked = is_explicit || sibling.fatal_defect().is_some();
        Some((if is_linked { Link::Linked } else { self.link_by_range(sibling) }, sibling))
    }

    fn link_by_range(self, sibling: &Document) -> Link {
        let (manager, wanted) = (self.workspace.manager, self.resolved());
        let is_renamed = wanted.request.target() != self.name();
        let is_decoupled =
            self.document.package.decoupled.iter().any(|name| &**name == self.name());
        if is_decoupled || (is_renamed && !manager.has(Feature::AliasLinks) && !self.is_import()) {
            return Link::Declined;
        }
        if self.workspace.is_unlisted(sibling) {
            return Link::Unlisted;
        }
        let is_roots_own =
            self.document.role == Role::Root && self.field().is_direct() && !self.is_import();
        if is_roots_own && !is_renamed && manager.has(Feature::RootLinksAnyRange) {
            return Link::Linked;
        }
        let fits = wanted
            .range()
            .map_or(manager.has(Feature::TagLinks), |range| fits(range, sibling, manager));
        let is_plain_range = matches!(wanted.form(), Form::Plain) && wanted.range().is_some();
        match (fits, is_plain_range) {
            (true, _) if self.links_ranges() => Link::Linked,
            (true, true) => Link::SwitchedOff,
            (false, true) => Link::Missed,
            (_, false) => Link::Declined,
        }
    }

    /// Whether the manager would link the sibling if the range fitted.
    pub fn links_ranges(self) -> bool {
        let (manager, settings) = (self.workspace.manager, &self.workspace.settings);
        if settings.is_rush {
            // Rush rewrites every fitting range but this one to `workspace:`.
            return !(settings.rush_uses_workspaces && self.resolved().text() == "*");
        }
        // The setting may live outside the repository; then only the lockfile shows it.
        let by_default =
            || manager.has_by_default(Feature::LinksRanges) || self.may_be_locked_as_link();
        settings.links_ranges.unwrap_or_else(by_default)
    }

    /// What packing writes in place of `workspace:`, which is all that the registry gets to see.
    pub fn published_range(self) -> Option<String> {
        let wanted = self.resolved();
        let Form::Workspace(target) = wanted.form() else { return None };
        let version = || self.sibling()?.package.version.as_ref();
        match target {
            SiblingTarget::Range if self.is_packed_as_star() => version().map(ToString::to_string),
            SiblingTarget::Range => wanted.range().map(|range| range.text().to_owned()),
            SiblingTarget::Current(operator) => Some(format!("{operator}{}", version()?)),
            SiblingTarget::Bare if self.workspace.manager.lacks(Feature::PacksBareWorkspace) => {
                Some(String::new())
            }
            _ => version().map(ToString::to_string),
        }
    }

    /// Whether it is a `workspace:^*` that may be packed as `workspace:*` is.
    pub fn is_packed_as_star(self) -> bool {
        let manager = self.workspace.manager;
        matches!(self.form(), Form::Workspace(_))
            && self.range().is_some_and(|range| matches!(range.text(), "^*" | "~*"))
            && manager.tool.is_some()
            && !manager.lacks(Feature::PacksCaretStarAsVersion)
    }
}

fn fits(range: &Range, sibling: &Document, manager: Manager) -> bool {
    let is_star = matches!(range.text().trim(), "*" | "");
    match &sibling.package.version {
        None => is_star && !manager.lacks(Feature::StarLinksVersionless),
        Some(version) => {
            range.contains(version)
                || (is_star && !manager.lacks(Feature::StarLinksPrerelease))
                || (manager.has(Feature::RangeLinksPrerelease)
                    && range.contains(&version.release()))
        }
    }
}
