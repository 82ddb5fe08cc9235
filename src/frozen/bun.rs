//! Bun fails if the packages that it would install change, or if the overrides or catalogs do.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use foldhash::HashSet;

use super::changes::{Difference, Verbatim, own_kind};
use super::comparison::Comparison;
use super::fit::allows;
use super::problem::{Anchor, Problem, Verdict};
use super::settings::CatalogEntries;
use super::{Checks, cause, entries, skip};
use crate::lockfile::{Edge, EdgeKind, Importer, Origin, Package, PackageId, PackageSet};
use crate::manager::Feature;
use crate::resolve::{self, Link, catalogs, links};
use crate::semver::Version;
use crate::specifier::{Form, Specifier};
use crate::workspace::{Dependency, Document, Field, Role};

pub(super) const CHECKS: Checks =
    Checks { graph: check_graph, settings: check_settings, manifests: check_manifests };

/// Only this many copies of one package are searched, so that the cost stays linear.
const MAX_COPIES: usize = 64;

/// Bun follows every edge when it loads the file, whether or not anything depends on its owner.
fn check_graph(comparison: &Comparison) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    let everything = lockfile.reached_from(lockfile.ids());
    let mut problems = entries::malformed_hashes(comparison, &everything);
    problems.extend(entries::missing_versions(comparison, &everything));
    let members: HashSet<&str> =
        lockfile.importers.iter().filter_map(|importer| importer.name.as_deref()).collect();
    let importers = lockfile.importers.iter().map(|importer| (None, &importer.edges));
    let packages = lockfile.packages().map(|package| (Some(package), &package.edges));
    for (dependent, edges) in importers.chain(packages) {
        for edge in lockfile.dangling_edges(edges).filter(|edge| !members.contains(edge.name)) {
            problems.extend(check_dangling(comparison, dependent, edge));
        }
    }
    // A missing entry also hides what it depends on, which would all look unused.
    if problems.is_empty() {
        let needed = lockfile.reached_from_importers();
        for problem in entries::leftovers(comparison, &needed, Verdict::Stale) {
            problems.extend(comparison.unless(Feature::LeftoverEntryPasses, problem));
        }
    }
    problems
}

fn check_dangling(
    comparison: &Comparison,
    dependent: Option<&Package>,
    edge: Edge,
) -> Option<Problem> {
    let cause =
        cause::missing_entry(edge.name, edge.kind, dependent.map(Package::title).as_deref());
    let verdict =
        if edge.kind == EdgeKind::Optional { Verdict::NotInstalled } else { Verdict::Invalid };
    let problem = Problem::in_lockfile(edge.span, verdict, cause).named(edge.name);
    match edge.kind {
        EdgeKind::OptionalPeer => None,
        EdgeKind::Peer => comparison.unless(Feature::MissingPeerPasses, problem),
        _ => Some(problem),
    }
}

fn check_settings(comparison: &Comparison) -> Vec<Problem> {
    let mut problems = comparison.compare_catalogs(CatalogEntries::All);
    problems.extend(comparison.compare_plain_overrides());
    let mut judged = Vec::new();
    for problem in problems {
        if problem.verdict.fails() && !moves_a_package(comparison, &problem) {
            judged.extend(comparison.or_rewritten(Feature::UnusedSettingsPass, problem));
        } else {
            judged.push(problem);
        }
    }
    judged
}

/// Whether a changed override or catalog entry would change which package is installed.
fn moves_a_package(comparison: &Comparison, problem: &Problem) -> bool {
    let lockfile = comparison.lockfile;
    let name = problem.name.as_deref().unwrap_or_default();
    let Anchor::Dependency(id) = problem.place else {
        // The setting is gone, so the dependents' own ranges decide again.
        let mut edges = lockfile.packages().flat_map(|package| lockfile.edges(&package.edges));
        return edges.any(|edge| {
            edge.name == name
                && !edge.kind.is_peer()
                && edge
                    .target
                    .is_some_and(|id| !allows(&Specifier::parse(edge.specifier), &lockfile[id]))
        });
    };
    let entry = comparison.workspace.dependency(id);
    if entry.field() == Field::Catalog {
        return catalogs::users(entry).next().is_some();
    }
    let mut copies = lockfile.slots_of(name).iter();
    copies.any(|slot| !allows(resolve::definition(entry).specifier(), &lockfile[slot.package]))
}

fn check_manifests(comparison: &Comparison) -> Vec<Problem> {
    let manifests = Manifests { comparison, needed: OnceLock::new(), versions: OnceLock::new() };
    let mut problems = comparison.in_each_manifest(|manifest| manifests.compare(manifest));
    for former in comparison.former_members(Verdict::Stale) {
        problems.extend(comparison.or_rewritten(Feature::DeletedMemberPasses, former));
    }
    problems
}

/// The indexes are built only once some manifest turns out to have changed.
struct Manifests<'c, 'w> {
    comparison: &'c Comparison<'w>,
    needed: OnceLock<PackageSet>,
    versions: OnceLock<BTreeMap<&'w str, BTreeMap<&'w Version, Vec<PackageId>>>>,
}

impl<'w> Manifests<'_, 'w> {
    fn compare(&self, manifest: &'w Document) -> Vec<Problem> {
        let comparison = self.comparison;
        let importer = comparison.importer(manifest).filter(|importer| {
            manifest.role == Role::Root || importer.name.as_deref() == manifest.package_name()
        });
        let Some(importer) = importer else {
            if manifest.package_name().is_none() {
                let what = "the members without a name";
                let why = "releases of Bun differ in how they record them";
                return vec![Problem::skipped(skip::unsupported("nameless-member", what, why))];
            }
            return vec![comparison.unknown_member(manifest, Verdict::Stale)];
        };
        let changes = comparison.changes(manifest, importer, &Verbatim);
        let changed: HashSet<&str> = changes.iter().map(|change| change.name()).collect();
        let mut problems = Vec::new();
        for change in changes {
            problems.push(comparison.report(change, self.judge(importer, change)));
        }
        for dependency in comparison.declared(manifest) {
            if dependency.request.names_sibling()
                && dependency.field().is_direct()
                && !changed.contains(dependency.name())
                && !self.is_served(importer, dependency)
            {
                problems.extend(comparison.left_sibling(dependency, Verdict::Stale));
            }
        }
        problems
    }

    fn judge(&self, importer: &Importer, change: Difference) -> Verdict {
        match change {
            Difference::Added(dependency) | Difference::Respecified(dependency, _)
                if self.is_served(importer, dependency) =>
            {
                Verdict::Rewritten
            }
            // Another spelling of a git source or a URL may lead to the same contents.
            Difference::Added(dependency) | Difference::Respecified(dependency, _)
                if matches!(
                    resolve::deciding_entry(dependency).form(),
                    Form::Git(_) | Form::Url
                ) && self
                    .nearest(importer, dependency.name())
                    .is_some_and(|it| it.origin == Origin::Other) =>
            {
                Verdict::Unreliable
            }
            Difference::Respecified(dependency, recorded)
                if self.narrows_to_a_locked_version(importer, dependency, recorded) =>
            {
                Verdict::Unreliable
            }
            Difference::Added(_) | Difference::Respecified(..) => Verdict::Stale,
            Difference::Removed(_, edge) if self.is_orphaned(edge) => Verdict::Stale,
            Difference::Moved(..) | Difference::Removed(..) => Verdict::Rewritten,
        }
    }

    fn nearest(&self, importer: &Importer, name: &str) -> Option<&'w Package> {
        let lockfile = self.comparison.lockfile;
        Some(lockfile.package(lockfile.nearest(&importer.location, name)?))
    }

    /// Whether the package that is in place for the dependency satisfies it.
    fn is_served(&self, importer: &Importer, dependency: Dependency) -> bool {
        let is_peer = !dependency.field().is_direct();
        let Some(package) = self.nearest(importer, dependency.name()) else {
            return dependency.is_optional_peer()
                || (is_peer && dependency.installed_by(dependency.document).is_some());
        };
        let wanted = resolve::deciding_entry(dependency);
        match package.origin {
            // Bun lets a peer use whatever version is there.
            _ if is_peer => true,
            Origin::Link(_) => {
                links::outcome(dependency).is_none_or(|(link, _)| link != Link::Missed)
            }
            Origin::Other => {
                wanted != resolve::definition(dependency) && !is_from_registry(dependency)
            }
            _ => *package.name == *wanted.request.target() && allows(wanted.specifier(), package),
        }
    }

    /// Whether no manifest leads to the edge's package any more.
    fn is_orphaned(&self, edge: Edge) -> bool {
        let comparison = self.comparison;
        let Some(id) = edge.target.filter(|&id| !comparison.lockfile[id].is_link()) else {
            return false;
        };
        comparison.workspace.is_complete()
            && !self.needed.get_or_init(|| needed_packages(comparison)).contains(id)
    }

    /// Bun can miss a move to a version that is locked elsewhere, if the `recorded` range accepts
    /// that version too. It does notice when two copies of one name merge.
    fn narrows_to_a_locked_version(
        &self,
        importer: &Importer,
        dependency: Dependency,
        recorded: Edge,
    ) -> bool {
        let lockfile = self.comparison.lockfile;
        let before = Specifier::parse(recorded.specifier);
        let now = resolve::deciding_entry(dependency);
        let outer = lockfile.shadowed(&importer.location, dependency.name());
        let versions = self.versions.get_or_init(|| lockfile.versions());
        let copies = versions.get(now.request.target()).into_iter().flat_map(BTreeMap::values);
        for &id in copies.flatten().take(MAX_COPIES) {
            let package = &lockfile[id];
            let keeps_the_tree = match outer {
                Some(outer) => outer.version != package.version,
                // The location of a hoisted package is just the name that it is requested by.
                None => lockfile.has(&package.location),
            };
            if keeps_the_tree && allows(&before, package) && allows(now.specifier(), package) {
                return true;
            }
        }
        false
    }
}

fn is_from_registry(dependency: Dependency) -> bool {
    matches!(resolve::deciding_entry(dependency).form(), Form::Plain | Form::Alias(_))
}

/// The packages that the manifests lead to as they are now.
fn needed_packages(comparison: &Comparison) -> PackageSet {
    let lockfile = comparison.lockfile;
    let mut roots = Vec::new();
    for manifest in comparison.manifests() {
        let location = comparison.importer(manifest).map_or("", |importer| &importer.location);
        for dependency in comparison.declared(manifest) {
            if own_kind(dependency) != Some(EdgeKind::OptionalPeer) {
                roots.extend(lockfile.nearest(location, dependency.name()));
            }
        }
    }
    lockfile.reached_from(roots)
}
