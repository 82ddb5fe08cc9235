//! Checks of single entries that several formats share.

use foldhash::HashSet;

use super::cause;
use super::comparison::Comparison;
use super::problem::{Problem, Verdict};
use crate::lockfile::{Edge, Integrity, Origin, Package, PackageSet};
use crate::manager::Feature;

/// The malformed hashes among the `installed` packages that fail the install.
///
/// Where the manager installs such a package without checking it, `missing-integrity` reports it.
pub(super) fn malformed_hashes(comparison: &Comparison, installed: &PackageSet) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    let manager = comparison.manager;
    let mut required = None;
    let mut problems = Vec::new();
    for id in lockfile.ids().filter(|&id| installed.contains(id)) {
        let package = lockfile.package(id);
        let tolerance = match package.integrity {
            Integrity::NotAHash => Feature::AcceptsUnknownHash,
            Integrity::Corrupt => Feature::AcceptsCorruptHash,
            Integrity::Unpadded => Feature::AcceptsUnpaddedHash,
            _ => continue,
        };
        if !manager.lacks(tolerance) {
            continue;
        }
        let is_left_out = manager.has(Feature::SkipsCorruptOptional)
            && !required.get_or_insert_with(|| required_packages(comparison)).contains(id);
        let verdict = if is_left_out { Verdict::NotInstalled } else { Verdict::Invalid };
        problems.push(Problem::in_lockfile(package.span, verdict, cause::malformed_hash(package)));
    }
    problems
}

/// The packages that the manifests reach without an optional dependency on the way.
pub(super) fn required_packages(comparison: &Comparison) -> PackageSet {
    let lockfile = comparison.lockfile;
    let edges = lockfile.importers.iter().flat_map(|importer| lockfile.edges(&importer.edges));
    let roots = edges.filter(|edge| !edge.kind.is_optional()).filter_map(|edge| edge.target);
    lockfile.reached_through(roots, |kind| !kind.is_optional())
}

/// The registry packages among `installed` that have no valid version.
pub(super) fn missing_versions(comparison: &Comparison, installed: &PackageSet) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    let mut problems = Vec::new();
    for id in lockfile.ids().filter(|&id| installed.contains(id)) {
        let package = lockfile.package(id);
        if package.origin == Origin::Registry && package.version.is_none() {
            problems.push(Problem::in_lockfile(
                package.span,
                Verdict::Invalid,
                cause::no_version(package),
            ));
        }
    }
    problems
}

/// The problem of a package's dependency that has no entry.
pub(super) fn missing_entry(dependent: &Package, edge: Edge, verdict: Verdict) -> Problem {
    let cause = cause::missing_entry(edge.name, edge.kind, Some(&dependent.title()));
    Problem::in_lockfile(edge.span, verdict, cause).named(edge.name)
}

/// A problem for each package that is not in `needed`.
pub(super) fn leftovers(
    comparison: &Comparison,
    needed: &PackageSet,
    verdict: Verdict,
) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    let mut seen = HashSet::default();
    let mut problems = Vec::new();
    for id in lockfile.ids().filter(|&id| !needed.contains(id)) {
        let package = lockfile.package(id);
        if !package.is_link() && seen.insert((&package.name, &package.version)) {
            let cause = cause::leftover(&package.title());
            problems.push(Problem::in_lockfile(package.span, verdict, cause).named(&package.name));
        }
    }
    problems
}
