//! Tells whether a dependency gets a sibling or the registry's copy.

use super::{catalogs, definition, local, locked, overrides};
use crate::files::paths;
use crate::manager::{Feature, Manager};
use crate::semver::Range;
use crate::specifier::{Form, Registry, SiblingTarget};
use crate::workspace::{Dependency, Document, Role};

/// Whether a dependency that has a sibling's name is linked, or why it is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Linked,
    /// The range misses the sibling's version.
    Missed,
    /// The range fits, but this manager links only `workspace:`.
    SwitchedOff,
    /// Only Lerna lists the sibling, so the manager does not know it.
    Unlisted,
    /// An alias, a tag, an override or a Rush setting requests the registry.
    Declined,
}

/// The member that the dependency names or points at, linked or not.
pub fn sibling(dependency: Dependency<'_>) -> Option<&Document> {
    let workspace = dependency.workspace;
    let manager = workspace.manager;
    let wanted = definition(dependency);
    let by_name = wanted.request.sibling.map(|id| &workspace[id]);
    match wanted.form() {
        Form::Plain | Form::Alias(Registry::Npm | Registry::Jsr) => by_name,
        Form::Workspace(SiblingTarget::RelativePath(path)) => {
            // Yarn resolves even `./a` from the root.
            let is_from_root = manager.lacks(Feature::WorkspacePathFromPackage)
                && manager.has(Feature::WorkspacePathFromRoot);
            let base = if is_from_root { &workspace.root } else { wanted.document.source.folder() };
            workspace.package_in(&paths::resolve(base, &**path))
        }
        Form::Workspace(SiblingTarget::RootPath(path)) => {
            match workspace.package_in(&paths::resolve(&workspace.root, &**path)) {
                None if manager.has(Feature::WorkspaceTags) => by_name,
                by_path => by_path,
            }
        }
        Form::Workspace(_) => by_name.filter(|member| !workspace.is_unlisted(member)),
        Form::Local(_) => workspace.package_in(&local::paths(wanted).first()?.1),
        _ => None,
    }
}

/// The sibling that the dependency gets.
pub fn linked_sibling(dependency: Dependency<'_>) -> Option<&Document> {
    match outcome(dependency)? {
        (Link::Linked, sibling) => Some(sibling),
        _ => None,
    }
}

/// Whether the dependency's sibling is linked, or why not. `None` if it has no sibling.
pub fn outcome(dependency: Dependency<'_>) -> Option<(Link, &Document)> {
    if let Some(replacement) = overrides::winner(dependency) {
        return match linked_sibling(replacement) {
            Some(sibling) => Some((Link::Linked, sibling)),
            None => Some((Link::Declined, sibling(dependency)?)),
        };
    }
    let sibling = sibling(dependency)?;
    let is_explicit = matches!(definition(dependency).form(), Form::Workspace(_) | Form::Local(_));
    // The version of an unreadable sibling is unknown, and one finding about that file is enough.
    if is_explicit || sibling.fatal_defect().is_some() {
        return Some((Link::Linked, sibling));
    }
    Some((outcome_of_range(dependency, sibling), sibling))
}

fn outcome_of_range(dependency: Dependency, sibling: &Document) -> Link {
    let manager = dependency.workspace.manager;
    let wanted = definition(dependency);
    let is_renamed = wanted.request.target() != dependency.name();
    let is_decoupled =
        dependency.document.package.decoupled.iter().any(|name| &**name == dependency.name());
    if is_decoupled || (is_renamed && !manager.has(Feature::AliasLinks) && !dependency.is_import())
    {
        return Link::Declined;
    }
    if dependency.workspace.is_unlisted(sibling) {
        return Link::Unlisted;
    }
    let is_roots_own = dependency.document.role == Role::Root
        && dependency.field().is_direct()
        && !dependency.is_import();
    if is_roots_own && !is_renamed && manager.has(Feature::RootLinksAnyRange) {
        return Link::Linked;
    }
    let fits = match wanted.range() {
        Some(range) => range_fits(range, sibling, manager),
        None => manager.has(Feature::TagLinks),
    };
    let is_plain_range = matches!(wanted.form(), Form::Plain) && wanted.range().is_some();
    if fits && applies_to_ranges(dependency) {
        Link::Linked
    } else if !is_plain_range {
        Link::Declined
    } else if fits {
        Link::SwitchedOff
    } else {
        Link::Missed
    }
}

fn range_fits(range: &Range, sibling: &Document, manager: Manager) -> bool {
    let is_star = matches!(range.text().trim(), "*" | "");
    let Some(version) = &sibling.package.version else {
        return is_star && !manager.lacks(Feature::StarLinksVersionless);
    };
    range.contains(version)
        || (is_star && !manager.lacks(Feature::StarLinksPrerelease))
        || (manager.has(Feature::RangeLinksPrerelease) && range.contains(&version.release()))
}

/// Whether the manager would link the dependency's sibling if the range fitted.
pub fn applies_to_ranges(dependency: Dependency) -> bool {
    let workspace = dependency.workspace;
    if let Some(rush) = workspace.settings.rush {
        // Rush rewrites every fitting range but this one to `workspace:`.
        return !(rush.uses_workspaces && definition(dependency).text() == "*");
    }
    if let Some(setting) = workspace.settings.links_ranges {
        return setting;
    }
    // The setting may be outside the repository, and then only the lockfile shows it.
    workspace.manager.has_by_default(Feature::LinksRanges) || locked::may_be_link(dependency)
}

/// Whether the range accepts the sibling that it is linked to, so that a release tool keeps it current.
pub fn tracks_sibling(entry: Dependency) -> bool {
    let Some(range) = entry.range() else {
        return false;
    };
    catalogs::for_every_user(entry, |user| {
        let version = linked_sibling(user).and_then(|sibling| sibling.package.version.as_ref());
        version.is_some_and(|version| range.contains(version))
    })
}

/// What packing writes in place of `workspace:`, which is all that the registry sees.
pub fn published_range(dependency: Dependency) -> Option<String> {
    let wanted = definition(dependency);
    let Form::Workspace(target) = wanted.form() else {
        return None;
    };
    let operator = match target {
        SiblingTarget::Range if !is_packed_as_star(dependency) => {
            return Some(wanted.range()?.text().to_owned());
        }
        SiblingTarget::Bare if dependency.workspace.manager.lacks(Feature::PacksBareWorkspace) => {
            return Some(String::new());
        }
        SiblingTarget::Current(operator) => operator.to_string(),
        _ => String::new(),
    };
    Some(format!("{operator}{}", sibling(dependency)?.package.version.as_ref()?))
}

/// Whether the dependency is a `workspace:^*` that may be packed as `workspace:*` is.
pub fn is_packed_as_star(dependency: Dependency) -> bool {
    let manager = dependency.workspace.manager;
    matches!(dependency.form(), Form::Workspace(_))
        && dependency.range().is_some_and(|range| matches!(range.text(), "^*" | "~*"))
        && manager.tool.is_some()
        && !manager.lacks(Feature::PacksCaretStarAsVersion)
}
