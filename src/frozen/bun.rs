//! Bun fails if the packages that it would install change, or the overrides or catalogs do.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::changes::{Change, Recording, declared, own_kind};
use super::comparison::{Comparison, Difference, Pair, Place, Verdict};
use super::npm_edges::admits;
use crate::lockfile::{Edge, EdgeKind, Importer, Lockfile, Origin, Package};
use crate::manager::Feature;
use crate::semver::Version;
use crate::specifier::Specifier;
use crate::workspace::{Dependency, Field, Link, Role};

/// More copies of one package than this are not searched, so that the cost stays linear.
const MOST_COPIES: usize = 64;

/// What is worked out only once some manifest has changed.
#[derive(Default)]
struct Indexes<'w> {
    is_needed: OnceLock<Vec<bool>>,
    versions: OnceLock<BTreeMap<&'w str, BTreeMap<&'w Version, Vec<usize>>>>,
}

pub(super) fn compare(comparison: &Comparison) -> Vec<Difference> {
    let workspace = comparison.workspace;
    let mut differences = comparison.compare_catalogs(true);
    differences.extend(comparison.compare_plain_overrides());
    if !workspace.manager.lacks(Feature::IdleSettingsPass) {
        let idle =
            differences.iter_mut().filter(|difference| !moves_a_package(comparison, difference));
        idle.for_each(|difference| difference.verdict = Verdict::Rewritten);
    }
    let indexes = Indexes::default();
    differences
        .extend(comparison.in_each_manifest(|pair| compare_manifest(comparison, pair, &indexes)));
    let verdict = if workspace.manager.lacks(Feature::DeletedMemberPasses) {
        Verdict::Fails
    } else {
        Verdict::Rewritten
    };
    differences.extend(comparison.former_members(verdict));
    differences
}

/// Whether a difference in an override or a catalog would change which package is installed.
fn moves_a_package(comparison: &Comparison, difference: &Difference) -> bool {
    let (lockfile, name) = (comparison.lockfile, difference.name.as_deref().unwrap_or_default());
    let Place::Dependency(indices) = difference.place else {
        let edges = lockfile
            .packages
            .iter()
            .flat_map(|from| lockfile.edges(&from.edges).map(move |edge| (from, edge)));
        return edges.filter(|(_, edge)| edge.name == name && !edge.kind.is_peer()).any(
            |(from, edge)| {
                lockfile.resolve(&from.location, edge).is_some_and(|index| {
                    !admits(&Specifier::parse(edge.specifier), &lockfile.packages[index])
                })
            },
        );
    };
    let entry = comparison.workspace.dependency_at(indices);
    match entry.field() {
        Field::Catalog => entry.catalog_users().next().is_some(),
        _ => lockfile
            .slots_of(name)
            .iter()
            .any(|(_, index)| !admits(entry.resolved().specifier(), &lockfile.packages[*index])),
    }
}

fn compare_manifest<'w>(
    comparison: &Comparison<'w>,
    pair @ (manifest, importer): Pair<'w>,
    indexes: &Indexes<'w>,
) -> Vec<Difference> {
    let is_known = |importer: &&Importer| {
        manifest.role == Role::Root || importer.name.as_deref() == manifest.package_name()
    };
    let Some(importer) = importer.filter(is_known) else {
        let is_certain =
            manifest.package_name().is_some() && !comparison.workspace.settings.has_linked_members;
        return Vec::from_iter(is_certain.then(|| comparison.unknown_member(pair, Verdict::Fails)));
    };
    let lockfile = comparison.lockfile;
    let is_orphaned = |name: &str| {
        let package = lockfile
            .nearest(&importer.location, name)
            .filter(|&index| !matches!(lockfile.packages[index].origin, Origin::Link(_)));
        package.is_some_and(|index| !indexes.is_needed.get_or_init(|| needed(comparison))[index])
    };
    let changes = comparison.changes(manifest, importer, &Recording::VERBATIM).into_iter();
    let judge = |change: Change<'w>| {
        let verdict = match change {
            Change::Added(dependency) | Change::Respecified(dependency, _)
                if is_served(comparison, importer, dependency) =>
            {
                Verdict::Rewritten
            }
            Change::Respecified(dependency, recorded)
                if narrows_to_a_locked_version(
                    lockfile, importer, dependency, recorded, indexes,
                ) =>
            {
                Verdict::Unreliable
            }
            Change::Added(_) | Change::Respecified(..) => Verdict::Fails,
            Change::Removed(..)
                if comparison.workspace.is_complete() && is_orphaned(change.name()) =>
            {
                Verdict::Fails
            }
            Change::Moved(..) | Change::Removed(..) => Verdict::Rewritten,
        };
        comparison.report(change, verdict)
    };
    let has_left = |dependency: &Dependency| {
        dependency.request.names_sibling()
            && dependency.field().is_direct()
            && !is_served(comparison, importer, *dependency)
    };
    let left = declared(comparison, manifest)
        .filter(has_left)
        .filter_map(|dependency| comparison.left_sibling(dependency, Verdict::Fails));
    let differences: Vec<Difference> = changes.filter_map(judge).collect();
    if differences.is_empty() { left.collect() } else { differences }
}

/// Whether the package that is in place for it will do.
fn is_served(comparison: &Comparison, importer: &Importer, dependency: Dependency) -> bool {
    let lockfile = comparison.lockfile;
    let is_unneeded_peer = dependency.is_optional_peer()
        || (!dependency.field().is_direct()
            && dependency.installed_by(dependency.document).is_some());
    let Some(package) = lockfile
        .nearest(&importer.location, dependency.name())
        .map(|index| &lockfile.packages[index])
    else {
        return is_unneeded_peer;
    };
    match package.origin {
        // Bun lets a peer make do with whatever version is there.
        _ if !dependency.field().is_direct() => true,
        Origin::Link(_) => dependency.link().is_none_or(|(link, _)| link != Link::Missed),
        _ => {
            *package.name == *dependency.deciding_entry().request.target()
                && admits(dependency.deciding_entry().specifier(), package)
                || package.origin == Origin::Other
        }
    }
}

/// Bun can miss a move to a version that is locked elsewhere, if the `recorded` range admits it too.
/// It does notice when two copies of one name merge.
fn narrows_to_a_locked_version<'w>(
    lockfile: Lockfile<'w>,
    importer: &Importer,
    dependency: Dependency,
    recorded: Edge,
    indexes: &Indexes<'w>,
) -> bool {
    let (before, now) = (Specifier::parse(recorded.specifier), dependency.deciding_entry());
    let outer = lockfile.shadowed(&importer.location, dependency.name());
    let versions = indexes.versions.get_or_init(|| lockfile.versions());
    let leaves_the_tree_as_it_is = |package: &Package| match outer {
        Some(outer) => outer.version != package.version,
        // The location of a hoisted package is just the name that it is asked for by.
        None => lockfile.has(&package.location),
    };
    let copies = versions.get(now.request.target()).into_iter().flat_map(BTreeMap::values);
    copies.flatten().take(MOST_COPIES).map(|&index| &lockfile.packages[index]).any(|package| {
        admits(&before, package)
            && admits(now.specifier(), package)
            && leaves_the_tree_as_it_is(package)
    })
}

/// For each package, whether the manifests as they are now lead to it.
fn needed(comparison: &Comparison) -> Vec<bool> {
    let lockfile = comparison.lockfile;
    let manifests = comparison
        .documents()
        .filter(|document| document.is_manifest())
        .map(|document| comparison.pair(document));
    lockfile.reached_from(manifests.flat_map(|(manifest, importer)| {
        let asked = declared(comparison, manifest)
            .filter(|dependency| own_kind(*dependency) != Some(EdgeKind::OptionalPeer));
        asked.filter_map(move |dependency| {
            lockfile.nearest(importer.map_or("", |importer| &importer.location), dependency.name())
        })
    }))
}
