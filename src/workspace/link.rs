//! Whether a dependency gets a sibling or the registry's copy.

use super::{Dependency, Document, Role, Tool, paths};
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
    /// An alias, a tag, an override or a Rush setting asks for the registry.
    Declined,
}

impl<'w> Dependency<'w> {
    /// The member that it names or points at, linked or not.
    pub fn sibling(self) -> Option<&'w Document> {
        let (workspace, wanted) = (self.workspace, self.resolved());
        let by_name = || wanted.request.sibling.map(|index| &workspace.documents[index]);
        match wanted.form() {
            Form::Plain | Form::Alias(Registry::Npm) => by_name(),
            Form::Workspace(SiblingTarget::RelativePath(path)) => {
                // Yarn takes even `./a` from the root.
                let is_berry = workspace.manager.tool == Tool::YarnBerry;
                let base = if is_berry { &workspace.root } else { wanted.document.source.folder() };
                workspace.package_in(&paths::resolve(base, &**path))
            }
            Form::Workspace(SiblingTarget::RootPath(path)) => {
                let by_path = workspace.package_in(&paths::resolve(&workspace.root, &**path));
                // To pnpm a single word is a tag, which any sibling of that name satisfies.
                by_path.or_else(|| by_name().filter(|_| workspace.manager.tool == Tool::Pnpm))
            }
            Form::Workspace(_) => by_name(),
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
        let (tool, wanted) = (self.workspace.manager.tool, self.resolved());
        let is_renamed = wanted.request.target() != self.name();
        let is_decoupled = self.document.package.decoupled.iter().any(|it| &**it == self.name());
        if is_decoupled || (is_renamed && tool != Tool::Pnpm) {
            return Link::Declined;
        }
        if tool == Tool::Npm && self.document.role == Role::Root && self.field().is_direct() {
            return Link::Linked;
        }
        let fits = wanted.range().map_or(tool == Tool::Pnpm, |range| fits(range, sibling, tool));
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
        settings.links_ranges.unwrap_or_else(|| {
            // The setting may live outside the repository; then only the lockfile shows it.
            manager.tool != Tool::Pnpm
                || settings.is_rush
                || manager.is_before(Tool::Pnpm, (9, 0))
                || self.is_locked_as_link()
        })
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
            SiblingTarget::Bare => match self.workspace.manager.tool {
                Tool::YarnBerry | Tool::Bun => Some(String::new()),
                _ => version().map(ToString::to_string),
            },
            _ => version().map(ToString::to_string),
        }
    }

    /// Before 10.29, pnpm packs `workspace:^*` as it packs `workspace:*`.
    pub fn is_packed_as_star(self) -> bool {
        let manager = self.workspace.manager;
        matches!(self.form(), Form::Workspace(_))
            && self.range().is_some_and(|range| matches!(range.text(), "^*" | "~*"))
            && manager.tool == Tool::Pnpm
            && !manager.is_since(Tool::Pnpm, (10, 29))
    }
}

fn fits(range: &Range, sibling: &Document, tool: Tool) -> bool {
    let is_star = matches!(range.text().trim(), "*" | "");
    match (&sibling.package.version, tool) {
        (Some(version), Tool::Deno) => {
            range.contains(version) || range.contains(&version.release())
        }
        (Some(version), _) if range.contains(version) => true,
        (_, Tool::YarnClassic | Tool::YarnBerry | Tool::Deno) => false,
        _ => is_star,
    }
}
